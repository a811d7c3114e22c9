"""Reading NeGra export. The number of columns shows whether there is a lemma."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple, TextIO

from annotator.formats.errors import BrokenSentenceError, quoted
from annotator.formats.format import BLANK, Segment, SegmentKind, bounded_lines, check_size
from annotator.formats.graph import check_phrases
from annotator.formats.negra.rows import (
    MARKUP,
    ODD_ID,
    PHRASE_NUMBER,
    STAMP_ATTRIBUTE,
    USUAL_STAMP,
    columns,
    is_number,
    split_comment,
)
from annotator.formats.provenance import Document, split_lines
from parsers.trees import ROOT, Attributes, Phrase, SecondaryEdge, Tree, Word
from parsers.trees.notation import EMPTY_TAG, UNSET, split_coindex

BOS = re.compile(r"^[ \t\ufeff]*#BOS(?:[ \t]+(\S+)|\s*$)", re.MULTILINE)
_INDEXED = re.compile(r"(.+?)(?:-(0|[1-9][0-9]{0,8}))?(?:=(0|[1-9][0-9]{0,8}))?", re.DOTALL)


def scan(stream: TextIO, document: Document) -> Iterator[Segment]:
    block: list[str] = []  # a sentence, or the comments that may turn out to stand above one
    size = 0
    in_sentence = in_table = False
    in_title = True
    for line in bounded_lines(stream):
        content = line.strip(BLANK)
        keyword = content.split(None, 1)[0] if content.startswith("#") else ""
        if in_sentence and keyword == "#BOS":
            yield Segment(SegmentKind.SENTENCE, "".join(block))
            block, size = [], 0
        check_size(size := size + len(line), len(block))
        block.append(line)
        if keyword == "#EOS":
            kind = SegmentKind.SENTENCE
        elif keyword == "#BOS" or in_sentence:
            in_sentence, in_title, in_table = True, False, False
            continue
        elif in_table or keyword in ("#FORMAT", "#BOT"):
            in_table = keyword == "#BOT" or (in_table and keyword != "#EOT")
            in_title, kind = False, SegmentKind.FILLER
        elif content.startswith("%%") and not in_title:
            continue
        elif not content or content.startswith(("#", "%")) or (in_title and not _is_row(content)):
            kind = SegmentKind.FILLER
        else:
            in_sentence, in_title = True, False  # a sentence that has lost its #BOS
            continue
        yield Segment(kind, "".join(block))
        block, size, in_sentence = [], 0, False
    if block:
        yield Segment(SegmentKind.SENTENCE if in_sentence else SegmentKind.FILLER, "".join(block))


def _is_row(content: str) -> bool:
    cells = columns(content)
    return len(cells) >= 5 and is_number(cells[-1]) and (cells[-1] == "0" or len(cells[-1]) == 3)


def find_id(text: str, document: Document) -> str:
    match = BOS.search(text.replace("\r", "\n"))
    return (match and match[1]) or ""


class _Row(NamedTuple):
    line: int
    text: str
    lemma: str
    label: str
    morphology: str
    edge: str
    parent: int
    secondary: tuple[SecondaryEdge, ...]
    comment: str


def parse(text: str, document: Document) -> Tree:
    lines: list[tuple[int, list[str], str]] = []
    comments: list[str] = []
    marks: dict[str, list[str]] = {}
    for number, line in enumerate(split_lines(text)):
        if "\u00a0" in line and ("\u00a0%%" in line or "\u00a0\u00a0" in line or len(columns(line)) < 5):
            # Copied from a web page, in which no-break spaces separate the columns.
            line = line.replace("\u00a0", " ")
        code, comment = split_comment(line.strip(BLANK))
        cells = columns(code)
        if cells and cells[0] not in ("#BOS", "#EOS"):
            lines.append((number, cells, comment))
            continue
        comments += [comment] if comment else []
        if cells:
            marks[cells[0]] = " ".join(cells).split(" ")
    start = _checked_start(marks)
    # Files of both versions get joined, so the version is that of most of this sentence's rows.
    even = sum(len(cells) % 2 == 0 for _, cells, _ in lines)
    has_lemma = document.format == "negra" if 2 * even == len(lines) else 2 * even > len(lines)
    rows = [_row(*line, has_lemma) for line in lines]
    sentence_id, stamp = "".join(start[1:2]), " ".join(start[2:])
    attributes: Attributes = () if stamp == USUAL_STAMP else ((STAMP_ATTRIBUTE, stamp),)
    attributes += (ODD_ID,) if sentence_id and not is_number(sentence_id) else ()
    phrase_rows = _phrase_rows(rows)
    tree = Tree(*_nodes(rows, phrase_rows), sentence_id, tuple(comments), attributes)
    check_phrases(tree, lambda phrase: f"#{phrase}", lambda phrase: phrase_rows[phrase].line)
    return tree


def _checked_start(marks: dict[str, list[str]]) -> list[str]:
    if "#BOS" not in marks:
        raise BrokenSentenceError("The sentence has no #BOS line.", "Add one before its first word.")
    if "#EOS" not in marks:
        raise BrokenSentenceError("The sentence has no #EOS line.", "Add one; the file may be cut short.")
    if marks["#EOS"][1:2] not in ([], marks["#BOS"][1:2]):
        cause = f"The sentence ends with {quoted(' '.join(marks['#EOS']))}."
        raise BrokenSentenceError(cause, "Correct the id, or restore the lines between two sentences.")
    return marks["#BOS"]


def _row(line: int, cells: list[str], comment: str, has_lemma: bool) -> _Row:
    if len(cells) % 2 == has_lemma:
        cells = columns(" ".join(cells))  # a space that was taken for text may separate after all
    if len(cells) < 5 or len(cells) % 2 == has_lemma:
        remedy = f"Give word, {'lemma, ' * has_lemma}tag, morphology, edge label and parent; -- is empty."
        raise BrokenSentenceError(f"The line of {quoted(cells[0])} has {len(cells)} columns.", remedy, line)
    if not has_lemma:
        cells.insert(1, UNSET)
    for parent in cells[5::2]:
        if not is_number(parent):
            cause = f"{quoted(cells[0])} has {quoted(parent)} where the number of a parent belongs."
            raise BrokenSentenceError(cause, "Check the columns; an empty one is written --.", line)
    values = ["" if cell == UNSET else _unescaped(cell) if cell[0] == "\\" else cell for cell in cells]
    secondary = tuple(map(SecondaryEdge, values[6::2], map(int, cells[7::2]))) if len(cells) > 6 else ()
    return _Row(line, cells[0], values[1], values[2], values[3], values[4], int(cells[5]), secondary, comment)


def _unescaped(cell: str) -> str:
    return cell[1:] if cell[0] == "\\" and MARKUP.match(cell) else cell


def _phrase_rows(rows: list[_Row]) -> dict[int, _Row]:
    """By number. A row like #500 is a word if words follow it and it is not the parent that others mean."""
    phrases: dict[int, _Row] = {}
    among_words = False
    parents = {row.parent for row in rows}
    for row in reversed(rows):
        match = row.text[0] == "#" and PHRASE_NUMBER.fullmatch(row.text)
        if not match:
            among_words = True
        elif int(match[1]) in phrases and not among_words:
            cause = f"Two phrases have the number {row.text}."
            raise BrokenSentenceError(
                cause, "Renumber one; as a word it is written \\" + row.text + ".", row.line
            )
        elif not among_words or (int(match[1]) in parents and int(match[1]) not in phrases):
            phrases[int(match[1])] = row
    return dict(reversed(phrases.items()))


