"""The keys of a project's sentences in their order, in next to no memory."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain
from typing import Any


class KeyRuns(Sequence[int]):
    """Kept as runs of consecutive keys. Only splitting, joining and broken sentences interrupt a run."""

    def __init__(self, runs: Iterable[range]) -> None:
        self.runs: list[range] = []
        for run in filter(None, runs):
            if self.runs and self.runs[-1].stop == run.start:
                run = range(self.runs.pop().start, run.stop)
            self.runs.append(run)
        self._rows = [0, *accumulate(map(len, self.runs))]  # at which each run begins

    def __len__(self) -> int:
        return self._rows[-1]

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable(self.runs)

    def __contains__(self, key: object) -> bool:
        return isinstance(key, int) and any(key in run for run in self.runs)

    def __getitem__(self, index: int | slice) -> Any:
        rows = range(len(self))[index]
        if isinstance(rows, range):
            return [self[row] for row in rows]
        number = bisect_right(self._rows, rows) - 1
        return self.runs[number][rows - self._rows[number]]

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        for first, run in zip(self._rows, self.runs, strict=False):
            if value in run and (row := first + run.index(value)) in range(len(self))[start:stop]:
                return row
        raise ValueError(f"{value} is not listed")

    def without(self, keys: Iterable[int]) -> "KeyRuns":
        ascending, pieces = sorted(keys), []
        for run in self.runs:
            start = run.start
            for key in ascending[bisect_left(ascending, start) : bisect_left(ascending, run.stop)]:
                pieces.append(range(start, key))
                start = key + 1
            pieces.append(range(start, run.stop))
        return KeyRuns(pieces)

    def inserted(self, row: int, key: int) -> "KeyRuns":
        cuts = [(run, max(row - first, 0)) for run, first in zip(self.runs, self._rows, strict=False)]
        before, after = [run[:cut] for run, cut in cuts], [run[cut:] for run, cut in cuts]
        return KeyRuns([*before, range(key, key + 1), *after])
