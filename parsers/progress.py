"""How long work tells its caller where it stands."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

Item = TypeVar("Item")
Report = Callable[[str, float], None]
"""Called with the name of a task and the share of it that is done."""

_REPORTS_PER_TASK = 100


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
