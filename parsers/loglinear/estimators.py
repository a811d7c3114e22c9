"""Three ways to find the weights of a log-linear model."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from parsers.compiled.instructions import prefetch
from parsers.compiled.kernels import IMPOSSIBLE, NONE, Doubles, Floats, Ints, Longs, kernel, mix, step
from parsers.loglinear.weights import column_of, is_last
from parsers.progress import Progress


class TrainingSet(NamedTuple):
    """The training events, with their features looked up."""

    features: Ints  # [event, template]: the first entry of the feature, or NONE if it was cut off
    outcomes: Ints  # [event]
    entries: Ints  # [weight]: see WeightIndex
    counts: Floats  # [weight]: the events in which the feature and its column were seen together
    columns: Ints  # [part, outcome]
    start: Floats  # [weight]: its value in the model that training continues, if any
    guesses: Ints  # [event]: NONE; AdaGrad notes the likeliest outcome when it first meets the event


class Estimator(Protocol):
    def fit(self, data: TrainingSet, progress: Progress) -> Floats:
        """The value of each weight."""


class _Scratch(NamedTuple):
    active: Longs  # [template]: first entries of the features in use
    sums: Floats  # [column]
    answer: Floats  # [outcome]: probabilities
    probs: Floats  # [column]: the same


def _scratch(data: TrainingSet) -> _Scratch:
    sums = np.zeros(data.columns.max() + 1, np.float32)
    answer = np.zeros(data.columns.shape[1], np.float32)
    return _Scratch(np.zeros(data.features.shape[1], np.int64), sums, answer, sums.copy())


_NEGLIGIBLE = -11.0  # a log probability, against the best


@step
def _normalise(sums: Floats, columns: Ints, answer: Floats) -> int:
    best, likeliest, total = IMPOSSIBLE, 0, 0.0
    for outcome in range(len(answer)):
        score = 0.0
        for part in range(len(columns)):
            score += sums[columns[part, outcome]]
        answer[outcome], best, likeliest = score, max(best, score), outcome if score > best else likeliest
    for outcome in range(len(answer)):
        lead = np.float32(answer[outcome] - best)
        answer[outcome] = math.exp(lead) if lead > _NEGLIGIBLE else 0
        total += answer[outcome]
    for outcome in range(len(answer)):
        answer[outcome] *= 1 / total
    return likeliest


@step
def _expect(data: TrainingSet, weights: Floats, scratch: _Scratch, active: int) -> int:
    """Set `scratch.shares`, given the first `active` features. Returns the likeliest outcome."""
    for feature in range(active):
        position = scratch.active[feature]
        while True:
            scratch.sums[column_of(data.entries[position])] += weights[position, 0]
            if is_last(data.entries[position]):
                break
            position += 1
    likeliest = _normalise(scratch.sums, data.columns, scratch.answer)
    for column in range(len(scratch.probs)):
        scratch.probs[column] = scratch.sums[column] = 0
    for part in range(len(data.columns)):
        for outcome in range(len(scratch.answer)):
            scratch.probs[data.columns[part, outcome]] += scratch.answer[outcome]
    return likeliest


@step
def _activate(data: TrainingSet, event: int, scratch: _Scratch, dropout: float, seed: int) -> int:
    """List the event's features in `scratch.active`, less a random share. Returns their number."""
    active = 0
    for template in range(len(scratch.active)):
        seed = mix(seed, template + 1)
        scratch.active[active] = data.features[event, template]
        active += (scratch.active[active] != NONE) & ((seed >> 40) & 0xFFFF >= dropout * 0x10000)
    return active


_PER_CACHE_LINE = 16
_TINY_GRADIENT = 2e-3
_SMALL_LOSS = 0.01  # an event's loss: the probability of the wrong outcomes
_REVISITED = 0.25  # the share of the events with a small loss that an epoch shows again
_DAMPING = 0.1  # keeps a feature's first, small gradient from counting as a full step


@dataclass(frozen=True)
class AdaGrad:
    """Stochastic gradient ascent with a step size for each weight (Duchi, Hazan and Singer 2011).

    It is regularised by dropout: each event is shown without a random share of its features, so no
    feature can rely on the others. Events with a small loss are mostly skipped.
    """

    epochs: int = 8
    rate: float = 0.1
    dropout: float = 0.25
    seed: int = 1

    def fit(self, data: TrainingSet, progress: Progress) -> Floats:
        weights = np.zeros((len(data.entries), 2), np.float32)  # value, and sum of squared gradients
        weights[:, 0], weights[:, 1] = data.start / (1 - self.dropout), _DAMPING
        random = np.random.default_rng(self.seed)
        losses = np.ones(len(data.outcomes), np.float32)
        for epoch in progress.steps(range(self.epochs)):
            due = (losses > _SMALL_LOSS) | (random.random(len(losses)) < _REVISITED)
            order = random.permutation(np.flatnonzero(due))
            rate = self.rate * min(1, 2 * (1 - epoch / self.epochs))
            seed = int(random.integers(1 << 62))
            _adagrad_epoch(data, order, losses, weights, _scratch(data), rate, self.dropout, seed)
        return weights[:, 0] * np.float32(1 - self.dropout)


