"""The paper's parser: a second-order Markov model over structural tags (sections 4.2 and 4.3)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from parsers.compiled.kernels import Ints
from parsers.decoding.beam import HISTORY, Beam, best_sequences, plain_lattice, with_history
from parsers.decoding.task import ANY, Example, Reading, Task
from parsers.loglinear.classifier import SEPARATOR, Classifier
from parsers.loglinear.templates import Layout, atom
from parsers.loglinear.training import ClassifierConfig, Events
from parsers.models.structural.tags import ELSE, OUTSIDE, StructuralTag, decode, encode
from parsers.progress import Progress
from parsers.trees.constituent import Span
from parsers.trees.scheme import Scheme

LAYOUT = Layout(HISTORY, ("t", "r", "c", "sibling"))

# Appendix A has 22 patterns over REL (r), TAG (t), CAT (c) and "r is 0" (sibling). In our scan its cells
# can be read, but not which row they stand in; this table is a reconstruction from those cells. After
# the arrow come the fields of the future that a pattern looks at: 0 is t, 1 is r, 2 is c.
PATTERNS = """
    last2.r last2.t last2.c        last.r last.t last.c
    last2.sibling last2.t last2.c  last.r last.t last.c
    last2.r last2.c                last.r last.c
    last2.t                        last.r last.t last.c
    last2.sibling last2.c          last.r last.t last.c
    last2.r last2.t                last.r last.t          -> 0 1
    last2.sibling last2.t          last.sibling last.t    -> 0 1
    last2.r last2.c                last.r last.c          -> 1 2
    last2.r                        last.r                 -> 1

    last.r last.t last.c | last.r last.t | last.r last.c | last.sibling last.t
    last.r last.t -> 0 1 | last.t -> 0 1 | last.r last.c -> 1 2 | last.c -> 1 2 | last.r -> 1

    always | always -> 0 1 | always -> 1 2 | always -> 1
"""

TRIGRAMS = """
    always | last.r last.t last.c | last2.r last2.t last2.c last.r last.t last.c
"""
"""For the baseline of section 4.3.1, with `Interpolation` as the estimator."""

_STATES = 128  # pairs of tags kept at each word: Viterbi's algorithm but for hopeless pairs
_MARGIN = 15.0


def _history_table(outcomes: Sequence[StructuralTag]) -> Ints:
    rows = [(*map(atom, outcome), outcome.relation == "0") for outcome in outcomes]
    return np.array([(-1,) * len(LAYOUT.attributes), *rows], np.int32)


class MarkovParser:
    """Its states cannot express constraints: it leaves required inner phrases to `solve`."""

    def __init__(self, model: Classifier, usual_parents: Mapping[str, str]) -> None:
        self._model, self._usual_parents = model, dict(usual_parents)
        self._outcomes = [StructuralTag(*name.split(SEPARATOR)) for name in model.outcomes]
        self._table = _history_table(self._outcomes)
        self._tags = np.array([outcome.tag for outcome in self._outcomes])
        self._begins = np.array([outcome.relation == ELSE for outcome in self._outcomes])
        self.categories: Sequence[str] = sorted({outcome.category for outcome in self._outcomes} - {OUTSIDE})

    def search(self, task: Task, count: int, wide: bool) -> list[Reading]:
        whole = Span(ANY, 0, len(task))
        if any(span != whole for span in task.required):
            return []
        # A phrase that is built already stands as its head word.
        units = {token: token for token in range(len(task))}
        for built in task.built:
            units = {start: head for start, head in units.items() if not built.start < start < built.end}
            units[built.start] = built.head
        tags, starts = task.tags, [*units, len(task)]
        allowed = self._tags == np.array([tags[head] for head in units.values()])[:, None]
        allowed[~allowed.any(axis=1)] = True
        if task.required:  # one phrase: only its first word begins a chunk, if its tag can do so at all
            fitting = allowed & (self._begins == (np.arange(len(units)) == 0)[:, None])
            allowed = np.where(fitting.any(axis=1, keepdims=True), fitting, allowed)
        places = np.zeros((len(units), len(HISTORY)), np.int32)
        found = best_sequences(
            self._model, plain_lattice(self._table, places, allowed), Beam(_STATES, _MARGIN, count)
        )

        readings = []
        for outcomes, score in zip(found.outcomes[: 2 * count].tolist(), found.scores.tolist(), strict=False):
            decoded = decode([self._outcomes[outcome] for outcome in outcomes], self._usual_parents)
            spans = [Span(label, starts[start], starts[end]) for label, start, end in decoded]
            if task.required and (not spans or spans[-1][1:] != whole[1:]):
                last = spans[-1].label if spans else self.categories[0]
                spans.append(whole._replace(label=self._usual_parents.get(last, last)))
            if not any(map(task.forbids, spans)):
                readings.append(Reading(score, spans, tags))
        return readings

    def adapted(self, examples: Sequence[Example], scheme: Scheme) -> MarkovParser:
        """The paper's model stays as it is: its set of structural tags is fixed."""
        return self

    def pack(self) -> dict[str, Any]:
        return {"model": self._model.pack(), "usual_parents": self._usual_parents}

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> MarkovParser:
        return MarkovParser(Classifier.unpack(data["model"], LAYOUT), data["usual_parents"])


def train_markov(
    examples: Sequence[Example], scheme: Scheme, progress: Progress, config: ClassifierConfig
) -> MarkovParser:
    encoded = [encode(top, task.tags) for task, top in examples]
    outcomes = sorted({tag for sequence in encoded for tag in sequence})
    numbers = {outcome: number for number, outcome in enumerate(outcomes)}
    table, events = _history_table(outcomes), Events(LAYOUT, config, map(SEPARATOR.join, outcomes))
    for sequence in encoded:
        places = np.zeros((len(sequence), len(HISTORY)), np.int32)
        right = np.array([numbers[tag] for tag in sequence], np.int32)
        events.add(table, with_history(places, right), map(SEPARATOR.join, sequence))
    pairs = Counter(
        (last.label, phrase.label)
        for _, top in examples
        for phrase in top.walk()
        if phrase is not top and not isinstance(last := phrase.children[-1], int)
    )
    return MarkovParser(events.train(progress), dict(pair for pair, _ in reversed(pairs.most_common())))
