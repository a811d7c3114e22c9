"""From events to a classifier: collect the features, cut off the rare, estimate, prune."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from parsers.kernels import Ints, Keys, kernel
from parsers.maxent.classifier import Classifier, Outcomes
from parsers.maxent.estimators import AdaGrad, Estimator, Sample
from parsers.maxent.templates import (
    Layout,
    Templates,
    compile_templates,
    contexts_of,
    feature_key,
    template_list,
)
from parsers.maxent.weights import (
    UNIT,
    WeightIndex,
    Weights,
    first_entry,
    index_weights,
    pair_names,
    selected,
    summed,
    together,
)
from parsers.progress import Progress

_TEMPLATES_AT_ONCE = 16  # bounds the memory of counting


@dataclass(frozen=True)
class Design:
    """How one classifier is made."""

    templates: str
    estimator: Estimator = field(default_factory=AdaGrad)
    cutoff: int = 1  # a feature and an outcome must be seen together this often
    smallest: float = UNIT  # weights closer to zero are dropped
    base: Classifier | None = None  # the model to go on training

    def outcomes(self, *found: Iterable[str]) -> list[str]:
        """Those of the base, whose numbers must stay, and then the new ones."""
        return list(dict.fromkeys(chain(self.base.outcomes if self.base else (), *found)))


def continuing(base: Classifier) -> Design:
    """The design that adapts a model to a few further events."""
    return Design(
        "\n".join(base.template_texts),
        AdaGrad(epochs=6, rate=0.1, dropout=0.25),
        smallest=2 * UNIT,
        base=base,
    )


class Events:
    """Decisions with their right outcomes, gathered for one classifier."""

    def __init__(self, layout: Layout, design: Design, outcomes: Iterable[str] = ()) -> None:
        """`outcomes` fixes the numbers of the first outcomes; others are numbered as they come."""
        self._layout, self._design = layout, design
        self._texts = template_list(design.templates)
        self._templates = compile_templates(self._texts, layout)
        self._numbers = {name: number for number, name in enumerate(design.outcomes(outcomes))}
        self._contexts: list[Ints] = []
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
        done = len(keys)
        while self._contexts:
            contexts = self._contexts.pop()
            done -= len(contexts)
            _name_features(self._templates.members, contexts, keys[done : done + len(contexts)])

        seen = _count_pairs(keys, right, outcomes)
        seen = selected(seen, seen.values >= self._design.cutoff)
        # Of the base's weights, only those of features that occur in the events can change.
        old = self._design.base.weights if self._design.base else selected(seen, seen.values < 0)
        touched = np.searchsorted(seen.keys, old.keys, "right") > np.searchsorted(seen.keys, old.keys)
        start = together(seen._replace(values=np.zeros_like(seen.values)), selected(old, touched))
        counts = np.zeros(len(start.keys), np.int32)
        counts[np.searchsorted(pair_names(start), pair_names(seen))] = seen.values

        index = index_weights(start)
        features = keys.view(np.int32)  # in place: this is the largest array of all
        _look_up(index, keys, features)
        sample = Sample(features, right, index.entries, counts, outcomes.columns, start.values)
        learnt = start._replace(values=self._design.estimator.fit(sample, progress))
        learnt = selected(learnt, np.abs(learnt.values) >= self._design.smallest)
        return Classifier(
            self._layout, self._texts, outcomes.names, together(learnt, selected(old, ~touched))
        )


def feature_keys(templates: Templates, contexts: Ints) -> Keys:
    """[event, template]"""
    keys = np.empty((len(contexts), len(templates.members)), np.uint32)
    _name_features(templates.members, contexts, keys)
    return keys


def _count_pairs(keys: Keys, right: Ints, outcomes: Outcomes) -> Weights:
    """The distinct pairs of feature and column; their values are how often each occurs."""
    found = []
    for first in range(0, keys.shape[1], _TEMPLATES_AT_ONCE):
        some = slice(first, first + _TEMPLATES_AT_ONCE)
        columns = outcomes.columns[outcomes.part_of_template[some]].T[right]
        found.append(np.unique(keys[:, some].astype(np.int64) << 16 | columns, return_counts=True))
    return summed(*map(np.concatenate, zip(*found, strict=True)))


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
