"""Which node of one tree is which node of other trees over the same words."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from functools import cached_property
from itertools import combinations, product

from annotator.corpus.context import brackets_of
from annotator.editing.nodes import wordless_path
from parsers.trees import ROOT, Node, Phrase, Tree

A, B = SIDES = (0, 1)
"""A side is the number of a tree among those that are compared. These are the first two."""
ABSENT = -1

_LEAST_OVERLAP = {True: 0.2, False: 0.66}
"""The share of their words that two phrases must have in common, by whether their category is the same."""

UnaryChains = dict[frozenset[int], list[Phrase]]
"""The phrases over each set of positions, from the bottom up."""


class MatchedNode(tuple[int, ...]):
    """One node, by its id in each tree. It may be ABSENT from some of them."""

    @cached_property
    def sides(self) -> list[int]:
        return [side for side, node_id in enumerate(self) if node_id != ABSENT]


class _Matcher:
    """Each node begins in a group of its own, and groups are joined. A group has one node a side at most."""

    def __init__(self, trees: Sequence[Tree]) -> None:
        self._trees = trees
        self._groups = [{i: {side: i} for i in (ROOT, *tree.nodes)} for side, tree in enumerate(trees)]

    def matched(self) -> list[MatchedNode]:
        """The root, and then every node of all trees once. Phrases over the same words are matched first."""
        sides = range(len(self._trees))
        for side in sides[1:]:
            self._join(A, ROOT, side, ROOT)
            for own, other in zip(self._trees[A].words, self._trees[side].words, strict=True):
                self._join(A, own.id, side, other.id)
        self._match_same_words()
        for side, other_side in combinations(sides, 2):
            self._match_similar(side, other_side)
        self._match_empties()
        return [
            MatchedNode(group.get(each, ABSENT) for each in sides)
            for side in sides
            for group in self._groups[side].values()
            if min(group) == side
        ]

    def _join(self, side: int, node_id: int, other_side: int, other_id: int) -> None:
        group = self._groups[side][node_id]
        for added_side, added_id in self._groups[other_side][other_id].items():
            group[added_side] = added_id
            self._groups[added_side][added_id] = group

    def _match_same_words(self) -> None:
        """Each chain is aligned with an earlier one of the same categories, or else with the longest."""
        earlier: dict[frozenset[int], dict[tuple[str, ...], tuple[int, list[Phrase]]]] = defaultdict(dict)
        for side, tree in enumerate(self._trees):
            for positions, chain in unary_chains(tree).items():
                others, categories = earlier[positions], _categories(chain)
                if others:
                    other_side, other = others.get(categories) or others[max(others, key=len)]
                    for one, another in aligned_chains(other, chain):
                        self._join(other_side, one.id, side, another.id)
                others.setdefault(categories, (side, chain))

    def _match_similar(self, side: int, other_side: int) -> None:
        """A phrase that has gained or lost some words: the matching of the greatest total overlap."""
        import networkx as nx  # slow to import, and a team's window would wait for that

        a, b, graph = self._trees[side], self._trees[other_side], nx.Graph()
        own_groups, other_groups = self._groups[side], self._groups[other_side]
        for own, other in product(
            [phrase for phrase in a.phrases if other_side not in own_groups[phrase.id]],
            [phrase for phrase in b.phrases if side not in other_groups[phrase.id]],
        ):
            weight = _similarity(a, own, b, other)
            if weight and self._can_join(own_groups[own.id], other_groups[other.id]):
                graph.add_edge((side, own.id), (other_side, other.id), weight=weight)
        for pair in nx.max_weight_matching(graph):
            self._join(*min(pair), *max(pair))

    def _can_join(self, group: Mapping[int, int], other: Mapping[int, int]) -> bool:
        """Phrases over the same words have had their turn. To join them now could reverse their order."""
        own, theirs = (
            {self._trees[side].positions(i) for side, i in each.items()} for each in (group, other)
        )
        return group.keys().isdisjoint(other) and own.isdisjoint(theirs)

    def _match_empties(self) -> None:
        """What stands between two words is matched as a whole, or not at all."""
        first: dict[Hashable, tuple[int, list[Node]]] = {}
        for side, tree in enumerate(self._trees):
            for place, tops in wordless_tops(tree).items():
                parents = (min(self._groups[side][top.parent].items()) for top in tops)
                shape = place, *parents, *(brackets_of(tree, top.id) for top in tops)
                nodes = [node for top in tops for node in (top, *tree.walk(top.id))]
                other_side, others = first.setdefault(shape, (side, nodes))
                for other, node in zip(others, nodes, strict=True) if other_side != side else ():
                    self._join(other_side, other.id, side, node.id)


def unary_chains(tree: Tree) -> UnaryChains:
    chains = defaultdict(list)
    for node in reversed(list(tree.walk())):
        if isinstance(node, Phrase) and (positions := tree.positions(node.id)):
            chains[positions].append(node)
    return dict(chains)


def aligned_chains(own: Sequence[Phrase], other: Sequence[Phrase]) -> Iterator[tuple[Phrase, Phrase]]:
    """They are aligned in their order, so that S over VP differs from VP over S."""
    if len(own) == len(other):
        yield from zip(own, other, strict=True)
    elif own and other:
        matcher = SequenceMatcher(None, _categories(own), _categories(other))
        for _, start, stop, other_start, other_stop in matcher.get_opcodes():
            yield from zip(own[start:stop], other[other_start:other_stop], strict=False)


def _categories(chain: Sequence[Phrase]) -> tuple[str, ...]:
    return tuple(phrase.category for phrase in chain)


def _similarity(a: Tree, own: Phrase, b: Tree, other: Phrase) -> int:
    """0 if the two cannot be taken for the same phrase with other words."""
    words, other_words = a.positions(own.id), b.positions(other.id)
    if words == other_words or not (common := words & other_words):
        return 0
    overlap, is_alike = len(common) / len(words | other_words), own.label == other.label
    keeps_word = any(a.words[p].parent == own.id and b.words[p].parent == other.id for p in common)
    if overlap >= _LEAST_OVERLAP[is_alike] or (is_alike and keeps_word):
        return round(100 * overlap) + 50 * is_alike + (own.edge == other.edge)
    return 0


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
    """Any number of trees over the same words, with their nodes matched."""

    def __init__(self, *trees: Tree) -> None:
        self.trees, self.sides = trees, range(len(trees))
        self.root, *self.matched = _Matcher(trees).matched()
        self.by_id = [{each[side]: each for each in (self.root, *self.matched)} for side in self.sides]

    def node(self, matched: MatchedNode, side: int) -> Node:
        return self.trees[side].nodes[matched[side]]

    def parent(self, matched: MatchedNode, side: int) -> MatchedNode | None:
        return None if matched[side] == ABSENT else self.by_id[side][self.node(matched, side).parent]

    def extent(self, matched: MatchedNode, side: int) -> frozenset[int] | None:
        return None if matched[side] == ABSENT else self.trees[side].positions(matched[side])

    def extents(self, matched: MatchedNode) -> set[frozenset[int]]:
        return {self.trees[side].positions(matched[side]) for side in matched.sides}

    def is_shared(self, matched: MatchedNode) -> bool:
        """Whether all trees have the node, over the same words."""
        return ABSENT not in matched and len(self.extents(matched)) == 1

    def secondary(self, matched: MatchedNode, side: int) -> list[tuple[str, MatchedNode]]:
        return [(edge.label, self.by_id[side][edge.parent]) for edge in self.node(matched, side).secondary]
