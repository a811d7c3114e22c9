"""Dealing sentences or documents out: evenly, with work in common for every pair, and changing little."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field


@dataclass
class Unit:
    """What is dealt out whole: a sentence, or a document."""

    size: int  # in sentences
    wanted: int  # how many people are to have it
    holders: list[str] = field(default_factory=list)
    begun: Collection[str] = ()  # these keep it, whatever is wanted


def deal(units: Sequence[Unit], people: Sequence[str]) -> None:
    """Sets the `holders`. Present ones stay as far as the balance allows: they may be working offline."""
    dealer = _Dealer(people)
    for unit in units:
        present, unit.holders = dict.fromkeys([*unit.begun, *unit.holders]), []
        for person in present:
            if person in dealer.load:
                dealer.give(unit, person)
    for unit in sorted(units, key=lambda unit: -unit.size):  # the small ones even out what the large leave
        while len(unit.holders) > unit.wanted and (giver := dealer.busiest(unit)):
            dealer.take(unit, giver)
        while len(unit.holders) < unit.wanted and (taker := dealer.idlest(unit)):
            dealer.give(unit, taker)
    while sum(map(dealer.even_out, reversed(units))):  # from the end, which people reach last
        pass


class _Dealer:
    def __init__(self, people: Sequence[str]) -> None:
        self.load = dict.fromkeys(people, 0)
        self._shared = {person: dict.fromkeys(people, 0) for person in people}

    def give(self, unit: Unit, person: str) -> None:
        self._count(unit, person, unit.size)
        unit.holders.append(person)

    def take(self, unit: Unit, person: str) -> None:
        unit.holders.remove(person)
        self._count(unit, person, -unit.size)

    def _count(self, unit: Unit, person: str, change: int) -> None:
        self.load[person] += change
        for other in unit.holders:
            self._shared[person][other] += change
            self._shared[other][person] += change

    def _in_common(self, unit: Unit, person: str) -> int:
        shared = self._shared[person]
        return sum(shared[other] for other in unit.holders)

    def idlest(self, unit: Unit) -> str | None:
        """Of those who have about the least, the one with least in common with the unit's holders."""
        if not unit.holders:
            return min(self.load, key=self.load.__getitem__)
        loads = self.load.copy()
        for holder in unit.holders:
            del loads[holder]
        limit = min(loads.values(), default=0) + unit.size
        near = sorted([person for person, load in loads.items() if load <= limit], key=loads.__getitem__)
        counts = [map(self._shared[holder].__getitem__, near) for holder in unit.holders]
        in_common = list(map(sum, zip(*counts, strict=True)))
        return near[in_common.index(min(in_common))] if near else None

    def busiest(self, unit: Unit) -> str | None:
        free = (person for person in unit.holders if person not in unit.begun)
        return max(free, key=lambda person: (self.load[person], self._in_common(unit, person)), default=None)

    def even_out(self, unit: Unit) -> bool:
        """Passes the unit on if that narrows a gap between two people's shares."""
        giver = self.busiest(unit)
        if giver is None or self.load[giver] - min(self.load.values()) <= unit.size:
            return False
        limit = self.load[giver] - unit.size
        takers = [person for person, load in self.load.items() if load < limit and person not in unit.holders]
        if not takers:
            return False
        self.take(unit, giver)
        self.give(unit, min(takers, key=lambda person: (self.load[person], self._in_common(unit, person))))
        return True
