"""From events to a classifier: collect the features, cut off the rare, estimate, prune."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain, compress, count

import numpy as np

from parsers.compiled.kernels import NONE, Flags, Ints, Keys, kernel
from parsers.loglinear.classifier import Classifier, Outcomes
from parsers.loglinear.counting import count_pairs
from parsers.loglinear.estimators import AdaGrad, Estimator, TrainingSet
from parsers.loglinear.templates import (
    NO_KEY,
    Layout,
    Templates,
    compile_templates,
    contexts_of,
    name_features,
    template_list,
)
from parsers.loglinear.weights import (
    UNIT,
    WeightIndex,
    Weights,
    as_differences,
    first_entry,
    index_weights,
    pair_names,
    prefetch_slot,
    selected,
    together,
)
from parsers.progress import Progress

_GROWTH = 1.125


@dataclass(frozen=True)
class ClassifierConfig:
    """How one classifier is made."""

    templates: str
    estimator: Estimator = field(default_factory=AdaGrad)
    cutoff: int = 1  # a feature and an outcome must be seen together this often
    min_weight: float = UNIT  # weights closer to zero are dropped
    base: Classifier | None = None  # the model to go on training

    def outcomes(self, *found: Iterable[str]) -> list[str]:
        """Those of the base, whose numbers must stay, and then the new ones."""
        return list(dict.fromkeys(chain(self.base.outcomes if self.base else (), *found)))


def continuing(base: Classifier) -> ClassifierConfig:
    """The configuration that adapts a model to a few further events."""
    return ClassifierConfig("\n".join(base.template_texts), AdaGrad(epochs=6), base=base)


class Events:
    """Decisions with their right outcomes, gathered for one classifier."""

    def __init__(self, layout: Layout, config: ClassifierConfig, outcomes: Iterable[str] = ()) -> None:
        """`outcomes` fixes the numbers of the first outcomes; others are numbered as they come."""
        self._layout, self._config = layout, config
        self._texts = template_list(config.templates)
        self._templates = compile_templates(self._texts, layout)
        self._first_outcomes = config.outcomes(outcomes)
        self._keys = np.empty((0, len(self._texts)), np.uint32)  # [event, template], and room for more
        self._outcomes: list[str] = []
        self._right = self.guesses = np.zeros(0, np.int32)
        """After training: what AdaGrad predicted for each event before learning from it, or NONE."""

    @property
    def mispredicted(self) -> Flags:
        return np.asarray((self.guesses != self._right) & (self.guesses != NONE))

    def add(self, table: Ints, places: Ints, outcomes: Iterable[str]) -> None:
        """Add an event for each row of `places`."""
        contexts = contexts_of(self._templates, table, places)
        _name_features(self._templates, contexts, self._room_for(len(contexts)))
        self._outcomes += outcomes

    def take(self, others: Events, chosen: Flags) -> None:
        """Add some of other events, which have the same templates and are used up."""
        keys = others._hand_over()[chosen]
        self._room_for(len(keys))[:] = keys
        self._outcomes += compress(others._outcomes, chosen.tolist())

    def _room_for(self, events: int) -> Keys:
        """The keys are the largest array of all. It grows in place, so no view of it may be kept."""
        start, end = len(self._outcomes), len(self._outcomes) + events
        if end > len(self._keys):
            self._keys.resize((int(end * _GROWTH), len(self._texts)), refcheck=False)
        return self._keys[start:end]

    def _hand_over(self) -> Keys:
        keys, self._keys = self._keys, self._keys[:0].copy()
        keys.resize((len(self._outcomes), len(self._texts)), refcheck=False)
        return keys

    def train(self, progress: Progress) -> Classifier:
        """Use up the events."""
        numbers = dict(zip(dict.fromkeys(self._first_outcomes + self._outcomes), count(), strict=False))
        outcomes = Outcomes(list(numbers) or [""], self._texts)
        self._right = np.array(list(map(numbers.__getitem__, self._outcomes)), np.int32)
        self.guesses = np.full_like(self._right, NONE)
        learnt, kept = self._estimate(outcomes, progress)
        if outcomes.columns.tolist() == [[0, 1]]:
            learnt = as_differences(learnt)
        learnt = selected(learnt, np.abs(learnt.values) >= self._config.min_weight)
        return Classifier(self._layout, self._texts, outcomes.names, index_weights(together(learnt, *kept)))

    def _estimate(self, outcomes: Outcomes, progress: Progress) -> tuple[Weights, list[Weights]]:
        """The weights of the features in the events, and the other weights of the base if there is one."""
        keys, right = self._hand_over(), self._right
        seen = count_pairs(keys, right, outcomes)
        seen = start = selected(seen, seen.values >= self._config.cutoff)
        counts, values, kept = seen.values, np.zeros_like(seen.values), []
        if self._config.base:  # of its weights, only those of features that occur in the events can change
            old = self._config.base.weights
            touched = np.append(seen.keys, NO_KEY)[np.searchsorted(seen.keys, old.keys)] == old.keys
            start = together(seen._replace(values=values), selected(old, touched))
            counts, values, kept = np.zeros_like(start.values), start.values, [selected(old, ~touched)]
            counts[np.searchsorted(pair_names(start), pair_names(seen))] = seen.values

        features, entries = _as_features(keys, start)
        data = TrainingSet(features, right, entries, counts, outcomes.columns, values, self.guesses)
        return start._replace(values=self._config.estimator.fit(data, progress)), kept


def _as_features(keys: Keys, weights: Weights) -> tuple[Ints, Ints]:
    """Turn the keys into `TrainingSet.features`, in place. With them come `TrainingSet.entries`."""
    index, features = index_weights(weights), keys.view(np.int32)
    _look_up(index, keys, features)
    return features, index.entries


def feature_keys(templates: Templates, contexts: Ints) -> Keys:
    """[event, template]"""
    keys = np.empty((len(contexts), len(templates.ends)), np.uint32)
    _name_features(templates, contexts, keys)
    return keys


@kernel
def _name_features(templates: Templates, contexts: Ints, keys: Keys) -> None:
    for event in range(len(keys)):
        name_features(templates, contexts[event], keys[event])


@kernel
def _look_up(index: WeightIndex, keys: Keys, features: Ints) -> None:
    for event in range(len(keys)):
        for template in range(keys.shape[1]):
            prefetch_slot(index, keys[min(event + 1, len(keys) - 1), template])
            features[event, template] = first_entry(index, keys[event, template])
