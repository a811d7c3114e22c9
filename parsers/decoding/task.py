"""The one interface of the parsers.

A parser is given a row of *tokens*: words without the punctuation, in an order in which no constraint
has a gap. It sees the punctuation, and the rest of the sentence, only as context. It answers with spans.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np

from parsers.compiled.kernels import NONE, Doubles, Flags, Ints
from parsers.decoding.taggings import Taggings
from parsers.decoding.words import word_rows
from parsers.trees.constituent import Constituent, Span
from parsers.trees.scheme import Scheme

ANY = "(any)"
"""The label of a constraint that holds for every category."""

Tokens = frozenset[int]

MARGIN = 3
"""The words of context on each side of a task."""

_LIKELY = 0.01  # a tag is tried if it has this share of the best one's probability
_TINY = 1e-30


@dataclass(frozen=True)
class Sentence:
    words: Sequence[str]
    taggings: Taggings
    punctuation: frozenset[int]  # positions
    scheme: Scheme

    @property
    def tags(self) -> list[str]:
        return self.taggings.best

    @cached_property
    def content(self) -> list[int]:
        """The positions of the other words."""
        return [position for position in range(len(self.words)) if position not in self.punctuation]

    @cached_property
    def mirrored(self) -> Sentence:
        """From right to left."""
        marks = frozenset(len(self.words) - 1 - position for position in self.punctuation)
        return Sentence(self.words[::-1], self.taggings.mirrored(), marks, self.scheme)

    @cached_property
    def rows(self) -> Ints:
        """[position, column]: what features can see of each word, with its best tag."""
        return word_rows(self.words, self.tags, self.scheme)


class Built(NamedTuple):
    """A phrase that exists already. A parser builds around it, and returns no span for it or inside it."""

    label: str
    start: int
    end: int
    head: int  # the token of its head word
    flat: bool

    @property
    def span(self) -> Span:
        return Span(self.label, self.start, self.end)


@dataclass(frozen=True)
class Task:
    """Required spans cross neither each other nor the built ones, and none lies inside a built one."""

    sentence: Sentence
    positions: Sequence[int]  # [token]: its position in the sentence
    required: Sequence[Span] = ()  # inner ones first
    forbidden: Sequence[Span] = ()
    built: Sequence[Built] = ()
    unmergeable: frozenset[tuple[str, Tokens]] = frozenset()  # what merging parts must not make
    plausible: Flags | None = field(default=None, compare=False)
    """[start, end]: a chart parser need try no other phrases."""

    def __len__(self) -> int:
        return len(self.positions)

    @property
    def tags(self) -> list[str]:
        """[token]: its best tag."""
        tags = self.sentence.tags
        return [tags[position] for position in self.positions]

    @cached_property
    def surrounded(self) -> Ints:
        """The positions with MARGIN more on each side; NONE where the sentence ends."""
        content, edge = self.sentence.content, [NONE] * MARGIN
        before = edge + content[: bisect_left(content, min(self.positions))]
        after = content[bisect_right(content, max(self.positions)) :] + edge
        return np.array([*before[-MARGIN:], *self.positions, *after[:MARGIN]], np.int32)

    @property
    def best_version(self) -> Ints:
        """[1, token]: the best tags, as numbers."""
        return self.sentence.taggings.sequences[:1].take(self.surrounded[MARGIN:-MARGIN], axis=1)

    def forbids(self, span: Span) -> bool:
        return span in self.forbidden or span._replace(label=ANY) in self.forbidden

    def tag_choices(self, numbers: Mapping[str, int], most: int) -> tuple[Ints, Doubles]:
        """[token, choice]: the numbers of its likeliest tags, then NONE; and their log probabilities."""
        found = self.sentence.taggings
        known = np.array([numbers.get(tag, NONE) for tag in found.names], np.int32)
        probs = np.where(known == NONE, 0, found.probs[self.positions] + _TINY)
        best = np.argsort(-probs, axis=1)[:, np.arange(most) % len(known)]
        chosen = np.take_along_axis(probs, best, axis=1).astype(np.float64)
        likely = (chosen >= _LIKELY * chosen[:, :1]) & (np.arange(most) < len(known))
        return np.where(likely, known[best], np.int32(NONE)), np.log(
            (chosen + _TINY) / (chosen[:, :1] + _TINY)
        )

    def versions(self, margin: float) -> tuple[Ints, Doubles]:
        """The distinct tag sequences [version, token] within `margin` of the best, and their scores."""
        found = self.sentence.taggings
        sequences = found.sequences.take(self.surrounded[MARGIN:-MARGIN], axis=1)
        scores = found.scores.tolist()
        firsts: dict[bytes, int] = {}
        for number, score in enumerate(scores):
            if score < scores[0] - margin:
                break
            firsts.setdefault(sequences[number].tobytes(), number)
        kept = np.array(list(firsts.values()))
        return sequences.take(kept, axis=0), found.scores.take(kept)


class Example(NamedTuple):
    """A task with its right answer."""

    task: Task
    top: Constituent  # the virtual root; its leaves are the tokens


@dataclass(frozen=True)
class Reading:
    score: float  # a log probability, but for a constant
    spans: Sequence[Span]  # inner ones first; labels may be those of parts
    tags: Sequence[str]  # [token]
    joined: bool = False  # no parse was found, and these are fragments


class Parser(Protocol):
    categories: Sequence[str]
    """The labels that it can make phrases of."""

    def search(self, task: Task, count: int, wide: bool) -> list[Reading]:
        """Readings that honour the constraints, best first: `count` or more if it can. `wide`: try harder."""

    def adapted(self, examples: Sequence[Example], scheme: Scheme) -> Parser:
        """A parser that has learnt from these examples too."""

    def pack(self) -> dict[str, Any]:
        """Plain data and arrays, for a model file."""
