"""Gradient descent over batches of sentences."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from parsers.models.network.adam import Adam
from parsers.models.network.layers import Layers, Weights
from parsers.models.network.threads import one_thread
from parsers.progress import Progress

Example = TypeVar("Example")

_WARM_UP = 0.03  # of all steps


class Schedule(NamedTuple):
    epochs: int
    rate: float
    decay: float
    dropout: float
    batch: int  # tokens
    seed: int


ADAPTING = Schedule(epochs=4, rate=1e-3, decay=0.0, dropout=0.2, batch=150, seed=0)
"""For a trained network that is to learn from a few more sentences."""


def descend(
    weights: Weights,
    examples: Sequence[Example],
    lengths: Sequence[int],
    find_gradients: Callable[[Layers, list[Example], np.random.Generator], object],
    schedule: Schedule,
    progress: Progress,
) -> None:
    """Changes the weights. The rate rises, stays until half time, and falls to nothing."""
    random, adam = np.random.default_rng(schedule.seed), Adam(weights)
    batches = [batch for _ in range(schedule.epochs) for batch in _batches(lengths, schedule.batch, random)]
    with one_thread():
        for step, batch in enumerate(progress.steps(batches), 1):
            layers = Layers(weights, random)
            find_gradients(layers, [examples[number] for number in batch], random)
            done = step / (len(batches) + 1)
            rate = schedule.rate * min(done / _WARM_UP, 1, 2 * (1 - done))
            adam.step(layers.gradients, rate, schedule.decay)
            adam.step_embeddings(layers.row_gradients, rate)


def _batches(lengths: Sequence[int], tokens: int, random: np.random.Generator) -> Iterator[list[int]]:
    """Sentences of about the same length go together."""
    sizes = np.array(lengths)
    order = np.argsort(sizes * random.uniform(1, 1.15, len(sizes)))
    cuts = np.flatnonzero(np.diff(np.cumsum(sizes[order]) // tokens)) + 1
    batches = np.split(order, cuts) if lengths else []
    for number in random.permutation(len(batches)):
        yield batches[number].tolist()
