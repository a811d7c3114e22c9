"""From the readings of a parser to distinct structures with crossing branches and probabilities."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from parsers.search.posing import Problem, Tokens
from parsers.search.task import ANY, Reading
from parsers.trees.constituent import Constituent, nest
from parsers.trees.splitting import as_part, merge

Phrases = tuple[tuple[str, int], ...]
"""Category and tokens, as a bit mask, of each phrase of a structure in the order of `Constituent.walk`."""


@dataclass(frozen=True)
class Candidate:
    reading: Reading
    top: Constituent  # over the tokens
    phrases: Phrases
    probability: float


def candidates(problem: Problem, readings: Sequence[Reading]) -> list[Candidate]:
    """Best first. The probabilities are shares among these readings."""
    best = max(reading.score for reading in readings)
    weights = [math.exp(reading.score - best) for reading in readings]
    total = sum(weights)
    return pooled(
        _candidate(problem, reading, weight / total)
        for reading, weight in zip(readings, weights, strict=True)
    )


def pooled(found: Iterable[Candidate]) -> list[Candidate]:
    """Equal structures as one, with the sum of their probabilities; best first."""
    distinct: dict[Phrases, Candidate] = {}
    for candidate in found:
        twin = distinct.get(candidate.phrases)
        distinct[candidate.phrases] = (
            replace(twin, probability=twin.probability + candidate.probability) if twin else candidate
        )
    return sorted(distinct.values(), key=lambda candidate: -candidate.probability)


def _candidate(problem: Problem, reading: Reading, probability: float) -> Candidate:
    task = problem.task
    top = nest(reading.spans, range(len(task)))

    def may_merge(host: Constituent, gained: list[int]) -> bool:
        own: Tokens = frozenset(host.leaves())
        required = ((label, frozenset(range(start, end))) for label, start, end in task.required)
        needed = not {(host.label, own), (ANY, own)}.isdisjoint(required)
        return not needed and problem.forbidden.isdisjoint(
            (label, own.union(gained)) for label in (host.label, ANY)
        )

    if any(as_part(span.label) for span in reading.spans):
        merge(top, may_merge)
    return Candidate(reading, top, phrases_of(top), probability)


def phrases_of(top: Constituent) -> Phrases:
    masks: dict[Constituent, int] = {}
    for phrase in list(top.walk())[:0:-1]:
        masks[phrase] = sum(
            1 << child if isinstance(child, int) else masks[child] for child in phrase.children
        )
    return tuple((phrase.label, mask) for phrase, mask in reversed(masks.items()))
