"""Three ways to find the weights of a log-linear model."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from parsers.compiled.instructions import prefetch
from parsers.compiled.kernels import IMPOSSIBLE, NONE, Doubles, Floats, Ints, Longs, kernel, mix, step
from parsers.loglinear.weights import column_of, is_last
from parsers.progress import Progress


class Sample(NamedTuple):
    """The training events, with their features looked up."""

    features: Ints  # [event, template]: the first entry of the feature, or NONE if it was cut off
    outcomes: Ints  # [event]
    entries: Ints  # [weight]: see WeightIndex
    counts: Floats  # [weight]: the events in which the feature and its column were seen together
    columns: Ints  # [part, outcome]
    start: Floats  # [weight]: its value in the model that training continues, if any
    guesses: Ints  # [event]: NONE; AdaGrad notes the likeliest outcome when it first meets the event


class Estimator(Protocol):
    def fit(self, sample: Sample, progress: Progress) -> Floats:
        """The value of each weight."""


class _Scratch(NamedTuple):
    active: Longs  # [template]: first entries of the features in use
    votes: Floats  # [column]
    answer: Floats  # [outcome]: probabilities
    shares: Floats  # [column]: the same


def _scratch(sample: Sample) -> _Scratch:
    votes = np.zeros(sample.columns.max() + 1, np.float32)
    answer = np.zeros(sample.columns.shape[1], np.float32)
    return _Scratch(np.zeros(sample.features.shape[1], np.int64), votes, answer, votes.copy())


_NEGLIGIBLE = -11.0  # a log probability, against the best


@step
def _normalise(votes: Floats, columns: Ints, answer: Floats) -> int:
    best, likeliest, total = IMPOSSIBLE, 0, 0.0
    for outcome in range(len(answer)):
        score = 0.0
        for part in range(len(columns)):
            score += votes[columns[part, outcome]]
        answer[outcome], best, likeliest = score, max(best, score), outcome if score > best else likeliest
    for outcome in range(len(answer)):
        lead = np.float32(answer[outcome] - best)
        answer[outcome] = math.exp(lead) if lead > _NEGLIGIBLE else 0
        total += answer[outcome]
    for outcome in range(len(answer)):
        answer[outcome] *= 1 / total
    return likeliest


@step
def _expect(sample: Sample, weights: Floats, scratch: _Scratch, active: int) -> int:
    """Set `scratch.shares`, given the first `active` features. Returns the likeliest outcome."""
    for feature in range(active):
        position = scratch.active[feature]
        while True:
            scratch.votes[column_of(sample.entries[position])] += weights[position, 0]
            if is_last(sample.entries[position]):
                break
            position += 1
    likeliest = _normalise(scratch.votes, sample.columns, scratch.answer)
    for column in range(len(scratch.shares)):
        scratch.shares[column] = scratch.votes[column] = 0
    for part in range(len(sample.columns)):
        for outcome in range(len(scratch.answer)):
            scratch.shares[sample.columns[part, outcome]] += scratch.answer[outcome]
    return likeliest


@step
def _activate(sample: Sample, event: int, scratch: _Scratch, dropout: float, seed: int) -> int:
    """List the event's features in `scratch.active`, less a random share. Returns their number."""
    active = 0
    for template in range(len(scratch.active)):
        seed = mix(seed, template + 1)
        scratch.active[active] = sample.features[event, template]
        active += (scratch.active[active] != NONE) & ((seed >> 40) & 0xFFFF >= dropout * 0x10000)
    return active


_PER_CACHE_LINE = 16
_TINY_GRADIENT = 2e-3
_LEARNT = 0.01  # an event's loss: the probability of the wrong outcomes
_REVISED = 0.25  # the share of the learnt events that an epoch shows again
_DAMPING = 0.1  # keeps a feature's first, small gradient from counting as a full step


@dataclass(frozen=True)
class AdaGrad:
    """Stochastic gradient ascent with a step size for each weight (Duchi, Hazan and Singer 2011).

    It is regularised by dropout: each event is shown without a random share of its features, so no
    feature can rely on the others. Events that are learnt already are mostly passed over.
    """

    epochs: int = 8
    rate: float = 0.1
    dropout: float = 0.25
    seed: int = 1

    def fit(self, sample: Sample, progress: Progress) -> Floats:
        weights = np.zeros((len(sample.entries), 2), np.float32)  # value, and sum of squared gradients
        weights[:, 0], weights[:, 1] = sample.start / (1 - self.dropout), _DAMPING
        random = np.random.default_rng(self.seed)
        losses = np.ones(len(sample.outcomes), np.float32)
        for epoch in progress.steps(range(self.epochs)):
            due = (losses > _LEARNT) | (random.random(len(losses)) < _REVISED)
            order = random.permutation(np.flatnonzero(due))
            rate = self.rate * min(1, 2 * (1 - epoch / self.epochs))
            _ascend(
                sample,
                order,
                losses,
                weights,
                _scratch(sample),
                rate,
                self.dropout,
                int(random.integers(1 << 62)),
            )
        return weights[:, 0] * np.float32(1 - self.dropout)


