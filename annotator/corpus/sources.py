"""Where sentences come from: a project, or the trees of files, behind one interface."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Protocol

from annotator.project import Status
from annotator.project.codec import encode_tree
from annotator.project.node_table import Block, block_of
from annotator.project.snapshot import BLOCK_SIZE, Record
from parsers.trees import Tree

SAMPLE = 2000
"""So many sentences, from all over the corpus, tell its scheme."""


class Corpus(Protocol):
    """A project's `Snapshot` is one."""

    def __len__(self) -> int: ...
    def record(self, key: int, /) -> Record: ...
    def records(self) -> Iterator[Record]: ...
    def blocks(self) -> Iterator[Block]: ...


class HeldCorpus:
    """Trees kept in their encoded form, which takes a small share of the memory. Keys count from 1."""

    def __init__(self, trees: Iterable[Tree]) -> None:
        self._records = [
            Record(key, encode_tree(tree), Status.DONE if tree.phrases else Status.UNTOUCHED)
            for key, tree in enumerate(trees, 1)
        ]

    def __len__(self) -> int:
        return len(self._records)

    def record(self, key: int) -> Record:
        return self._records[key - 1]

    def records(self) -> Iterator[Record]:
        return iter(self._records)

    def blocks(self) -> Iterator[Block]:
        return blocks_of(record.tree for record in self._records)


def blocks_of(trees: Iterable[Tree]) -> Iterator[Block]:
    """Made as the trees come. Keys count from 1."""
    numbered = enumerate(trees, 1)
    while (block := block_of(islice(numbered, BLOCK_SIZE))).columns:
        yield block


def sample_of(corpus: Corpus) -> list[Tree]:
    return [record.tree for record in islice(corpus.records(), 0, None, len(corpus) // SAMPLE + 1)]
