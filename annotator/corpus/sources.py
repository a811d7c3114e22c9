"""Where sentences come from: a project, or the trees of files, behind one interface."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any, Protocol

from annotator.editing.settings import SCHEME_OVERRIDES
from annotator.project import Status
from annotator.project.codec import encode_tree
from annotator.project.node_table import Block, block_of
from annotator.project.own_scheme import own_scheme, renamings
from annotator.project.snapshot import BLOCK_SIZE, Record
from parsers.trees import Tree
from parsers.trees.derive import scheme_for
from parsers.trees.scheme import Scheme

SAMPLE = 1000
"""So many sentences, from all over the corpus, tell its scheme."""
_WORDS_WITHOUT_PHRASE = 3
"""A headline or a greeting of so many words may be complete without any phrase."""


class Corpus(Protocol):
    """A project's `Snapshot` is one."""

    def __len__(self) -> int: ...
    def setting(self, name: str, default: Any = None) -> Any: ...
    def keys(self, status: Status) -> set[int]: ...
    def record(self, key: int, /) -> Record: ...
    def records(self) -> Iterator[Record]: ...
    def block_count(self) -> int: ...
    def blocks(self) -> Iterator[Block]: ...


class InMemoryCorpus:
    """Trees kept in their encoded form, which takes a small share of the memory. Keys count from 1.

    A file knows no status, so each sentence that has a tree counts as done.
    """

    def __init__(self, trees: Iterable[Tree]) -> None:
        self._records = [
            Record(key, encode_tree(tree), Status.DONE if is_annotated(tree) else Status.UNTOUCHED)
            for key, tree in enumerate(trees, 1)
        ]

    def __len__(self) -> int:
        return len(self._records)

    def setting(self, name: str, default: Any = None) -> Any:
        return default

    def keys(self, status: Status) -> set[int]:
        return {record.key for record in self._records if record.status is status}

    def record(self, key: int) -> Record:
        return self._records[key - 1]

    def records(self) -> Iterator[Record]:
        return iter(self._records)

    def block_count(self) -> int:
        return -(-len(self) // BLOCK_SIZE)

    def blocks(self) -> Iterator[Block]:
        return blocks_of(record.tree for record in self._records)


def is_annotated(tree: Tree, status: Status = Status.UNTOUCHED) -> bool:
    """Whether there is more to it than words that wait for their tree."""
    if tree.phrases or status is Status.DONE:
        return True
    words = sum(any(map(str.isalnum, word.text)) for word in tree.words)
    return words <= _WORDS_WITHOUT_PHRASE and all(word.tag for word in tree.words)


def blocks_of(trees: Iterable[Tree]) -> Iterator[Block]:
    """Made as the trees come. Keys count from 1."""
    numbered = enumerate(trees, 1)
    while (block := block_of(islice(numbered, BLOCK_SIZE))).columns:
        yield block


def sample_of(corpus: Corpus) -> list[Tree]:
    return [record.tree for record in islice(corpus.records(), 0, None, len(corpus) // SAMPLE + 1)]


def scheme_of(corpus: Corpus) -> Scheme:
    """What the project's own scheme says, and otherwise what the trees show."""
    own, shown = own_scheme(corpus), scheme_shown_by(corpus)
    return own.over(shown) if own else shown


def scheme_shown_by(corpus: Corpus) -> Scheme:
    """With what the project's menu allows beyond that."""
    return replace(scheme_for(sample_of(corpus), renamings(corpus)), **corpus.setting(SCHEME_OVERRIDES, {}))
