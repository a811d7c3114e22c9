"""Where empty elements go: each gap between the children of a phrase is a *slot*, filled or left free."""

import json
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from parsers.labelling.network.queries import SLOTS, Queries
from parsers.loglinear.spelling import spelling
from parsers.loglinear.templates import Layout, atom
from parsers.trees import ROOT, Node, Phrase, Tree, Word
from parsers.trees.heads import Heads

FREE = ""


class Slot(NamedTuple):
    parent: str
    edge: str  # the parent's
    rule: str  # the labels of the children, and the slot's place among them
    left: str
    right: str
    word: str  # the parent's head word
    tag: str
    outer: str  # the grandparent
    outer_word: str
    uncle: str  # the parent's left sibling
    outer2: str
    outer2_word: str
    filler: str  # the category of a moved phrase above that has no trace yet
    filler_word: str
    below: str  # the head tag of the right neighbour, and the label of its first child
    ahead: str  # whether a clause or verb phrase follows, into which the trace could go
    filled: str  # what the slot before it got


LAYOUT = Layout(("slot",), Slot._fields)
TEMPLATES = """
    slot.parent slot.left slot.right | slot.parent slot.rule | slot.parent slot.rule slot.filler
    slot.parent slot.rule slot.outer slot.edge | slot.parent slot.left slot.right slot.filler slot.ahead
    slot.parent slot.left slot.right slot.outer slot.uncle | slot.rule slot.word
    slot.rule slot.word slot.filler
    slot.left slot.right slot.tag slot.outer_word | slot.left slot.tag slot.outer slot.outer_word slot.filler
    slot.rule slot.outer slot.outer_word slot.filler | slot.rule slot.outer slot.below slot.edge slot.uncle
    slot.rule slot.outer slot.outer2 slot.outer2_word | slot.left slot.right slot.filler_word slot.ahead
    slot.left slot.word slot.filler slot.ahead | slot.rule slot.filled slot.filler
    slot.left slot.right slot.word
    slot.parent slot.right slot.below slot.outer slot.outer2 slot.filler
"""


class Place(NamedTuple):
    """Where a slot is."""

    phrase: int  # its id
    number: int  # of the children before it
    anchors: tuple[int, ...]  # positions: the words before and after it, and the heads of two phrases


def slot_queries(slots: Sequence[tuple[Place, Slot]]) -> Queries:
    """The network sees the words through the anchors, so their texts are left out."""
    names = [name for name in Slot._fields if not name.endswith("word")]
    atoms = np.array([[atom(getattr(slot, name)) for name in names] for _, slot in slots], np.int32)
    return Queries(SLOTS, np.array([place.anchors for place, _ in slots], np.int32), atoms)


def pattern_of(tree: Tree, nodes: Collection[Node]) -> str:
    """Empty nodes without their indices, as JSON: label, edge label, and the text or the children."""
    return json.dumps([_nested(tree, node) for node in nodes]) if nodes else FREE


def _nested(tree: Tree, node: Node) -> list[Any]:
    if isinstance(node, Word):
        return [node.tag, node.edge, node.text]
    return [node.category, node.edge, [_nested(tree, child) for child in tree.children(node.id)]]


@cache
def parsed(pattern: str) -> list[Any]:
    return list(json.loads(pattern or "[]"))


def overt_nodes(tree: Tree) -> set[int]:
    """The ids of the words, and of all that has a word below it."""
    found = {ROOT}
    for word in tree.words:
        node_id = word.id
        while node_id not in found:
            found.add(node_id)
            node_id = tree.nodes[node_id].parent
    return found


def without_empties(tree: Tree) -> Tree:
    overt = overt_nodes(tree)
    return replace(tree, terminals=tree.words, phrases=tuple(p for p in tree.phrases if p.id in overt))


class Movement(NamedTuple):
    """What the treebank shows of moved phrases."""

    fillers: Collection[str]  # the categories that mostly have a trace
    trace: str  # its usual text