def _nodes(rows: list[_Row], phrase_rows: dict[int, _Row]) -> tuple[tuple[Word, ...], tuple[Phrase, ...]]:
    """A phrase's id is its number. The words count from 1, or from above the phrases if they would clash."""
    numbers = {row.line: number for number, row in phrase_rows.items()}
    word_count = len(rows) - len(phrase_rows)
    offset = 0 if word_count < min(phrase_rows, default=word_count + 1) else max(phrase_rows)
    words: list[Word] = []
    phrases: list[Phrase] = []
    for line, text, lemma, label, morphology, edge, parent, secondary, comment in rows:
        for target in (parent, *(edge.parent for edge in secondary)) if secondary else (parent,):
            if target != ROOT and target not in phrase_rows:
                if target != parent and target <= word_count and not offset:
                    continue  # a secondary edge to a word, which TIGER-XML allows
                cause = f"{quoted(text)} has the parent {target}, but there is no phrase #{target}."
                raise BrokenSentenceError(cause, "Correct the number; the root is 0.", line)
        label, coindex, gap_index = split_indices(label)
        if line in numbers:
            fields = (lemma, morphology, coindex, gap_index, secondary, comment)
            phrases.append(Phrase(numbers[line], label, parent, edge, *fields))
            continue
        if gap_index is not None:
            label, coindex = rows[len(words) + len(phrases)].label, None
        text, is_empty = _unescaped(text), label == EMPTY_TAG
        if is_empty:
            text, coindex = split_coindex(text)
        word_fields = (lemma, morphology, is_empty, coindex, secondary, comment)
        words.append(Word(offset + len(words) + 1, text, label, parent, edge, *word_fields))
    return tuple(words), tuple(phrases)


@lru_cache(maxsize=4096)
def split_indices(label: str) -> tuple[str, int | None, int | None]:
    """There is no column for Penn's indices, so they stay on the label: NP-1=2."""
    match = _INDEXED.fullmatch(label)
    if not match:
        return label, None, None
    coindex, gap_index = (None if digits is None else int(digits) for digits in match.group(2, 3))
    return "" if match[1] == UNSET else match[1], coindex, gap_index
