"""An ensemble: several parsers, a reranker over their pooled lists, and calibrated probabilities."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from parsers.compiled.kernels import Doubles
from parsers.decoding.candidates import Candidate, NBest, Structure
from parsers.decoding.task import Parser, Task
from parsers.ensemble.calibration import Calibration, calibrate
from parsers.ensemble.features import CHILDREN, PHRASES, RerankerFeatures
from parsers.ensemble.members import Members
from parsers.ensemble.mirror import MIRRORED
from parsers.ensemble.pooling import Pool, default_weights, measures
from parsers.loglinear.ranking import RankedList, Ranker, train_ranker
from parsers.loglinear.templates import template_list
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme

_MEMBER_KEYS = ("leaders", "followers", "witnesses", "caution", "judges")
"""What model files call the fields of Members."""
_JUST_ABOVE = 1.001
_SHARPNESS = 2.0  # each wrong or missing phrase makes a candidate this much less wanted, as a log probability


class RerankerExample(NamedTuple):
    """The pooled list of a held-out sentence, with what is right in it."""

    choices: RankedList
    errors: Doubles  # [candidate]: its wrong and missing phrases
    counts: Doubles  # see Pool
    support: Doubles  # [phrase]: the mean over the proposers
    right: Doubles  # [phrase]: 1 or 0


def new_reranker_features(scheme: Scheme) -> RerankerFeatures:
    return RerankerFeatures(template_list(PHRASES), template_list(CHILDREN), Heads(scheme))


def _choices(features: RerankerFeatures | None, task: Task, found: Pool) -> RankedList:
    """Without features, only the parsers' scores count, and not what the trees look like."""
    if features:
        return features(task, found)
    no_pieces = np.zeros((len(found.candidates), 0), np.bool_)
    return RankedList(measures(found), np.zeros(0, np.uint32), np.zeros(0, np.int32), no_pieces)


def reranker_example(
    features: RerankerFeatures | None, task: Task, found: Pool, gold: Structure
) -> RerankerExample:
    wanted = Counter(gold)
    right = np.array([wanted[phrase] for phrase in found.phrases], np.float64)
    errors = np.abs(found.counts - right).sum(axis=1)
    return RerankerExample(
        _choices(features, task, found),
        errors,
        found.counts.astype(np.int8),
        found.mean_support,
        np.minimum(right, 1),
    )


def _confidence(probabilities: Doubles, counts: Doubles, support: Doubles) -> Doubles:
    """[phrase]: before calibration. The members' support counts too: the list may lack the right tree."""
    return np.asarray((probabilities @ (counts > 0) + support) / 2)


def _minimum_risk_first(probs: Doubles, counts: Doubles, risk_weight: float) -> Doubles:
    """Minimum Bayes risk: of nearly equal candidates, the one with the fewest expected errors goes first.

    It gets the best one's probability. The others keep their order, as each may be wholly right.
    """
    if not risk_weight:
        return probs
    has = np.minimum(counts, 1)
    errors = counts.sum(axis=1) - 2 * has @ (probs @ has)  # expected, but for a constant
    raised = probs.copy()
    raised[np.argmax(probs * np.exp(-risk_weight * (errors - errors.min())))] = probs.max() * _JUST_ABOVE
    return raised


class Ensemble:
    def __init__(
        self, members: Members, features: RerankerFeatures | None, ranker: Ranker, calibration: Calibration
    ) -> None:
        self.members, self._features, self._ranker, self._calibration = members, features, ranker, calibration

    def decide(self, parsers: Mapping[str, Parser], task: Task, count: int) -> NBest:
        return self.ranked(task, self.members.pools(parsers, [task], count)[0])

    def ranked(
        self, task: Task, found: Pool, without: Collection[str] = (), first: Candidate | None = None
    ) -> NBest:
        """What only the parsers named in `without` propose is left out. A candidate may go `first`."""
        probs = np.ones(1)
        if len(found.candidates) > 1:
            probs = self._ranker.probabilities(_choices(self._features, task, found))
        marginals = self._calibration(_confidence(probs, found.counts, found.mean_support))
        probs = _minimum_risk_first(probs, found.counts, self.members.risk_weight)
        for number, each in enumerate(found.candidates):
            if first and each.phrases == first.phrases:
                found.candidates[number], probs[number] = first, probs.max() * _JUST_ABOVE
        names = [role.removeprefix(MIRRORED) for role in self.members.proposers]
        proposed_by = [
            tuple(dict.fromkeys(name for name in compress(names, row) if name not in without))
            for row in found.probs.tolist()
        ]
        kept = [number for number in np.argsort(-probs, kind="stable").tolist() if proposed_by[number]]
        ranked = [
            found.candidates[number]._replace(probability=share, parsers=proposed_by[number])
            for number, share in zip(kept, (probs[kept] / probs[kept].sum()).tolist(), strict=True)
        ]
        return NBest(ranked, dict(zip(found.phrases, marginals.tolist(), strict=True)))

    def pack(self) -> dict[str, Any]:
        return {
            "seats": dict(zip(_MEMBER_KEYS, self.members, strict=True)),
            "templates": self._features and self._features.texts,
            "ranker": self._ranker.pack(),
            "calibration": self._calibration._asdict(),
        }

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> Ensemble:
        texts = data["templates"]
        features = RerankerFeatures(texts[0], texts[1], Heads(scheme)) if texts else None
        return Ensemble(
            Members(*(data["seats"][key] for key in _MEMBER_KEYS if key in data["seats"])),
            features,
            Ranker.unpack(data["ranker"]),
            Calibration(**data["calibration"]),
        )


def train_ensemble(
    members: Members, lists: Sequence[RerankerExample], features: RerankerFeatures | None, seed: int
) -> Ensemble:
    """The calibration is fitted on each half of the lists as ranked by a model of the other half."""

    def ranker(some: Sequence[RerankerExample]) -> Ranker:
        useful = [each for each in some if len(each.errors) > 1]
        wanted = [np.exp(-_SHARPNESS * (each.errors - each.errors.min())) for each in useful]
        defaults = default_weights(len(members.proposers), len(members.scorers), len(members.networks))
        return train_ranker(
            [each.choices for each in useful], [each / each.sum() for each in wanted], defaults, seed
        )

    marginals: list[float] = []
    right: list[float] = []
    halves = lists[: len(lists) // 2], lists[len(lists) // 2 :]
    for half, others in (halves, halves[::-1]):
        model = ranker(half)
        for each in others:
            probs = model.probabilities(each.choices)
            proposed = each.counts[_minimum_risk_first(probs, each.counts, members.risk_weight).argmax()] > 0
            marginals += _confidence(probs, each.counts, each.support)[proposed].tolist()
            right += each.right[proposed].tolist()
    return Ensemble(members, features, ranker(lists), calibrate(marginals, right))
