"""From events to a classifier: collect the features, cut off the rare, estimate, prune."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain, compress, count

import numpy as np

from parsers.kernels import NONE, Flags, Ints, Keys, kernel
from parsers.maxent.classifier import Classifier, Outcomes
from parsers.maxent.counting import count_pairs
from parsers.maxent.estimators import AdaGrad, Estimator, Sample
from parsers.maxent.templates import (
    NO_KEY,
    Layout,
    Templates,
    compile_templates,
    contexts_of,
    name_features,
    template_list,
)
from parsers.maxent.weights import (
    UNIT,
    WeightIndex,
    as_differences,
    first_entry,
    index_weights,
    pair_names,
    prefetch_slot,
    selected,
    together,
)
from parsers.progress import Progress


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
        smallest=UNIT,
        base=base,
    )


class Events:
    """Decisions with their right outcomes, gathered for one classifier."""

    def __init__(self, layout: Layout, design: Design, outcomes: Iterable[str] = ()) -> None:
        """`outcomes` fixes the numbers of the first outcomes; others are numbered as they come."""
        self._layout, self._design = layout, design
        self._texts = template_list(design.templates)
        self._templates = compile_templates(self._texts, layout)
        self._first_outcomes = design.outcomes(outcomes)
        self._contexts: list[Ints] = []
        self._outcomes: list[str] = []
        self._right = self.guesses = np.zeros(0, np.int32)
        """After training: what AdaGrad expected of each event before learning from it, or NONE."""

    @property
    def misjudged(self) -> Flags:
        return np.asarray((self.guesses != self._right) & (self.guesses != NONE))

    def add(self, table: Ints, places: Ints, outcomes: Iterable[str]) -> None:
        """Add an event for each row of `places`."""
        self._contexts.append(contexts_of(self._templates, table, places))
        self._outcomes += outcomes

    def take(self, others: Events, chosen: Flags) -> None:
        """Add some of other events, which have the same templates and are used up."""
        start = 0
        for contexts in others._contexts:
            self._contexts.append(contexts[chosen[start : start + len(contexts)]])
            start += len(contexts)
        self._outcomes += compress(others._outcomes, chosen.tolist())
        others._contexts.clear()

    def train(self, progress: Progress) -> Classifier:
        """Use up the events."""
        numbers = dict(zip(dict.fromkeys(self._first_outcomes + self._outcomes), count(), strict=False))
        outcomes = Outcomes(list(numbers) or [""], self._texts)
        right = np.array(list(map(numbers.__getitem__, self._outcomes)), np.int32)
        self._right, self.guesses = right, np.full_like(right, NONE)
        keys = np.empty((len(right), len(self._texts)), np.uint32)
        done = len(keys)
        while self._contexts:
            contexts = self._contexts.pop()
            done -= len(contexts)
            _name_features(self._templates, contexts, keys[done : done + len(contexts)])

        seen = count_pairs(keys, right, outcomes)
        seen = start = selected(seen, seen.values >= self._design.cutoff)
        counts, values, kept = seen.values, np.zeros_like(seen.values), []
        if self._design.base:  # of its weights, only those of features that occur in the events can change
            old = self._design.base.weights
            touched = np.append(seen.keys, NO_KEY)[np.searchsorted(seen.keys, old.keys)] == old.keys
            start = together(seen._replace(values=values), selected(old, touched))
            counts, values, kept = np.zeros_like(start.values), start.values, [selected(old, ~touched)]
            counts[np.searchsorted(pair_names(start), pair_names(seen))] = seen.values

        index = index_weights(start)
        features = keys.view(np.int32)  # in place: this is the largest array of all
        _look_up(index, keys, features)
        sample = Sample(features, right, index.entries, counts, outcomes.columns, values, self.guesses)
        learnt = start._replace(values=self._design.estimator.fit(sample, progress))
        if outcomes.columns.tolist() == [[0, 1]]:
            learnt = as_differences(learnt)
        learnt = selected(learnt, np.abs(learnt.values) >= self._design.smallest)
        return Classifier(self._layout, self._texts, outcomes.names, index_weights(together(learnt, *kept)))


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