@step
def _prepare(data: TrainingSet, weights: Floats, following: int, next_but_one: int) -> None:
    """Events come in random order, so all that they read is far away in memory. Prefetch it."""
    templates = data.features.shape[1]
    for template in range(0, templates, _PER_CACHE_LINE):
        prefetch(data.features, next_but_one * templates + template)
    for template in range(templates):
        prefetch(data.entries, data.features[following, template])
        prefetch(weights, 2 * data.features[following, template])


@kernel
def _adagrad_epoch(
    data: TrainingSet,
    order: Longs,
    losses: Floats,
    weights: Floats,
    scratch: _Scratch,
    rate: float,
    dropout: float,
    seed: int,
) -> None:
    excess = scratch.probs
    for turn in range(len(order)):
        event = order[turn]
        _prepare(data, weights, order[min(turn + 1, len(order) - 1)], order[min(turn + 2, len(order) - 1)])
        active = _activate(data, event, scratch, dropout, mix(seed, event))
        guess = _expect(data, weights, scratch, active)
        if data.guesses[event] == NONE:
            data.guesses[event] = guess
        losses[event] = 1 - scratch.answer[data.outcomes[event]]
        if losses[event] < _TINY_GRADIENT:
            continue
        for part in range(len(data.columns)):
            excess[data.columns[part, data.outcomes[event]]] -= 1
        for feature in range(active):
            position = scratch.active[feature]
            while True:
                gradient = excess[column_of(data.entries[position])]
                if abs(gradient) > _TINY_GRADIENT:
                    weights[position, 1] += gradient * gradient
                    weights[position, 0] -= np.float32(rate) * gradient / math.sqrt(weights[position, 1])
                if is_last(data.entries[position]):
                    break
                position += 1


@dataclass(frozen=True)
class IterativeScaling:
    """Generalised iterative scaling (Darroch and Ratcliff 1972), with a Gaussian prior on the weights."""

    iterations: int = 100
    variance: float = 4.0

    def fit(self, data: TrainingSet, progress: Progress) -> Floats:
        weights = data.start[:, None].copy()
        most_features = (data.features != NONE).sum(axis=1).max(initial=1)
        for _ in progress.steps(range(self.iterations)):
            expected = np.zeros(len(weights))
            _count_expected(data, weights, _scratch(data), expected)
            # The prior moves weight / variance from the observed side of the constraint to the expected.
            pull = weights[:, 0] / self.variance
            ratio = (data.counts - np.minimum(pull, 0)) / (expected + np.maximum(pull, 0))
            weights[:, 0] += np.log(ratio) / most_features
        return weights[:, 0]


@kernel
def _count_expected(data: TrainingSet, weights: Floats, scratch: _Scratch, expected: Doubles) -> None:
    for event in range(len(data.outcomes)):
        active = _activate(data, event, scratch, 0.0, event)
        _expect(data, weights, scratch, active)
        for feature in range(active):
            position = scratch.active[feature]
            while True:
                expected[position] += scratch.probs[column_of(data.entries[position])]
                if is_last(data.entries[position]):
                    break
                position += 1


@dataclass(frozen=True)
class Interpolation:
    """Relative frequencies, mixed by deleted interpolation (Skut and Brants 1998, section 4.3.1).

    The templates must be ever longer histories: unigram, bigram, trigram. The mixture is log-linear too,
    for it is a product of ratios: m1 * (m2 / m1) * (m3 / m2), where mk sums the k shortest terms. A
    ratio is 1 for an unseen n-gram, so only the seen ones need a weight.
    """

    def fit(self, data: TrainingSet, progress: Progress) -> Floats:
        owner = np.cumsum(np.roll(data.entries & 1, 1)) - 1
        names = owner << 16 | (data.entries & 0xFFFF) >> 1
        seen = np.searchsorted(names, owner[data.features] << 16 | data.outcomes[:, None])
        counts, totals = data.counts[seen], np.bincount(owner, data.counts)[owner[seen]]
        # Each event counts for the history that predicts it best once the event itself is deleted.
        best = np.argmax((counts - 1) / np.maximum(totals - 1, 1), axis=1)
        wins = np.bincount(best, minlength=seen.shape[1]) + 1
        mixtures = np.log(np.cumsum(wins / wins.sum() * counts / totals, axis=1))
        weights = np.zeros(len(data.entries), np.float32)
        weights[seen] = np.diff(mixtures, axis=1, prepend=0)
        return weights
