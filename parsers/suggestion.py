"""What a model answers."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from parsers.trees import Tree

DOUBTFUL_BELOW = 0.945
"""A phrase, edge label or tag with a lower probability deserves the annotator's look."""


class Choice(NamedTuple):
    """A tag, category or edge label with its probability."""

    label: str
    probability: float


@dataclass(frozen=True)
class Suggestion:
    """One reading of a selection or a sentence."""

    tree: Tree
    probability: float
    """This reading's share among all that the search found."""
    label_probabilities: Mapping[int, float] = field(default_factory=dict, compare=False)
    """By node id, for each tag and phrase that the model proposed."""
    edge_probabilities: Mapping[int, float] = field(default_factory=dict, compare=False)
    """By node id, for each edge label that the model proposed (or proposed to leave out)."""
    note: str = ""
    """What the user should be told, such as that fragments were joined."""
    parsers: tuple[str, ...] = field(default=(), compare=False)
    """Of a combined parse: the parsers that proposed it."""


def distinct(suggestions: Iterable[Suggestion]) -> list[Suggestion]:
    """Suggestions that have come to be the same are one, with the sum of their probabilities."""
    merged: dict[Tree, Suggestion] = {}
    for each in suggestions:
        first = merged.get(key := each.tree.canonical())
        merged[key] = replace(first, probability=first.probability + each.probability) if first else each
    return sorted(merged.values(), key=lambda each: -each.probability)
