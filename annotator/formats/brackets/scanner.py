"""Finding the trees in a file of brackets, also after one whose brackets do not balance.

Counting brackets is not enough: one missing bracket would swallow the rest of the file, and one too
many would pass the remains of a tree off as sentences. So the layout has a say as well.
"""

import re
from collections import deque
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate
from typing import TextIO

from annotator.formats.brackets.dialect import Dialect, dialect_named
from annotator.formats.brackets.envelope import (
    END_TAG_LINE,
    END_TAGS,
    ID_BEFORE_TREE,
    MAX_GAP,
    TAGS_BEFORE_TREE,
    opening_patterns,
)
from annotator.formats.compression import READ_ERRORS
from annotator.formats.errors import BrokenSentenceError, FormatError, quoted
from annotator.formats.format import BLANK, Segment, SegmentKind, bounded_lines, check_size
from annotator.formats.provenance import Document

COMMENT_MARKS = ("#", "%", "//", "/*", "/~*", "*x*", ";", "<")
BLOCK_COMMENTS = {"/*": "*/", "/~*": "*~/"}
BLOCK_COMMENT = re.compile(
    r"(?:^|(?<=[\r\n]))[ \t]*(?:/\*(.*?)\*/|/~\*(.*?)\*~/)[^\r\n]*(?:\r\n?|\n)?", re.DOTALL
)
TRAILING_COMMENT = re.compile(r"\)(?=(?: ?\t|  )[ \t]*+[^\s()]|[ \t]+(?:#|%|//))")

_WRAPPER = re.compile(r"\(\s*(?:\(|$|(?:ROOT|TOP|VROOT)\s)")
_LEAF_AT_END = re.compile(r"\([^\s()]+\s+[^\s()]+\)\s*\)")
_FILE_NOTE = re.compile(r"\s*\(\s*(?:\(\s*)?(?:VERSION|METADATA)\s")
_TAGS_ONLY = re.compile(r"(?:\s*+<[^<>]++>)++\s*+")
_ID_LEAF = re.compile(r"\(ID\s[^()]*\)")
_BRACKET = re.compile(r"[()]")
_STEPS = bytes.maketrans(b"()", b"\x01\xff")  # +1 and -1 as signed bytes
_OTHER_BYTES = bytes(set(range(256)) - set(b"()"))
_LOOKAHEAD = 500


class _Lines:
    """Lines that can be looked at before they are taken."""

    def __init__(self, lines: Iterator[str]) -> None:
        self._lines = lines
        self._ahead: deque[str] = deque()
        self._error: Exception | None = None  # met while looking ahead; it waits until that line is taken

    def peek(self, distance: int = 0) -> str:
        while len(self._ahead) <= distance:
            try:
                self._ahead.append(next(self._lines, ""))
            except (FormatError, *READ_ERRORS) as error:
                self._error = error
        return self._ahead[distance]

    def take(self) -> str:
        line = self._ahead.popleft() if self._ahead else next(self._lines, "")
        if not line and self._error:
            raise self._error
        return line


def depths(text: str) -> list[int]:
    """The depth after each bracket of `text`."""
    return _sums(text.encode("ascii", "ignore").translate(_STEPS, _OTHER_BYTES))


@lru_cache(maxsize=1)  # the parser asks right after the scanner
def _sums(steps: bytes) -> list[int]:
    return list(accumulate(memoryview(steps).cast("b")))


def without_trailing_comment(line: str, depth: int = 0) -> str:
    """`line` up to the end of its tree, if a comment follows there. It begins at `depth`."""
    # This saves a search.
    may_have_one = "\t" in line or "  " in line or "#" in line or "%" in line or "//" in line
    match = may_have_one and TRAILING_COMMENT.search(line)
    if match and depth + line.count("(", 0, match.end()) == line.count(")", 0, match.end()):
        return line[: match.end()]
    return line


def scan(stream: TextIO, document: Document) -> Iterator[Segment]:
    dialect = dialect_named(document.dialect, document.format)
    return scan_dialect(stream, dialect, keeps_comment=document.format == "discbracket")


