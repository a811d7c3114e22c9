"""CoNLL-2012, in which OntoNotes is kept: a word a line, with its piece of the tree in the sixth column.

The columns are document, part, word number, word, tag, parse bit, lemma, and any number of others. A
table of only word, tag and parse bit is read too.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import TextIO

from annotator.formats.brackets import layout
from annotator.formats.brackets.parser import parse_brackets
from annotator.formats.errors import BrokenSentenceError, quoted
from annotator.formats.format import BLANK, Format, Segment, SegmentKind, bounded_lines, check_size
from annotator.formats.losses import Loss, Losses, count_dropped, without_spaces
from annotator.formats.plain.lines import tokens_of
from annotator.formats.plain.overt import overt_tree
from annotator.formats.provenance import Document, Provenance, split_lines
from parsers.trees import Attributes, Node, Tree, Word
from parsers.trees.notation import escape_label, unescape_word

COLUMNS_ATTRIBUTE = "conll_columns"
"""Of a word: its columns after the lemma, such as names, arguments and coreference."""
PART_ATTRIBUTE = "conll_part"
"""Of a tree: its first two columns."""

_PARSE_BIT = re.compile(r"(?:\([^\s()*]*)*\*\)*")
_BIT_OF_TEXT = re.compile(r"[^\0]*\0\)*")
_CELL = re.compile(r"[^ \t]+")
_NOTHING = "-"
_WRAPPER = "TOP"
_USUAL_PART = "corpus 0"


def parse_column(cells: list[str]) -> int | None:
    if len(cells) > 5 and cells[2].isdigit() and _PARSE_BIT.fullmatch(cells[5]):
        return 5
    return 2 if len(cells) > 2 and _PARSE_BIT.fullmatch(cells[2]) else None


def scan(stream: TextIO, document: Document) -> Iterator[Segment]:
    block: list[str] = []
    size, in_header, in_part = 0, True, False
    for line in bounded_lines(stream):
        cells = tokens_of(line)
        if cells and (parse_column(cells) or not (cells[0][0] == "#" or (in_header and len(cells) < 6))):
            block.append(line)
            check_size(size := size + len(line), len(block))
            in_header = False
            continue
        if block:
            yield Segment(SegmentKind.SENTENCE, "".join(block))
        block, size = [], 0
        if cells[:1] == ["#end" if in_part else "#begin"]:
            yield Segment(SegmentKind.CLOSE if in_part else SegmentKind.OPEN, line)
            in_part = not in_part
        else:
            yield Segment(SegmentKind.FILLER, line)
    if block:
        yield Segment(SegmentKind.SENTENCE, "".join(block))


def parse(text: str, document: Document) -> Tree:
    rows = [tokens_of(line) for line in split_lines(text)]
    column = parse_column(rows[0]) or 5
    for number, cells in enumerate(rows):
        if parse_column(cells) != column:
            cause = f"The line {quoted(' '.join(cells))} has no piece of a tree in column {column + 1}."
            raise BrokenSentenceError(cause, "Write one such as (NP* or *), or * for none.", number)
    brackets = "\n".join(cells[column].replace("*", " (X x)") for cells in rows)
    tree = parse_brackets(
        brackets if rows[0][column].startswith("(") else f"({_WRAPPER}{brackets})", _WRAPPER
    )
    words = tuple(
        _word(word, cells[column - 2 :], column) for word, cells in zip(tree.terminals, rows, strict=True)
    )
    part = " ".join(rows[0][:2]) if column == 5 else ""
    attributes = tree.attributes + (() if part == _USUAL_PART else ((PART_ATTRIBUTE, part),))
    return replace(tree, terminals=words, attributes=attributes)


def _word(word: Word, cells: list[str], column: int) -> Word:
    text, tag, _, *rest = cells
    lemma = rest.pop(0) if rest and column == 5 else _NOTHING
    is_usual = rest == (_usual_columns("") if column == 5 else [])
    return word._replace(
        text=unescape_word(text),
        tag="" if tag == _NOTHING else tag.replace("$[", "$("),
        lemma="" if lemma == _NOTHING else unescape_word(lemma),
        attributes=() if is_usual else ((COLUMNS_ATTRIBUTE, " ".join(rest)),),
    )


def _usual_columns(model: str) -> list[str]:
    """For a word that has none: as many as `model`, all empty."""
    return ["*" if "*" in cell else _NOTHING for cell in model.split()] or ["-", "-", "-", "*", "-"]


def render(tree: Tree, source: Provenance | None, losses: Losses) -> str:
    tree = overt_tree(tree, losses)
    count_dropped(_without_columns(tree), frozenset({Loss.ATTRIBUTE}), losses)

    def spell(node: Node) -> str:
        return "\0" if isinstance(node, Word) else layout.label_text(node, losses).replace("*", "_")

    wrapper = layout.wrapper_of(tree, _WRAPPER)
    bits = _BIT_OF_TEXT.findall(layout.brackets(tree, wrapper, spell).replace(" ", ""))
    part = dict(tree.attributes).get(PART_ATTRIBUTE, _USUAL_PART).split()
    columns = [dict(word.attributes).get(COLUMNS_ATTRIBUTE) for word in tree.words]
    model = next(filter(None, columns), "")
    lines = []
    originals = split_lines(source.text)[: len(tree.words)] if source else []
    for number, (word, bit, own, original) in enumerate(zip_longest(tree.words, bits, columns, originals)):
        tag = escape_label(word.tag) or _NOTHING
        cells = [layout.word_text(word, losses), tag, bit.replace("\0", "*")]
        if part:
            lemma = without_spaces(word.lemma, losses) or _NOTHING
            cells = [*part, str(number), *cells, lemma]
        cells += own.split() if own is not None else _usual_columns(model) if part or model else []
        lines.append(_spaced_like(cells, original or ""))
    return "\n".join(lines)


def _without_columns(tree: Tree) -> Tree:
    def others(attributes: Attributes) -> Attributes:
        return tuple(pair for pair in attributes if pair[0] not in (COLUMNS_ATTRIBUTE, PART_ATTRIBUTE))

    words = tuple(word._replace(attributes=others(word.attributes)) for word in tree.terminals)
    return replace(tree, terminals=words, attributes=others(tree.attributes))


def _spaced_like(cells: list[str], original: str) -> str:
    if len(tokens_of(original)) != len(cells) or original != original.lstrip(BLANK):
        return "\t".join(cells)
    remaining = iter(cells)
    return _CELL.sub(lambda old: next(remaining, old[0]), original)


CONLL2012 = Format(
    "conll2012",
    "CoNLL-2012 (OntoNotes)",
    (".conll", ".gold_conll", ".v4_gold_conll", ".auto_conll"),
    scan,
    parse,
    render=render,
    drops=frozenset({Loss.SECONDARY, Loss.MORPHOLOGY, Loss.COMMENT, Loss.ID, Loss.STAMP}),
    header="#begin document (corpus); part 000\n",
    separator="\n",
    footer=lambda opening: "\n#end document\n" if "#begin" in opening else "",
)
