"""The parsers that work together on a task, and the model that weighs what they say."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from parsers.compiled.kernels import Doubles
from parsers.decoding.candidates import Structure, Verdict
from parsers.decoding.task import Parser, Task
from parsers.ensemble import features
from parsers.ensemble.calibration import Calibration, calibrate
from parsers.ensemble.features import Describer
from parsers.ensemble.members import Seats
from parsers.ensemble.mirror import MIRRORED
from parsers.ensemble.pooling import Pool, default_weights, measures
from parsers.loglinear.ranking import Choices, Ranker, train_ranker
from parsers.loglinear.templates import template_list
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme

_JUST_ABOVE = 1.001
_SHARPNESS = 2.0  # each wrong or missing phrase makes a candidate this much less wanted, as a log probability


class Lesson(NamedTuple):
    """A list for a sentence that the parsers have not seen, with what is right in it."""

    choices: Choices
    errors: Doubles  # [candidate]: its wrong and missing phrases
    members: Doubles  # see Pool
    support: Doubles  # [phrase]: the mean over the proposers
    right: Doubles  # [phrase]: 1 or 0


def new_describer(scheme: Scheme) -> Describer:
    return Describer(template_list(features.PHRASES), template_list(features.CHILDREN), Heads(scheme))


def _choices(describe: Describer | None, task: Task, found: Pool) -> Choices:
    """Without a describer, only the parsers' opinions count, and not what the trees look like."""
    if describe:
        return describe(task, found)
    no_pieces = np.zeros((len(found.candidates), 0), np.bool_)
    return Choices(measures(found), np.zeros(0, np.uint32), np.zeros(0, np.int32), no_pieces)


def lesson(describe: Describer | None, task: Task, found: Pool, gold: Structure) -> Lesson:
    wanted = Counter(gold)
    right = np.array([wanted[phrase] for phrase in found.phrases], np.float64)
    errors = np.abs(found.members - right).sum(axis=1)
    return Lesson(
        _choices(describe, task, found),
        errors,
        found.members.astype(np.int8),
        found.mean_support,
        np.minimum(right, 1),
    )


def _belief(probabilities: Doubles, members: Doubles, support: Doubles) -> Doubles:
    """[phrase]: before calibration. The parsers' own doubt counts too: the list may lack the right tree."""
    return np.asarray((probabilities @ (members > 0) + support) / 2)


def _safest_first(shares: Doubles, members: Doubles, caution: float) -> Doubles:
    """Of nearly equal candidates, the one with the fewest likely errors becomes just as probable as the best.

    The others keep their order: they are there for the chance of being wholly right.
    """
    if not caution:
        return shares
    has = np.minimum(members, 1)
    errors = members.sum(axis=1) - 2 * has @ (shares @ has)  # expected, but for a constant
    raised = shares.copy()
    raised[np.argmax(shares * np.exp(-caution * (errors - errors.min())))] = shares.max() * _JUST_ABOVE
    return raised


class Committee:
    def __init__(
        self, seats: Seats, describe: Describer | None, ranker: Ranker, calibration: Calibration
    ) -> None:
        self.seats, self._describe, self._ranker, self._calibration = seats, describe, ranker, calibration

    def decide(
        self, parsers: Mapping[str, Parser], task: Task, count: int, without: Collection[str] = ()
    ) -> Verdict:
        """The parsers named in `without` are heard, but what only they propose is left out."""
        found = self.seats.hear(parsers, task, count)
        shares = np.ones(1)
        if len(found.candidates) > 1:
            shares = self._ranker.probabilities(_choices(self._describe, task, found))
        beliefs = self._calibration(_belief(shares, found.members, found.mean_support))
        shares = _safest_first(shares, found.members, self.seats.caution)
        names = [role.removeprefix(MIRRORED) for role in self.seats.proposers]
        backers = [
            tuple(dict.fromkeys(name for name in compress(names, row) if name not in without))
            for row in found.shares.tolist()
        ]
        kept = [number for number in np.argsort(-shares, kind="stable").tolist() if backers[number]]
        ranked = [
            found.candidates[number]._replace(probability=share, parsers=backers[number])
            for number, share in zip(kept, (shares[kept] / shares[kept].sum()).tolist(), strict=True)
        ]
        return Verdict(ranked, dict(zip(found.phrases, beliefs.tolist(), strict=True)))

    def pack(self) -> dict[str, Any]:
        return {
            "seats": self.seats._asdict(),
            "templates": self._describe and self._describe.texts,
            "ranker": self._ranker.pack(),
            "calibration": self._calibration._asdict(),
        }

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> Committee:
        texts = data["templates"]
        describe = Describer(texts[0], texts[1], Heads(scheme)) if texts else None
        return Committee(
            Seats(**data["seats"]),
            describe,
            Ranker.unpack(data["ranker"]),
            Calibration(**data["calibration"]),
        )


def train_committee(
    seats: Seats, lessons: Sequence[Lesson], describe: Describer | None, seed: int
) -> Committee:
    """The calibration is fitted on each half of the lessons as ranked by a model of the other half."""

    def ranker(some: Sequence[Lesson]) -> Ranker:
        useful = [each for each in some if len(each.errors) > 1]
        wanted = [np.exp(-_SHARPNESS * (each.errors - each.errors.min())) for each in useful]
        defaults = default_weights(len(seats.proposers), len(seats.witnesses), len(seats.judges))
        return train_ranker(
            [each.choices for each in useful], [each / each.sum() for each in wanted], defaults, seed
        )

    beliefs: list[float] = []
    right: list[float] = []
    halves = lessons[: len(lessons) // 2], lessons[len(lessons) // 2 :]
    for taught, tested in (halves, halves[::-1]):
        model = ranker(taught)
        for each in tested:
            shares = model.probabilities(each.choices)
            proposed = each.members[_safest_first(shares, each.members, seats.caution).argmax()] > 0
            beliefs += _belief(shares, each.members, each.support)[proposed].tolist()
            right += each.right[proposed].tolist()
    return Committee(seats, describe, ranker(lessons), calibrate(beliefs, right))
