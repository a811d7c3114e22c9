"""One tree from two, given the side that each difference is taken from."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count, groupby
from typing import Any

from annotator.corpus.agreement.differences import Aspect, Difference, chains
from annotator.corpus.agreement.matching import ABSENT, SIDES, A, Alignment, B, NodePair
from annotator.editing.fields import Field
from annotator.editing.structure import enclosing_empties
from parsers.trees import Node, Phrase, SecondaryEdge, Tree, Word
from parsers.trees.scheme import Scheme


def merged(both: Alignment, choices: Iterable[tuple[Difference, int]], scheme: Scheme) -> Tree:
    """What is not decided is A's, and A's nodes keep their ids. The comments of both are kept."""
    sides = {aspect: side for difference, side in choices for aspect in difference.aspects}
    return enclosing_empties(_Merger(both, sides).tree(), scheme)


class _Merger:
    def __init__(self, both: Alignment, sides: Mapping[Aspect, int]) -> None:
        self._both, self._sides = both, sides
        kept = [matched for matched in both.matched if matched[self._side(matched)] != ABSENT]
        fresh = count(both.trees[A].next_id)
        self._ids = {
            matched: next(fresh) if matched.a == ABSENT else matched.a for matched in (both.root, *kept)
        }
        self._parents = self._nest(kept)
        self._indices = dict(self._numbered())
        self._nodes = {matched: self._node(matched) for matched in kept}

    def _side(self, aspect: Aspect) -> int:
        return self._sides.get(aspect, A)

    def _extent(self, matched: NodePair) -> frozenset[int]:
        return self._both.extent(matched, self._side(matched)) or frozenset()

    def tree(self) -> Tree:
        a, b = self._both.trees
        places: dict[NodePair, tuple[int, bool, int]] = {}
        for side in (B, A):
            before = 0
            for index, word in enumerate(self._both.trees[side].terminals):
                places[self._both.by_id[side][word.id]] = before, not word.empty, index
                before += not word.empty
        terminals = (self._nodes.get(matched) for matched in sorted(places, key=places.__getitem__))
        return replace(
            a,
            terminals=tuple(node for node in terminals if isinstance(node, Word)),
            phrases=tuple(node for node in self._nodes.values() if isinstance(node, Phrase)),
            comments=(*a.comments, *(comment for comment in b.comments if comment not in a.comments)),
        )

    def _nest(self, kept: list[NodePair]) -> dict[NodePair, NodePair]:
        """Each node goes into the smallest phrase that has its words."""
        both = self._both
        parents = {matched: both.parent(matched, self._side(matched)) or both.root for matched in kept}
        lowest: dict[int, NodePair] = {}
        worded = sorted(
            filter(self._extent, kept), key=lambda t: (-len(self._extent(t)), min(self._extent(t)))
        )
        for positions, chain in groupby(worded, self._extent):
            for matched in self._top_down(list(chain), positions):
                parents[matched] = lowest.get(min(positions), both.root)
                lowest.update(dict.fromkeys(positions, matched))
        return parents

    def _top_down(self, chain: list[NodePair], positions: frozenset[int]) -> list[NodePair]:
        """Nodes over the same words keep the order of a tree that has them all."""
        both = self._both
        whole = [side for side in SIDES if all(both.extent(matched, side) == positions for matched in chain)]

        def height(matched: NodePair) -> int:
            side = whole[0] if whole else self._side(matched)
            tree = both.trees[side]
            return sum(tree.positions(node.id) == positions for node in tree.walk(matched[side]))

        return sorted(chain, key=height, reverse=True) if len(chain) > 1 else chain

    def _numbered(self) -> Iterator[tuple[tuple[NodePair, str], int]]:
        """An index keeps its number unless another has it."""
        every = [*chains(self._both, A), *chains(self._both, B)]
        fresh, used = count(max((chain.number for chain in every), default=0) + 1), set()
        for chain in every:
            if self._side(chain) == chain.side:
                number = next(fresh) if chain.number in used else chain.number
                used.add(number)
                yield from ((member, number) for member in chain.members)

    def _node(self, matched: NodePair) -> Node:
        both, parent = self._both, self._parents[matched]
        versions = [both.node(matched, side) for side in matched.sides]

        def side_of(field: Field) -> int:
            """An edge label comes from the tree that has this edge."""
            with_edge = [side for side in matched.sides if both.parent(matched, side) == parent]
            sides = with_edge if field is Field.EDGE and with_edge else matched.sides
            return sides[0] if len(sides) == 1 else self._side((matched, field))

        is_word = isinstance(versions[0], Word)
        fields = (Field.TAG if is_word else Field.CATEGORY, Field.EDGE, Field.MORPHOLOGY, Field.LEMMA)
        values: dict[str, Any] = {
            field: getattr(both.node(matched, side_of(field)), field) for field in fields
        }
        for name in ["coindex"] if is_word else ["coindex", "gap_index"]:
            values[name] = self._indices.get((matched, name))
        edges = both.secondary(matched, side_of(Field.SECONDARY))
        return versions[0]._replace(
            id=self._ids[matched],
            parent=self._ids[parent],
            secondary=tuple(SecondaryEdge(label, self._ids[to]) for label, to in edges if to in self._ids),
            comment="; ".join(dict.fromkeys(each.comment for each in versions if each.comment)),
            **values,
        )
