"""A pretrained encoder, which gives each word a vector in the light of its sentence."""

import re
from collections.abc import Iterator, Sequence, Sized
from contextlib import contextmanager
from functools import lru_cache
from itertools import accumulate
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray
from safetensors import SafetensorError
from tokenizers import Tokenizer

from parsers.errors import ModelError
from parsers.models.network.recent import Recent, Words
from parsers.models.network.threads import one_thread
from parsers.models.network.transformer import Transformer
from parsers.storage.pretrained import TOKENIZER, EncoderSource
from parsers.trees.notation import unescape_word

Item = TypeVar("Item", bound=Sized)
Vectors = NDArray[np.float16]
"""[word, unit]"""

_MOST_PIECES = 10  # of a word
_AT_ONCE = 512  # words: enough to make up for fetching the weights from memory
_ATTACHED = re.compile(r"[.,;:!?)%]+|'\w+|n't", re.IGNORECASE)  # no space stands before these in print
_QUOTES = {"``": '"', "''": '"'}


class Encoder:
    def __init__(self, source: EncoderSource) -> None:
        folder = source.folder()
        try:
            self._transformer = Transformer(folder, source.layers)
            tokenizer = Tokenizer.from_file(str(folder / TOKENIZER))
            tokenizer.padding = tokenizer.truncation = None
            self._tokenizer = tokenizer.compile()
        except (OSError, ValueError, LookupError, TypeError, SafetensorError) as error:
            raise ModelError(f"{folder}: this encoder cannot be used: {error}.") from error
        self.width = self._transformer.width
        self._opening, self._closing = self._tokenizer.encode("").ids
        self._pieces = lru_cache(maxsize=1 << 15)(self._split)
        self._recent = Recent(self.encode)
        self._given: dict[tuple[str, ...], Vectors] = {}

    def sentences(self, sentences: Sequence[Words]) -> list[Vectors]:
        """`encode`, but not again for what is given or recent."""
        found = iter(self._recent([words for words in sentences if words not in self._given]))
        return [self._given[words] if words in self._given else next(found) for words in sentences]

    @contextmanager
    def given(self, sentences: Sequence[Sequence[str]], vectors: Sequence[Vectors]) -> Iterator[None]:
        """For a while, these sentences are not encoded again."""
        self._given = dict(zip(map(tuple, sentences), vectors, strict=True))
        try:
            yield
        finally:
            self._given = {}

    def _split(self, word: str) -> list[int]:
        text = _QUOTES.get(word) or unescape_word(word[:100]).encode(errors="replace").decode()
        spaced = text if _ATTACHED.fullmatch(text) else f" {text}"
        pieces = self._tokenizer.encode(spaced, add_special_tokens=False, encode_special_tokens=True).ids
        return pieces[:_MOST_PIECES] or [self._closing]

    def encode(self, sentences: Sequence[Sequence[str]]) -> list[Vectors]:
        """A word's vector is the mean of its pieces'. Too long a sentence is read in portions."""
        split = [list(map(self._pieces, words)) for words in sentences]
        texts = [text for words in split for text in _portions(words, self._transformer.longest - 2)]
        result = [np.zeros((0, self.width), np.float16)]
        with one_thread():
            for batch in _portions(texts, _AT_ONCE):
                framed = [
                    [self._opening, *(n for word in text for n in word), self._closing] for text in batch
                ]
                outputs = np.split(self._transformer(framed), list(accumulate(map(len, framed[:-1]))))
                for text, units in zip(batch, outputs, strict=True):
                    sizes = np.array(list(map(len, text)))
                    sums = np.add.reduceat(units[1:-1], sizes.cumsum() - sizes)
                    result.append((sums / sizes[:, None]).astype(np.float16))
        return np.split(np.concatenate(result), list(accumulate(map(len, sentences))))[:-1]


encoder = lru_cache(maxsize=1)(Encoder)
"""Networks share their encoder, which is large."""


def no_vectors(words: Sized) -> Vectors:
    """What a network without an encoder reads."""
    return np.zeros((len(words), 0), np.float16)


def vectors_of(source: EncoderSource | None, sentences: Sequence[Words]) -> list[Vectors]:
    return encoder(source).sentences(sentences) if source else list(map(no_vectors, sentences))


def _portions(items: Sequence[Item], most: int) -> Iterator[list[Item]]:
    """Runs of items whose lengths add up to `most` or less, or of one item."""
    run: list[Item] = []
    total = 0
    for item in items:
        if run and total + len(item) > most:
            yield run
            run, total = [], 0
        run.append(item)
        total += len(item)
    if run:
        yield run
