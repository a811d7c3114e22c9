"""What a tagger says of a sentence."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from parsers.compiled.kernels import Doubles, Floats, Ints
from parsers.loglinear.templates import atom


@dataclass
class Taggings:
    """The best tag sequences, best first. All agree on what is punctuation."""

    best: list[str]
    sequences: Ints  # [sequence, position]: tags by number
    scores: Doubles  # [sequence]: log probability
    find_probs: Callable[[], Floats]
    names: Sequence[str]  # [tag]
    atoms: Ints  # [tag]

    @cached_property
    def probs(self) -> Floats:
        """[position, tag]: its probability, if the two words before have their best tags."""
        return self.find_probs()

    def __getstate__(self) -> dict[str, object]:
        """Another process gets the probabilities, and not the model that finds them."""
        return vars(self) | {"find_probs": self.probs.view}

    def mirrored(self) -> Taggings:
        best, sequences = self.best[::-1], self.sequences[:, ::-1]
        return replace(self, best=best, sequences=sequences, find_probs=lambda: self.probs[::-1])


def atoms_of(names: Sequence[str]) -> Ints:
    return np.array(list(map(atom, names)), np.int32)


_SURE = np.zeros(1)
_NO_PROBS = np.zeros((0, 0), np.float32)


def known_tags(tags: list[str]) -> Taggings:
    """The tags of a sentence to learn from."""
    return Taggings(
        tags, np.arange(len(tags), dtype=np.int32)[None], _SURE, _NO_PROBS.view, tags, atoms_of(tags)
    )
