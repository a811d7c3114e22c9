"""A block of the search index as NumPy arrays. annotator/project/node_table.py describes its rows."""

import json
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from annotator.project.node_table import COLUMNS, Block, Kind

Rows = NDArray[np.intp]
Mask = NDArray[np.bool_]


@lru_cache(maxsize=1 << 16)
def _kind(fields: tuple[Any, ...]) -> Kind:
    """Most kinds of a block are in the other blocks too."""
    return Kind(*fields)


class Table:
    """Every array has one entry for each row, unless it says otherwise. Each is made when first needed."""

    def __init__(self, block: Block) -> None:
        header = json.loads(block.header)
        self.keys: list[int] = header["keys"]  # by sentence
        self.names: list[str] = header["names"]
        self.words: list[str] = header["words"]
        self.kinds = list(map(_kind, map(tuple, header["kinds"])))
        self.secondary: list[tuple[int, int, str]] = header["secondary"]
        types = [np.dtype(f"<{code}") for code in header["types"]]
        self.length = len(block.columns) // sum(each.itemsize for each in types)
        columns: dict[str, NDArray[Any]] = {}
        offset = 0
        for name, dtype in zip(COLUMNS, types, strict=True):
            columns[name] = np.frombuffer(block.columns, dtype, self.length, offset)
            offset += columns[name].nbytes
        self._columns = columns
        self.kind: Rows = columns["kind"].astype(np.intp)
        self.node: Rows = columns["node"]
        self.size: Rows = columns["size"]
        self.up: Rows = columns["up"]

    def spread(self, by_kind: Any, by_word: Any, dtype: type = bool) -> NDArray[Any]:
        """Each row's value, from one for each kind, and one for each word or for all words."""
        values: NDArray[Any] = np.empty(len(self.kinds) + len(self.words), dtype)
        values[: len(self.kinds)], values[len(self.kinds) :] = by_kind, by_word
        return values.take(self.kind)

    # Dominance

    @cached_property
    def parent(self) -> Rows:
        """A virtual root is its own parent."""
        return np.arange(self.length) - self.up

    @cached_property
    def end(self) -> Rows:
        """The row after the last one below this."""
        return np.arange(self.length) + self.size

    @cached_property
    def roots(self) -> Rows:
        """By sentence."""
        return np.flatnonzero(self.up == 0)

    @cached_property
    def sentence(self) -> Rows:
        return np.repeat(np.arange(len(self.roots)), self.size[self.roots].astype(np.intp))

    @cached_property
    def child_number(self) -> Rows:
        """Among its sisters, from 1."""
        children = np.flatnonzero(self.up)
        children = children[np.argsort(self.parent[children], kind="stable")]
        earlier = np.cumsum(self.child_count) - self.child_count
        numbers = np.zeros(self.length, np.intp)
        numbers[children] = np.arange(1, len(children) + 1) - earlier[self.parent[children]]
        return numbers

    @cached_property
    def child_count(self) -> Rows:
        return np.bincount(self.parent[self.up > 0], minlength=self.length)

    # Precedence

    @cached_property
    def first(self) -> NDArray[np.int32]:
        """Terminal, counted within the sentence."""
        return self._columns["first"].astype(np.int32)

    @cached_property
    def last(self) -> NDArray[np.int32]:
        return self._columns["last"].astype(np.int32)

    @cached_property
    def starts(self) -> Rows:
        """For each sentence and the end of the last, the terminals before it."""
        return np.concatenate([[0], np.cumsum(self.last[self.roots] + 1)]).astype(np.intp)

    @cached_property
    def leaves(self) -> Rows:
        """By terminal of the whole block, in the order of the text: the row of its word."""
        rows = np.flatnonzero((self.size == 1) & (self.up > 0))
        ordered = np.empty_like(rows)
        ordered[self.starts[self.sentence[rows]] + self.first[rows]] = rows
        return ordered

    @cached_property
    def is_empty(self) -> Mask:
        """True for the word of an empty element."""
        return self.spread([kind.empty for kind in self.kinds], False)

    @cached_property
    def words_before(self) -> Rows:
        """By terminal of the whole block, and one more: the earlier ones that are not empty."""
        return np.concatenate([[0], np.cumsum(~self.is_empty[self.leaves])]).astype(np.intp)

    # Labels

    @cached_property
    def labels(self) -> list[str]:
        """Indexed by `kind`."""
        return [*(kind.label for kind in self.kinds), *self.words]

    @cached_property
    def kind_counts(self) -> list[int]:
        """By kind, its rows."""
        return list(np.bincount(self.kind[self.kind >= 0], minlength=len(self.kinds)).tolist())

    @cached_property
    def label_number(self) -> Rows:
        """Equal where the labels are."""
        numbers = {label: number for number, label in enumerate(self.labels)}
        return np.array([numbers[label] for label in self.labels], np.intp)[self.kind]

    @cached_property
    def indices(self) -> tuple[Rows, Rows]:
        """The co-index and the gapping index, or -1. The tag of an empty element has its word's."""
        coindex, gap_index = (
            self.spread([-1 if index is None else index for index in column], -1, np.intp)
            for column in ([kind.coindex for kind in self.kinds], [kind.gap_index for kind in self.kinds])
        )
        empties = np.flatnonzero(self.is_empty)
        coindex[empties - 1] = coindex[empties]
        return coindex, gap_index
