"""The nodes of many sentences as columns of numbers: what a search reads instead of the trees.

The rows are those of Tregex, in preorder: a virtual root, the phrases, and for each terminal its tag
with its word below it. This is part of the file format.
"""

import json
import sys
import zlib
from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from enum import IntEnum
from itertools import count, pairwise
from typing import NamedTuple

from parsers.trees import ROOT, Phrase, Tree, Word

COLUMNS = (
    "kind",  # an index into the kinds; or, if negative, into the words from their end
    "node",  # the id in the tree, which a tag and its word share
    "up",  # how many rows earlier the parent stands
    "size",  # the rows at and below this one
    "first",  # terminal, counted within the sentence
    "last",
)
_WIDTH = len(COLUMNS)
_CHECKSUM = ',"crc32":'
_SIZE, _FIRST, _LAST = (COLUMNS.index(name) for name in ("size", "first", "last"))


class Role(IntEnum):
    ROOT = 0
    PHRASE = 1
    TAG = 2
    WORD = 3  # most words need no kind, since their text is all there is to them


class Kind(NamedTuple):
    """All that a query can ask about a node by itself."""

    role: int
    label: str
    edge: str = ""
    lemma: str = ""
    morphology: str = ""
    coindex: int | None = None
    gap_index: int | None = None
    gaps: int = 0
    empty: bool = False


class Block(NamedTuple):
    header: str  # JSON: keys, names, kinds, words, secondary edges, and the type code of each column
    columns: bytes  # one after the other, little-endian

    def is_intact(self) -> bool:
        """The header's last entry is a checksum of all else. Release 0.1 wrote none."""
        if not (isinstance(self.header, str) and isinstance(self.columns, bytes)):
            return False
        start, found, _ = self.header.rpartition(_CHECKSUM)
        return self == _with_checksum(start, self.columns) if found else self.header.endswith('"]}')


def _with_checksum(open_header: str, columns: bytes) -> Block:
    return Block(
        f"{open_header}{_CHECKSUM}{zlib.crc32(columns, zlib.crc32(open_header.encode()))}}}", columns
    )


def block_of(sentences: Iterable[tuple[int, Tree]]) -> Block:
    """`sentences` are keys with their trees."""
    builder = BlockBuilder()
    for key, tree in sentences:
        builder.add(key, tree)
    return builder.finish()


class BlockBuilder:
    def __init__(self) -> None:
        self._keys: list[int] = []
        self._names: list[str] = []
        self._cells: list[int] = []  # row by row
        self._kinds: dict[tuple[object, ...], int] = defaultdict(count().__next__)
        self._words: dict[str, int] = defaultdict(count(-1, -1).__next__)
        self._secondary: list[tuple[int, int, str]] = []  # the child's row, the parent's row, the label

    def add(self, key: int, tree: Tree) -> None:
        self._keys.append(key)
        self._names.append(tree.id)
        cells, kinds, words = self._cells, self._kinds, self._words
        places = {word.id: place for place, word in enumerate(tree.terminals)}
        rows = {ROOT: len(cells) // _WIDTH}
        cells += (kinds[Role.ROOT, ""], ROOT, 0, 0, 0, len(places) - 1)
        row, seen = rows[ROOT] + 1, 0  # the next row, and the terminals so far
        path: list[tuple[Phrase, int]] = []  # the open phrases, with the terminals seen before each
        pending = [iter(tree.children())]
        while pending:
            for node in pending[-1]:
                rows[node.id] = row
                if isinstance(node, Phrase):
                    cells += (0, node.id, row - rows[node.parent], 0, 0, 0)
                    row += 1
                    path.append((node, seen))
                    pending.append(iter(tree.children(node.id)))
                    break
                id, text, tag, parent, edge, lemma, morphology, empty, coindex = node[:9]
                at = places[id]
                if empty or "(" in text or ")" in text:  # these have a second spelling
                    word = kinds[Role.WORD, text, "", "", "", coindex if empty else None, None, 0, empty]
                else:
                    word = words[text]
                kind = kinds[Role.TAG, tag, edge, lemma, morphology, None if empty else coindex]
                cells += (kind, id, row - rows[parent], 2, at, at, word, id, 1, 1, at, at)
                row += 2
                seen += 1
            else:
                pending.pop()
                if path:
                    phrase, before = path.pop()
                    self._close(tree, phrase, rows, row, seen - before)
        cells[rows[ROOT] * _WIDTH + _SIZE] = row - rows[ROOT]
        for node in tree.nodes.values():
            if node.secondary:
                self._secondary += [(rows[node.id], rows[edge.parent], edge.label) for edge in node.secondary]

    def _close(self, tree: Tree, phrase: Phrase, rows: dict[int, int], end: int, terminals: int) -> None:
        """Fill in what is known only once the rows below a phrase are there."""
        cells, start = self._cells, rows[phrase.id] * _WIDTH
        first, last = cells[start + _WIDTH + _FIRST], max(cells[start + _LAST :: _WIDTH])
        gaps = (
            _gaps(tree.terminals, cells[start + _WIDTH + _FIRST :: _WIDTH])
            if last - first >= terminals
            else 0
        )
        cells[start] = self._kinds[Role.PHRASE, phrase.category, *phrase[3:8], gaps]
        cells[start + _SIZE : start + _WIDTH] = end - rows[phrase.id], first, last

    def finish(self) -> Block:
        columns = [_narrowest(self._cells[number::_WIDTH]) for number in range(_WIDTH)]
        header = {
            "keys": self._keys,
            "names": self._names,
            "kinds": list(self._kinds),
            "words": list(self._words)[::-1],
            "secondary": self._secondary,
            "types": [column.typecode for column in columns],
        }
        if sys.byteorder == "big":
            for column in columns:
                column.byteswap()
        return _with_checksum(json.dumps(header, separators=(",", ":"))[:-1], b"".join(map(bytes, columns)))


def _gaps(terminals: Sequence[Word], places: Iterable[int]) -> int:
    """Punctuation that hangs from the root makes no gap."""
    return sum(
        any(word.parent != ROOT or any(map(str.isalnum, word.text)) for word in terminals[left + 1 : right])
        for left, right in pairwise(sorted(set(places)))
    )


def _narrowest(numbers: list[int]) -> "array[int]":
    for code in "Bhi":
        try:
            return array(code, numbers)
        except OverflowError:
            continue
    return array("q", numbers)
