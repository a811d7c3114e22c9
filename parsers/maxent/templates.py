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

from parsers.errors import ModelError
from parsers.kernels import NONE, Ints, mix, step

BIAS = "always"
"""The template without terms."""

ARROW = "->"
"""After it, a template may name the part of the outcome that it predicts; see `Outcomes`."""

NO_KEY = 0xFFFFFFFF


class Layout(NamedTuple):
    """The names that the templates of one kind of model can use."""

    places: Sequence[str]
    attributes: Sequence[str]


class Templates(NamedTuple):
    terms: Ints  # [term, 2]: place and attribute
    members: Ints  # [template, width + 1]: its terms, then NONE


def template_list(table: str) -> list[str]:
    """The templates of a text that separates them by lines or by `|`; `#` starts a comment."""
    lines = (line.partition("#")[0] for line in table.splitlines())
    return [" ".join(cell.split()) for line in lines for cell in line.split("|") if cell.strip()]


def compile_templates(templates: Sequence[str], layout: Layout) -> Templates:
    named = [[term for term in text.partition(ARROW)[0].split() if term != BIAS] for text in templates]
    numbers = {term: number for number, term in enumerate(dict.fromkeys(t for terms in named for t in terms))}
    members = np.full((len(named), max(map(len, named)) + 1), NONE, np.int32)
    for row, terms in zip(members, named, strict=True):
        row[: len(terms)] = [numbers[term] for term in terms]
    return Templates(np.array([_resolve(term, layout) for term in numbers], np.int32).reshape(-1, 2), members)


def _resolve(term: str, layout: Layout) -> tuple[int, int]:
    place, _, attribute = term.partition(".")
    if place not in layout.places or attribute not in layout.attributes:
        raise ModelError(f"The feature '{term}' is unknown to this version of the program. Update it.")
    return layout.places.index(place), layout.attributes.index(attribute)


def contexts_of(templates: Templates, table: Ints, places: Ints) -> Ints:
    """The contexts [decision, term] of many decisions, given their places [decision, place]."""
    return np.ascontiguousarray(table[places[:, templates.terms[:, 0]], templates.terms[:, 1]])


@lru_cache(maxsize=1 << 17)
def atom(text: str) -> int:
    """The integer that stands for a text in tables. Models hold these, and no vocabulary."""
    return crc32(text.encode("utf-8", "replace")) & 0x7FFFFFFF


def text_table(rows: Sequence[Sequence[str]]) -> tuple[Ints, Ints]:
    """The table and the places for decisions that each look at one row of texts."""
    table = np.array([list(map(atom, row)) for row in rows], np.int32)
    return table, np.arange(len(rows), dtype=np.int32)[:, None]


@step
def feature_key(members: Ints, template: int, context: Ints) -> int:
    """The 32-bit name of the one feature of a template that holds in this context."""
    key = mix(template + 1, 0)
    for place in range(members.shape[1]):
        term = members[template, place]
        if term == NONE:
            break
        key = mix(key, context[term])
    return min((key >> 32) & NO_KEY, NO_KEY - 1)
