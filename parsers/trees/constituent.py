"""Bare structure, as the parsers learn and return it: labels over numbered words, and nothing else."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from parsers.trees.tree import ROOT, Tree, Word

TOP = "(top)"
"""The label of the virtual root. No treebank in brackets can have this category."""


class Span(NamedTuple):
    """A phrase without gaps."""

    label: str
    start: int
    end: int


new_span: Callable[[tuple[str, int, int]], Span] = partial(tuple.__new__, Span)
"""At half the cost of `Span(...)`."""


@dataclass(slots=True, eq=False)
class Constituent:
    label: str
    children: list[Constituent | int]  # from left to right

    def walk(self) -> Iterator[Constituent]:
        """This constituent and all below it, each before its children."""
        pending = [self]
        while pending:
            constituent = pending.pop()
            yield constituent
            for child in reversed(constituent.children):
                if not isinstance(child, int):
                    pending.append(child)

    def leaves(self) -> list[int]:
        return sorted(child for each in self.walk() for child in each.children if isinstance(child, int))

    @property
    def flat(self) -> bool:
        return Constituent not in map(type, self.children)

    def __str__(self) -> str:
        return f"({self.label} {' '.join(map(str, self.children))})"


def first_leaf(node: Constituent | int) -> int:
    while not isinstance(node, int):
        node = node.children[0]
    return node


def last_leaf(node: Constituent | int) -> int:
    """Of a node without gaps."""
    while not isinstance(node, int):
        node = node.children[-1]
    return node


def has_gaps(top: Constituent) -> bool:
    """Whether any phrase has one. The leaves must be 0, 1, 2 and so on."""
    pending, reached = top.children[::-1], 0
    while pending:
        node = pending.pop()
        if not isinstance(node, int):
            pending += node.children[::-1]
        elif node == reached:
            reached += 1
        else:
            return True
    return False


def bare(tree: Tree, numbers: Mapping[int, int], node_id: int = ROOT) -> Constituent:
    """The structure of a phrase over the words in `numbers`, which maps their ids to leaves."""

    def children(parent: int) -> list[Constituent | int]:
        return sorted((made[child.id] for child in tree.children(parent) if child.id in made), key=first_leaf)

    made: dict[int, Constituent | int] = dict(numbers)
    for node in reversed(list(tree.walk(node_id))):
        if not isinstance(node, Word) and (below := children(node.id)):
            made[node.id] = Constituent(node.category, below)
    return Constituent(TOP if node_id == ROOT else tree.nodes[node_id].label, children(node_id))


def nest(spans: Iterable[Span], leaves: Sequence[int]) -> Constituent:
    """The tree of spans that do not cross, and of which inner ones come before outer ones."""
    tops: dict[int, tuple[Constituent | int, int]] = {i: (leaf, i + 1) for i, leaf in enumerate(leaves)}
    for label, start, end in (*spans, Span(TOP, 0, len(leaves))):
        constituent, reached = Constituent(label, []), start
        while reached < end:
            child, reached = tops[reached]
            constituent.children.append(child)
        tops[start] = constituent, end
    return constituent


def spans_below(top: Constituent) -> list[Span]:
    """The reverse of `nest`."""
    return [Span(each.label, first_leaf(each), last_leaf(each) + 1) for each in list(top.walk())[:0:-1]]
