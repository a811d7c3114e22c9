"""The second pass: CHUNK marks each word Start X, Join X or Other, and so finds the flat phrases."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

import numpy as np

from parsers.compiled.kernels import NONE, Doubles, Flags, Ints
from parsers.decoding.beam import (
    HISTORY,
    NOTHING_BANNED,
    Lattice,
    with_history,
)
from parsers.decoding.columns import COLUMNS, column
from parsers.decoding.task import ANY, MARGIN, Example, Task
from parsers.decoding.window import window
from parsers.loglinear.classifier import Classifier
from parsers.loglinear.templates import Layout
from parsers.loglinear.training import ClassifierConfig, Events
from parsers.models.maxent.building.forest import CONTINUED, SINGLE_WORD
from parsers.models.maxent.building.oracle import chunks_of
from parsers.models.maxent.building.symbols import SymbolTable
from parsers.progress import Progress
from parsers.trees.constituent import Span

_OFFSETS = {"w-2": -2, "w-1": -1, "w": 0, "w+1": 1, "w+2": 2, "w+3": 3}
LAYOUT = Layout((*HISTORY, *_OFFSETS), COLUMNS)
_OTHER = 0


class _ChunkTags:
    """Outcome 0 is Other; 1 + 2k starts category k, and 2 + 2k joins it."""

    def __init__(self, categories: Sequence[str]) -> None:
        self.categories = list(categories)
        self.names = ["Other", *(f"{verb} {label}" for label in categories for verb in ("Start", "Join"))]
        self.starts = {label: 1 + 2 * number for number, label in enumerate(categories)}
        self._history = np.zeros((1 + len(self.names), len(COLUMNS)), np.int32)
        self._history[:, column("label")] = range(len(self._history))
        self._offsets = np.array([0] * len(HISTORY) + list(_OFFSETS.values()), np.int32)

    def describe(self, task: Task, versions: Ints) -> tuple[Ints, Ints]:
        """The table, and the places [version, token, place]."""
        table = window(task, versions, above=len(self._history))
        table[: len(self._history)] = self._history
        rows = np.arange(len(self._history), len(table), dtype=np.int32).reshape(len(versions), -1)
        return table, rows[:, MARGIN:-MARGIN, None] + self._offsets

    def encode(self, chunks: Sequence[Span], length: int) -> list[int]:
        outcomes = [_OTHER] * length
        for label, start, end in chunks:
            outcomes[start:end] = [self.starts[label]] + [self.starts[label] + 1] * (end - start - 1)
        return outcomes

    def begins(self, symbols: SymbolTable) -> Ints:
        """[outcome]: what it is in `Input.begins`."""
        pairs = [(symbols.number(label), CONTINUED) for label in self.categories]
        return np.array([SINGLE_WORD, *chain(*pairs)], np.int32)


class Chunker:
    def __init__(self, model: Classifier) -> None:
        self.model = model
        self.tags = _ChunkTags([name.partition(" ")[2] for name in model.outcomes[1::2]])
        self._extends = np.full(len(model.outcomes), NONE, np.int32)
        self._extends[2::2] = range(1, len(model.outcomes), 2)

    def lattice(self, task: Task, versions: Ints, priors: Doubles) -> Lattice:
        """What `model` chooses chunk tags from: the task with any of these tag sequences."""
        table, places = self.tags.describe(task, versions)
        banned = [
            (outcome, start, end)
            for label, start, end in task.forbidden
            for category, outcome in self.tags.starts.items()
            if label in (ANY, category)
        ]
        runs = np.array(banned, np.int32) if banned else NOTHING_BANNED
        return Lattice(table, places, priors, self._allowed(task), self._extends, runs)

    def _allowed(self, task: Task) -> Flags:
        """No chunk reaches over the edge of a required span, and built phrases leave no choice."""
        allowed = np.empty((len(task) + 1, len(self._extends)), np.bool_)
        allowed.fill(True)
        for _, start, end in (*task.required, *[built.span for built in task.built]):
            allowed[[start, end], 2::2] = False
        for label, start, end, _, flat in task.built:
            chunks = [Span(label, 0, end - start)] if flat and label in self.tags.starts else []
            allowed[start:end] = False
            allowed[range(start, end), self.tags.encode(chunks, end - start)] = True
        return allowed[:-1]


def train_chunker(examples: Sequence[Example], config: ClassifierConfig, progress: Progress) -> Chunker:
    chunkings = [chunks_of(top) for _, top in examples]
    known = Chunker(config.base).tags.categories if config.base else []
    tags = _ChunkTags(
        [*known, *sorted({chunk.label for chunks in chunkings for chunk in chunks} - set(known))]
    )
    events = Events(LAYOUT, config, tags.names)
    for (task, _), chunks in zip(progress.part(0, 0.3).steps(examples), chunkings, strict=True):
        table, places = tags.describe(task, task.best_version)
        outcomes = tags.encode(chunks, len(task))
        events.add(
            table, with_history(places[0], np.array(outcomes, np.int32)), [tags.names[i] for i in outcomes]
        )
    return Chunker(events.train(progress.part(0.3, 1)))
