"""The places at which the parses of one sentence disagree about brackets.

What a parse does otherwise than the first falls into changes that are independent of each other. A change
that many parses make, with its strongest rival, marks a place. The parses are then grouped by which of the
place's brackets they have: each group is one reading of the place.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from annotator.editing.draft import Constraint
from annotator.editing.nodes import contents
from parsers.trees import Phrase, Tree
from parsers.trees.scheme import Scheme

LEAST_DOUBT = 0.02
"""A reading with a smaller share than this is not worth a question."""

Brackets = frozenset[Constraint]


class Change(NamedTuple):
    removed: Brackets
    added: Brackets

    def excludes(self, other: "Change") -> bool:
        """Whether one has to choose between the two."""
        shared = self.removed & other.removed or self.added & other.added
        return bool(shared) or any(_compete(one, two) for one in self.added for two in other.added)


class Group(NamedTuple):
    """The parses that read a place alike."""

    brackets: Brackets
    probability: float
    best: int  # the index of the first of them


class Place(NamedTuple):
    brackets: Brackets  # all that are in dispute
    groups: list[Group]  # beginning with that of the first parse


def brackets_of(tree: Tree, scheme: Scheme) -> dict[Constraint, Phrase]:
    return by_bracket(tree, contents(tree, scheme))


def by_bracket(tree: Tree, words: Mapping[int, frozenset[int]]) -> dict[Constraint, Phrase]:
    """`words` are the tree's `contents`."""
    return {Constraint(p.category, words[p.id]): p for p in tree.phrases if words[p.id]}


def changes(first: Collection[Constraint], other: Collection[Constraint]) -> list[Change]:
    """From the brackets of one parse to those of another."""
    old, new = frozenset(first), frozenset(other)
    shared = [bracket.words for bracket in old & new]

    def are_linked(one: Constraint, two: Constraint) -> bool:
        if (one in old) == (two in old):
            return False
        inner, outer = sorted((one.words, two.words), key=len)
        has_grown = one.category == two.category and inner < outer
        return _compete(one, two) or (has_grown and not any(inner <= each < outer for each in shared))

    parts: list[set[Constraint]] = []
    for bracket in sorted(old ^ new, key=lambda each: (sorted(each.words), each.category)):
        linked = [part for part in parts if any(are_linked(bracket, each) for each in part)]
        parts = [*(part for part in parts if part not in linked), {bracket}.union(*linked)]
    return [Change(old.intersection(part), new.intersection(part)) for part in parts]


def places(parses: Sequence[Collection[Constraint]], probabilities: Sequence[float]) -> list[Place]:
    """The most disputed first."""
    shares: dict[Change, float] = defaultdict(float)
    for parse, probability in zip(parses[1:], probabilities[1:], strict=True):
        for change in changes(parses[0], parse):
            shares[change] += probability
    ranked = sorted(filter(lambda each: shares[each] >= LEAST_DOUBT, shares), key=lambda each: -shares[each])
    found = []
    while ranked:
        strongest, *rest = ranked
        rivals = [each for each in rest if strongest.excludes(each)]
        ranked = [each for each in rest if each not in rivals]
        found.append(_place([strongest, *rivals[:1]], parses, probabilities))
    return [place for place in found if len(place.groups) > 1]


def _place(
    disputed: Sequence[Change], parses: Sequence[Collection[Constraint]], probabilities: Sequence[float]
) -> Place:
    brackets = frozenset(each for change in disputed for each in change.removed | change.added)
    readings = [brackets.intersection(parse) for parse in parses]
    wanted = [readings[0], *(readings[0] - change.removed | change.added for change in disputed)]
    groups = [
        Group(own, _share(own, readings, probabilities), readings.index(own))
        for own in dict.fromkeys(wanted)
        if own in readings
    ]
    return Place(brackets, groups)


def _share(own: Brackets, readings: Iterable[Brackets], probabilities: Iterable[float]) -> float:
    return sum(share for each, share in zip(readings, probabilities, strict=True) if each == own)


def _compete(one: Constraint, other: Constraint) -> bool:
    return one.words == other.words or one.crosses(other.words)
