"""A pretrained encoder, which gives each word a vector in the light of its sentence."""

from collections.abc import Iterator, Sequence, Sized
from functools import lru_cache
from itertools import accumulate
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from parsers.errors import ModelError
from parsers.models.network.recent import Recent, Words
from parsers.models.network.threads import one_thread
from parsers.models.network.transformer import Transformer
from parsers.models.network.word_pieces import WordPieces
from parsers.storage.pretrained import EncoderSource

Item = TypeVar("Item", bound=Sized)
Vectors = NDArray[np.float16]
"""[word, unit]"""

_AT_ONCE = 512  # words: enough to make up for fetching the weights from memory


class Encoder:
    def __init__(self, source: EncoderSource) -> None:
        folder = source.folder()
        try:
            self._pieces = WordPieces(folder)
            ends = self._pieces.opening, self._pieces.closing
            factors = source.adapters.factors() if source.adapters else {}
            with one_thread():
                self._transformer = Transformer(folder, source.layers, source.bits, factors, ends)
        except Exception as error:  # tokenizers raises this very class
            raise ModelError(f"{folder}: this encoder cannot be used: {error}.") from error
        self.width = self._transformer.width
        self.sentences = Recent(self.encode)
        """`encode`, but not again for what is recent."""

    def encode(self, sentences: Sequence[Sequence[str]]) -> list[Vectors]:
        """A word's vector is the mean of its pieces'. Too long a sentence is read in portions."""
        split = [list(map(self._pieces.of, words)) for words in sentences]
        texts = [text for words in split for text in _portions(words, self._transformer.longest - 2)]
        result = [np.zeros((0, self.width), np.float16)]
        with one_thread():
            for batch in _portions(texts, _AT_ONCE):
                framed = list(map(self._pieces.framed, batch))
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
