"""A word on each line: the word, tag and lemma that taggers print, and what all such tables share."""

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import TextIO

from annotator.formats.errors import BrokenSentenceError, quoted
from annotator.formats.format import BLANK, Format, Segment, SegmentKind, bounded_lines, check_size
from annotator.formats.plain.lines import tokens_of
from annotator.formats.provenance import Document, split_lines
from parsers.trees import Tree, Word
from parsers.trees.notation import UNSET

MARKUP_LINE = re.compile(r"</?(?:s|p|doc|text|corpus)(?: [^<>]*)?>")

_FINAL_MARKS = (".", "!", "?")
_UNBROKEN_LINES = 300  # a longer run without a blank line is not meant as one sentence


def cells_of(line: str) -> list[str]:
    """Tabs separate if there are any, so that a word may have spaces."""
    line = line.strip(BLANK)
    return [cell.strip(" ") for cell in re.split("\t+", line)] if "\t" in line else tokens_of(line)


def is_remark(line: str) -> bool:
    """# alone or with a tag is a word, but not # followed by prose."""
    return (
        line.startswith(("# ", "%% ")) and "\t" not in line and not line.split(None, 1)[-1].strip().isupper()
    )


def is_word_line(cells: list[str]) -> bool:
    """A word alone, or with something after it that looks like a tag."""
    if len(cells) == 1:
        return " " not in cells[0]
    tag = cells[1]
    is_mark = not any(map(str.isalnum, tag))
    return len(cells) <= 4 and (tag.isupper() or (is_mark and (tag[0] in "$-_" or not cells[0][0].isalnum())))


def blocks(stream: TextIO) -> Iterator[list[str]]:
    """Runs of lines that are not blank, and each blank line on its own."""
    block: list[str] = []
    size = 0
    for line in bounded_lines(stream):
        if line.strip(BLANK):
            block.append(line)
            check_size(size := size + len(line), len(block))
        else:
            yield from ([block] if block else [])
            yield [line]
            block, size = [], 0
    yield from ([block] if block else [])


def scan_table(stream: TextIO, document: Document, columns: int) -> Iterator[Segment]:
    """Blank lines end sentences. Lines at the very top with fewer than `columns` cells are a title."""
    in_header = True
    for block in blocks(stream):
        if in_header:
            title = list(
                takewhile(lambda line: line[0] != "#" and len(line.split(None, columns)) < columns, block)
            )
            yield from (Segment(SegmentKind.FILLER, line) for line in title)
            del block[: len(title)]
        has_words = any(line.strip(BLANK)[:1] not in ("", "#") for line in block)
        in_header = in_header and not has_words
        yield Segment(SegmentKind.SENTENCE if has_words else SegmentKind.FILLER, "".join(block))


def scan_vertical(stream: TextIO, document: Document) -> Iterator[Segment]:
    """Blank lines or <s> tags end sentences. In a file that has neither, final punctuation does."""
    block: list[str] = []
    has_breaks = False
    size = 0
    for number, line in enumerate(bounded_lines(stream)):
        content = line.strip(BLANK)
        is_title = (
            number == 0
            and "\t" not in content
            and len(content.split()) > 2
            and not is_word_line(cells_of(line))
        )
        is_filler = (
            not content or is_title or MARKUP_LINE.fullmatch(content) or (not block and is_remark(content))
        )
        if not is_filler:
            block.append(line)
            check_size(size := len(line) + (size if len(block) > 1 else 0))
            if len(block) > _UNBROKEN_LINES and (not has_breaks or len(block) > 100 * _UNBROKEN_LINES):
                *whole, block = _at_final_marks(block)
                size = sum(map(len, block))
                yield from (Segment(SegmentKind.SENTENCE, "".join(lines)) for lines in whole)
                if not whole:
                    yield Segment(SegmentKind.SENTENCE, "".join(block))
                    block = []
            continue
        if block:
            has_breaks = True
            yield Segment(SegmentKind.SENTENCE, "".join(block))
        block = []
        yield Segment(SegmentKind.FILLER, line)
    yield from (
        Segment(SegmentKind.SENTENCE, "".join(b))
        for b in ([block] if has_breaks else _at_final_marks(block))
        if b
    )


def _at_final_marks(lines: list[str]) -> list[list[str]]:
    sentences: list[list[str]] = [[]]
    for line in lines:
        sentences[-1].append(line)
        if any(cell in _FINAL_MARKS for cell in cells_of(line)[:1]):
            sentences.append([])
    return sentences


def parse_vertical(text: str, document: Document) -> Tree:
    words: list[Word] = []
    for number, line in enumerate(split_lines(text)):
        if cells := cells_of(line):
            if len(cells) > 4:
                cause = f"The line {quoted(line)} has {len(cells)} columns."
                raise BrokenSentenceError(
                    cause, "Give a word, then perhaps tag, lemma and morphology.", number
                )
            tag, lemma, morphology = [
                "" if cell in (UNSET, "_") else cell for cell in [*cells, "", "", ""][1:4]
            ]
            words.append(Word(len(words) + 1, cells[0], tag, lemma=lemma, morphology=morphology))
    return Tree(tuple(words))


VERTICAL = Format("vertical", "One word a line", (".vrt", ".tt"), scan_vertical, parse_vertical)