def scan_dialect(stream: TextIO, dialect: Dialect, keeps_comment: bool = False) -> Iterator[Segment]:
    """With `keeps_comment`, what follows a tree on its line belongs to it."""
    if not dialect.has_masks:
        yield from _segments(_Lines(bounded_lines(stream)), dialect, keeps_comment)
        return
    originals: deque[str] = deque()  # the segments are found in masked lines, and cut from these

    def masked_lines() -> Iterator[str]:
        for line in bounded_lines(stream):
            originals.append(line)
            yield dialect.masked(line)

    rest, start = "", 0
    for segment in _segments(_Lines(masked_lines()), dialect, keeps_comment):
        if (missing := start + len(segment.text) - len(rest)) > 0:
            parts = [rest[start:]]
            while missing > 0:
                parts.append(originals.popleft())
                missing -= len(parts[-1])
            rest, start = "".join(parts), 0
        yield segment._replace(text=rest[start : (start := start + len(segment.text))])


def _segments(lines: _Lines, dialect: Dialect, keeps_comment: bool) -> Iterator[Segment]:
    in_header = True
    while line := lines.take():
        content = line.strip(BLANK)
        opening = ""
        if dialect.ids != "no-ids":
            opening, line = _take_opening(line, lines, dialect)
        if not opening and content.startswith(tuple(BLOCK_COMMENTS)):
            comment = _block_comment(line, lines)
            if dialect.corpus_search and lines.peek().startswith("(") and not _FILE_NOTE.match(lines.peek()):
                in_header = False
                yield Segment(SegmentKind.SENTENCE, comment + _tree_lines(lines.take(), lines, dialect))
            else:
                yield Segment(SegmentKind.FILLER, comment)
        elif not opening and _is_filler(content, in_header):
            yield Segment(SegmentKind.FILLER, line)
        elif "(" in line or ")" in line:
            in_header = False
            text = _tree_lines(line, lines, dialect)
            if dialect.corpus_search and _is_file_note(text):
                yield Segment(SegmentKind.FILLER, opening + text)
                continue
            if dialect.ids == "sgml" and END_TAG_LINE.match(lines.peek(gap := _gap(lines, ("",)))):
                text += "".join([lines.take() for _ in range(gap + 1)])
            yield from _separate_trees(opening, text, dialect, keeps_comment)
        else:
            cause = f"The text {quoted(content)} stands outside any tree."
            yield Segment(
                SegmentKind.SENTENCE, line, BrokenSentenceError(cause, "Remove it, or put # before it.")
            )


def _take_opening(line: str, lines: _Lines, dialect: Dialect) -> tuple[str, str]:
    """The id or tags before a tree, if `line` has them, and the rest of the tree's first line."""
    same_line, own_line = opening_patterns(dialect)
    if match := same_line.match(line):
        return match[0], line[match.end() :]
    if line.strip(BLANK) and not line.startswith("("):
        gap = _gap(lines, ("", "#"))
        if own_line.match(line + "".join(map(lines.peek, range(gap + 1)))):
            return line + "".join([lines.take() for _ in range(gap)]), lines.take()
    return "", line


def _gap(lines: _Lines, starts: tuple[str, ...]) -> int:
    """How many of the next lines begin with one of these characters, or are blank for ""."""
    return next((n for n in range(MAX_GAP) if lines.peek(n).strip(BLANK)[:1] not in starts), MAX_GAP)


def _is_filler(content: str, in_header: bool) -> bool:
    if content.startswith(COMMENT_MARKS):
        return not (TAGS_BEFORE_TREE.match(content) and _LEAF_AT_END.search(content))
    return not content or (in_header and _is_title(content))


def _is_file_note(text: str) -> bool:
    """Whether brackets hold nothing but a VERSION or METADATA node."""
    if not _FILE_NOTE.match(text):
        return False
    levels = depths(_ID_LEAF.sub("", text))
    is_wrapped = bool(_WRAPPER.match(text.lstrip(BLANK)))
    return levels.count(0) == 1 and levels[-1] == 0 and (not is_wrapped or levels.count(1) == 2)


def _is_title(content: str) -> bool:
    return not content.startswith("(") and not _LEAF_AT_END.search(content)


