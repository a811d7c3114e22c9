"""Constraints as a table over the cells of a chart.

A chart parser labels a span with one *chain*: the categories of all phrases over just these tokens,
innermost first. The empty chain is that of a bare word, or of an unfinished phrase.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from parsers.compiled.kernels import Flags, Ints, step
from parsers.decoding.task import ANY, Built, Task
from parsers.trees.constituent import Constituent, Span
from parsers.trees.splitting import as_part

Chain = tuple[str, ...]
BARE = 0
"""The number of the empty chain."""

_FREE, CLOSED = 0, 1
_POSITIONS = 1 << 16


class Cells(NamedTuple):
    rules: Ints  # [start, end]: a row of `permitted`; CLOSED where nothing may stand
    permitted: Flags  # [rule, chain]


@step
def permits(cells: Cells, start: int, end: int, chain: int) -> bool:
    return bool(cells.permitted[cells.rules[start, end], chain])


@step
def placed(chain: int, start: int, end: int) -> int:
    """One number for a chain over a span; see `Chains.spans`."""
    return (int(chain) * _POSITIONS + int(start)) * _POSITIONS + int(end)


def unwrap(node: Constituent | int) -> tuple[Chain, Sequence[Constituent | int]]:
    """The chain that ends in this node, and the children below it: several, or one word."""
    chain: Chain = ()
    children: Sequence[Constituent | int] = [node]
    while len(children) == 1 and not isinstance(children[0], int):
        chain, children = (children[0].label, *chain), children[0].children
    return chain, children


class Chains:
    def __init__(self, chains: Sequence[Sequence[str]]) -> None:
        """The first must be the empty one."""
        self.labels: list[Chain] = [tuple(chain) for chain in chains]
        self.categories: Sequence[str] = sorted({label for chain in chains for label in chain})
        self._innermost = {chain[0] for chain in self.labels if chain}
        self._fitting = lru_cache(maxsize=1 << 10)(self._find_fitting)
        self.spans = lru_cache(maxsize=1 << 14)(self._spans)

    def _spans(self, place: int) -> tuple[Span, ...]:
        """The phrases of a `placed` chain, innermost first."""
        rest, end = divmod(place, _POSITIONS)
        chain, start = divmod(rest, _POSITIONS)
        return tuple(Span(label, start, end) for label in self.labels[chain])

    def stand_in(self, built: Built, noun_phrases: Sequence[str]) -> str:
        """The category that a built phrase takes in the chart: its own, if the grammar has that."""
        known = (
            label for label in (built.label, *noun_phrases, *self.categories) if label in self._innermost
        )
        return next(known, built.label)

    def cells(self, task: Task) -> Cells:
        rules = np.full((len(task) + 1, len(task) + 1), _FREE, np.int32)
        nouns = task.sentence.scheme.noun_phrases
        bases = {(each.start, each.end): (self.stand_in(each, nouns),) for each in task.built}
        wanted, unwanted = _by_place(task.required), _by_place(task.forbidden)
        permitted = [np.ones(len(self.labels), np.bool_), np.zeros(len(self.labels), np.bool_)]
        if task.plausible is not None:
            rules[~task.plausible] = len(permitted)
            permitted.append(np.arange(len(self.labels)) == BARE)
        for place in {*wanted, *unwanted, *bases}:
            rules[place] = len(permitted)
            permitted.append(
                self._fitting(bases.get(place, ()), wanted.get(place, ()), unwanted.get(place, ()))
            )
        for start, end in {*wanted, *bases}:
            rules[:start, start + 1 : end] = rules[start + 1 : end, end + 1 :] = CLOSED
        for start, end in bases:
            rules[start + 1 : end, : end + 1] = rules[start, :end] = CLOSED
        return Cells(rules, np.array(permitted))

    def _find_fitting(self, base: Chain, wanted: Chain, unwanted: Chain) -> Flags:
        """[chain]: it begins with the base, and goes on with all that is wanted and nothing unwanted."""
        return np.array(
            [
                chain[: len(base)] == base and _fits(chain[len(base) :], wanted, unwanted)
                for chain in self.labels
            ]
        )


def _by_place(spans: Sequence[Span]) -> dict[tuple[int, int], Chain]:
    labels: dict[tuple[int, int], Chain] = {}
    for label, start, end in spans:
        labels[start, end] = (*labels.get((start, end), ()), label)
    return labels


def _fits(chain: Chain, wanted: Chain, unwanted: Chain) -> bool:
    present = {*chain, ANY} if any(not as_part(label) for label in chain) else set(chain)
    return present.issuperset(wanted) and present.isdisjoint(unwanted)
