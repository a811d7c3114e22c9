"""Alpino XML, in which the Dutch treebanks (Alpino, Lassy, CGN) are kept.

Nodes are nested, and each word states its position, so branches may cross. A node with nothing but an
index stands for the node that shares it. It is read as a secondary edge of that node.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

from annotator.formats.compression import unpacked_name
from annotator.formats.errors import BrokenSentenceError, quoted
from annotator.formats.format import Format, Segment, SegmentKind, check_size
from annotator.formats.provenance import Document, Provenance
from annotator.formats.xml_pieces import Element, cut_at_tags, line_of, parse_piece
from parsers.trees import ROOT, Attributes, Phrase, SecondaryEdge, Tree, Word
from parsers.trees.notation import EMPTY_TAG, UNSET

_ID = re.compile(r"""(?:<alpino_ds\s[^<>]*?\bid|\bsentid)\s*=\s*["']([^"'<>]*)""")
_NUMBER = re.compile(r"[0-9]{1,9}")
_STRUCTURE = ("id", "begin", "end", "rel", "cat", "index", "word")


def scan(stream: TextIO, document: Document) -> Iterator[Segment]:
    parts: list[str] = []
    size = 0
    in_sentence = False
    for name, text in cut_at_tags(stream, "alpino_ds"):
        if name == "alpino_ds":
            yield _piece(parts, in_sentence)
            parts, size, in_sentence = [], 0, True
        parts.append(text)
        check_size(size := size + len(text), len(parts))
        if name == "/alpino_ds" or (name and text.endswith("/>")):
            yield _piece(parts, True)
            parts, size, in_sentence = [], 0, False
    yield _piece(parts, in_sentence)


def _piece(parts: list[str], is_sentence: bool) -> Segment:
    text = "".join(parts)
    has_nodes = any("<node " in part and not part.startswith("<!--") for part in parts)
    return Segment(SegmentKind.SENTENCE if is_sentence or has_nodes else SegmentKind.FILLER, text)


def find_id(text: str, document: Document) -> str:
    match = _ID.search(text)
    return match[1] if match else ""


def default_id(source: Provenance) -> str:
    """These treebanks have a file for each sentence, which is named by its id."""
    is_alone = source.number == 1 and not re.search("<[A-Za-z]", source.document.root.opening)
    name = unpacked_name(Path(source.document.relative_name or "-")).stem
    return name if is_alone and name != "-" else str(source.number)


def parse(text: str, document: Document) -> Tree:
    sentence = parse_piece(text, document).find("{*}alpino_ds")
    if sentence is None:
        raise BrokenSentenceError("These nodes stand outside any <alpino_ds>.", "Put them into one.")
    tree = _Nodes(sentence).tree()
    comments = [(comment.text or "").strip() for comment in sentence.iter("{*}comment")]
    metadata = [(meta.get("name", "meta"), meta.get("value", "")) for meta in sentence.iter("{*}meta")]
    words = sentence.find("{*}sentence")
    sentence_id = (None if words is None else words.get("sentid")) or sentence.get("id", "")
    return Tree(tree.terminals, tree.phrases, sentence_id, tuple(filter(None, comments)), tuple(metadata))


class _Nodes:
    def __init__(self, sentence: Element) -> None:
        self.elements = list(sentence.iter("{*}node"))
        self.ids = {element: number for number, element in enumerate(self.elements, 1)}
        for top in sentence.iterchildren("{*}node"):
            if top.get("cat") == "top":
                self.ids[top] = ROOT
        self.full = {
            element.get("index"): element
            for element in self.elements
            if element.get("index") and _is_full(element)
        }
        self.with_own_child = {element.getparent() for element in self.elements if _is_full(element)}
        self.secondary: dict[Element, list[SecondaryEdge]] = {}
        self.indexed: set[str | None] = set()  # indices that an empty element needs

    def tree(self) -> Tree:
        placed: list[tuple[int, Word]] = []
        for element in self.elements:
            if not _is_full(element) and self.ids[element] != ROOT:
                placed += self._resolve(element)
        positions = set()
        phrases = []
        for element in self.elements:
            if element.get("word") is not None:
                position = _position(element)
                if position in positions:
                    cause = f"Two words begin at {position}."
                    raise BrokenSentenceError(cause, "Renumber them.", line_of(element))
                positions.add(position)
                placed.append((position, self._word(element)))
            elif _is_full(element) and self.ids[element] != ROOT:
                phrases.append(self._phrase(element))
        placed.sort(key=lambda pair: (pair[0], pair[1].empty))
        return Tree(tuple(word for _, word in placed), tuple(phrases))

    def _resolve(self, element: Element) -> list[tuple[int, Word]]:
        """A phrase needs a child. So where all its nodes are shared, they become empty elements."""
        index, parent = element.get("index"), element.getparent()
        if index not in self.full:
            cause = (
                f"No word or phrase has the index {quoted(index)}."
                if index
                else "A node has no word and no children."
            )
            raise BrokenSentenceError(cause, "Correct the node, or remove it.", line_of(element))
        if parent in self.with_own_child:
            edge = SecondaryEdge(_relation(element), self._parent(element))
            self.secondary.setdefault(self.full[index], []).append(edge)
            return []
        self.indexed.add(index)
        word = Word(self.ids[element], "*", EMPTY_TAG, self._parent(element), _relation(element), empty=True)
        return [(_position(element, self.full[index]), word._replace(coindex=self._coindex(element)))]

    def _word(self, element: Element) -> Word:
        if element.find("{*}node") is not None:
            raise BrokenSentenceError("A word has nodes below it.", "Make it a phrase.", line_of(element))
        values = dict(_attributes(element))

        def take(*names: str) -> str:
            return next((values.pop(name) for name in names if values.get(name)), "")

        return Word(
            self.ids[element],
            element.get("word") or "_",
            take("pt", "pos", "postag"),
            self._parent(element),
            _relation(element),
            take("lemma", "root"),
            take("postag"),
            coindex=self._coindex(element),
            secondary=tuple(self.secondary.get(element, ())),
            attributes=tuple(values.items()),
        )

    def _phrase(self, element: Element) -> Phrase:
        return Phrase(
            self.ids[element],
            element.get("cat", ""),
            self._parent(element),
            _relation(element),
            coindex=self._coindex(element),
            secondary=tuple(self.secondary.get(element, ())),
            attributes=_attributes(element),
        )

    def _parent(self, element: Element) -> int:
        parent = element.getparent()
        return ROOT if parent is None else self.ids.get(parent, ROOT)

    def _coindex(self, element: Element) -> int | None:
        index = element.get("index", "")
        return int(index) if index in self.indexed and _NUMBER.fullmatch(index) else None


def _is_full(element: Element) -> bool:
    return element.get("word") is not None or element.find("{*}node") is not None


def _relation(element: Element) -> str:
    relation = element.get("rel", UNSET)
    return "" if relation in (UNSET, "top") else relation


def _position(element: Element, other: Element | None = None) -> int:
    begin = element.get("begin") or ("" if other is None else other.get("begin", "0"))
    if not _NUMBER.fullmatch(begin):
        cause = f"The word {quoted(element.get('word', '*'))} has no position."
        raise BrokenSentenceError(cause, "Give it one as its begin attribute.", line_of(element))
    return int(begin)


def _attributes(element: Element) -> Attributes:
    return tuple((str(name), str(value)) for name, value in element.items() if name not in _STRUCTURE)


ALPINO = Format("alpino", "Alpino XML", (".xml",), scan, parse, find_id, default_id=default_id)
