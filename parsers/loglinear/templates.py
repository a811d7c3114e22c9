"""Feature templates: a table that a linguist can read, and the arrays that kernels read.

A model sees its input as a *table* of integers, with a row for each word or phrase and a column for
each attribute. One decision looks at a few rows, its *places*. The template

    previous.tag this.word

stands for all features "the tag of the previous word is X, and this word is Y". Its terms are pairs
of place and attribute; the values of all terms that a model uses are the *context* of the decision.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple
from zlib import crc32

import numpy as np

from parsers.compiled.kernels import MULTIPLIER, Indices, Ints, Keys, mix, step
from parsers.errors import ModelError

BIAS = "always"
"""The template without terms."""

ARROW = "->"
"""After it, a template may name the part of the outcome that it predicts; see `Outcomes`."""

NO_KEY = 0xFFFFFFFF
_KEY_BITS = 0xFFFFFFF8  # with all 32, files are a tenth larger; with these, 1 feature in 500 shares its key


class Layout(NamedTuple):
    """The names that the templates of one kind of model can use."""

    places: Sequence[str]
    attributes: Sequence[str]


class Templates(NamedTuple):
    places: Indices  # [term]
    attributes: Indices  # [term]
    members: Indices  # the terms of all templates, one after another
    ends: Indices  # [template]: where its members end


def template_list(table: str) -> list[str]:
    """The templates of a text that separates them by lines or by `|`; `#` starts a comment."""
    lines = (line.partition("#")[0] for line in table.splitlines())
    return [" ".join(cell.split()) for line in lines for cell in line.split("|") if cell.strip()]


def compile_templates(templates: Sequence[str], layout: Layout) -> Templates:
    named = [[term for term in text.partition(ARROW)[0].split() if term != BIAS] for text in templates]
    numbers = {term: number for number, term in enumerate(dict.fromkeys(t for terms in named for t in terms))}
    places, attributes = np.array([_resolve(term, layout) for term in numbers], np.uint32).reshape(-1, 2).T
    members = np.array([numbers[term] for terms in named for term in terms], np.uint32)
    return Templates(
        places.copy(), attributes.copy(), members, np.cumsum(list(map(len, named)), dtype=np.uint32)
    )


def _resolve(term: str, layout: Layout) -> tuple[int, int]:
    place, _, attribute = term.partition(".")
    if place not in layout.places or attribute not in layout.attributes:
        raise ModelError(f"The feature '{term}' is unknown to this version of the program. Update it.")
    return layout.places.index(place), layout.attributes.index(attribute)


def contexts_of(templates: Templates, table: Ints, places: Ints) -> Ints:
    """The contexts [decision, term] of many decisions, given their places [decision, place]."""
    cells = places.take(templates.places, axis=1) * table.shape[1] + templates.attributes
    return np.asarray(table.take(cells))


@lru_cache(maxsize=1 << 17)
def atom(text: str) -> int:
    """The integer that stands for a text in tables. Models hold these, and no vocabulary."""
    return crc32(text.encode("utf-8", "replace")) & 0x7FFFFFFF


def text_table(rows: Sequence[Sequence[str]]) -> tuple[Ints, Ints]:
    """The table and the places for decisions that each look at one row of texts."""
    table = np.array([list(map(atom, row)) for row in rows], np.int32)
    return table, np.arange(len(rows), dtype=np.int32)[:, None]


@step
def as_key(hashed: int) -> int:
    return (hashed >> 32) & _KEY_BITS


@step
def feature_key(templates: Templates, context: Ints, template: int) -> int:
    """The name of a template's one feature that holds in this context."""
    key, member = template + 1, np.uint32(templates.ends[template - 1] if template > 0 else 0)
    while member < templates.ends[template]:
        key = key * MULTIPLIER + context[templates.members[member]]
        member = np.uint32(member + 1)
    return as_key(mix(mix(key, 0), 0))


@step
def name_features(templates: Templates, context: Ints, keys: Keys) -> None:
    for template in range(len(templates.ends)):
        keys[template] = feature_key(templates, context, template)