@step
def _prepare(sample: Sample, weights: Floats, following: int, next_but_one: int) -> None:
    """Events come in random order, so all that they read is far away in memory. Ask for it early."""
    templates = sample.features.shape[1]
    for template in range(0, templates, _PER_CACHE_LINE):
        prefetch(sample.features, next_but_one * templates + template)
    for template in range(templates):
        prefetch(sample.entries, sample.features[following, template])
        prefetch(weights, 2 * sample.features[following, template])


@kernel
def _ascend(
    sample: Sample,
    order: Longs,
    losses: Floats,
    weights: Floats,
    scratch: _Scratch,
    rate: float,
    dropout: float,
    seed: int,
) -> None:
    excess = scratch.shares
    for turn in range(len(order)):
        event = order[turn]
        _prepare(sample, weights, order[min(turn + 1, len(order) - 1)], order[min(turn + 2, len(order) - 1)])
        active = _activate(sample, event, scratch, dropout, mix(seed, event))
        guess = _expect(sample, weights, scratch, active)
        if sample.guesses[event] == NONE:
            sample.guesses[event] = guess
        losses[event] = 1 - scratch.answer[sample.outcomes[event]]
        if losses[event] < _TINY_GRADIENT:
            continue
        for part in range(len(sample.columns)):
            excess[sample.columns[part, sample.outcomes[event]]] -= 1
        for feature in range(active):
            position = scratch.active[feature]
            while True:
                gradient = excess[column_of(sample.entries[position])]
                if abs(gradient) > _TINY_GRADIENT:
                    weights[position, 1] += gradient * gradient
                    weights[position, 0] -= np.float32(rate) * gradient / math.sqrt(weights[position, 1])
                if is_last(sample.entries[position]):
                    break
                position += 1


@dataclass(frozen=True)
class IterativeScaling:
    """Generalised iterative scaling (Darroch and Ratcliff 1972), with a Gaussian prior on the weights."""

    iterations: int = 100
    variance: float = 4.0

    def fit(self, sample: Sample, progress: Progress) -> Floats:
        weights = sample.start[:, None].copy()
        most_features = (sample.features != NONE).sum(axis=1).max(initial=1)
        for _ in progress.steps(range(self.iterations)):
            expected = np.zeros(len(weights))
            _count_expected(sample, weights, _scratch(sample), expected)
            # The prior moves weight / variance from the observed side of the constraint to the expected.
            pull = weights[:, 0] / self.variance
            ratio = (sample.counts - np.minimum(pull, 0)) / (expected + np.maximum(pull, 0))
            weights[:, 0] += np.log(ratio) / most_features
        return weights[:, 0]


@kernel
def _count_expected(sample: Sample, weights: Floats, scratch: _Scratch, expected: Doubles) -> None:
    for event in range(len(sample.outcomes)):
        active = _activate(sample, event, scratch, 0.0, event)
        _expect(sample, weights, scratch, active)
        for feature in range(active):
            position = scratch.active[feature]
            while True:
                expected[position] += scratch.shares[column_of(sample.entries[position])]
                if is_last(sample.entries[position]):
                    break
                position += 1


@dataclass(frozen=True)
class Interpolation:
    """Relative frequencies, mixed by deleted interpolation (Skut and Brants 1998, section 4.3.1).

    The templates must be ever longer histories: unigram, bigram, trigram. The mixture is log-linear too,
    for it is a product of ratios: m1 * (m2 / m1) * (m3 / m2), where mk sums the k shortest terms. A
    ratio is 1 for an unseen n-gram, so only the seen ones need a weight.
    """

    def fit(self, sample: Sample, progress: Progress) -> Floats:
        owner = np.cumsum(np.roll(sample.entries & 1, 1)) - 1
        names = owner << 16 | (sample.entries & 0xFFFF) >> 1
        seen = np.searchsorted(names, owner[sample.features] << 16 | sample.outcomes[:, None])
        counts, totals = sample.counts[seen], np.bincount(owner, sample.counts)[owner[seen]]
        # Each event backs the history that predicts it best once the event itself is deleted.
        backed = np.argmax((counts - 1) / np.maximum(totals - 1, 1), axis=1)
        backing = np.bincount(backed, minlength=seen.shape[1]) + 1
        mixtures = np.log(np.cumsum(backing / backing.sum() * counts / totals, axis=1))
        weights = np.zeros(len(sample.entries), np.float32)
        weights[seen] = np.diff(mixtures, axis=1, prepend=0)
        return weights
