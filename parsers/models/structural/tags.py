"""The paper's structural tags (section 4.1): a word's tag, its relation REL, and its parent's category."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from parsers.trees.constituent import Constituent, Span

ELSE = "1"
OUTSIDE = ""
"""The category of a word in no phrase."""

RELATIONS = {"0": (1, 1), "+": (1, 2), "++": (1, 3), "-": (2, 1), "--": (3, 1), "=": (2, 2)}
"""How many steps up from the word, and from the word before, lead to the same phrase."""


class StructuralTag(NamedTuple):
    tag: str
    relation: str
    category: str


def encode(top: Constituent, tags: Sequence[str]) -> list[StructuralTag]:
    above: dict[Constituent | int, list[Constituent]] = dict.fromkeys(top.children, [])  # noqa: RUF024
    for phrase in list(top.walk())[1:]:
        above |= dict.fromkeys(phrase.children, [phrase, *above[phrase]])  # noqa: RUF024
    encoded = []
    for token, tag in enumerate(tags):
        own, previous = above[token], above.get(token - 1, [])
        holding = (
            name
            for name, (up, previous_up) in RELATIONS.items()
            if up <= len(own) and own[up - 1 : up] == previous[previous_up - 1 : previous_up]
        )
        encoded.append(StructuralTag(tag, next(holding, ELSE), own[0].label if own else OUTSIDE))
    return encoded


@dataclass
class _Growing:
    start: int
    end: int
    category: str = OUTSIDE


def decode(encoded: Sequence[StructuralTag], usual_parents: Mapping[str, str]) -> list[Span]:
    """The phrases of any sequence of tags, inner ones first.

    The tags do not name a phrase that has no word as a child: it gets the usual parent of its last child.
    """
    spans: list[Span] = []
    path: list[_Growing] = []  # the phrases above the last word, innermost last

    def close(keep: int) -> None:
        while len(path) > keep:
            phrase = path.pop()
            category = phrase.category or usual_parents.get(spans[-1].label, spans[-1].label)
            spans.append(Span(category, phrase.start, phrase.end))

    for token, (_, relation, category) in enumerate(encoded):
        if relation == ELSE or category == OUTSIDE or not path:
            close(0)
            path += [_Growing(token, token)] * (category != OUTSIDE)
        else:
            up, previous_up = RELATIONS[relation]
            path[:0] = [_Growing(path[0].start, token) for _ in range(previous_up - len(path))]
            close(len(path) - previous_up + 1)
            path += [_Growing(token, token) for _ in range(up - 1)]
        for phrase in path:
            phrase.end = token + 1
        if path:
            path[-1].category = path[-1].category or category
    close(0)
    return spans
