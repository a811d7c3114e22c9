"""How long work tells its caller where it stands."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

Item = TypeVar("Item")
Report = Callable[[str, float], None]
"""Called with the name of a task and the share of it that is done."""

_REPORTS_PER_TASK = 100
_WATCHED = 2.0  # seconds, before the pace is trusted


@dataclass(frozen=True)
class Progress:
    """A stretch of one task."""

    report: Report | None = None
    task: str = ""
    start: float = 0.0
    end: float = 1.0

    def part(self, start: float, end: float) -> Progress:
        """The stretch between two shares of this one."""
        width = self.end - self.start
        return replace(self, start=self.start + start * width, end=self.start + end * width)

    def steps(self, items: Sequence[Item]) -> Iterator[Item]:
        """Yield the items, which make up this stretch in equal parts."""
        every = len(items) // _REPORTS_PER_TASK + 1
        for number, item in enumerate(items):
            if self.report and number % every == 0:
                self.report(self.task, self.start + (self.end - self.start) * number / len(items))
            yield item
        self.finish()

    def finish(self) -> None:
        if self.report:
            self.report(self.task, self.end)


class TimeLeft:
    """It goes by the pace since the first advance, so that the time for loading a model does not count."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._first: tuple[float, float] | None = None  # a time and a share
        self._last = 0.0

    def told(self, share: float) -> str:
        """Such as "about 3 min left", or "" while it cannot be said. A falling share begins a new task."""
        now = self._clock()
        if self._first is None or share < self._last or not self._first[1]:
            self._first = now, share
        self._last = share
        spent, done = now - self._first[0], share - self._first[1]
        if spent < _WATCHED or done <= 0 or share >= 1:
            return ""
        seconds = (1 - share) * spent / done
        if seconds < 55:
            return f"about {max(5, 5 * round(seconds / 5))} s left"
        hours, minutes = divmod(round(seconds / 60), 60)
        return f"about {hours} h {minutes} min left" if hours else f"about {minutes} min left"
