"""From an <s> element to a tree. Real files break the schema, so only what is needed is demanded."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from lxml import etree

from annotator.formats.errors import BrokenSentenceError, quoted
from annotator.formats.graph import FIRST_PHRASE, check_phrases
from annotator.formats.negra.rows import is_number
from annotator.formats.provenance import Document
from annotator.formats.tiger.elements import (
    INSTRUCTION,
    OUTSIDE_EDGE,
    PHRASE_FIELDS,
    WORD_FIELDS,
    WRAPPER,
    parse_element,
)
from annotator.formats.xml_pieces import Element, line_of
from parsers.trees import ROOT, Attributes, Phrase, SecondaryEdge, Tree, Word
from parsers.trees.notation import EMPTY_TAG, UNSET

_ID = re.compile(r"""<s\s[^<>]*?\bid\s*=\s*["']([^"'<>]*)""")
_FOREIGN = re.compile(
    r"<(?!(?:s|graph|terminals|nonterminals|t|nt|edge|secedge)[\s/>])\w"
    r"""|<(?:sec)?edge(?:\s+(?:label|idref)\s*=\s*(?:"[^"]*"|'[^']*'))*+\s+\w"""
)
_NUMBER = re.compile(r"(?<![0-9])[0-9]{3,6}$")


class Graph(NamedTuple):
    """The node elements of a sentence, by the ids that they have in the tree."""

    words: dict[int, Element]
    phrases: dict[int, Element]
    wrapper: Element | None


def find_id(text: str, document: Document) -> str:
    match = _ID.search(text)
    return match[1] if match else ""


def graph_of(sentence: Element) -> Graph:
    """Phrases named like s1_502 keep that number, so that NeGra export gets it back."""
    words = dict(enumerate(sentence.iter("{*}t"), 1))
    elements = list(sentence.iter("{*}nt"))
    children = {edge.get("idref") for edge in sentence.iter("{*}edge")}
    wrapper = next((nt for nt in elements if nt.get("cat") == WRAPPER and nt.get("id") not in children), None)
    elements = [element for element in elements if element is not wrapper]
    numbers = [int(match[0]) for element in elements if (match := _NUMBER.search(element.get("id", "")))]
    if len(set(numbers)) < len(elements) or min(numbers, default=FIRST_PHRASE) < max(
        FIRST_PHRASE, len(words) + 1
    ):
        first = max(FIRST_PHRASE, len(words) + 1)
        numbers = list(range(first, first + len(elements)))
    return Graph(words, dict(zip(numbers, elements, strict=True)), wrapper)


def parse(text: str, document: Document) -> Tree:
    sentence = parse_element(text, document)
    graph = graph_of(sentence)
    links = _Links(graph)
    words = tuple(_word(node, element, links) for node, element in graph.words.items())
    phrases = tuple(_phrase(node, element, links) for node, element in graph.phrases.items())
    extra = _instruction(sentence)
    comments = extra.get("comments") or [(node.text or "").strip() for node in sentence.iter(etree.Comment)]
    attributes = [*_other_attributes(sentence, frozenset({"id"})), *map(tuple, extra.get("attributes", ()))]
    tree = Tree(words, phrases, extra.get("id", sentence.get("id", "")), tuple(comments), tuple(attributes))
    check_phrases(
        tree,
        lambda node: quoted(graph.phrases[node].get("id", "")),
        lambda node: line_of(graph.phrases[node]),
    )
    return tree


def unread(text: str) -> int:
    return len(_FOREIGN.findall(text))


def warnings(tree: Tree) -> Iterator[str]:
    for node in tree.terminals + tree.phrases:
        if node.attributes and node.attributes[-1][0] == OUTSIDE_EDGE:
            name = quoted(node.text if isinstance(node, Word) else node.category)
            edges = quoted(node.attributes[-1][1])
            yield (
                f"A secondary edge of {name} leads to no node of this sentence (label and target: {edges}). "
                "It is not in the tree, and stays only in TIGER-XML."
            )


class _Links:
    """The edges of a graph, turned round: each node with its parents."""

    def __init__(self, graph: Graph) -> None:
        parents = graph.phrases | ({} if graph.wrapper is None else {ROOT: graph.wrapper})
        self.ids: dict[str, int] = {}
        for node, element in (graph.words | parents).items():
            name = element.get("id")
            if name is not None and self.ids.setdefault(name, node) != node:
                raise BrokenSentenceError(
                    f"Two nodes have the id {quoted(name)}.", "Rename one.", line_of(element)
                )
        self.parents: dict[int, list[SecondaryEdge]] = {}
        for node, element in parents.items():
            for edge in element.iterchildren("{*}edge"):
                child = self.ids.get(edge.get("idref", ""))
                if child is None:
                    cause = f"An edge leads to {quoted(edge.get('idref', ''))}, which is not in the sentence."
                    raise BrokenSentenceError(cause, "Correct its idref.", line_of(edge))
                self.parents.setdefault(child, []).append(SecondaryEdge(_value(edge, "label"), node))

    def of(self, node: int, element: Element) -> tuple[SecondaryEdge, tuple[SecondaryEdge, ...], Attributes]:
        """The primary edge, the secondary ones (with any further primary one), and those leading out."""
        primary, *secondary = self.parents.get(node) or [SecondaryEdge("", ROOT)]
        outside = []
        for edge in element.iterchildren("{*}secedge"):
            target = edge.get("idref", "")
            if target in self.ids:
                secondary.append(SecondaryEdge(_value(edge, "label"), self.ids[target]))
            else:
                outside.append(f"{edge.get('label', UNSET)} {target}")
        return primary, tuple(secondary), ((OUTSIDE_EDGE, ", ".join(outside)),) if outside else ()


def _word(node: int, element: Element, links: _Links) -> Word:
    text = element.get("word", element.get("form"))
    if text is None:
        raise BrokenSentenceError("A terminal has no word attribute.", "Add it.", line_of(element))
    (edge, parent), secondary, outside = links.of(node, element)
    tag = _value(element, "pos")
    is_empty = element.get("empty", str(tag == EMPTY_TAG).lower()) == "true" or not text
    return Word(
        node,
        text or "*",
        tag,
        parent,
        edge,
        _value(element, "lemma"),
        _value(element, "morph"),
        is_empty,
        _index(element, "coindex"),
        secondary,
        element.get("comment", ""),
        _other_attributes(element, WORD_FIELDS) + outside,
    )


def _phrase(node: int, element: Element, links: _Links) -> Phrase:
    (edge, parent), secondary, outside = links.of(node, element)
    return Phrase(
        node,
        _value(element, "cat"),
        parent,
        edge,
        _value(element, "lemma"),
        _value(element, "morph"),
        _index(element, "coindex"),
        _index(element, "gap"),
        secondary,
        element.get("comment", ""),
        _other_attributes(element, PHRASE_FIELDS) + outside,
    )


def _value(element: Element, name: str) -> str:
    value = element.get(name, UNSET)
    return "" if value == UNSET else value


def _index(element: Element, name: str) -> int | None:
    value = element.get(name, "")
    return int(value) if is_number(value) else None


def _other_attributes(element: Element, known: frozenset[str]) -> Attributes:
    """With an index that is no number, since a corpus may use that name for something else."""
    pairs = ((str(name), str(value)) for name, value in element.items())
    return tuple((n, v) for n, v in pairs if n not in known or (n in ("coindex", "gap") and not is_number(v)))


def _instruction(sentence: Element) -> dict[str, Any]:
    for node in sentence.iterchildren(etree.ProcessingInstruction):
        if getattr(node, "target", "") == INSTRUCTION:
            try:
                data = json.loads(node.text or "")
                pairs = [(name, value) for name, value in data.get("attributes", ())]
                "".join([data.get("id", ""), *data.get("comments", ()), *map("".join, pairs)]).encode()
            except (ValueError, TypeError, AttributeError, RecursionError):
                cause = f"The <?{INSTRUCTION}?> instruction is malformed."
                raise BrokenSentenceError(cause, "Remove it.", line_of(node)) from None
            return dict(data)
    return {}
