"""A word on each line: CoNLL-U, and the word, tag and lemma that taggers print."""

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

CONLL_ID = re.compile(r"[0-9]+(?:[-.][0-9]+)?")
MARKUP_LINE = re.compile(r"</?(?:s|p|doc|text|corpus)(?: [^<>]*)?>")

_SENTENCE_ID = re.compile(r"^#\s*sent_id\s*=\s*(\S.*?)\s*$", re.MULTILINE)
_CONLL_COLUMNS = ("id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc")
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


def _blocks(stream: TextIO) -> Iterator[list[str]]:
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


def scan_conllu(stream: TextIO, document: Document) -> Iterator[Segment]:
    in_header = True
    for block in _blocks(stream):
        if in_header:
            title = list(
                takewhile(lambda line: not line.startswith("#") and len(line.split(None, 8)) < 8, block)
            )
            yield from (Segment(SegmentKind.FILLER, line) for line in title)
            del block[: len(title)]
        has_words = any(line.strip(BLANK)[:1] not in ("", "#") for line in block)
        in_header = in_header and not has_words
        yield Segment(SegmentKind.SENTENCE if has_words else SegmentKind.FILLER, "".join(block))


def find_conllu_id(text: str) -> str:
    match = _SENTENCE_ID.search(text.replace("\r", "\n"))
    return match[1] if match else ""


def parse_conllu(text: str, document: Document) -> Tree:
    """The tag is XPOS, or else UPOS. The dependency columns become attributes."""
    words: list[Word] = []
    comments = []
    for number, line in enumerate(split_lines(text)):
        cells = cells_of(line)
        if not cells or _SENTENCE_ID.match(line):
            continue
        if line.startswith("#"):
            comments.append(line[1:].strip())
        elif len(cells) != len(_CONLL_COLUMNS) or not CONLL_ID.fullmatch(cells[0]):
            cause = f"The line {quoted(line)} is not a word number and nine more columns."
            raise BrokenSentenceError(cause, "Separate them by tabs, and write _ for an empty one.", number)
        elif not cells[0].isdigit():  # a contraction, whose parts follow, or an elided word
            comments.append(" ".join(cells))
        elif cells[0] != str(len(words) + 1):
            cause = f"Word {len(words) + 1} has the number {quoted(cells[0])}."
            raise BrokenSentenceError(cause, "Renumber it, or put a blank line between sentences.", number)
        else:
            values = {
                name: cell for name, cell in zip(_CONLL_COLUMNS[2:], cells[2:], strict=True) if cell != "_"
            }
            tag = values.pop("xpos", "") or values.pop("upos", "")
            lemma, features = values.pop("lemma", ""), values.pop("feats", "")
            word = Word(len(words) + 1, cells[1], tag, lemma=lemma, morphology=features)
            words.append(word._replace(attributes=tuple(values.items())))
    return Tree(tuple(words), id=find_conllu_id(text), comments=tuple(comments))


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
        if cells_of(line)[0] in _FINAL_MARKS:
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


CONLLU = Format("conllu", "CoNLL-U", (".conllu", ".conll"), scan_conllu, parse_conllu, find_conllu_id)
VERTICAL = Format("vertical", "One word a line", (".vrt", ".tt"), scan_vertical, parse_vertical)
