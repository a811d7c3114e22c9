"""Training the network, by the likelihood of the right trees and of the right chain over each span."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from parsers.compiled.kernels import Floats, Longs
from parsers.decoding.chart.cells import BARE, Chain
from parsers.decoding.examples import gathered_examples
from parsers.decoding.task import ANY, Example
from parsers.models.network.descent import Schedule, descend
from parsers.models.network.encoder import Vectors
from parsers.models.network.inputs import (
    FEATURES,
    SPELLING,
    feature_keys,
    look_up,
    padded,
    standardised,
    with_phrases,
)
from parsers.models.network.layers import Layers, Weights
from parsers.models.network.marginals import marginals
from parsers.models.network.scorer import score_spans
from parsers.models.network.spans import chains_in, span_number
from parsers.progress import Progress
from parsers.trees.constituent import Span, spans_below
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme
from parsers.trees.splitting import as_part

_LONGEST = 80  # tokens: the spans grow with the square of this
_MOST_GATHERED = 2  # further orders of one sentence
_LARGEST, _NEGLIGIBLE = 25.0, 1e-6  # log odds and probabilities; near their limits, floats are slow
_REVEALED = 0.3  # the share of sentences in which some phrases are known beforehand, as an annotator's are
_UNNAMED = 0.3  # the share of those phrases whose category is not
_HIDDEN_VECTORS = 0.1  # the share of words whose vector is dropped, against overfitting
_HIDDEN = np.array([{"tag": 0.3, "word": 0.2}.get(name, 0.1 * (name in SPELLING)) for name in FEATURES])
"""The share in which each feature is dropped, so that the network follows neither the tagger nor the word."""


class Parameters(NamedTuple):
    """All that a network has learnt."""

    weights: Weights
    standard: Floats  # see inputs.py
    vocabulary: Longs
    chains: Sequence[Chain]  # the outputs; one more stands for all rarer chains


class SpanExample(NamedTuple):
    vectors: Vectors
    positions: Sequence[int]  # [token]
    keys: Longs
    spans: list[Span]  # inner ones first


def span_examples(
    examples: Sequence[Example], vectors: Sequence[Vectors], scheme: Scheme
) -> list[SpanExample]:
    """Without an encoder, the network reads the words' spelling."""
    heads = Heads(scheme)
    return [
        SpanExample(
            own,
            task.positions,
            with_phrases(feature_keys(task.sentence, task.positions, not own.size), task.required),
            spans_below(top),
        )
        for example, own in zip(examples, vectors, strict=True)
        for task, top in (example, *islice(gathered_examples(example, heads), _MOST_GATHERED))
        if len(task) <= _LONGEST
    ]


def fit(network: Parameters, examples: Sequence[SpanExample], schedule: Schedule, progress: Progress) -> None:
    """Changes the weights."""
    gradients = partial(find_gradients, network, schedule.dropout)
    descend(network.weights, examples, [len(each.keys) for each in examples], gradients, schedule, progress)


def find_gradients(
    network: Parameters,
    dropout: float,
    layers: Layers,
    batch: Sequence[SpanExample],
    random: np.random.Generator,
) -> Floats:
    """Returns [token, sentence, unit], the gradient at the input."""
    vectors = padded([standardised(network.standard, each.vectors, each.positions) for each in batch])
    hidden = random.random(vectors.shape[:2]) < _HIDDEN_VECTORS
    vectors[hidden] = 0
    keys = [
        with_phrases(each.keys, _revealed(each.spans, random)) if random.random() < _REVEALED else each.keys
        for each in batch
    ]
    features = look_up(network.vocabulary, padded(keys))
    features[random.random(features.shape) < _HIDDEN[: features.shape[2]]] = 0
    scores, back = score_spans(layers, vectors, features, dropout)
    of_input = back(errors(scores, batch, {chain: number for number, chain in enumerate(network.chains)}))
    of_input[hidden] = 0
    return of_input


def _revealed(spans: Sequence[Span], random: np.random.Generator) -> list[Span]:
    """A few of the phrases, some of them without their categories."""
    numbers = np.sort(random.permutation(len(spans))[: random.geometric(0.5)])
    chosen = [spans[number] for number in numbers if not as_part(spans[number].label)]
    return [span._replace(label=ANY) if random.random() < _UNNAMED else span for span in chosen]


def errors(scores: Floats, batch: Sequence[SpanExample], chains: Mapping[Chain, int]) -> Floats:
    """[span, sentence, chain]: the gradient of minus the mean of the two log likelihoods."""
    result: Floats = np.exp(np.clip(scores - scores[..., BARE, None], -_LARGEST, _LARGEST))
    result[..., BARE] = 0
    odds = result @ np.ones(result.shape[2], np.float32)  # of any phrase
    expected = np.zeros_like(odds)
    for number, each in enumerate(batch):
        own = slice(span_number(0, len(each.positions) + 1)), number
        in_trees = marginals(np.log(odds[own], dtype=np.float64), len(each.positions))
        expected[own] = (in_trees + odds[own] / (1 + odds[own])) / 2
    expected[expected < _NEGLIGIBLE] = 0
    result *= (expected / odds)[..., None]
    result[..., BARE] = -expected
    for number, each in enumerate(batch):
        for span, chain in chains_in(each.spans).items():
            result[span, number, chains.get(chain, -1)] -= 1
            result[span, number, BARE] += 1
    return result
