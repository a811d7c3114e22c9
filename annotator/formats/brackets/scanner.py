"""Finding the trees in a file of brackets, also after one whose brackets do not balance.

Counting brackets is not enough: one missing bracket would swallow the rest of the file, and one too
many would pass the remains of a tree off as sentences. So the layout has a say as well.
"""

import re
from collections import deque
from collections.abc import Iterator
from itertools import accumulate
from typing import TextIO

from annotator.formats.decoding import READ_ERRORS
from annotator.formats.errors import BrokenSentenceError, FormatError, quoted
from annotator.formats.format import BLANK, Segment, SegmentKind, bounded_lines, check_size
from annotator.formats.provenance import Document

COMMENT_MARKS = ("#", "%", "//", "/*", "/~*", "*x*", ";", "<")
BLOCK_COMMENTS = {"/*": "*/", "/~*": "*~/"}
TRAILING_COMMENT = re.compile(r"\)(?=(?: ?\t|  )[ \t]*+[^\s()]|[ \t]+(?:#|%|//))")

_WRAPPER = re.compile(r"\(\s*(?:\(|$|(?:ROOT|TOP|VROOT)\s)")
_LEAF_AT_END = re.compile(r"\([^\s()]+\s+[^\s()]+\)\s*\)")
_BRACKET = re.compile(r"[()]")
_STEPS = bytes.maketrans(b"()", b"\x01\xff")  # +1 and -1 as signed bytes
_OTHER_BYTES = bytes(set(range(256)) - set(b"()"))
_LOOKAHEAD = 500


class _Lines:
    """Lines that can be looked at before they are taken."""

    def __init__(self, stream: TextIO) -> None:
        self._lines = bounded_lines(stream)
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
    steps = text.encode("ascii", "ignore").translate(_STEPS, _OTHER_BYTES)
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
    lines = _Lines(stream)
    in_header = True
    while line := lines.take():
        content = line.strip(BLANK)
        if content.startswith(tuple(BLOCK_COMMENTS)):
            comment = _block_comment(line, lines)
            if document.format == "psd" and lines.peek().startswith("("):
                in_header = False
                yield Segment(SegmentKind.SENTENCE, comment + _tree_lines(lines.take(), lines, document))
            else:
                yield Segment(SegmentKind.FILLER, comment)
        elif not content or content.startswith(COMMENT_MARKS) or (in_header and _is_title(content)):
            yield Segment(SegmentKind.FILLER, line)
        elif "(" in content or ")" in content:
            in_header = False
            yield from _separate_trees(_tree_lines(line, lines, document), document)
        else:
            cause = f"The text {quoted(content)} stands outside any tree."
            yield Segment(
                SegmentKind.SENTENCE, line, BrokenSentenceError(cause, "Remove it, or put # before it.")
            )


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


def _tree_lines(first: str, lines: _Lines, document: Document) -> str:
    """All the lines of the tree that begins with `first`."""
    parts, line = [], first
    depth = size = 0
    while True:
        if document.format == "psd" and line.lstrip().startswith(tuple(BLOCK_COMMENTS)):
            line = _block_comment(line, lines)
        else:
            code = without_trailing_comment(line, depth)
            depth += code.count("(") - code.count(")")
        parts.append(line)
        check_size(size := size + len(line), len(parts))
        if not _continues(first, depth, lines):
            return "".join(parts)
        line = lines.take()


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


def _separate_trees(text: str, document: Document) -> Iterator[Segment]:
    """One segment, unless several whole trees share their lines."""
    code = text if "\n" in text.rstrip() else without_trailing_comment(text)
    levels = depths(code)
    if levels.count(0) > 1 and levels[-1] == 0 == min(levels):
        start = 0
        ends = [
            match.end() for match, level in zip(_BRACKET.finditer(code), levels, strict=True) if not level
        ]
        for end in ends[:-1]:
            yield Segment(SegmentKind.SENTENCE, text[start:end])
            start = end
        text, code = text[start:], code[start:]
    if document.format == "discbracket" or code == text:
        yield Segment(SegmentKind.SENTENCE, text)
    else:
        yield Segment(SegmentKind.SENTENCE, code)
        yield Segment(SegmentKind.FILLER, text[len(code) :])
