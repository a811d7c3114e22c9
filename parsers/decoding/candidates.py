"""From the readings of a parser to distinct structures with crossing branches and probabilities."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from operator import itemgetter
from typing import NamedTuple

from parsers.decoding.task import ANY, Reading, Task, Tokens
from parsers.trees.constituent import Constituent, Span, nest
from parsers.trees.splitting import as_part, merge

Masked = tuple[str, int]
"""A phrase: its category, and its tokens as a bit mask."""

Structure = tuple[Masked, ...]
"""The phrases of a tree, each before its children, and siblings from left to right."""

TOP_LEVEL = -1

_LABEL, _START, _END = map(itemgetter, range(3))


class Candidate(NamedTuple):
    reading: Reading
    phrases: Structure
    probability: float
    parsers: tuple[str, ...] = ()  # those of an ensemble that proposed it


class NBest(NamedTuple):
    candidates: Sequence[Candidate]  # best first
    marginals: Mapping[Masked, float]  # the probability of each of their phrases


class _Marginals(Mapping[Masked, float]):
    """The phrases of some candidates with their summed probabilities, worked out when first read."""

    def __init__(self, found: Sequence[Candidate]) -> None:
        self._found = found

    @cached_property
    def _sums(self) -> dict[Masked, float]:
        sums: dict[Masked, float] = {}
        for candidate in self._found:
            for phrase in set(candidate.phrases):
                sums[phrase] = sums.get(phrase, 0.0) + candidate.probability
        return sums

    def __getitem__(self, phrase: Masked) -> float:
        return self._sums[phrase]

    def __iter__(self) -> Iterator[Masked]:
        return iter(self._sums)

    def __len__(self) -> int:
        return len(self._sums)


def n_best_list(found: Sequence[Candidate]) -> NBest:
    """A phrase is as probable as the candidates that have it."""
    return NBest(found, _Marginals(found))


def candidates(task: Task, readings: Sequence[Reading]) -> list[Candidate]:
    """Best first. The probabilities are shares among these readings."""
    best = max(reading.score for reading in readings)
    weights = [math.exp(reading.score - best) for reading in readings]
    total = sum(weights)
    return pooled(
        Candidate(reading, structure(task, reading.spans), weight / total)
        for reading, weight in zip(readings, weights, strict=True)
    )


def pooled(found: Iterable[Candidate]) -> list[Candidate]:
    """Equal structures as one, with the sum of their probabilities; best first."""
    distinct: dict[Structure, Candidate] = {}
    for each in found:
        known = len(distinct)
        same = distinct.setdefault(each.phrases, each)
        if len(distinct) == known:
            distinct[each.phrases] = same._replace(probability=same.probability + each.probability)
    return sorted(distinct.values(), key=lambda candidate: -candidate.probability)


@lru_cache(maxsize=1 << 12)  # the readings of a sentence share most spans
def _masked(span: Span) -> Masked:
    return span.label, (1 << span.end) - (1 << span.start)


def structure(task: Task, spans: Sequence[Span]) -> Structure:
    """The phrases that these spans stand for, once parts are merged with their hosts."""
    if not any(map(as_part, map(_LABEL, spans))):
        ordered = sorted(spans, key=_END)[::-1]  # of equal spans, the outer one first
        ordered.sort(key=_START)
        return tuple(map(_masked, ordered))

    def may_merge(host: Constituent, gained: list[int]) -> bool:
        own: Tokens = frozenset(host.leaves())
        required = ((label, frozenset(range(start, end))) for label, start, end in task.required)
        needed = not {(host.label, own), (ANY, own)}.isdisjoint(required)
        return not needed and task.unmergeable.isdisjoint(
            (label, own.union(gained)) for label in (host.label, ANY)
        )

    top = nest(spans, range(len(task)))
    merge(top, may_merge if task.required or task.unmergeable else None)
    masks: dict[Constituent, int] = {}
    for phrase in list(top.walk())[:0:-1]:
        masks[phrase] = sum(
            [1 << child if isinstance(child, int) else masks[child] for child in phrase.children]
        )
    return tuple([(phrase.label, mask) for phrase, mask in reversed(masks.items())])


def parents_in(phrases: Structure) -> list[int]:
    """For each phrase the index of its parent, or TOP_LEVEL."""
    parents: list[int] = []
    for _, mask in phrases:
        parent = len(parents) - 1
        while parent != TOP_LEVEL and not phrases[parent][1] & mask:
            parent = parents[parent]
        parents.append(parent)
    return parents


def tokens_in(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest
