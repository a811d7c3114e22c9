"""A maximum-entropy model whose outcomes are the entries of a list (Charniak and Johnson 2005).

An entry has a few real-valued *measures*, and is made of *pieces*, which have features from templates.
Entries share most of their pieces, so each piece is scored once.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from parsers.compiled.kernels import Doubles, Flags, Floats, Ints, Keys, Longs
from parsers.loglinear.templates import NO_KEY

_CUTOFF = 4  # the lists in which a feature must tell entries apart
_EPOCHS = 2
_RATE = 0.01
_DAMPING = 0.3
_PRIOR_STRENGTH = 5.0  # in lists: the pull of the measures' weights towards their defaults
_FEWEST_MISTAKES = 30
"""Of the default weights. Fewer teach only to flatten the lists, even against the parsers."""
_NEWTON_STEPS, _HALVINGS = 30, 20
_SMALLEST = 0.01


class RankedList(NamedTuple):
    """One list."""

    measures: Doubles  # [entry, measure]
    keys: Keys  # [feature]: those of all pieces
    owners: Ints  # [feature]: its piece
    pieces: Flags  # [entry, piece]


def _softmax(scores: Doubles) -> Doubles:
    probs = np.exp(scores - scores.max())
    return np.asarray(probs / probs.sum())


class Ranker(NamedTuple):
    measure_weights: Doubles
    keys: Keys  # ascending; the last stands for all unknown ones
    weights: Floats  # [key]

    def probabilities(self, choices: RankedList) -> Doubles:
        return self._given(choices, self._look_up(choices.keys))

    def _look_up(self, keys: Keys) -> Longs:
        places = np.searchsorted(self.keys, keys)
        return np.where(self.keys[places] == keys, places, len(self.keys) - 1)

    def _given(self, choices: RankedList, features: Ints | Longs) -> Doubles:
        of_pieces = np.bincount(choices.owners, self.weights[features], choices.pieces.shape[1])
        return _softmax(choices.measures @ self.measure_weights + choices.pieces @ of_pieces)

    def pack(self) -> dict[str, Any]:
        return self._asdict()

    @staticmethod
    def unpack(data: dict[str, Any]) -> Ranker:
        return Ranker(*(data[field] for field in Ranker._fields))


def train_ranker(
    lists: Sequence[RankedList], targets: Sequence[Doubles], defaults: Doubles, seed: int
) -> Ranker:
    """`targets` are the probabilities that entries should get. Features learn what the measures leave."""
    distinct = (np.unique_counts(each.keys).values for each in lists)  # sorts, which is quicker than hashing
    seen, counts = np.unique_counts(np.concatenate([np.zeros(0, np.uint32), *distinct]))
    keys = np.append(seen[counts >= _CUTOFF], np.uint32(NO_KEY))
    model = Ranker(_fit_measures(lists, targets, defaults), keys, np.zeros(len(keys), np.float32))
    features = [model._look_up(each.keys).astype(np.int32) for each in lists]
    squares, random = np.full(len(keys), _DAMPING), np.random.default_rng(seed)
    for number in np.concatenate([random.permutation(len(lists)) for _ in range(_EPOCHS)]):
        choices = lists[number]
        of_pieces = (targets[number] - model._given(choices, features[number])) @ choices.pieces
        used, which = np.unique(features[number], return_inverse=True)
        gradient = np.bincount(which, of_pieces[choices.owners], len(used))
        squares[used] += gradient**2
        model.weights[used] += _RATE * gradient / np.sqrt(squares[used])
        model.weights[-1] = 0
    kept = (np.abs(model.weights) >= _SMALLEST) | (keys == NO_KEY)
    return model._replace(keys=keys[kept], weights=model.weights[kept])


def _fit_measures(lists: Sequence[RankedList], targets: Sequence[Doubles], defaults: Doubles) -> Doubles:
    """Newton's method, with steps halved until they gain."""
    firsts = ((each.measures @ defaults).argmax() for each in lists)
    if (
        sum(target[first] < target.max() for target, first in zip(targets, firsts, strict=True))
        < _FEWEST_MISTAKES
    ):
        return defaults
    measures = np.concatenate([each.measures - each.measures[0] for each in lists])
    wanted, sizes = np.concatenate(targets), [len(target) for target in targets]
    starts = np.cumsum([0, *sizes[:-1]])

    def log_probs(weights: Doubles) -> Doubles:
        scores = measures @ weights
        return np.asarray(scores - np.repeat(np.logaddexp.reduceat(scores, starts), sizes))

    def gain(weights: Doubles) -> float:
        return float(wanted @ log_probs(weights) - _PRIOR_STRENGTH / 2 * np.sum((weights - defaults) ** 2))

    weights = defaults
    for _ in range(_NEWTON_STEPS):
        probs = np.exp(log_probs(weights))
        centred = measures - np.repeat(np.add.reduceat(measures * probs[:, None], starts), sizes, axis=0)
        curvature = (centred.T * probs) @ centred + _PRIOR_STRENGTH * np.eye(len(weights))
        change = np.linalg.solve(
            curvature, (wanted - probs) @ measures - _PRIOR_STRENGTH * (weights - defaults)
        )
        steps, before = (weights + change / 2**halved for halved in range(_HALVINGS)), gain(weights)
        weights = next((step for step in steps if gain(step) > before), weights)
    return weights
