"""From events to a classifier: collect the features, cut off the rare, estimate, prune."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from parsers.kernels import Ints, Keys, Longs, kernel
from parsers.maxent.classifier import Classifier, Outcomes
from parsers.maxent.estimators import AdaGrad, Estimator, Sample
from parsers.maxent.templates import Layout, compile_templates, contexts_of, feature_key, template_list
from parsers.maxent.weights import UNIT, WeightIndex, Weights, first_entry, index_weights
from parsers.progress import Progress


@dataclass(frozen=True)
class Design:
    """How one classifier is made."""

    templates: str
    estimator: Estimator = field(default_factory=AdaGrad)
    cutoff: int = 1  # a feature and an outcome must be seen together this often
    smallest: float = UNIT  # weights closer to zero are dropped


class Events:
    """Decisions with their right outcomes, gathered for one classifier."""

    def __init__(self, layout: Layout, design: Design, outcomes: Iterable[str] = ()) -> None:
        """`outcomes` fixes the numbers of the first outcomes; others are numbered as they come."""
        self._layout, self._design = layout, design
        self._texts = template_list(design.templates)
        self._templates = compile_templates(self._texts, layout)
        self._numbers = {name: number for number, name in enumerate(outcomes)}
        self._contexts = [np.zeros((0, len(self._templates.terms)), np.int32)]
        self._outcomes: list[int] = []

    def add(self, table: Ints, places: Ints, outcomes: Iterable[str]) -> None:
        """Add an event for each row of `places`."""
        self._contexts.append(contexts_of(self._templates, table, places))
        self._outcomes += (self._numbers.setdefault(name, len(self._numbers)) for name in outcomes)

    def train(self, progress: Progress) -> Classifier:
        """Use up the events."""
        outcomes = Outcomes(list(self._numbers) or [""], self._texts)
        right = np.array(self._outcomes, np.int32)
        keys = np.empty((len(right), len(self._texts)), np.uint32)
        _name_features(self._templates.members, np.concatenate(self._contexts), keys)
        self._contexts = []

        pairs, counts = _count_pairs(keys, right, outcomes, self._design.cutoff)
        blank = Weights(
            (pairs >> 16).astype(np.uint32),
            (pairs & 0xFFFF).astype(np.int32),
            np.zeros(len(pairs), np.float32),
        )
        index = index_weights(blank)
        features = keys.view(np.int32)  # in place: this is the largest array of all
        _look_up(index, keys, features)

        sample = Sample(features, right, index.entries, counts, outcomes.columns)
        values = self._design.estimator.fit(sample, progress)
        kept = np.abs(values) >= self._design.smallest
        weights = Weights(blank.keys[kept], blank.columns[kept], values[kept])
        return Classifier(self._layout, self._texts, outcomes.names, weights)


def _count_pairs(keys: Keys, right: Ints, outcomes: Outcomes, cutoff: int) -> tuple[Longs, Ints]:
    """The distinct pairs of feature and column, as key << 16 | column, and how often each occurs."""
    pairs = keys.astype(np.int64)
    pairs <<= 16
    pairs |= outcomes.columns[outcomes.part_of_template].T.astype(np.int16)[right]
    pairs = pairs.ravel()
    pairs.sort()
    firsts = np.flatnonzero(np.concatenate(([True], pairs[1:] != pairs[:-1], [True]))[: len(pairs) + 1])
    counts = np.diff(firsts).astype(np.int32)
    return pairs[firsts[:-1][counts >= cutoff]], counts[counts >= cutoff]


@kernel
def _name_features(members: Ints, contexts: Ints, keys: Keys) -> None:
    for event in range(len(keys)):
        for template in range(len(members)):
            keys[event, template] = feature_key(members, template, contexts[event])


@kernel
def _look_up(index: WeightIndex, keys: Keys, features: Ints) -> None:
    for event in range(len(keys)):
        for template in range(keys.shape[1]):
            features[event, template] = first_entry(index, keys[event, template])
