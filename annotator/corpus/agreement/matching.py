"""Which node of one tree is which node of another tree over the same words."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from difflib import SequenceMatcher
from itertools import product
from typing import NamedTuple

import networkx as nx

from annotator.corpus.context import brackets_of
from annotator.editing.nodes import wordless_path
from parsers.trees import ROOT, Node, Phrase, Tree

A, B = SIDES = (0, 1)
ABSENT = -1

_LEAST_OVERLAP = {True: 0.2, False: 0.66}
"""The share of their words that two phrases must have in common, by whether their category is the same."""


class NodePair(NamedTuple):
    """One node, by its id in each tree. It may be ABSENT from one of them."""

    a: int
    b: int

    @property
    def sides(self) -> list[int]:
        return [side for side in SIDES if self[side] != ABSENT]


def match_nodes(a: Tree, b: Tree) -> list[NodePair]:
    """Every node of both trees once, and the root. Phrases over the same words are matched first."""
    partner = {ROOT: ROOT} | {own.id: other.id for own, other in zip(a.words, b.words, strict=True)}
    partner.update(_same_words(a, b))
    partner.update(_similar(a, b, partner))
    partner.update(_same_empties(a, b, dict(partner)))
    taken = set(partner.values())
    return [
        *(NodePair(node_id, partner.get(node_id, ABSENT)) for node_id in (ROOT, *a.nodes)),
        *(NodePair(ABSENT, node_id) for node_id in b.nodes if node_id not in taken),
    ]


def _same_words(a: Tree, b: Tree) -> Iterator[tuple[int, int]]:
    """Unary chains are aligned in their order, so that S over VP differs from VP over S."""
    theirs = _chains(b)
    for positions, own in _chains(a).items():
        other = theirs.get(positions, [])
        if len(own) == len(other):
            yield from ((one.id, another.id) for one, another in zip(own, other, strict=True))
        elif other:
            matcher = SequenceMatcher(None, [p.category for p in own], [p.category for p in other])
            for _, start, stop, other_start, other_stop in matcher.get_opcodes():
                pairs = zip(own[start:stop], other[other_start:other_stop], strict=False)
                yield from ((one.id, another.id) for one, another in pairs)


def _chains(tree: Tree) -> dict[frozenset[int], list[Phrase]]:
    """From the bottom up."""
    chains = defaultdict(list)
    for node in reversed(list(tree.walk())):
        if isinstance(node, Phrase) and (positions := tree.positions(node.id)):
            chains[positions].append(node)
    return chains


def _similar(a: Tree, b: Tree, partner: Mapping[int, int]) -> Iterator[tuple[int, int]]:
    """A phrase that has gained or lost some words: the matching of the greatest total overlap."""
    taken, graph = set(partner.values()), nx.Graph()
    own_phrases = [phrase for phrase in a.phrases if phrase.id not in partner]
    for own, other in product(own_phrases, [phrase for phrase in b.phrases if phrase.id not in taken]):
        words, other_words = a.positions(own.id), b.positions(other.id)
        if words != other_words:
            overlap, is_alike = len(words & other_words) / len(words | other_words), own.label == other.label
            keeps_word = any(
                a.words[p].parent == own.id and b.words[p].parent == other.id for p in words & other_words
            )
            if overlap >= _LEAST_OVERLAP[is_alike] or (is_alike and keeps_word):
                weight = round(100 * overlap) + 50 * is_alike + (own.edge == other.edge)
                graph.add_edge((A, own.id), (B, other.id), weight=weight)
    for pair in nx.max_weight_matching(graph):
        (_, own_id), (_, other_id) = sorted(pair)
        yield own_id, other_id


def _same_empties(a: Tree, b: Tree, partner: Mapping[int, int]) -> Iterator[tuple[int, int]]:
    """What stands between two words is matched as a whole, or not at all."""
    theirs = wordless_tops(b)
    for place, own in wordless_tops(a).items():
        other = theirs.get(place, [])
        own_shapes = [(partner.get(top.parent), brackets_of(a, top.id)) for top in own]
        if own_shapes == [(top.parent, brackets_of(b, top.id)) for top in other]:
            for top, other_top in zip(own, other, strict=True):
                pairs = zip((top, *a.walk(top.id)), (other_top, *b.walk(other_top.id)), strict=True)
                yield from ((one.id, another.id) for one, another in pairs)


def wordless_tops(tree: Tree) -> dict[int, list[Node]]:
    """The highest nodes that hold only empty elements, by the number of words before them."""
    found: dict[int, list[Node]] = defaultdict(list)
    place, seen = 0, set()
    for word in tree.terminals:
        place += not word.empty
        if word.empty:
            top = wordless_path(tree, word)[-1]
            if top.id not in seen:
                seen.add(top.id)
                found[place].append(top)
    return found


class Alignment:
    """Two trees with their nodes matched."""

    def __init__(self, a: Tree, b: Tree) -> None:
        self.trees = a, b
        self.root, *self.matched = match_nodes(a, b)
        self.by_id = [{each[side]: each for each in (self.root, *self.matched)} for side in SIDES]

    def node(self, matched: NodePair, side: int) -> Node:
        return self.trees[side].nodes[matched[side]]

    def parent(self, matched: NodePair, side: int) -> NodePair | None:
        return None if matched[side] == ABSENT else self.by_id[side][self.node(matched, side).parent]

    def extent(self, matched: NodePair, side: int) -> frozenset[int] | None:
        return None if matched[side] == ABSENT else self.trees[side].positions(matched[side])

    def is_shared(self, matched: NodePair) -> bool:
        """Whether both trees have the node, over the same words."""
        return self.extent(matched, A) == self.extent(matched, B)

    def secondary(self, matched: NodePair, side: int) -> list[tuple[str, NodePair]]:
        return [(edge.label, self.by_id[side][edge.parent]) for edge in self.node(matched, side).secondary]
