"""What a tagger says of a sentence."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from parsers.kernels import Doubles, Floats, Ints
from parsers.maxent.templates import atom


class Taggings(NamedTuple):
    """The best tag sequences, best first. All agree on what is punctuation."""

    best: list[str]
    sequences: Ints  # [sequence, position]: tags by number
    scores: Doubles  # [sequence]: log probability
    shares: Floats  # [position, tag]: its probability, if the two words before have their best tags
    names: Sequence[str]  # [tag]
    atoms: Ints  # [tag]

    def mirrored(self) -> Taggings:
        return self._replace(
            best=self.best[::-1], sequences=self.sequences[:, ::-1], shares=self.shares[::-1]
        )


def atoms_of(names: Sequence[str]) -> Ints:
    return np.array(list(map(atom, names)), np.int32)


_SURE = np.zeros(1)
_NO_SHARES = np.zeros((0, 0), np.float32)


def known_tags(tags: list[str]) -> Taggings:
    """The tags of a sentence to learn from."""
    return Taggings(tags, np.arange(len(tags), dtype=np.int32)[None], _SURE, _NO_SHARES, tags, atoms_of(tags))
