"""Tagged words in chunks: between square brackets, or in a table with B-NP and I-NP."""

import re
from collections.abc import Iterator
from functools import partial
from typing import TextIO

from annotator.formats.brackets import layout
from annotator.formats.dialects import Answers, Convention, answers_of, dialect_of
from annotator.formats.errors import BrokenSentenceError, quoted
from annotator.formats.format import BLANK, Format, Segment, SegmentKind, bounded_lines, check_size
from annotator.formats.graph import too_deep
from annotator.formats.limits import MAX_DEPTH
from annotator.formats.losses import Loss, Losses
from annotator.formats.plain import lines
from annotator.formats.plain.columns import blocks, cells_of
from annotator.formats.plain.overt import overt_tree
from annotator.formats.provenance import Document, Provenance, split_lines
from parsers.trees import ROOT, Node, Phrase, Tree, Word
from parsers.trees.notation import parse_label

CONVENTIONS = {
    "separator": lines.SEPARATOR,
    "lines": Convention("Sentences", {"one-line": "a sentence a line", "multiline": "a chunk a line"}),
}
CHUNK_TAG = re.compile(r"O|([BIES])-(\S+)")

_UNLABELLED = "NP"  # the Penn Treebank's tagged files mark only these, with bare brackets
_OPENING = re.compile(r"\[(?:[^\W\d][\w$=+-]*|--[\w=-]*)?")
_CLOSING = re.compile(r"[A-Z]*\]")
_RULE = re.compile(r"={5,}|\*x\*.*")
_SENTENCE_END = re.compile(r"[/_|]\.(?:\s+(?:\]|\S+[/_|](?:''|\)|-RRB-))(?!\S))*(?!\S)")
_DOCUMENT_START = "-DOCSTART-"


def _is_opening(token: str, separator: str) -> bool:
    return bool(_OPENING.fullmatch(token)) and not lines.is_tagged(token, separator)


def words_in_chunks(tokens: list[str]) -> list[str]:
    """The tokens without what may be the brackets of chunks."""
    words = (token for token in tokens if not _CLOSING.fullmatch(token) and not _RULE.fullmatch(token))
    return [word for word in words if not (_OPENING.fullmatch(word) and "_" not in word)]


def has_chunks(tokens: list[str]) -> bool:
    return any(token[0] == "[" for token in tokens) and any(token[-1] == "]" for token in tokens)


def recognise(sample: str, given: Answers) -> str:
    sample = sample[: lines.SHOWS_SEPARATOR]
    separator = lines.recognise_separator(" ".join(words_in_chunks(sample.split())), {}) or "slash"
    found = [line for line in map(str.strip, split_lines(sample)) if "[" in line and "]" in line]
    lone = sum(line[0] == "[" and line.index("]") == len(line) - 1 for line in found)
    is_multiline = "=====" in sample or (
        lone > 0.8 * len(found) and len(sample.strip().splitlines()) > len(found)
    )
    return dialect_of(
        {"separator": separator, "lines": "multiline" if is_multiline else "one-line", **given}, CONVENTIONS
    )


def scan(stream: TextIO, document: Document) -> Iterator[Segment]:
    """Over several lines, a sentence ends at a blank line, a rule, or the tag of a full stop."""
    separator = lines.separator_of(document.dialect)
    is_multiline = answers_of(document.dialect, CONVENTIONS).get("lines") == "multiline"
    block: list[str] = []
    size, in_header = 0, True
    for line in bounded_lines(stream):
        tokens = lines.tokens_of(line)
        words = words_in_chunks(tokens)
        if (
            not tokens
            or (words and lines.is_tagged_remark(words, separator, in_header))
            or _RULE.fullmatch(line.strip(BLANK))
        ):
            yield from _sentences("".join(block))
            yield Segment(SegmentKind.FILLER, line)
            block, size = [], 0
            continue
        in_header = False
        if is_multiline:
            block.append(line)
            check_size(size := size + len(line), len(block))
        else:
            yield Segment(SegmentKind.SENTENCE, line)
    yield from _sentences("".join(block))


def _sentences(paragraph: str) -> Iterator[Segment]:
    start = 0
    for end in [*_sentence_ends(paragraph), len(paragraph)]:
        sentence = paragraph[start:end].lstrip(BLANK)
        yield Segment(SegmentKind.FILLER, paragraph[start : end - len(sentence)])
        if sentence:
            yield Segment(SegmentKind.SENTENCE, sentence)
        start = end


def _sentence_ends(text: str) -> Iterator[int]:
    """A full stop inside a chunk ends nothing."""
    start = depth = 0
    for match in _SENTENCE_END.finditer(text):
        tokens = text[start : match.end()].split()
        depth += sum(bool(_OPENING.fullmatch(token)) for token in tokens)
        depth -= sum(token.endswith("]") for token in tokens)
        start = match.end()
        if depth <= 0:
            depth = 0
            yield start


def _is_tight(tokens: list[str], separator: str) -> bool:
    is_closed = any(token[-1] == "]" and token[-2:-1] != separator for token in tokens)
    return is_closed and not any(_is_opening(token, separator) for token in tokens)


