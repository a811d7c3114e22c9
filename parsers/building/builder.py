"""The two models and their search, as one object."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from parsers.building.forest import LAYOUT, START_TOP, read_spans
from parsers.building.inventory import Chunking, Inventory
from parsers.building.rules import LONGEST_UNARY_CHAIN
from parsers.building.search import Limits, Search, derive, new_agenda, results, rows_needed
from parsers.kernels import Doubles
from parsers.maxent.classifier import Classifier
from parsers.search.task import Reading, Task
from parsers.trees.constituent import Span
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme


class Builder:
    def __init__(self, build: Classifier, check: Classifier, inventory: Inventory, chunked: bool) -> None:
        self.build, self.check, self._inventory, self.chunked = build, check, inventory, chunked
        self.categories: Sequence[str] = build.outcomes[START_TOP + 1 :]

    def search(
        self,
        task: Task,
        tags: Sequence[Sequence[str]],
        chunkings: Sequence[Chunking],
        priors: Doubles,
        limits: Limits,
    ) -> list[Reading]:
        """The best derivations from any version of the input: tags, chunks and their log probability."""
        forest, given = self._inventory.prepare(
            task, tags, chunkings, rows_needed(limits, len(tags), len(task))
        )
        agenda = new_agenda(limits, len(tags), len(self.build.outcomes))
        search = Search(forest, self._inventory.rules(task, self.chunked), agenda, limits)
        hashes = ((given.tags.astype(np.int64) << 16) + given.begins) * np.arange(1, len(task) + 1)
        ahead = np.ascontiguousarray((hashes**3)[:, ::-1].cumsum(axis=1)[:, ::-1])
        count = derive(search, self.build.scorer, self.check.scorer, given, priors, ahead)

        most = 2 * len(task) * (LONGEST_UNARY_CHAIN + 1) + len(task.required)
        pending, rows = np.empty(most, np.int32), np.empty((most, 3), np.int32)
        labels, readings = self._inventory.labels, []
        for score, top, version in results(agenda, count):
            found = rows[: read_spans(forest.table, top, pending, rows)][::-1].tolist()
            spans = [Span(labels[symbol], start, end) for symbol, start, end in found]
            readings.append(Reading(score, spans, tags[version]))
        return readings

    def pack(self) -> dict[str, Any]:
        return {
            "build": self.build.pack(),
            "check": self.check.pack(),
            "labels": self._inventory.labels[:-1],
            "chunked": self.chunked,
        }

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> Builder:
        build, check = (Classifier.unpack(data[name], LAYOUT) for name in ("build", "check"))
        return Builder(
            build, check, Inventory(build.outcomes, data["labels"], Heads(scheme)), data["chunked"]
        )
