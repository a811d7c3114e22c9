"""What the network sees of a token: the encoder's vector, and features that an annotator can change."""

from collections.abc import Iterable, Sequence

import numpy as np

from parsers.compiled.kernels import Floats, Ints, Longs
from parsers.decoding.columns import column
from parsers.decoding.task import Sentence
from parsers.loglinear.templates import atom
from parsers.models.network.encoder import Vectors
from parsers.trees.constituent import Span

FEATURES = ("tag", "before", "after", "opens", "closes")
"""The last two name a phrase that is known to start or to end at the token."""

_OPENS, _CLOSES = map(FEATURES.index, ("opens", "closes"))
_COLUMNS = list(map(column, FEATURES[:_OPENS]))
_SALTS = np.arange(len(FEATURES)) << 32
_UNKNOWN = np.iinfo(np.int64).min
_FEWEST = 3  # occurrences of a feature


def feature_keys(sentence: Sentence, positions: Sequence[int]) -> Longs:
    """[1 + token, feature], with the edge of the sentence before and after."""
    keys = np.zeros((len(positions) + 2, len(FEATURES)), np.int64)
    keys[1:-1, :_OPENS] = sentence.rows[positions][:, _COLUMNS].view(np.uint32)
    return keys + _SALTS


def with_phrases(keys: Longs, known: Iterable[Span]) -> Longs:
    """Of phrases that share an end, the last is named there."""
    keys = keys.copy()
    for label, start, end in known:
        keys[1 + start, _OPENS], keys[end, _CLOSES] = _SALTS[_OPENS:] + atom(label)
    return keys


def new_vocabulary(keys: Iterable[Longs], labels: Iterable[str]) -> Longs:
    """The keys that are frequent enough, ascending. The first stands for all others."""
    seen, counts = np.unique_counts(np.concatenate([np.zeros((0, len(FEATURES)), np.int64), *keys]))
    phrases = np.add.outer(_SALTS[_OPENS:], list(map(atom, labels)))
    return np.unique(np.concatenate(([_UNKNOWN], seen[counts >= _FEWEST], phrases.ravel())))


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
