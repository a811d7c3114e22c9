"""What a change can do, and how the user writes it."""

import re
from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

from parsers.errors import InputError

NEW = "new"
"""The name of what was inserted last, for the operations that follow."""


class Verb(StrEnum):
    """In the order in which they are carried out: those that free the ids of nodes come last."""

    RELABEL = "relabel"
    TAG = "set the tag of"
    EDGE = "set the edge label of"
    WORD = "set the word of"
    LEMMA = "set the lemma of"
    WRAP = "wrap"
    INSERT = "insert"
    MOVE = "move"
    COINDEX = "co-index"
    DISSOLVE = "dissolve"
    PRUNE = "prune"

    @property
    def sets_text(self) -> bool:
        return self in (Verb.RELABEL, Verb.TAG, Verb.EDGE, Verb.WORD, Verb.LEMMA)

    @property
    def joint(self) -> str:
        """The word between its nodes and its label; empty if it lacks either."""
        return {Verb.RELABEL: "as", Verb.WRAP: "in"}.get(self, "to" if self.sets_text else "")


class Where(StrEnum):
    INTO = "into"  # as a child, wherever its words stand
    BEFORE = "before"  # as a sister
    AFTER = "after"
    FIRST = "first in"
    LAST = "last in"
    ABOVE = "above"  # a new phrase, as the only parent
    BELOW = "below"  # a new phrase, over all the children


PLACES = {
    Verb.MOVE: (Where.INTO, Where.BEFORE, Where.AFTER, Where.FIRST, Where.LAST),
    Verb.INSERT: (Where.BEFORE, Where.AFTER, Where.FIRST, Where.LAST, Where.ABOVE, Where.BELOW),
}


class Place(NamedTuple):
    where: Where
    name: str
    skipped: int = 0  # children between the first or last place and this one

    def __str__(self) -> str:
        if self.skipped:
            return f">{'-' if self.where is Where.LAST else ''}{self.skipped + 1} {self.name}"
        return f"{self.where} {self.name}"


class Operation(NamedTuple):
    verb: Verb
    names: tuple[str, ...]
    label: str = ""  # or a template for one, or the brackets to insert
    place: Place | None = None

    @property
    def all_names(self) -> tuple[str, ...]:
        return (*self.names, self.place.name) if self.place else self.names

    def __str__(self) -> str:
        if self.place:
            return f"{self.verb} {', '.join(self.names) or self.label} {self.place}"
        joint = self.verb.joint
        return f"{self.verb} {', '.join(self.names)}" + (f" {joint} {self.label or 'none'}" if joint else "")


class Match(NamedTuple):
    key: int
    nodes: Mapping[str, tuple[int, ...]]  # by name: one, none if it is optional, or a row of plain words
    words: frozenset[tuple[str, int]] = frozenset()  # names and ids, where the query found a word and no tag
    variables: tuple[tuple[str, str], ...] = ()  # names and texts


_PLACE = re.compile(
    rf"(?P<what>\S.*?)\s+(?P<where>{'|'.join(Where)}|\$[-+]|>-?[1-9][0-9]{{0,3}})\s*(?<![a-z])(?P<name>[\w-]+)",
    re.DOTALL,
)
_EXAMPLES = {
    Verb.MOVE: "'a into b'",
    Verb.INSERT: "'(NP-SBJ *) before a'",
    Verb.COINDEX: "a,b",
}


def parse_operation(verb: Verb, text: str) -> Operation:
    """From the value of a command's option. Raises InputError."""
    if verb in PLACES:
        match = _PLACE.fullmatch(text.strip())
        if not match or (place := _place(match["where"], match["name"])).where not in PLACES[verb]:
            places = ", ".join(PLACES[verb])
            raise InputError(f"“{text}” must have a form like {_EXAMPLES[verb]}. The places are: {places}.")
        if verb is Verb.INSERT:
            return Operation(verb, (), match["what"], place)
        return Operation(verb, _names(match["what"]), place=place)
    names, has_label, label = text.partition("=")
    if bool(has_label) != bool(verb.joint):
        form = _EXAMPLES.get(verb, "NAME") if has_label else "NAME=LABEL, as in match=NP"
        raise InputError(f"“{text}” must have the form {form}.")
    return Operation(verb, _names(names), label.strip())


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.replace(",", " ").split()) or ("",)


def _place(where: str, name: str) -> Place:
    """Tsurgeon's places are understood too."""
    if where.startswith(">"):
        number = int(where[1:])
        return Place(Where.FIRST if number > 0 else Where.LAST, name, abs(number) - 1)
    return Place({"$+": Where.BEFORE, "$-": Where.AFTER}.get(where) or Where(where), name)
