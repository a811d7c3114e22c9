"""The three passes in one search: the K best tag sequences feed CHUNK, whose K best feed BUILD and CHECK."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from parsers.compiled.kernels import Doubles, Ints
from parsers.decoding.beam import Beam, Lattice, best_sequences
from parsers.decoding.task import ANY, Example, Reading, Task
from parsers.loglinear.classifier import Classifier
from parsers.loglinear.training import ClassifierConfig, continuing
from parsers.models.maxent.building.builder import Builder, Derivation
from parsers.models.maxent.building.oracle import BuilderConfig, adapted_builder, train_builder
from parsers.models.maxent.building.search import Limits
from parsers.models.maxent.chunking import LAYOUT, Chunker, train_chunker
from parsers.progress import Progress
from parsers.trees.scheme import Scheme

_CORRECTED = Limits(width=64, complete=10, mass=0.99999, margin=14.0)
"""An annotator corrects what the model found unlikely, so the right parse lies far down in the usual beam."""


class SearchLimits(NamedTuple):
    quick: Limits  # for the best parse alone
    thorough: Limits  # when unlikely parses are wanted too


@dataclass(frozen=True)
class MaxentConfig:
    chunk: ClassifierConfig
    building: BuilderConfig
    limits: SearchLimits


class _Chunked(NamedTuple):
    """The versions of the third pass's input."""

    tags: Ints  # [version, token]
    begins: Ints  # [version, token]
    priors: Doubles  # [version]


def _is_corrected(task: Task) -> bool:
    return bool(task.forbidden) or any(span.label != ANY for span in task.required)


class MaxentParser:
    def __init__(self, chunker: Chunker, builder: Builder, limits: SearchLimits) -> None:
        self._chunker, self._builder, self._limits = chunker, builder, limits
        self.categories = builder.categories
        self._begins = chunker.tags.begins(builder.symbols)

    def search(self, task: Task, count: int, wide: bool) -> list[Reading]:
        return self.search_all([task], count, wide)[0]

    def search_all(self, tasks: Sequence[Task], count: int, wide: bool) -> list[list[Reading]]:
        """Each pass runs over all tasks in turn, so that its model stays in the processor's cache."""
        usual = self._limits.thorough if count > 1 else self._limits.quick
        chosen = [_CORRECTED if _is_corrected(task) else usual for task in tasks]
        fitted = {each: (each.widened() if wide else each).for_count(count) for each in set(chosen)}
        limits = [fitted[each] for each in chosen]
        tagged = [task.versions(own.margin) for task, own in zip(tasks, limits, strict=True)]
        lattices = [self._chunker.lattice(task, *own) for task, own in zip(tasks, tagged, strict=True)]
        chunked = list(map(self._chunk, lattices, (tags for tags, _ in tagged), limits))
        derived = list(map(self._build, tasks, chunked, limits))
        return list(map(self._builder.readings, tasks, derived))

    def _chunk(self, lattice: Lattice, tags: Ints, limits: Limits) -> _Chunked:
        beam = Beam(limits.width // 2, limits.margin, limits.width)
        outcomes, versions, scores = best_sequences(self._chunker.model, lattice, beam)
        return _Chunked(tags.take(versions, axis=0), self._begins.take(outcomes), scores)

    def _build(self, task: Task, chunked: _Chunked, limits: Limits) -> list[Derivation]:
        return self._builder.derivations(task, *chunked, limits) if len(chunked.priors) else []

    def adapted(self, examples: Sequence[Example], scheme: Scheme) -> MaxentParser:
        chunker = train_chunker(examples, continuing(self._chunker.model), Progress())
        return MaxentParser(chunker, adapted_builder(self._builder, examples, scheme), self._limits)

    def pack(self) -> dict[str, Any]:
        return {"chunk": self._chunker.model.pack(), "builder": self._builder.pack(), "limits": self._limits}

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> MaxentParser:
        chunker = Chunker(Classifier.unpack(data["chunk"], LAYOUT))
        limits = SearchLimits(*(Limits(*each) for each in data["limits"]))
        return MaxentParser(chunker, Builder.unpack(data["builder"], scheme), limits)


def train_maxent(
    examples: Sequence[Example], scheme: Scheme, progress: Progress, settings: MaxentConfig
) -> MaxentParser:
    chunker = train_chunker(examples, settings.chunk, progress.part(0, 0.3))
    builder = train_builder(examples, scheme, settings.building, True, progress.part(0.3, 1))
    return MaxentParser(chunker, builder, settings.limits)
