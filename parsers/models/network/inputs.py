"""What the network sees of a token: the encoder's vector, and features that an annotator can change."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from struct import Struct
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from parsers.compiled.kernels import Floats, Ints, Longs
from parsers.decoding.columns import column
from parsers.decoding.task import Sentence
from parsers.loglinear.spelling import shape, spelling
from parsers.loglinear.templates import atom
from parsers.models.network.encoder import Vectors
from parsers.trees.constituent import Span

Number = TypeVar("Number", bound=np.generic)

SPELLING = ("word", "shape", "suffix 1", "suffix 2", "suffix 3", "suffix 5", "prefix 3", "prefix 6")
FEATURES = ("tag", "before", "after", "opens", "closes", *SPELLING)
"""`opens` and `closes` name a phrase that is known to start or to end at the token."""

_OPENS, _CLOSES, _WORD = map(FEATURES.index, ("opens", "closes", "word"))
_COLUMNS = list(map(column, FEATURES[:_OPENS]))
_SALTS = np.arange(len(FEATURES)) << 32
_SPELT = Struct(f"{len(SPELLING)}q")
_UNKNOWN = np.iinfo(np.int64).min
_FEWEST, _RAREST = 3, 1 / 200_000  # a feature must occur so often, and in this share of all rows


@lru_cache(maxsize=1 << 15)
def _spelt(word: str) -> bytes:
    lower = spelling(word).lower()
    return _SPELT.pack(
        *map(atom, (lower, shape(word), *(lower[-n:] for n in (1, 2, 3, 5)), lower[:3], lower[:6]))
    )


def spelling_keys(words: Iterable[str]) -> Longs:
    """[1 + word, feature], with the edge of the sentence before and after."""
    edge = bytes(_SPELT.size)
    atoms = np.frombuffer(b"".join((edge, *map(_spelt, words), edge)), np.int64)
    return atoms.reshape(-1, len(SPELLING)) + _SALTS[_WORD:]


def feature_keys(sentence: Sentence, positions: Sequence[int], with_spelling: bool) -> Longs:
    """[1 + token, feature], likewise."""
    keys = np.zeros((len(positions) + 2, _WORD), np.int64)
    keys[1:-1, :_OPENS] = sentence.rows[positions][:, _COLUMNS].view(np.uint32)
    keys += _SALTS[:_WORD]
    return np.hstack((keys, spelling_keys(sentence.words[n] for n in positions))) if with_spelling else keys


def with_phrases(keys: Longs, known: Iterable[Span]) -> Longs:
    """Of phrases that share an end, the last is named there."""
    keys = keys.copy()
    for label, start, end in known:
        keys[1 + start, _OPENS], keys[end, _CLOSES] = _SALTS[_OPENS:_WORD] + atom(label)
    return keys


def new_vocabulary(keys: Sequence[Longs], labels: Iterable[str] = ()) -> Longs:
    """The keys that are frequent enough, ascending. The first stands for all others."""
    seen, counts = np.unique_counts(np.concatenate([np.zeros(0, np.int64), *(each.ravel() for each in keys)]))
    fewest = max(_FEWEST, _RAREST * sum(map(len, keys)))
    phrases = np.add.outer(_SALTS[_OPENS:_WORD], np.array(list(map(atom, labels)), np.int64))
    return np.unique(np.concatenate(([_UNKNOWN], seen[counts >= fewest], phrases.ravel())))


def look_up(vocabulary: Longs, keys: Longs) -> Ints:
    """Their rows in the embeddings."""
    rows = np.searchsorted(vocabulary, keys, side="right").astype(np.int32) - 1
    rows[vocabulary[rows] != keys] = 0
    return rows


def unit_statistics(vectors: Sequence[Vectors]) -> Floats:
    """[2, unit]: the mean and the deviation. An encoder has some units that are far larger than the rest."""
    sample = np.concatenate(vectors[:: len(vectors) // 1000 + 1], dtype=np.float32)
    return np.stack((sample.mean(axis=0), sample.std(axis=0) + 1e-2))


def standardised(standard: Floats, vectors: Vectors, positions: Sequence[int]) -> Floats:
    """[1 + token, unit], with zeros for the edges."""
    result = np.zeros((len(positions) + 2, vectors.shape[1]), np.float32)
    result[1:-1] = (vectors[positions] - standard[0]) / standard[1]
    return result


def padded(sentences: Sequence[NDArray[Number]]) -> NDArray[Number]:
    """[token, sentence, ...]. Shorter sentences repeat their edge."""
    longest = max(map(len, sentences))
    return np.stack([each.take(np.arange(longest), axis=0, mode="clip") for each in sentences], axis=1)
