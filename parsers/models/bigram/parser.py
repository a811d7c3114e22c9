"""The bigram parser behind the common interface."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from typing import Any

import numpy as np

from parsers.compiled.kernels import IMPOSSIBLE, NONE
from parsers.decoding.chart.packed import new_packed, readings
from parsers.decoding.columns import column
from parsers.decoding.heap import new_heap
from parsers.decoding.marks import COMMA, marks_between
from parsers.decoding.task import Example, Reading, Task
from parsers.loglinear.weights import WeightIndex, pack_index, unpack_index, weights_of
from parsers.models.bigram.counting import count_treebank
from parsers.models.bigram.estimates import Estimator, count_pairs, new_estimator
from parsers.models.bigram.grammar import BASE, CONTINUE, BigramConfig, Grammar
from parsers.models.bigram.items import (
    CANDIDATE_FIELDS,
    ITEM_FIELDS,
    TAGS_PER_WORD,
    Chart,
    Search,
    Words,
    edges_needed,
)
from parsers.models.bigram.search import fill_chart
from parsers.progress import Progress
from parsers.trees.scheme import Scheme

_STORED = {"smoothing": "doubt", "distance_smoothing": "relaxation"}  # their names in model files
_CANDIDATES = 1 << 14
_LONG = 60  # words; beyond this the beam narrows, since time grows with the cube of the length


class BigramParser:
    def __init__(
        self, data: dict[str, Any], counts: WeightIndex, settings: BigramConfig, scheme: Scheme
    ) -> None:
        self._data, self._counts, self._settings = data, counts, settings
        self._grammar = Grammar(data, scheme)
        self._tags = {tag: self._grammar.symbols[tag] for tag in data["tags"]}
        self._local = threading.local()
        self.categories = self._grammar.chains.categories

    def search(self, task: Task, count: int, wide: bool) -> list[Reading]:
        settings = self._settings
        if wide:  # the paper's remedy: lower the threshold, and parse again
            settings = settings._replace(
                beam=2 * settings.beam,
                width=2 * settings.width,
                threshold=10 * settings.threshold,
                comma_rule=max(settings.comma_rule, -settings.beam),
            )
        if len(task) > _LONG:
            settings = settings._replace(width=max(settings.width * _LONG // len(task), 2 * TAGS_PER_WORD))
        edges = edges_needed(settings, len(task))
        chart = Chart(
            new_packed(edges, edges, ITEM_FIELDS),
            lists=np.zeros((len(task) + 1, len(task) + 1, 2, 2), np.int32),
            candidates=np.empty((_CANDIDATES, CANDIDATE_FIELDS), np.int32),
            weights=np.empty(_CANDIDATES),
            heap=new_heap(_CANDIDATES),
            beam=np.array([settings.beam]),
            floor=np.array([IMPOSSIBLE]),
            used=np.zeros(1, np.int64),
        )
        grammar = self._grammar
        words, cells = self._words(task), grammar.chains.cells(task)
        root = fill_chart(Search(chart, words, cells, grammar.tables, self._estimator, settings))
        if root == NONE and (not wide or task.required):
            return []
        return readings(chart.packed, root, task, grammar.chains, grammar.labels, count)

    @property
    def _estimator(self) -> Estimator:
        if not hasattr(self._local, "estimator"):
            self._local.estimator = new_estimator(
                self._counts, self._settings.smoothing, self._settings.distance_smoothing
            )
        estimator: Estimator = self._local.estimator
        return estimator

    def _words(self, task: Task) -> Words:
        tags, scores = task.tag_choices(self._tags, TAGS_PER_WORD)
        built = np.full((len(task), 3), NONE, np.int32)
        symbols = self._grammar.symbols
        for phrase in task.built:
            label = self._grammar.chains.stand_in(phrase, task.sentence.scheme.noun_phrases)
            symbol = symbols.get(BASE + label if phrase.flat else label, symbols.get(label, 0))
            built[phrase.start] = phrase.end, symbol, phrase.head
        marks = marks_between(task)
        return Words(
            atoms=task.sentence.rows[task.positions, column("word")],
            tags=tags.ravel(),
            tag_scores=scores.ravel(),
            gaps=np.zeros((tags.size, TAGS_PER_WORD, CONTINUE + 1)),
            marks=marks,
            commas=np.cumsum(marks == COMMA, dtype=np.int32),
            built=built,
        )

    def adapted(self, examples: Sequence[Example], scheme: Scheme) -> BigramParser:
        grammar, pairs = count_treebank(examples, scheme, Progress(), self._data)
        counts = count_pairs(pairs, 1, weights_of(self._counts))
        return BigramParser(grammar, counts, self._settings, scheme)

    def pack(self) -> dict[str, Any]:
        return {
            "grammar": self._data,
            "counts": pack_index(self._counts),
            "settings": {_STORED.get(name, name): value for name, value in self._settings._asdict().items()},
        }

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> BigramParser:
        counts = unpack_index(data["counts"])
        settings = BigramConfig(*(data["settings"][_STORED.get(name, name)] for name in BigramConfig._fields))
        return BigramParser(data["grammar"], counts, settings, scheme)


def train_bigram(
    examples: Sequence[Example], scheme: Scheme, progress: Progress, settings: BigramConfig
) -> BigramParser:
    grammar, pairs = count_treebank(examples, scheme, progress.part(0, 0.7), {})
    counts = count_pairs(pairs, settings.fewest)
    progress.finish()
    return BigramParser(grammar, counts, settings, scheme)
