"""What to offer while a label is typed."""

import tomllib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from parsers.resources import RESOURCES
from parsers.trees import Tree

MOST_ROWS = 200


class Offer(NamedTuple):
    value: str
    description: str = ""
    aside: str = ""  # a probability, a key
    # Of a label:
    uses: int | None = None
    key: str = ""  # which picks it, together with Alt
    example: str = ""
    link: str = ""


class EmptyElement(NamedTuple):
    spelling: str
    description: str
    antecedent: bool = False  # whether it usually has one


@cache
def empty_elements() -> list[EmptyElement]:
    data = tomllib.loads((RESOURCES / "empty-elements.toml").read_text(encoding="utf-8"))
    return [EmptyElement(**entry) for entry in data["elements"]]


def empty_element_offers(tree: Tree) -> list[Offer]:
    """The usual ones, and then each kind in each category of the sentence, as an antecedent would have it."""
    offers = {each.spelling: each.description for each in empty_elements()}
    kinds = dict.fromkeys(each.spelling.split()[-1] for each in empty_elements() if " " in each.spelling)
    for category in sorted({phrase.category for phrase in tree.phrases if phrase.category}):
        for kind in kinds:
            offers.setdefault(f"{category} {kind}", "")
    return [Offer(*pair) for pair in offers.items()]


def takes_antecedent(spelling: str) -> bool:
    """Whatever phrase the element stands in."""
    kind = spelling.split()[-1]
    return any(each.antecedent and each.spelling.split()[-1] == kind for each in empty_elements())


def matching(offers: Sequence[Offer], typed: str) -> list[Offer]:
    """Those that fit what is typed: exactly, then by their beginning, then by words anywhere in them."""
    wanted = typed.casefold()

    def rank(offer: Offer) -> int | None:
        value = offer.value.casefold()
        everything = f"{value} {offer.description.casefold()}"
        anywhere = all(word in everything for word in wanted.split())
        tests = (offer.value == typed, value == wanted, value.startswith(wanted), wanted in value, anywhere)
        return tests.index(True) if any(tests) else None

    if not typed:
        return list(offers)
    ranked = [(found, place) for place, offer in enumerate(offers) if (found := rank(offer)) is not None]
    return [offers[place] for _, place in sorted(ranked)]


@dataclass
class Prompt:
    """A question that is answered by typing, with a list of completions."""

    title: str
    accept: Callable[[str], object]
    offers: Sequence[Offer] = ()
    current: str | None = None
    free: bool = False  # Enter takes the text as typed, not its best completion
    own: Callable[[str], Offer | None] = lambda typed: None  # the row for a text that is not on offer
    is_meant: Callable[[str], bool] = lambda typed: False  # whether that row goes before all completions
    continuations: Callable[[str], list[Offer]] = lambda typed: []  # rows that are made from the text
    warning: Callable[[str], str] = lambda value: ""  # the question to ask before this value is accepted
    refusal: Callable[[str], str] = lambda value: ""  # why this value is not accepted at all
    width: int = 380

    def rows(self, typed: str) -> list[Offer]:
        found = matching(self.offers, "" if self.free and typed == self.current else typed)
        rows = {row.value: row for row in (*self.continuations(typed), *found[:MOST_ROWS])}
        if typed and (own := self.own(typed)):
            is_listed = any(value.casefold() == typed.casefold() for value in rows)
            rows = {own.value: own} | rows if self.is_meant(typed) and not is_listed else rows
            rows.setdefault(own.value, own)
        return list(rows.values())


def joined_features(morphology: str, feature: str) -> str:
    """Nom.Sg, but Case=Nom|Number=Sing."""
    return ("|" if "=" in feature else ".").join(filter(None, [morphology.rstrip(".|"), feature]))


def percent(probability: float) -> str:
    return f"{probability:.0%}" if probability >= 0.005 else "<1%"