Choose = Callable[[Place, Slot], str]
"""Returns the pattern that fills a slot."""


class Walk:
    """Visits the slots of a tree without empty elements in the order of the text."""

    def __init__(
        self, tree: Tree, heads: Heads, movement: Movement, clauses: Collection[str], choose: Choose
    ) -> None:
        self._tree, self._heads, self._movement = tree, heads, movement
        self._clauses, self._choose = clauses, choose
        self._waiting: list[tuple[str, str]] = []  # the fillers without a trace, innermost last
        self._positions = {word.id: position for position, word in enumerate(tree.words)}
        self._passed = 0  # words
        self._head_words: dict[int, Word] = {word.id: word for word in tree.words}
        for node in reversed(list(tree.walk())):
            if isinstance(node, Phrase):
                children = tree.children(node.id)
                head = children[heads.among(node.category, [child.label for child in children])]
                self._head_words[node.id] = self._head_words[head.id]

    def run(self) -> None:
        for top in self._tree.children():
            if isinstance(top, Phrase):
                self._visit(top, "", ("",) * 4, -1)
            else:
                self._passed += 1

    def _word(self, node: Node) -> str:
        return spelling(self._head_words[node.id].text).lower()

    def _visit(self, phrase: Phrase, uncle: str, above: tuple[str, ...], outer_head: int) -> None:
        """`above` holds the category and head word of the two phrases around it."""
        children, depth, filled = self._tree.children(phrase.id), len(self._waiting), FREE
        labels = ["", *(child.label for child in children), ""]
        word, tag = self._word(phrase), self._head_words[phrase.id].tag
        head = self._positions[self._head_words[phrase.id].id]
        for number, child in enumerate((*children, None)):
            first = next(iter(self._tree.children(child.id)), child).label if child else ""
            slot = Slot(
                phrase.category, phrase.edge, " ".join((*labels[: number + 1], "_", *labels[number + 1 :])),
                labels[number], labels[number + 1], word, tag, above[0], above[1], uncle, above[2], above[3],
                *(self._waiting[-1] if self._waiting else ("", "")),
                below=f"{self._head_words[child.id].tag} {first}" if child else "",
                ahead=str(any(label in self._clauses for label in labels[number + 1 :])),
                filled=filled,
            )  # fmt: skip
            filled = self._choose(
                Place(phrase.id, number, (self._passed - 1, self._passed, head, outer_head)), slot
            )
            if self._waiting and json.dumps(self._movement.trace) in filled:
                self._waiting.pop()
            self._waiting += [
                (label, "") for label, _, _ in parsed(filled) if label in self._movement.fillers
            ]
            if isinstance(child, Phrase):
                self._visit(child, labels[number], (phrase.category, word, *above[:2]), head)
                if child.category in self._movement.fillers and phrase.category not in self._movement.fillers:
                    self._waiting.append((child.category, self._word(child)))
            elif child:
                self._passed += 1
        del self._waiting[depth:]


def with_patterns(tree: Tree, patterns: dict[tuple[int, int], str]) -> Tree:
    """Put the patterns into their slots. The tree has no empty elements yet, and no gaps."""
    terminals: list[Word] = []
    phrases, ids = list(tree.phrases), iter(range(tree.next_id, 1 << 30))

    def add(nodes: list[Any], parent: int) -> None:
        for label, edge, below in nodes:
            if isinstance(below, str):
                terminals.append(Word(next(ids), below, label, parent, edge, empty=True))
            else:
                phrases.append(Phrase(next(ids), label, parent, edge))
                add(below, phrases[-1].id)

    def visit(node: Node | None, node_id: int) -> None:
        if isinstance(node, Word):
            terminals.append(node)
            return
        for number, child in enumerate((*tree.children(node_id), None)):
            add(parsed(patterns.get((node_id, number), FREE)), node_id)
            if child:
                visit(child, child.id)

    visit(None, ROOT)
    return replace(tree, terminals=tuple(terminals), phrases=tuple(phrases))
