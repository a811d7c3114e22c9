"""A query as a tree of patterns and conditions."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from parsers.errors import InputError

MATCH = "match"
"""The name of a query's first node, whatever other name it has."""

TALLIES = ("label", "category", "edge", "word", "lemma")
"""What matches can be counted by."""

Text = str | re.Pattern[str]


class QueryError(InputError):
    def __init__(self, cause: str, query: str, position: int) -> None:
        super().__init__(cause, query, position)
        self.cause, self.query, self.position = cause, query, position

    @property
    def picture(self) -> str:
        """The query on one line, and a caret below the spot."""
        line = re.sub(r"\s", " ", self.query)
        return f"{line}\n{' ' * sum(map(_columns, line[: self.position]))}^"

    def __str__(self) -> str:
        return f"The query is faulty at character {self.position + 1}. {self.cause}\n{self.picture}"


def _columns(character: str) -> int:
    return 0 if unicodedata.combining(character) else 1 + (unicodedata.east_asian_width(character) in "WF")


class Attribute(NamedTuple):
    """One entry of {lemma=sein, edge!=HD}."""

    name: str
    values: tuple[Text, ...]
    negated: bool = False


class Description(NamedTuple):
    """What a node must be by itself."""

    labels: tuple[Text, ...] = ()  # alternatives; with none, any node will do
    negated: bool = False  # this is about the labels only
    basic: bool = False  # with @: a regular expression sees only the category
    attributes: tuple[Attribute, ...] = ()


@dataclass(frozen=True, eq=False)
class Pattern:
    description: Description = Description()  # noqa: RUF009 (immutable)
    condition: Condition | None = None
    name: str = ""  # NP=a
    same_node: str = ""  # =a
    same_label: str = ""  # ~a


class Relation(NamedTuple):
    symbol: str  # in the spelling of RELATIONS
    number: int = 0  # of <2 and <-1
    label: str = ""  # of <^SB
    via: Description | None = None  # of <+(VP)


class Link(NamedTuple):
    relation: Relation
    target: Pattern


class Not(NamedTuple):
    part: Condition


class Maybe(NamedTuple):
    part: Condition


class All(NamedTuple):
    parts: tuple[Condition, ...]


class Either(NamedTuple):
    parts: tuple[Condition, ...]


Condition = Link | Not | Maybe | All | Either

NEXT_WORD = "next word"
"""The relation between plain words: like `.`, but empty elements may lie between."""

RELATIONS = {
    **{symbol: symbol for symbol in ("<", ">", "<<", ">>", "<:", ">:", "<<,", ">>,", "<<-", ">>-", "<<:")},
    **{symbol: symbol for symbol in (">>:", "<<<", ".", ",", "..", ",,", "$", "$+", "$-", "$++", "$--")},
    **{symbol: symbol for symbol in ("==", "<=", "<+", ">+", "<^", ">^", "^^")},
    **{"<<`": "<<-", ">>`": ">>-", "$.": "$+", "$,": "$-", "$..": "$++", "$,,": "$--"},
}
"""Each spelling with the usual one. First and last child are `<` and `>` with a number."""
NUMBERED = {"<,": 1, ">,": 1, "<-": -1, ">-": -1, "<`": -1, ">`": -1}


class Query(NamedTuple):
    text: str
    pattern: Pattern
    ignore_case: bool = False
    is_plain: bool = False  # a row of words, each of which is named

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(each.name for each in patterns_in(self.pattern) if each.name))

    def check_name(self, name: str) -> None:
        if name not in (known := [MATCH, *self.names]):
            raise InputError(f"The query has no node named “{name}”. Choose from {', '.join(known)}.")


def patterns_in(part: Pattern | Condition | None) -> Iterator[Pattern]:
    """From left to right."""
    if isinstance(part, Pattern):
        yield part
        yield from patterns_in(part.condition)
    elif isinstance(part, Link):
        yield from patterns_in(part.target)
    elif isinstance(part, Not | Maybe):
        yield from patterns_in(part.part)
    elif part is not None:
        for each in part.parts:
            yield from patterns_in(each)
