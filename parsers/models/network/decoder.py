"""From the network's span scores for one task to its best trees, and to its score for any other tree."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import repeat

import numpy as np

from parsers.compiled.kernels import IMPOSSIBLE, NONE, Flags, Floats
from parsers.decoding.chart.cells import BARE, Chain, Chains
from parsers.decoding.chart.packed import Packed, readings
from parsers.decoding.task import Reading, Task
from parsers.models.network.forest import SpanOptions, forest
from parsers.models.network.spans import all_spans, chains_in, span_number
from parsers.trees.constituent import Span

_MARGIN = 8.0  # how far the log probability of a phrase may fall behind the best choice for its span
_IMPLAUSIBLE = 4.0  # and how far the best phrase may fall behind none, for other parsers to try the span


class SpanDecoder:
    def __init__(self, task: Task, scores: Floats, chains: Chains, numbers: Mapping[Chain, int]) -> None:
        """`scores` are [span, chain]; the last chain stands for all that have no number."""
        self._task, self._chains, self._numbers = task, chains, numbers
        self._odds = scores - scores[:, BARE, None]
        nouns = task.sentence.scheme.noun_phrases
        self._built = [Span(chains.stand_in(each, nouns), each.start, each.end) for each in task.built]

    def score(self, spans: Sequence[Span]) -> float:
        """The log probability of a reading, but for a constant."""
        chains = chains_in([*self._built, *spans])
        return sum(map(self._odds.item, chains, map(self._numbers.get, chains.values(), repeat(-1))))

    def plausible(self) -> Flags:
        """[start, end]: whether a phrase over this span has any chance."""
        found = np.zeros((len(self._task) + 1,) * 2, np.bool_)
        found[all_spans(len(self._task))] = self._odds[:, BARE + 1 :].max(axis=1) > -_IMPLAUSIBLE
        return found

    def readings(self, count: int) -> list[Reading]:
        """Best first; none if no known chain meets some constraint."""
        packed, root = self._forest
        return [] if root == NONE else readings(packed, root, self._task, self._chains, (), count)

    @cached_property
    def _forest(self) -> tuple[Packed, int]:
        task, odds = self._task, self._odds[:, :-1]
        starts, ends = all_spans(len(task))
        bare, atomic = np.ones(len(odds), np.bool_), ends - starts == 1
        if task.required or task.forbidden or task.built:
            cells = self._chains.cells(task)
            permitted = cells.permitted[cells.rules[starts, ends]]
            odds, bare = np.where(permitted, odds, IMPOSSIBLE), permitted[:, BARE].copy()
            atomic[[span_number(start, end) for _, start, end in self._built]] = True
        likely = odds > np.maximum(odds.max(axis=1, keepdims=True) - _MARGIN, IMPOSSIBLE / 2)
        likely[:, BARE] = False
        spans, chains = np.divmod(np.flatnonzero(likely), odds.shape[1])
        firsts = np.searchsorted(spans, np.arange(len(odds) + 1))
        options = SpanOptions(firsts, chains, odds[spans, chains].astype(np.float64), bare, atomic)
        return forest(options, len(task))
