"""The default partial parser: structural tags of any depth, chosen one move at a time.

The moves between two words (close a phrase, put it into an open or a new one, and so on) spell out the
relation between them and the categories on the way, so together they are the second word's structural
tag. The paper's seven relations are the shortest such runs. Each move is conditioned on the words, on
those ahead, on the structure so far, and on the punctuation and words around the selection.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from parsers.decoding.task import Example, Reading, Task
from parsers.models.maxent.building.builder import Builder
from parsers.models.maxent.building.oracle import BuilderConfig, adapted_builder, train_builder
from parsers.models.maxent.building.search import Limits
from parsers.progress import Progress
from parsers.trees.scheme import Scheme

_LIMITS = Limits(width=12, complete=4, mass=0.9999, margin=9.0)


class StepwiseParser:
    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self.categories = builder.categories

    def search(self, task: Task, count: int, wide: bool) -> list[Reading]:
        limits = _LIMITS.widened() if wide else _LIMITS
        no_chunks = self._builder.symbols.begins(len(task))
        return self._builder.search(task, task.best_version, no_chunks, np.zeros(1), limits.for_count(count))

    def adapted(self, examples: Sequence[Example], scheme: Scheme) -> StepwiseParser:
        return StepwiseParser(adapted_builder(self._builder, examples, scheme))

    def pack(self) -> dict[str, Any]:
        return self._builder.pack()

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> StepwiseParser:
        return StepwiseParser(Builder.unpack(data, scheme))


def train_stepwise(
    examples: Sequence[Example], scheme: Scheme, progress: Progress, configs: BuilderConfig
) -> StepwiseParser:
    return StepwiseParser(train_builder(examples, scheme, configs, False, progress))
