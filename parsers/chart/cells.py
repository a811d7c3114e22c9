"""Constraints as a table over the cells of a chart.

A chart parser labels a span with one *chain*: the categories of all phrases over just these tokens,
innermost first. The empty chain is that of a bare word, or of an unfinished phrase.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from parsers.kernels import Flags, Ints, step
from parsers.search.task import ANY, Built, Task
from parsers.trees.constituent import Constituent
from parsers.trees.splitting import as_part

Chain = tuple[str, ...]
BARE = 0
"""The number of the empty chain."""

_FREE, CLOSED = 0, 1


class Cells(NamedTuple):
    rules: Ints  # [start, end]: a row of `permitted`; CLOSED where nothing may stand
    permitted: Flags  # [rule, chain]


@step
def permits(cells: Cells, start: int, end: int, chain: int) -> bool:
    return bool(cells.permitted[cells.rules[start, end], chain])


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

    def stand_in(self, built: Built, noun_phrases: Sequence[str]) -> str:
        """The category that a built phrase takes in the chart: its own, if the grammar has that."""
        known = (
            label for label in (built.label, *noun_phrases, *self.categories) if label in self._innermost
        )
        return next(known, built.label)

    def cells(self, task: Task) -> Cells:
        rules = np.full((len(task) + 1, len(task) + 1), _FREE, np.int32)
        permitted = [[True] * len(self.labels), [False] * len(self.labels)]
        built = {(each.start, each.end): each for each in task.built}
        for start, end in {
            (span.start, span.end) for span in (*task.required, *task.forbidden)
        } | built.keys():
            wanted, unwanted = (
                {label for label, a, b in spans if (a, b) == (start, end)}
                for spans in (task.required, task.forbidden)
            )
            base = (
                (self.stand_in(built[start, end], task.sentence.scheme.noun_phrases),)
                if (start, end) in built
                else ()
            )
            rules[start, end] = len(permitted)
            permitted.append(
                [
                    chain[: len(base)] == base and _fits(chain[len(base) :], wanted, unwanted)
                    for chain in self.labels
                ]
            )
        for start, end in {(span.start, span.end) for span in task.required} | built.keys():
            rules[:start, start + 1 : end] = rules[start + 1 : end, end + 1 :] = CLOSED
        for start, end in built:
            rules[start + 1 : end, : end + 1] = rules[start, :end] = CLOSED
        return Cells(rules, np.array(permitted))


def _fits(chain: Chain, wanted: set[str], unwanted: set[str]) -> bool:
    present = {*chain, ANY} if any(not as_part(label) for label in chain) else set(chain)
    return wanted <= present and unwanted.isdisjoint(present)
