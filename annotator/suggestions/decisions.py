"""The parses as decisions: each place where they disagree, with its readings. Taking one settles only it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from annotator.editing import corrections
from annotator.editing.draft import Constraint, Draft
from annotator.editing.nodes import quote
from annotator.suggestions.descriptions import describe_change
from annotator.suggestions.disagreements import Brackets, Change, Place, places
from annotator.suggestions.entries import Entry
from parsers.trees import Phrase

MOST_DECISIONS = 6


class Option(NamedTuple):
    """One reading of a place."""

    brackets: Brackets
    disputed: Brackets  # those of all the place's readings
    probability: float
    entry: Entry  # the best parse that has this reading
    description: str
    parts: list[frozenset[int]]  # words that every reading's picture shows in a row of their own

    @property
    def words(self) -> frozenset[int]:
        return frozenset().union(*(each.words for each in self.disputed))

    def decided(self) -> Draft:
        """That parse, with the constraints that hold later parses to this reading."""
        draft, scheme = self.entry.draft, self.entry.scheme
        for bracket in sorted(self.disputed - self.brackets, key=_order):
            if not any(own.crosses(bracket.words) for own in self.brackets):
                draft = corrections.forbid(draft, bracket, scheme)
        for bracket in sorted(self.brackets, key=_order):
            draft = corrections.require(draft, bracket, scheme)
        return draft


class Decision(NamedTuple):
    title: str
    options: list[Option]  # the first is the first parse's


def decisions(entries: Sequence[Entry]) -> list[Decision]:
    """The most open first."""
    found = places([entry.brackets for entry in entries], [entry.probability for entry in entries])
    return [_decision(place, entries) for place in found[:MOST_DECISIONS]]


def _decision(place: Place, entries: Sequence[Entry]) -> Decision:
    tree, first = entries[0].draft.tree, place.groups[0].brackets
    options = []
    parts = [part for own, _, best in place.groups for part in _last_parts(own, entries[best])]
    for own, probability, best in place.groups:
        text = describe_change(Change(first - own, own - first), tree) if best else "As in the first parse"
        options.append(Option(own, place.brackets, probability, entries[best], text, parts))
    return Decision(quote(tree, options[0].words), options)


def _last_parts(brackets: Brackets, entry: Entry) -> Iterator[frozenset[int]]:
    """The last phrase inside each bracket, which is often the one whose attachment is in dispute."""
    for bracket, phrase in entry.phrases.items():
        if bracket in brackets:
            children = entry.tree.children(phrase.id)
            yield from [entry.contents[each.id] for each in children if isinstance(each, Phrase)][-1:]


def _order(bracket: Constraint) -> tuple[list[int], str]:
    return sorted(bracket.words), bracket.category or ""
