"""A query as a tree of patterns and conditions."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import regex

from parsers.errors import InputError
from parsers.trees.scheme import Scheme

MATCH = "match"
"""The name of a query's first node, whatever other name it has."""

TALLIES = ("label", "category", "edge", "word", "lemma")
"""What matches can be counted by."""

VARIABLE = "%"
"""Before the name of a variable, where it stands among those of nodes."""

Text: TypeAlias = "str | regex.Pattern[str]"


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
    variables: tuple[tuple[int, str], ...] = ()  # of /(.*)-(.*)/#2%x: the group, and "%x"
    with_root: bool = False  # without labels, the virtual root will do too


@dataclass(frozen=True, eq=False)
class Pattern:
    description: Description = Description()  # noqa: RUF009 (immutable)
    condition: Condition | None = None
    name: str = ""  # NP=a
    same_node: str = ""  # =a
    same_label: str = ""  # ~a


class Relation(NamedTuple):
    symbol: str  # in the spelling of RELATIONS
    number: int = 0  # of <2, <-1 and <<<2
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

HEAD_RELATIONS = ("<#", ">#", "<<#", ">>#")
RELATIONS = {
    **{symbol: symbol for symbol in ("<", ">", "<<", ">>", "<:", ">:", "<<,", ">>,", "<<-", ">>-", "<<:")},
    **{symbol: symbol for symbol in (">>:", "<<<", ".", ",", "..", ",,", "$", "$+", "$-", "$++", "$--")},
    **{symbol: symbol for symbol in ("==", "<=", "<+", ">+", ".+", ",+", "<^", ">^", "^^")},
    **{symbol: symbol for symbol in HEAD_RELATIONS},
    **{"<<`": "<<-", ">>`": ">>-", "$.": "$+", "$,": "$-", "$..": "$++", "$,,": "$--"},
}
"""Each spelling with the usual one. First and last child are `<` and `>` with a number."""
NUMBERED = {"<,": 1, ">,": 1, "<-": -1, ">-": -1, "<`": -1, ">`": -1}


class Query(NamedTuple):
    text: str  # with its macros replaced
    pattern: Pattern
    ignore_case: bool = False
    is_plain: bool = False  # a row of words, each of which is named
    scheme: Scheme | None = None  # whose head rules hold; needed only if it `uses_heads`

    @property
    def links(self) -> list[Link]:
        return [link for pattern in patterns_in(self.pattern) for link in _own_links(pattern.condition)]

    @property
    def uses_heads(self) -> bool:
        return any(link.relation.symbol in HEAD_RELATIONS for link in self.links)

    @property
    def variables(self) -> list[str]:
        """Each as often as it stands in the query."""
        return [name for each in patterns_in(self.pattern) for _, name in each.description.variables]

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(each.name for each in patterns_in(self.pattern) if each.name))

    def check_name(self, name: str) -> None:
        if name not in (known := [MATCH, *self.names]):
            raise InputError(f"The query has no node named “{name}”. Choose from {', '.join(known)}.")


def descriptions_in(query: Query) -> list[Description]:
    on_the_way = (link.relation.via for link in query.links if link.relation.via)
    return [*(pattern.description for pattern in patterns_in(query.pattern)), *on_the_way]


def _own_links(condition: Condition | None) -> Iterator[Link]:
    """Without those of their targets."""
    if isinstance(condition, Link):
        yield condition
    elif isinstance(condition, Not | Maybe):
        yield from _own_links(condition.part)
    elif condition is not None:
        for part in condition.parts:
            yield from _own_links(part)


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
