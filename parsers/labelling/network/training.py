"""Training the labelling network, by the likelihood of the right answers to all kinds of query."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from parsers.compiled.kernels import Floats, Longs
from parsers.labelling.network.queries import Queries
from parsers.labelling.network.scorer import anchor_rows, as_anchors, score_answers
from parsers.models.network.descent import Schedule, descend
from parsers.models.network.encoder import Vectors
from parsers.models.network.inputs import SPELLING, look_up, padded, standardised
from parsers.models.network.layers import Layers, Weights
from parsers.models.network.recurrent import read_tokens
from parsers.progress import Progress

_HIDDEN_SPELLING = np.array([0.25 if name == "word" else 0.1 for name in SPELLING])
_HIDDEN_VECTORS, _HIDDEN_FEATURES = 0.05, 0.2  # the shares that are dropped, against overfitting
_HIDDEN_BESIDE_VECTORS = 0.3  # the share of words without any spelling, so that it relies on an encoder
_NEGLIGIBLE = 1e-6  # a probability; near their limits, floats are slow


class Head(NamedTuple):
    """What the network knows of one kind of query."""

    vocabulary: Longs
    answers: Sequence[str]


class Parameters(NamedTuple):
    weights: Weights
    standard: Floats  # see inputs.py
    vocabulary: Longs  # of the spelling
    heads: Mapping[str, Head]  # by kind


class LabelExample(NamedTuple):
    vectors: Vectors
    keys: Longs
    answered: Mapping[str, tuple[Queries, Sequence[str]]]  # by kind


def fit(
    network: Parameters, examples: Sequence[LabelExample], schedule: Schedule, progress: Progress
) -> None:
    """Changes the weights."""
    gradients = partial(find_gradients, network, schedule.dropout)
    descend(network.weights, examples, [len(each.keys) for each in examples], gradients, schedule, progress)


def find_gradients(
    network: Parameters,
    dropout: float,
    layers: Layers,
    batch: Sequence[LabelExample],
    random: np.random.Generator,
) -> Floats:
    """Returns [token, sentence, unit], the gradient at the input. Unknown answers are passed over."""

    def is_hidden(shape: tuple[int, ...], share: float | Floats) -> np.ndarray:
        return random.random(shape) < share

    vectors = padded([standardised(network.standard, e.vectors, range(len(e.vectors))) for e in batch])
    features = look_up(network.vocabulary, padded([each.keys for each in batch]))
    hidden = is_hidden(vectors.shape[:2], _HIDDEN_VECTORS)
    vectors[hidden] = 0
    features[is_hidden(features.shape, _HIDDEN_SPELLING)] = 0
    features[is_hidden(features.shape[:2], _HIDDEN_BESIDE_VECTORS * bool(vectors.size))] = 0
    states, back_to_input = read_tokens(layers, vectors, features, dropout)
    flat = states.reshape(-1, states.shape[2])
    of_states = np.zeros_like(flat)
    for kind, head in network.heads.items():
        own = [(number, *each.answered[kind]) for number, each in enumerate(batch) if kind in each.answered]
        if not own:
            continue
        rows = anchor_rows(np.concatenate([(asked.anchors + 1) * len(batch) + n for n, asked, _ in own]))
        features = look_up(head.vocabulary, np.concatenate([asked.keys for _, asked, _ in own]))
        features[is_hidden(features.shape, _HIDDEN_FEATURES)] = 0
        anchored, back_to_states = as_anchors(layers, kind, flat)
        scores, back = score_answers(layers, kind, anchored, rows, features, dropout)
        numbers = {answer: number for number, answer in enumerate(head.answers)}
        right = np.array([numbers.get(answer, -1) for _, _, answers in own for answer in answers], np.int64)
        errors = np.exp(np.maximum(scores, -50))
        errors[errors < _NEGLIGIBLE] = 0
        errors[np.arange(len(right)), right] -= 1
        errors[right < 0] = 0
        of_states += back_to_states(back(errors))
    of_input = back_to_input(of_states.reshape(states.shape))
    of_input[hidden] = 0
    return of_input
