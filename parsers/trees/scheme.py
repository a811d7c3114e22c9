"""An annotation scheme: everything that depends on the language or the treebank, as data."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from parsers.resources import RESOURCES

PUNCTUATION, COMMA, VERB, VERB_PHRASE = 1, 2, 4, 8
"""The roles of a label, as bits."""


@dataclass(frozen=True)
class Scheme:
    """The part of a scheme that models carry; docs/schemes.md describes the fields."""

    name: str
    crossing_branches: bool = False
    punctuation_at_root: bool = False  # else it stands inside the phrases
    edges_on_words: bool = False  # else only phrases have edge labels, and not all of them
    punctuation: Sequence[str] = ()  # tags that do not count when brackets are compared
    commas: Sequence[str] = ()  # tags
    verbs: Sequence[str] = ()  # tags
    clauses: Sequence[str] = ()  # categories that are left to the full parsers
    noun_phrases: Sequence[str] = ()  # categories; the innermost ones are base NPs
    verb_phrases: Sequence[str] = ()  # categories that an auxiliary governs
    head_edges: Sequence[str] = ()  # edge labels that mark the head child
    heads: Mapping[str, Sequence[str]] = field(default_factory=dict)  # category: rules, see heads.py
    tags: Mapping[str, str] = field(default_factory=dict)  # label: description
    categories: Mapping[str, str] = field(default_factory=dict)
    edges: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def roles(self) -> Mapping[str, int]:
        """For each tag or category that has any, the sum of its roles."""
        lists = {
            PUNCTUATION: self.punctuation,
            COMMA: self.commas,
            VERB: self.verbs,
            VERB_PHRASE: self.verb_phrases,
        }
        labels = {label for listed in lists.values() for label in listed}
        return {label: sum(role for role, listed in lists.items() if label in listed) for label in labels}

    def as_data(self) -> dict[str, Any]:
        """Plain data, from which `Scheme(**data)` makes this scheme again."""
        return asdict(self)


def shipped_files() -> list[Path]:
    return sorted((RESOURCES / "schemes").glob("*.toml"))


@cache
def shipped_schemes() -> Mapping[str, Scheme]:
    """The schemes that come with the program, by name. Their rules are nothing that a model knows."""
    tables = (tomllib.loads(file.read_text(encoding="utf-8")) for file in shipped_files())
    schemes = (
        Scheme(**{name: value for name, value in table.items() if name != "rules"}) for table in tables
    )
    return {scheme.name: scheme for scheme in schemes}
