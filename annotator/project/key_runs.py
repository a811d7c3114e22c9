"""The keys of a project's sentences in their order, in next to no memory."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain
from typing import Any


class KeyRuns(Sequence[int]):
    """Kept as runs of consecutive keys. Only splitting, joining and broken sentences interrupt a run."""

    def __init__(self, runs: Iterable[range]) -> None:
        self._runs: list[range] = []
        for run in filter(None, runs):
            if self._runs and self._runs[-1].stop == run.start:
                run = range(self._runs.pop().start, run.stop)
            self._runs.append(run)
        self._rows = [0, *accumulate(map(len, self._runs))]  # at which each run begins

    def __len__(self) -> int:
        return self._rows[-1]

    def __iter__(self) -> Iterator[int]:
        return chain.from_iterable(self._runs)

    def __contains__(self, key: object) -> bool:
        return isinstance(key, int) and any(key in run for run in self._runs)

    def __getitem__(self, index: int | slice) -> Any:
        rows = range(len(self))[index]
        if isinstance(rows, range):
            return [self[row] for row in rows]
        number = bisect_right(self._rows, rows) - 1
        return self._runs[number][rows - self._rows[number]]

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        for first, run in zip(self._rows, self._runs, strict=False):
            if value in run and (row := first + run.index(value)) in range(len(self))[start:stop]:
                return row
        raise ValueError(f"{value} is not listed")
