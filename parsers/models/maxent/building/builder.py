"""The two models and their search, as one object."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from parsers.compiled.kernels import Doubles, Ints
from parsers.decoding.task import Reading, Task
from parsers.loglinear.classifier import Classifier
from parsers.models.maxent.building.forest import LAYOUT, START_TOP, read_spans
from parsers.models.maxent.building.rules import LONGEST_UNARY_CHAIN
from parsers.models.maxent.building.search import Limits, Search, derive, new_agenda, results, rows_needed
from parsers.models.maxent.building.symbols import SymbolTable
from parsers.trees.constituent import new_span
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme


class Derivation(NamedTuple):
    """A reading in numbers."""

    score: float
    spans: Ints  # [phrase, 3]: symbol, start and end; outer ones first
    tags: Ints  # [token]


class Builder:
    def __init__(self, build: Classifier, check: Classifier, symbols: SymbolTable, chunked: bool) -> None:
        self.build, self.check, self.symbols, self.chunked = build, check, symbols, chunked
        self.categories: Sequence[str] = build.outcomes[START_TOP + 1 :]

    def search(self, task: Task, tags: Ints, begins: Ints, priors: Doubles, limits: Limits) -> list[Reading]:
        """The best derivations from any version of the input: its tags, chunks and log probability."""
        return self.readings(task, self.derivations(task, tags, begins, priors, limits))

    def derivations(
        self, task: Task, tags: Ints, begins: Ints, priors: Doubles, limits: Limits
    ) -> list[Derivation]:
        forest, given = self.symbols.prepare(task, tags, begins, rows_needed(limits, len(tags), len(task)))
        agenda = new_agenda(limits, len(tags), len(task), len(self.build.outcomes))
        search = Search(forest, self.symbols.rules(task, self.chunked), agenda, limits)
        found = results(agenda, derive(search, self.build.scorer, self.check.scorer, given, priors))
        most = 2 * len(task) * (LONGEST_UNARY_CHAIN + 1) + len(task.required)
        pending, rows = np.empty(most, np.int32), np.empty((most, 3), np.int32)
        return [
            Derivation(score, rows[: read_spans(forest.table, top, pending, rows)].copy(), tags[version])
            for score, top, version in found
        ]

    def readings(self, task: Task, derivations: Iterable[Derivation]) -> list[Reading]:
        labels, names = self.symbols.labels, task.sentence.taggings.names
        return [
            Reading(
                score,
                [new_span((labels[symbol], start, end)) for symbol, start, end in reversed(spans.tolist())],
                [names[tag] for tag in tags.tolist()],
            )
            for score, spans, tags in derivations
        ]

    def pack(self) -> dict[str, Any]:
        return {
            "build": self.build.pack(),
            "check": self.check.pack(),
            "labels": self.symbols.labels[:-1],
            "chunked": self.chunked,
        }

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> Builder:
        build, check = (Classifier.unpack(data[name], LAYOUT) for name in ("build", "check"))
        return Builder(
            build, check, SymbolTable(build.outcomes, data["labels"], Heads(scheme)), data["chunked"]
        )