def _block_comment(line: str, lines: _Lines) -> str:
    end = next(end for start, end in BLOCK_COMMENTS.items() if line.lstrip(BLANK).startswith(start))
    parts, size = [line], 0
    while end not in line and (line := lines.take()):
        parts.append(line)
        check_size(size := size + len(line), len(parts))
    if not line:
        raise BrokenSentenceError("A comment never ends.", f"Close it with {end}.")
    return "".join(parts)


def _tree_lines(first: str, lines: _Lines, dialect: Dialect) -> str:
    """All the lines of the tree that begins with `first`."""
    parts, line = [], first
    depth = size = 0
    while True:
        if dialect.corpus_search and line.lstrip().startswith(tuple(BLOCK_COMMENTS)):
            line = _block_comment(line, lines)
        else:
            code = without_trailing_comment(line, depth)
            depth += code.count("(") - code.count(")")
        parts.append(line)
        check_size(size := size + len(line), len(parts))
        if not _continues(first, depth, lines) or (
            dialect.ids != "no-ids" and _is_between_trees(lines.peek(), dialect)
        ):
            return "".join(parts)
        line = lines.take()


def _is_between_trees(line: str, dialect: Dialect) -> bool:
    """Whether a line ends even a tree that lacks a closing bracket."""
    if dialect.ids == "sgml":
        return bool(_TAGS_ONLY.fullmatch(line) or TAGS_BEFORE_TREE.match(line))
    return not line[0].isspace() and (line[0] == "#" or bool(ID_BEFORE_TREE.match(line)))


def _continues(first: str, depth: int, lines: _Lines) -> bool:
    """Whether the next line belongs to the tree that began with `first` and is open to `depth`."""
    line = lines.peek()
    content = line.lstrip(BLANK)
    if not content:
        return depth > 0 and bool(line)
    is_indented = len(line) - len(content) > len(first) - len(first.lstrip(BLANK))
    if depth <= 0:
        # What is left of a tree that one bracket too many has closed early.
        is_remnant = is_indented and content[0] in "()" and not _WRAPPER.match(content)
        return is_remnant and not (depth == 0 and _repeats_top(first, content))
    if is_indented or not content.startswith("("):
        return True
    if _WRAPPER.match(content):
        return False
    if _WRAPPER.match(first.lstrip(BLANK)):
        return True
    return not _repeats_top(first, content) and _closes_soon(depth, lines)


def _repeats_top(first: str, content: str) -> bool:
    """Whether a line is a whole tree with the same top label as the last, which also had one line."""
    is_whole = content.count("(") == content.count(")") and first.rstrip().endswith(")")
    return is_whole and first.split()[:1] == content.split()[:1]


def _closes_soon(depth: int, lines: _Lines) -> bool:
    """Whether the lines ahead complete a tree that was written without indentation."""
    for distance in range(_LOOKAHEAD):
        line = lines.peek(distance)
        depth += line.count("(") - line.count(")")
        if depth <= 0 or not line or len(line) > 1000:
            break
    return depth == 0


def _separate_trees(opening: str, text: str, dialect: Dialect, keeps_comment: bool) -> Iterator[Segment]:
    """One segment, unless several whole trees share their lines."""
    code = text if "\n" in text.rstrip() or dialect.ids == "sgml" else without_trailing_comment(text)
    levels = depths(code)
    if levels.count(0) > 1 and levels[-1] == 0 == min(levels):
        start = 0
        ends = [
            match.end() for match, level in zip(_BRACKET.finditer(code), levels, strict=True) if not level
        ]
        for end in ends[:-1]:
            if dialect.ids == "sgml" and (tags := END_TAGS.match(text, end)):
                end = tags.end()
            yield Segment(SegmentKind.SENTENCE, opening + text[start:end])
            opening, start = "", end
        text, code = text[start:], code[start:]
    if keeps_comment or code == text:
        yield Segment(SegmentKind.SENTENCE, opening + text)
    else:
        yield Segment(SegmentKind.SENTENCE, opening + code)
        yield Segment(SegmentKind.FILLER, text[len(code) :])
