"""One tree from several, given the side that each difference is taken from."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count, groupby
from typing import Any

from annotator.corpus.agreement.differences import Aspect, Difference, chains, plain_fields
from annotator.corpus.agreement.matching import ABSENT, A, Alignment, MatchedNode
from annotator.editing.fields import Field
from annotator.editing.structure import enclosing_empties
from parsers.trees import Node, Phrase, SecondaryEdge, Tree, Word
from parsers.trees.scheme import Scheme


def merged(alignment: Alignment, choices: Iterable[tuple[Difference, int]], scheme: Scheme) -> Tree:
    """What is not decided is A's, and A's nodes keep their ids. The comments of all are kept."""
    sides = {aspect: side for difference, side in choices for aspect in difference.aspects}
    return enclosing_empties(_Merger(alignment, sides).tree(), scheme)


class _Merger:
    def __init__(self, alignment: Alignment, sides: Mapping[Aspect, int]) -> None:
        self._alignment, self._sides = alignment, sides
        kept = [matched for matched in alignment.matched if matched[self._side(matched)] != ABSENT]
        fresh = count(alignment.trees[A].next_id)
        self._ids = {
            matched: next(fresh) if matched[A] == ABSENT else matched[A]
            for matched in (alignment.root, *kept)
        }
        self._parents = self._nest(kept)
        self._indices = dict(self._numbered())
        self._nodes = {matched: self._node(matched) for matched in kept}

    def _side(self, aspect: Aspect) -> int:
        return self._sides.get(aspect, A)

    def _extent(self, matched: MatchedNode) -> frozenset[int]:
        return self._alignment.extent(matched, self._side(matched)) or frozenset()

    def tree(self) -> Tree:
        trees = self._alignment.trees
        places: dict[MatchedNode, tuple[int, bool, int]] = {}
        for side in reversed(self._alignment.sides):
            before = 0
            for index, word in enumerate(trees[side].terminals):
                places[self._alignment.by_id[side][word.id]] = before, not word.empty, index
                before += not word.empty
        terminals = (self._nodes.get(matched) for matched in sorted(places, key=places.__getitem__))
        comments = list(trees[A].comments)
        for tree in trees[1:]:
            comments += [comment for comment in tree.comments if comment not in comments]
        return replace(
            trees[A],
            terminals=tuple(node for node in terminals if isinstance(node, Word)),
            phrases=tuple(node for node in self._nodes.values() if isinstance(node, Phrase)),
            comments=tuple(comments),
        )

    def _nest(self, kept: list[MatchedNode]) -> dict[MatchedNode, MatchedNode]:
        """Each node goes into the smallest phrase that has its words."""
        alignment = self._alignment
        parents = {
            matched: alignment.parent(matched, self._side(matched)) or alignment.root for matched in kept
        }
        lowest: dict[int, MatchedNode] = {}
        worded = sorted(
            filter(self._extent, kept), key=lambda t: (-len(self._extent(t)), min(self._extent(t)))
        )
        for positions, chain in groupby(worded, self._extent):
            for matched in self._top_down(list(chain), positions):
                parents[matched] = lowest.get(min(positions), alignment.root)
                lowest.update(dict.fromkeys(positions, matched))
        return parents

    def _top_down(self, chain: list[MatchedNode], positions: frozenset[int]) -> list[MatchedNode]:
        """Nodes over the same words keep the order of a tree that has them all."""
        alignment = self._alignment
        whole = [
            side
            for side in alignment.sides
            if all(alignment.extent(matched, side) == positions for matched in chain)
        ]

        def height(matched: MatchedNode) -> int:
            side = whole[0] if whole else self._side(matched)
            tree = alignment.trees[side]
            return sum(tree.positions(node.id) == positions for node in tree.walk(matched[side]))

        return sorted(chain, key=height, reverse=True) if len(chain) > 1 else chain

    def _numbered(self) -> Iterator[tuple[tuple[MatchedNode, str], int]]:
        """An index keeps its number unless another has it."""
        every = chains(self._alignment)
        fresh, used = count(max((chain.number for chain in every), default=0) + 1), set()
        for chain in every:
            if self._side(chain) == chain.side:
                number = next(fresh) if chain.number in used else chain.number
                used.add(number)
                yield from ((member, number) for member in chain.members)

    def _node(self, matched: MatchedNode) -> Node:
        alignment, parent = self._alignment, self._parents[matched]
        versions = [alignment.node(matched, side) for side in matched.sides]

        def side_of(field: Field) -> int:
            """Unless it was decided by itself, an edge label comes from a tree that has this edge."""
            if ABSENT in matched:
                return self._side(matched)
            if field is not Field.EDGE or (matched, field) in self._sides:
                return self._side((matched, field))
            return next((side for side in matched.sides if alignment.parent(matched, side) == parent), A)

        is_word = isinstance(versions[0], Word)
        values: dict[str, Any] = {
            field: getattr(alignment.node(matched, side_of(field)), field)
            for field in plain_fields(alignment, matched)
        }
        for name in ["coindex"] if is_word else ["coindex", "gap_index"]:
            values[name] = self._indices.get((matched, name))
        edges = alignment.secondary(matched, side_of(Field.SECONDARY))
        return versions[0]._replace(
            id=self._ids[matched],
            parent=self._ids[parent],
            secondary=tuple(SecondaryEdge(label, self._ids[to]) for label, to in edges if to in self._ids),
            comment="; ".join(dict.fromkeys(each.comment for each in versions if each.comment)),
            **values,
        )
