"""The tag dictionary: which tags each word had in training."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from parsers.compiled.kernels import NONE, Ints
from parsers.loglinear.spelling import spelling
from parsers.loglinear.templates import atom

_RARE_SHARE = 0.03  # a tag this rare for a word is not part of its ambiguity class
_SHORTEST_PART = 4


class Entry(NamedTuple):
    tags: tuple[int, ...]  # commonest first
    frequency: int
    ambiguity: int  # an atom for the word's usual tags

    @property
    def likely(self) -> int:
        return self.tags[0] if self.tags else NONE


UNKNOWN = Entry((), 0, 0)


class Lexicon:
    def __init__(self, counts: Ints) -> None:
        """`counts` [row, 3] holds a word's atom, a tag and their count, by word and falling count."""
        self.counts = counts
        words, firsts = np.unique(counts[:, 0], return_index=True)
        self._rows: dict[int, int] = dict(zip(words.tolist(), firsts.tolist(), strict=True))
        # As lists, these would take ten times the memory.
        self._words, self._tags, self._times = (
            array("i", each.tobytes()) for each in counts.astype(np.intc).T
        )
        self._words.append(NONE)

    @staticmethod
    def count(tagged: Iterable[tuple[str, int]]) -> Counter[tuple[int, int]]:
        return Counter((atom(spelling(word)), tag) for word, tag in tagged)

    @staticmethod
    def from_counts(counts: Counter[tuple[int, int]]) -> Lexicon:
        rows = np.array([(*pair, count) for pair, count in counts.items()], np.int32).reshape(-1, 3)
        return Lexicon(rows[np.lexsort((rows[:, 1], -rows[:, 2], rows[:, 0]))])

    def __getitem__(self, spelt: str) -> Entry:
        word = atom(spelt)
        first = end = self._rows.get(word, NONE)
        if first == NONE:
            return UNKNOWN
        while self._words[end] == word:
            end += 1
        tags, counts = self._tags[first:end], self._times[first:end]
        total = sum(counts)
        usual = [tag for tag, count in zip(tags, counts, strict=True) if count >= _RARE_SHARE * total]
        return Entry(tuple(tags), total, atom(str([tags[0], *sorted(usual[1:])])))

    def last_part(self, spelt: str) -> Entry:
        """The entry of the longest known word that this one ends in: the head of a compound."""
        for start in range(1, len(spelt) - _SHORTEST_PART + 1):
            part = spelt[start:].capitalize() if spelt[0].isupper() else spelt[start:]
            if atom(part) in self._rows:
                return self[part]
        return UNKNOWN

    def stem(self, spelt: str) -> tuple[Entry, str]:
        """The entry of a known word that this one extends by up to three letters, and those letters."""
        for end in range(len(spelt) - 1, max(len(spelt) - 4, _SHORTEST_PART - 2), -1):
            if atom(spelt[:end]) in self._rows:
                return self[spelt[:end]], spelt[end:]
        return UNKNOWN, ""
