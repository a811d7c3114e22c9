"""What to offer while a label is typed."""

import tomllib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from annotator.editing.fields import Field
from parsers.resources import RESOURCES
from parsers.suggestion import Choice
from parsers.trees import Node, Tree, Word
from parsers.trees.scheme import Scheme

CLOSED_FIELDS = (Field.TAG, Field.CATEGORY, Field.EDGE, Field.SECONDARY)
"""Fields whose values the scheme lists."""
MOST_ROWS = 200


class Offer(NamedTuple):
    value: str
    description: str = ""
    aside: str = ""  # a probability, a key


class EmptyElement(NamedTuple):
    spelling: str
    description: str
    antecedent: bool = False  # whether it usually has one


@cache
def empty_elements() -> list[EmptyElement]:
    data = tomllib.loads((RESOURCES / "empty-elements.toml").read_text(encoding="utf-8"))
    return [EmptyElement(**entry) for entry in data["elements"]]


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
    warning: Callable[[str], str] = lambda value: ""  # the question to ask before this value is accepted
    width: int = 380
    above: bool = False  # so as not to hide what is below a phrase

    def rows(self, typed: str) -> list[Offer]:
        rows = matching(self.offers, "" if self.free and typed == self.current else typed)[:MOST_ROWS]
        own = self.own(typed) if typed else None
        return [*rows, own] if own and all(row.value != own.value for row in rows) else rows


class Vocabulary:
    """The labels of a scheme, and those met in the project's sentences so far."""

    def __init__(self, scheme: Scheme, trees: Iterable[Tree] = ()) -> None:
        self.scheme = scheme
        self._met: dict[Field, Counter[str]] = defaultdict(Counter)
        self._by_word: dict[tuple[Field, str], str] = {}
        for tree in trees:
            self.learn(tree)

    def learn(self, tree: Tree) -> None:
        for node in tree.nodes.values():
            own = Field.TAG if isinstance(node, Word) else Field.CATEGORY
            for field in (own, Field.EDGE, Field.MORPHOLOGY, Field.LEMMA):
                if value := getattr(node, field):
                    self._met[field][value] += 1
                    if isinstance(node, Word) and field not in CLOSED_FIELDS:
                        self._by_word[field, node.text] = value
            self._met[Field.EDGE].update(edge.label for edge in node.secondary if edge.label)

    def _described(self, field: Field) -> Mapping[str, str]:
        scheme = self.scheme
        return {Field.TAG: scheme.tags, Field.CATEGORY: scheme.categories, Field.EDGE: scheme.edges}.get(
            field, {}
        )

    def describe(self, field: Field, value: str) -> str:
        described = self._described(_listed_as(field))
        if value in described or _listed_as(field) is not Field.EDGE:
            return described.get(value, "")
        return ", ".join(described[part] for part in value.split("-") if part in described)

    def knows(self, field: Field, value: str) -> bool:
        """Labels joined as in NP-SBJ or LOC-CLR are known if their parts are."""
        field = _listed_as(field)
        if (
            field not in CLOSED_FIELDS
            or not value
            or value in self._described(field)
            or value in self._met[field]
        ):
            return True
        first, _, rest = value.partition("-")
        joined = field is not Field.TAG and not self.scheme.edges_on_words and bool(first and rest)
        return joined and self.knows(field, first) and self.knows(Field.EDGE, rest)

    def spelt(self, field: Field, typed: str) -> str:
        """np-sbj stands for NP-SBJ, if only that is known."""
        return typed.upper() if not self.knows(field, typed) and self.knows(field, typed.upper()) else typed

    def offers(self, field: Field, node: Node | None = None, ranking: Sequence[Choice] = ()) -> list[Offer]:
        """The model's ranking, or what this word had before; then the rest by frequency."""
        field = _listed_as(field)
        shares = {label: percent(probability) for label, probability in ranking if probability >= 0.005}
        first = [choice.label for choice in ranking]
        if isinstance(node, Word) and field not in CLOSED_FIELDS:
            first += filter(None, [self._by_word.get((field, node.text)), node.text * (field is Field.LEMMA)])
        frequent = [value for value, _ in self._met[field].most_common()]
        unset = [""] * (field not in (Field.TAG, Field.CATEGORY))
        return [
            Offer(value, self.describe(field, value) if value else "none", shares.get(value, ""))
            for value in dict.fromkeys([*first, *frequent, *self._described(field), *unset])
        ]


def _listed_as(field: Field) -> Field:
    return Field.EDGE if field is Field.SECONDARY else field


def percent(probability: float) -> str:
    return f"{probability:.0%}" if probability >= 0.005 else "<1%"
