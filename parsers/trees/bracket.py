"""A category over a set of words: the unit of constraints and of scoring."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, init=False)
class Bracket:
    """A phrase over the words at `positions`, which may have gaps. The category None means any."""

    category: str | None
    positions: frozenset[int]

    def __init__(self, category: str | None, positions: Iterable[int]) -> None:
        object.__setattr__(self, "category", category)
        object.__setattr__(self, "positions", frozenset(positions))

    def __repr__(self) -> str:
        return f"Bracket({self.category!r}, {sorted(self.positions)})"


def spans_of(positions: Iterable[int]) -> list[range]:
    """The unbroken runs among `positions`, from left to right."""
    spans: list[range] = []
    for position in sorted(positions):
        if spans and spans[-1].stop == position:
            spans[-1] = range(spans[-1].start, position + 1)
        else:
            spans.append(range(position, position + 1))
    return spans
