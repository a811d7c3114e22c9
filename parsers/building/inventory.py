"""From labels and tasks to the numbers and arrays of the kernels."""

from collections.abc import Iterable, Sequence

import numpy as np

from parsers.building.forest import CONTINUED, LAYOUT, SINGLE_WORD, Forest, Input, Symbols
from parsers.building.rules import ANY_SYMBOL, Rules
from parsers.kernels import NONE, Ints
from parsers.maxent.templates import atom
from parsers.search.task import ANY, Task
from parsers.search.window import MARGIN, window
from parsers.trees.constituent import Span
from parsers.trees.heads import Heads
from parsers.trees.splitting import as_part, category_of

Chunking = Sequence[Span]
"""The flat phrases of a sentence."""


class Inventory:
    def __init__(self, moves: Sequence[str], others: Iterable[str], heads: Heads) -> None:
        """`moves` are the outcomes of BUILD; `others` are the tags, and labels that only chunks have."""
        self.labels = [*dict.fromkeys((*moves, *others)), ""]
        self._numbers = {label: number for number, label in enumerate(self.labels)}
        ranks = [[heads.rank(category_of(parent), child) for child in self.labels] for parent in self.labels]
        self._symbols = Symbols(np.array(list(map(atom, self.labels)), np.int32), np.array(ranks, np.int32))
        self._parts = np.array([as_part(label) is not None for label in self.labels])

    def number(self, label: str) -> int:
        return self._numbers.get(label, len(self.labels) - 1)

    def prepare(
        self, task: Task, tags: Sequence[Sequence[str]], chunkings: Sequence[Chunking], room: int
    ) -> tuple[Forest, Input]:
        """A forest with `room` for new rows, and one version of the input for each of `tags`."""
        words = window(task, tags)
        versions, height, width = words.shape
        table = np.empty((1 + versions * height + room, width), np.int32)
        table[0] = 0
        table[1 : 1 + versions * height] = words.reshape(-1, width)
        places = np.zeros(len(LAYOUT.places), np.int32)
        places[-2:] = MARGIN, 1 + MARGIN + len(task)
        forest = Forest(table, np.array([1 + versions * height]), places, self._symbols)

        built_heads = np.full(len(task), NONE, np.int32)
        for built in task.built:
            built_heads[built.start] = built.head
        given = Input(
            first_words=np.arange(1 + MARGIN, 1 + versions * height, height, dtype=np.int32),
            begins=np.array([self._begins(task, chunking) for chunking in chunkings], np.int32),
            tags=np.array([list(map(self.number, sequence)) for sequence in tags], np.int32),
            built_heads=built_heads,
        )
        return forest, given

    def _begins(self, task: Task, chunking: Chunking) -> list[int]:
        begins = [SINGLE_WORD] * len(task)
        for label, start, end in (*chunking, *(built.span for built in task.built)):
            begins[start:end] = [self.number(label)] + [CONTINUED] * (end - start - 1)
        return begins

    def rules(self, task: Task, chunked: bool) -> Rules:
        farthest_end = np.zeros(len(task), np.int32)
        earliest_start = np.full(len(task) + 1, len(task), np.int32)
        for _, start, end in task.required:
            farthest_end[start] = max(farthest_end[start], end)
            earliest_start[end] = min(earliest_start[end], start)
        required, forbidden = self._numbered(task.required), self._numbered(task.forbidden)
        return Rules(required, forbidden, farthest_end, earliest_start, self._parts, chunked)

    def _numbered(self, spans: Sequence[Span]) -> Ints:
        rows = [
            (ANY_SYMBOL if label == ANY else self.number(label), start, end) for label, start, end in spans
        ]
        return np.array(rows, np.int32).reshape(-1, 3)
