"""From labels and tasks to the numbers and arrays of the kernels."""

from collections.abc import Iterable, Sequence

import numpy as np

from parsers.compiled.kernels import NONE, Ints
from parsers.decoding.taggings import atoms_of
from parsers.decoding.task import ANY, MARGIN, Task
from parsers.decoding.window import window
from parsers.models.maxent.building.forest import (
    CONTINUED,
    LAYOUT,
    NOTHING,
    SINGLE_WORD,
    Forest,
    Input,
    Symbols,
)
from parsers.models.maxent.building.rules import ANY_SYMBOL, Rules
from parsers.trees.constituent import Span
from parsers.trees.heads import Heads
from parsers.trees.splitting import as_part, category_of

_NO_SPANS = np.zeros((0, 3), np.int32)


class SymbolTable:
    def __init__(self, moves: Sequence[str], others: Iterable[str], heads: Heads) -> None:
        """`moves` are the outcomes of BUILD; `others` are the tags, and labels that only chunks have."""
        self.labels = [*dict.fromkeys((*moves, *others)), ""]
        self._numbers = {label: number for number, label in enumerate(self.labels)}
        ranks = [heads.ranks(category_of(parent), self.labels) for parent in self.labels]
        self._symbols = Symbols(atoms_of(self.labels), np.array(ranks, np.int32))
        self._parts = np.array([as_part(label) is not None for label in self.labels])

    def number(self, label: str) -> int:
        return self._numbers.get(label, len(self.labels) - 1)

    def begins(self, length: int, chunks: Iterable[Span] = ()) -> Ints:
        """One version of `Input.begins`, with these flat phrases."""
        begins = [SINGLE_WORD] * length
        for label, start, end in chunks:
            begins[start:end] = [self.number(label)] + [CONTINUED] * (end - start - 1)
        return np.array([begins], np.int32)

    def prepare(self, task: Task, tags: Ints, begins: Ints, room: int) -> tuple[Forest, Input]:
        """A forest with `room` for new rows, and its input. `tags` and `begins` are [version, token]."""
        table = window(task, tags, above=1, below=room)
        table[NOTHING] = 0
        places = np.zeros(len(LAYOUT.places), np.int32)
        places[-2], places[-1] = MARGIN, 1 + MARGIN + len(task)
        built_heads = np.array([NONE] * len(task), np.int32)
        for label, start, end, head, _ in task.built:
            begins[:, start], begins[:, start + 1 : end] = self.number(label), CONTINUED
            built_heads[start] = head
        return Forest(table, np.array([len(table) - room]), places, self._symbols), Input(begins, built_heads)

    def rules(self, task: Task, chunked: bool) -> Rules:
        farthest_end = np.zeros(len(task), np.int32)
        earliest_start = np.array([len(task)] * (len(task) + 1), np.int32)
        for _, start, end in task.required:
            farthest_end[start] = max(farthest_end[start], end)
            earliest_start[end] = min(earliest_start[end], start)
        required, forbidden = self._numbered(task.required), self._numbered(task.forbidden)
        return Rules(required, forbidden, farthest_end, earliest_start, self._parts, chunked)

    def _numbered(self, spans: Sequence[Span]) -> Ints:
        rows = [
            (ANY_SYMBOL if label == ANY else self.number(label), start, end) for label, start, end in spans
        ]
        return np.array(rows, np.int32) if rows else _NO_SPANS