def _pieces(text: str, separator: str) -> Iterator[tuple[int, str]]:
    """With their lines. Brackets may touch the words, as in [the/DT owl/NN]."""
    numbered = [
        (number, token) for number, line in enumerate(split_lines(text)) for token in lines.tokens_of(line)
    ]
    is_tight = _is_tight([token for _, token in numbered], separator)
    for number, token in numbered:
        if is_tight and token[0] == "[" and lines.is_tagged(token[1:], separator):
            yield number, "["
            token = token[1:]
        word = token.rstrip("]")
        if _CLOSING.fullmatch(token):  # some repeat the category, as in NP]
            word, token = "", "]"
        if word.endswith(separator):  # the tag is a bracket
            word = token[: len(word) + 1]
        yield from ((number, piece) for piece in [word, *token[len(word) :]] if piece)


def parse(text: str, document: Document) -> Tree:
    separator = lines.separator_of(document.dialect)
    words: list[Word] = []
    phrases: list[Phrase] = []
    opened = [ROOT]
    for line, piece in _pieces(text, separator):
        node = len(words) + len(phrases) + 1
        if piece == "]":
            if opened[-1] in (ROOT, node - 1):
                cause = "A ] closes no chunk, or one without words."
                raise BrokenSentenceError(cause, f"Remove it; as a word it is written ]{separator}TAG.", line)
            opened.pop()
        elif _is_opening(piece, separator):
            category, edge, coindex, gap_index = parse_label(piece[1:] or _UNLABELLED)
            phrases.append(Phrase(node, category, opened[-1], edge, coindex=coindex, gap_index=gap_index))
            opened.append(node)
            if len(opened) > MAX_DEPTH + 1:
                raise too_deep()
        else:
            try:
                words.append(Word(node, *lines.word_and_tag(piece, separator), opened[-1]))
            except BrokenSentenceError as error:
                error.line = line
                raise
    if len(opened) > 1:
        raise BrokenSentenceError("A chunk is never closed.", "Add its ].")
    return Tree(tuple(words), tuple(phrases))


def render(tree: Tree, source: Provenance | None, losses: Losses, dialect: str = "") -> str:
    tree = overt_tree(tree, losses)
    separator = lines.separator_of(dialect)
    old = source.text.split() if source else []
    is_tight = _is_tight(old, separator) and all(
        p.parent == ROOT and p.category == _UNLABELLED and not p.edge for p in tree.phrases
    )
    has_labels = "[" not in old and not is_tight
    pieces: list[str] = []
    pending: list[Node | None] = list(reversed(tree.children()))
    while pending:
        node = pending.pop()
        if node is None:
            pieces.append("]")
        elif isinstance(node, Word):
            losses[Loss.LABEL] += node.tag.endswith("]")
            pieces.append(lines.tagged_word(node._replace(tag=node.tag.rstrip("]")), separator, losses))
        else:
            label = layout.label_text(node, losses)
            if not _is_opening(f"[{label}", separator):
                losses[Loss.LABEL] += 1
                label = "--"
            pieces.append("[" if label == _UNLABELLED and not has_labels else f"[{label}")
            pending += [None, *reversed(tree.children(node.id))]
    text = " ".join(pieces)
    if is_tight:
        return re.sub(r"(?<=(?<!\S)\[) | (?=\](?!\S))", "", text)
    if "multiline" in dialect:
        losses[Loss.SPLIT] += any(end < len(text) for end in _sentence_ends(text))
        text = re.sub(r"(?<= \]) (?!\](?!\S))| (?=\[[^\s/_|]* )", "\n", text)
    return text


def scan_table(stream: TextIO, document: Document) -> Iterator[Segment]:
    in_header = True
    for block in blocks(stream):
        while block and _is_table_filler(block[0], in_header):
            yield Segment(SegmentKind.FILLER, block.pop(0))
        if block:
            in_header = False
            yield Segment(SegmentKind.SENTENCE, "".join(block))


def _is_table_filler(line: str, in_header: bool) -> bool:
    cells = cells_of(line)
    is_word = len(cells) > 2 and bool(CHUNK_TAG.fullmatch(cells[2]))
    return not cells or cells[0] == _DOCUMENT_START or (not is_word and (in_header or cells[0][0] == "#"))


def parse_table(text: str, document: Document) -> Tree:
    """An I tag after a chunk of another kind begins a chunk too, as it does in CoNLL-2003."""
    rows = [cells_of(line) for line in split_lines(text)]
    words: list[Word] = []
    phrases: list[Phrase] = []
    category = ""  # of the chunk that is open
    for number, cells in enumerate(rows):
        chunk = CHUNK_TAG.fullmatch(cells[2]) if len(cells) > 2 else None
        if not chunk:
            cause = f"The line {quoted(' '.join(cells))} has no chunk tag in its third column."
            raise BrokenSentenceError(cause, "Give word, tag, and B-NP, I-NP or O.", number)
        place, label = chunk.groups("")
        if place in ("B", "S") or (label and label != category):
            phrases.append(Phrase(len(rows) + len(phrases) + 1, label))
        attributes = tuple((f"column{index}", cell) for index, cell in enumerate(cells[3:], 4))
        words.append(
            Word(number + 1, cells[0], cells[1], phrases[-1].id if label else ROOT, attributes=attributes)
        )
        category = label if place in ("B", "I") else ""
    return Tree(tuple(words), tuple(phrases))


CHUNKED = Format(
    "chunked",
    "Tagged text in chunks",
    (".chunked", ".chunk"),
    scan,
    parse,
    render=render,
    drops=layout.DROPS | {Loss.COMMENT, Loss.ID},
    conventions=CONVENTIONS,
    recognise=recognise,
    render_in=lambda dialect, is_named: partial(render, dialect=dialect),
)
CONLL2000 = Format("conll2000", "CoNLL-2000 chunks", (".iob",), scan_table, parse_table)
