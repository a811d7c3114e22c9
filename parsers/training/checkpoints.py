"""Results of training steps, kept in a folder so that a run that was stopped can go on."""

import hashlib
import os
import pickle
import sqlite3
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import NamedTuple, TypeVar, cast

import numpy as np

from parsers.model import Model
from parsers.models.network.encoder import Vectors, encoder
from parsers.storage.pretrained import EncoderSource

Result = TypeVar("Result")
Sentences = Sequence[Sequence[str]]

BLOCK = 200
"""Sentences that are encoded, and kept, in one step."""


def digest(*values: object) -> str:
    return hashlib.sha256(ascii(values).encode()).hexdigest()[:20]


def model_digest(model: Model) -> str:
    """Of all that it has learnt: two models with the same `about` can differ in their weights."""

    def plain(data: object) -> object:
        if isinstance(data, np.ndarray):
            return data.shape, hashlib.sha256(data.tobytes()).hexdigest()
        return [(key, plain(value)) for key, value in data.items()] if isinstance(data, Mapping) else data

    return digest(model.about, [(role, plain(model.parts.packed(role))) for role in model.parts])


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
        self.folder.mkdir(parents=True, exist_ok=True)
        scratch = path.with_suffix(f".{os.getpid()}")
        scratch.write_bytes(pickle.dumps(result))
        scratch.replace(path)
        return result

    def vectors(self, source: EncoderSource, sentences: Sentences) -> list[Vectors]:
        """They stay on the disk, at 1.5 kB a word, where all processes and later runs share them."""
        keys = [digest(tuple(source), list(words)) for words in sentences]
        self.folder.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(self.folder / "vectors.sqlite", timeout=600)) as store:
            store.execute("CREATE TABLE IF NOT EXISTS vectors (key TEXT PRIMARY KEY, units BLOB NOT NULL)")
            query = "SELECT key, units FROM vectors WHERE key = ?"
            found = dict(row for key in keys for row in store.execute(query, (key,)).fetchall())
            missing = list(
                {key: words for key, words in zip(keys, sentences, strict=True) if key not in found}.items()
            )
            for start in range(0, len(missing), BLOCK):
                names, block = zip(*missing[start : start + BLOCK], strict=True)
                new = dict(
                    zip(names, (each.tobytes() for each in encoder(source).encode(block)), strict=True)
                )
                with store:
                    store.executemany("INSERT OR IGNORE INTO vectors VALUES (?, ?)", new.items())
                found |= new
        return [
            np.frombuffer(found[key], np.float16).reshape(len(words), -1)
            for key, words in zip(keys, sentences, strict=True)
        ]
