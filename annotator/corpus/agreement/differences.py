"""The differences between two trees, cut so that each can be decided by itself.

Phrases that cross one another belong to one difference. Whichever sides are then chosen, no two phrases
of the result cross, so it is a tree.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import pairwise, permutations, product
from typing import NamedTuple

import networkx as nx

from annotator.corpus.agreement.matching import ABSENT, SIDES, A, Alignment, B, NodePair, wordless_tops
from annotator.corpus.context import brackets_of, label_of
from annotator.editing.fields import Field, index_text
from annotator.editing.nodes import quote
from parsers.trees import ROOT, Phrase, Tree, Word

PHRASE, ATTACHMENT, EMPTY = "phrase", "attachment", "empty element"
_LISTED = 3


class Chain(NamedTuple):
    """The nodes of one tree that share an index, each with the field that holds it."""

    side: int
    number: int
    members: frozenset[tuple[NodePair, str]]


Aspect = NodePair | Chain | tuple[NodePair, Field]
"""What can be taken from either side: whether a node is there and what it covers; an index; a field."""


class Difference(NamedTuple):
    kind: str  # PHRASE, ATTACHMENT, EMPTY, or the noun of a field
    words: str  # what it is about, quoted
    texts: tuple[str, str]  # what each side has
    nodes: tuple[NodePair, ...]  # where to look
    aspects: frozenset[Aspect]
    field: Field | None = None

    def ids(self, side: int) -> list[int]:
        return [matched[side] for matched in self.nodes if matched[side] != ABSENT]


def differences(both: Alignment) -> list[Difference]:
    """In the order of the text."""

    def place(difference: Difference) -> tuple[int, int]:
        words = {
            p for matched in difference.nodes for s in matched.sides for p in both.extent(matched, s) or ()
        }
        return min(words, default=len(both.trees[A].words)), -len(words)

    graph = _structure(both)
    structural = [_describe(both, part) for part in nx.connected_components(graph)]
    return sorted([*structural, *_of_fields(both)], key=place)


def chains(both: Alignment, side: int) -> list[Chain]:
    members = defaultdict(set)
    for node, name in product(both.trees[side].nodes.values(), ("coindex", "gap_index")):
        if (number := getattr(node, name, None)) is not None:
            members[number].add((both.by_id[side][node.id], name))
    return [Chain(side, number, frozenset(each)) for number, each in members.items()]


def _structure(both: Alignment) -> nx.Graph:
    """The aspects that differ, joined where they must be decided together."""
    graph = nx.Graph()
    graph.add_nodes_from(matched for matched in both.matched if not both.is_shared(matched))
    for one, other in permutations(list(graph), 2):
        own, theirs = both.extent(one, A), both.extent(other, B)
        if own and theirs and own & theirs and not (own <= theirs or theirs <= own):
            graph.add_edge(one, other)
    between_words: dict[int, list[NodePair | None]] = defaultdict(list)
    for side, tree in enumerate(both.trees):
        for place, tops in wordless_tops(tree).items():
            for top in (top for top in tops if both.by_id[side][top.id] in graph):
                parts = (top.parent, top.id, *(node.id for node in tree.walk(top.id)))
                between_words[place] += filter(graph.has_node, map(both.by_id[side].get, parts))
    for aspects in between_words.values():
        graph.add_edges_from(pairwise(aspects))
    _add_chains(both, graph)
    return graph


def _add_chains(both: Alignment, graph: nx.Graph) -> None:
    """The numbers do not count, only who shares one."""
    every = [*chains(both, A), *chains(both, B)]
    lone = [one for one in every if sum(one.members == other.members for other in every) == 1]
    graph.add_nodes_from(lone)
    graph.add_edges_from((one, other) for one, other in permutations(lone, 2) if one.members & other.members)
    graph.add_edges_from(
        (chain, matched) for chain in lone for matched, _ in chain.members if ABSENT in matched
    )


def _describe(both: Alignment, aspects: Collection[Aspect]) -> Difference:
    nodes = [matched for matched in both.matched if matched in aspects]
    phrases = [matched for matched in nodes if both.extent(matched, matched.sides[0])]
    if any(ABSENT not in matched for matched in phrases) and (moved := _moved(both, phrases)):
        kind, shown = ATTACHMENT, moved
        texts = [_listed(dict.fromkeys(_place(both, matched, side) for matched in moved)) for side in SIDES]
    elif phrases:
        kind, shown = PHRASE, phrases
        texts = [_phrases(both, phrases, side) for side in SIDES]
    elif nodes:
        kind, shown = (
            EMPTY,
            [matched for matched in nodes if both.parent(matched, matched.sides[0]) not in nodes],
        )
        texts = [
            _listed([brackets_of(both.trees[s], matched[s]) for matched in shown if s in matched.sides])
            for s in SIDES
        ]
    else:
        linked = {matched for chain in aspects if isinstance(chain, Chain) for matched, _ in chain.members}
        kind, shown = Field.INDEX.noun, sorted(linked)
        texts = [_listed([_indexed(both, matched, side) for matched in shown]) for side in SIDES]
    return Difference(kind, _quoted(both, shown), (texts[A], texts[B]), tuple(shown), frozenset(aspects))


def _moved(both: Alignment, phrases: Collection[NodePair]) -> list[NodePair]:
    """The nodes that one of these phrases has gained or lost."""

    def is_lost(matched: NodePair, side: int) -> bool:
        parent, words = both.parent(matched, side), both.extent(matched, side)
        theirs = both.extent(parent, 1 - side) if parent and parent in phrases else None
        return bool(words and theirs and not words & theirs)

    return [
        matched
        for matched in both.matched
        if ABSENT not in matched and (is_lost(matched, A) or is_lost(matched, B))
    ]


def _place(both: Alignment, matched: NodePair, side: int) -> str:
    tree, node = both.trees[side], both.node(matched, side)
    return "unattached" if node.parent == ROOT else f"{node.edge} in {_named(tree, node.parent)}".strip()


def _named(tree: Tree, node_id: int) -> str:
    return "the root" if node_id == ROOT else f"{tree.nodes[node_id].label} {quote(tree, [node_id])}"


def _phrases(both: Alignment, phrases: Collection[NodePair], side: int) -> str:
    own = [both.node(matched, side) for matched in phrases if side in matched.sides]
    if len(phrases) == 1 or not own:
        return label_of(own[0]) if own else "no phrase"
    return _listed([_named(both.trees[side], phrase.id) for phrase in own])


def _indexed(both: Alignment, matched: NodePair, side: int) -> str:
    node = both.node(matched, side)
    return (node.category if isinstance(node, Phrase) else node.text) + index_text(node)


def _listed(texts: Collection[str]) -> str:
    return ", ".join([*texts][:_LISTED] + ["…"] * (len(texts) > _LISTED)) or "none"


def _quoted(both: Alignment, nodes: Collection[NodePair]) -> str:
    """Empty elements are known by the phrase that they stand in."""
    positions: set[int] = set()
    for matched in nodes:
        side = matched.sides[0]
        positions |= both.extent(matched, side) or set()
    if not positions:
        matched = next(iter(nodes))
        tree, node_id = both.trees[matched.sides[0]], matched[matched.sides[0]]
        above = (tree.positions(phrase.id) for phrase in tree.ancestors(node_id))
        positions = set(next(filter(None, above), tree.positions()))
    tree = both.trees[A]
    return quote(tree, [tree.words[position].id for position in positions])


def _of_fields(both: Alignment) -> Iterator[Difference]:
    """The edge label of a node that hangs elsewhere is no difference of its own: it goes with the parent."""
    for matched in (matched for matched in both.matched if ABSENT not in matched):
        own, other = both.node(matched, A), both.node(matched, B)
        fields = [Field.TAG if isinstance(own, Word) else Field.CATEGORY, Field.MORPHOLOGY, Field.LEMMA]
        fields += [Field.EDGE] * (both.parent(matched, A) == both.parent(matched, B))
        values = {field: (getattr(own, field), getattr(other, field)) for field in fields}
        values = {field: pair for field, pair in values.items() if pair[A] != pair[B]}
        if set(both.secondary(matched, A)) != set(both.secondary(matched, B)):
            values[Field.SECONDARY] = _secondary(both, matched, A), _secondary(both, matched, B)
        for field, (first, second) in values.items():
            texts, aspects = (first or "none", second or "none"), frozenset[Aspect]({(matched, field)})
            yield Difference(field.noun, _quoted(both, [matched]), texts, (matched,), aspects, field)


def _secondary(both: Alignment, matched: NodePair, side: int) -> str:
    edges = both.node(matched, side).secondary
    return _listed([f"{edge.label} to {_named(both.trees[side], edge.parent)}".strip() for edge in edges])
