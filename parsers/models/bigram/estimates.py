"""Probabilities from counts of word pairs, backed off to tags (section 2.4, equations 12 to 18).

Every estimate of the model has one form: how often does a relation hold between two words at a distance?
For a dependency the relation is a triple of labels; for a gap between two words it is S, C, E, B or N;
for a unary production it is the chain, and the second "word" is the label below.

One kind goes beyond the paper, whose conclusion notes that it knows no valency: NEXT_CHILD estimates which
modifier a phrase takes next, or that it ends, given its head word and the modifier that it took last.
"""

import math
from typing import NamedTuple

import numpy as np

from parsers.compiled.kernels import IMPOSSIBLE, NONE, Doubles, Ints, Longs, kernel, mix, step
from parsers.decoding.chart.counts import NEW_WEIGHT
from parsers.errors import ModelError
from parsers.loglinear.templates import as_key
from parsers.loglinear.weights import (
    MOST_COLUMNS,
    UNIT,
    WeightIndex,
    Weights,
    column_of,
    first_entry,
    index_weights,
    is_last,
    pair_names,
    summed,
)

# The six questions of section 2.3, as bits. Two of them count the commas between the words, up to three.
HEAD_FIRST, ADJACENT, VERB_BETWEEN, COMMA_AFTER_FIRST, COMMA_BEFORE_SECOND, COMMAS = 1, 2, 4, 8, 16, 32
MOST_COMMAS = 3
# The other kinds of estimate take the place of a distance.
GAP, UNARY, HEAD_OF_SENTENCE, NEXT_CHILD = 1 << 7, 2 << 7, 3 << 7, 4 << 7

PAIR_FIELDS = 6
WORD, TAG, HEAD_WORD, HEAD_TAG, DISTANCE, RELATION = range(PAIR_FIELDS)
"""A pair of words seen together; in training its RELATION may be NONE."""

_LEVELS = 5
_TOGETHER = 0  # the column of a key's δ; relation R has its η in column R + 1
_LARGEST = np.iinfo(np.int16).max
_FINE_QUESTIONS = VERB_BETWEEN | COMMA_AFTER_FIRST | COMMA_BEFORE_SECOND | MOST_COMMAS * COMMAS
_CACHE_SIZE = 1 << 13


@step
def _key(level: int, word: int, tag: int, head_word: int, head_tag: int, distance: int) -> int:
    """Levels 0 to 3 are E1 to E4, with tags ignored where words are known (equation 21).

    Level 4 is E4 with the first two questions only; the paper's conclusion suggests it.
    """
    first = word if level < 2 else tag
    second = head_word if level == 0 or level == 2 else head_tag
    key = mix(mix(mix(level + 1, distance if level < 4 else distance & ~_FINE_QUESTIONS), first), second)
    return as_key(key)


class Estimator(NamedTuple):
    counts: WeightIndex
    smoothing: float  # the weight of a back-off, in counts; the 1 of equation 18
    distance_smoothing: float  # the same for level 4
    cached: Longs  # [cache slot]: hashes of recent queries
    answers: Doubles  # [cache slot]


def new_estimator(counts: WeightIndex, smoothing: float, distance_smoothing: float) -> Estimator:
    return Estimator(
        counts, smoothing, distance_smoothing, np.full(_CACHE_SIZE, NONE, np.int64), np.empty(_CACHE_SIZE)
    )


@step
def _look_up(counts: WeightIndex, key: int, relation: int) -> tuple[int, int]:
    """η and δ."""
    first = position = first_entry(counts, key)
    if first == NONE:
        return 0, 0
    while column_of(counts.entries[position]) <= relation and not is_last(counts.entries[position]):
        position += 1
    seen = column_of(counts.entries[position]) == relation + 1
    return int(counts.entries[position] >> 16) * seen, int(counts.entries[first] >> 16)


_UNSEEN = 1e-3  # the count that level 4 grants to any relation of the grammar


@step
def estimate(
    model: Estimator, word: int, tag: int, head_word: int, head_tag: int, distance: int, relation: int
) -> float:
    """The logarithm of F(relation | the two words, their tags, the distance)."""
    hashed = mix(mix(mix(word << 32 | tag, 1), head_word << 32 | head_tag), distance << 32 | relation)
    row = (hashed >> 40) & (_CACHE_SIZE - 1)
    if model.cached[row] != hashed:
        share, held, together = 0.0, 0, 0
        for level in range(_LEVELS - 1, -1, -1):
            eta, delta = _look_up(
                model.counts, _key(level, word, tag, head_word, head_tag, distance), relation
            )
            held, together = held + eta, together + delta
            if level == 4:
                share = (held + _UNSEEN) / (together + 1)
            elif level == 3:
                share = (held + model.distance_smoothing * share) / (together + model.distance_smoothing)
            elif level == 2:
                continue  # E2 and E3 are pooled: equation 14
            else:  # λE + (1 - λ)share, with λ = δ / (δ + 1): equations 15 to 18
                share = (held + model.smoothing * share) / (together + model.smoothing)
            held = together = 0
        model.cached[row], model.answers[row] = hashed, math.log(share) if share > 0 else IMPOSSIBLE
    return float(model.answers[row])


@kernel
def _name_pairs(pairs: Ints, level: int, keys: Longs) -> None:
    for number in range(len(pairs)):
        pair = pairs[number]
        keys[number] = _key(level, pair[WORD], pair[TAG], pair[HEAD_WORD], pair[HEAD_TAG], pair[DISTANCE])


def count_pairs(pairs: Ints, fewest: int, base: Weights | None = None) -> WeightIndex:
    """Tally η and δ, on top of `base`. Unrelated words are kept if seen together `fewest` times."""
    if pairs[:, RELATION].max() + 1 >= MOST_COLUMNS:
        raise ModelError("The treebank combines its labels in more ways than the bigram parser can count.")
    related = pairs[:, RELATION] != NONE
    names, counts = [], []
    for level in range(_LEVELS):
        keys = np.empty(len(pairs), np.int64)
        _name_pairs(pairs, level, keys)
        seen, together = np.unique(keys, return_counts=True)
        held, times = np.unique(keys[related] << 16 | pairs[related, RELATION] + 1, return_counts=True)
        kept = (together >= (fewest if level < 3 else 1)) | np.isin(seen, held >> 16)
        names += [seen[kept] << 16 | _TOGETHER, held]
        counts += [together[kept] * UNIT, times * UNIT]
    if base:
        names, counts = [*names, pair_names(base)], [*(each * NEW_WEIGHT for each in counts), base.values]
    total = summed(np.concatenate(names), np.concatenate(counts))
    deltas = total.values[np.searchsorted(total.keys, total.keys)]
    scale = np.minimum(1, _LARGEST * UNIT / deltas)  # large counts keep only their ratios
    return index_weights(total._replace(values=np.maximum(total.values * scale, UNIT)))
