"""Results of training steps, kept in a folder so that a run that was stopped can go on."""

import hashlib
import os
import pickle
from collections.abc import Callable, Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple, TypeVar, cast

import numpy as np

from parsers.models.network.encoder import Vectors, encoder
from parsers.storage.pretrained import EncoderSource

Result = TypeVar("Result")
Sentences = Sequence[Sequence[str]]

BLOCK = 200
"""Sentences whose vectors share a file."""


def digest(*values: object) -> str:
    return hashlib.sha256(ascii(values).encode()).hexdigest()[:20]


class Checkpoints(NamedTuple):
    folder: Path
    run: str = ""  # a digest of all that goes into a run, so that no other takes its results; "" keeps none

    def step(self, name: str, work: Callable[[], Result]) -> Result:
        if not self.run:
            return work()
        path = self.folder / f"{self.run} {name}.pickle"
        if path.exists():
            return cast(Result, pickle.loads(path.read_bytes()))
        result = work()
        _write(path, lambda scratch: scratch.write_bytes(pickle.dumps(result)))
        return result

    def vectors(self, source: EncoderSource, sentences: Sentences) -> list[Vectors]:
        """They take 1.5 kB a word, and stay on the disk, where all processes and later runs share them."""
        found = []
        for start in range(0, len(sentences), BLOCK):
            block = [list(words) for words in sentences[start : start + BLOCK]]
            path = self.folder / f"vectors {digest(tuple(source), block)}.npy"
            if not path.exists():
                vectors = np.concatenate(encoder(source).encode(block))
                _write(path, lambda scratch: np.save(scratch, vectors))  # noqa: B023
            ends = list(accumulate(map(len, block)))
            found += np.split(np.asarray(np.load(path, mmap_mode="r")), ends[:-1])
        return found


def _write(path: Path, write: Callable[[Path], object]) -> None:
    scratch = path.with_stem(f"{path.stem} {os.getpid()}")
    write(scratch)
    scratch.replace(path)
