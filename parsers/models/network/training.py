"""Training the network, by the likelihood of the right trees and of the right chain over each span."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from parsers.compiled.kernels import Floats, Ints, Longs
from parsers.decoding.chart.cells import BARE, Chain
from parsers.decoding.examples import gathered_examples
from parsers.decoding.task import ANY, Example
from parsers.models.network.adam import Adam
from parsers.models.network.encoder import Vectors
from parsers.models.network.inputs import FEATURES, feature_keys, look_up, standardised, with_phrases
from parsers.models.network.layers import Layers, Weights
from parsers.models.network.marginals import marginals
from parsers.models.network.scorer import score_spans
from parsers.models.network.spans import chains_in, span_number
from parsers.models.network.threads import one_thread
from parsers.progress import Progress
from parsers.trees.constituent import Span, spans_below
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme
from parsers.trees.splitting import as_part

_LONGEST = 80  # tokens: the spans grow with the square of this
_MOST_GATHERED = 2  # further orders of one sentence
_LARGEST, _NEGLIGIBLE = 25.0, 1e-6  # log odds and probabilities; near their limits, floats are slow
_WARM_UP = 0.03  # of all steps
_REVEALED = 0.3  # the share of sentences in which some phrases are known beforehand, as an annotator's are
_UNNAMED = 0.3  # the share of those phrases whose category is not
_HIDDEN_VECTORS = 0.1  # the share of words whose vector is dropped, against overfitting
_TAG, _HIDDEN_TAGS = FEATURES.index("tag"), 0.3  # so that it does not just follow the tagger


class Schedule(NamedTuple):
    epochs: int
    rate: float
    decay: float
    dropout: float
    batch: int  # tokens
    seed: int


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
    heads = Heads(scheme)
    return [
        SpanExample(
            own,
            task.positions,
            with_phrases(feature_keys(task.sentence, task.positions), task.required),
            spans_below(top),
        )
        for example, own in zip(examples, vectors, strict=True)
        for task, top in (example, *islice(gathered_examples(example, heads), _MOST_GATHERED))
        if len(task) <= _LONGEST
    ]


def fit(network: Parameters, examples: Sequence[SpanExample], schedule: Schedule, progress: Progress) -> None:
    """Changes the weights. The rate rises, stays until half time, and falls to nothing."""
    random = np.random.default_rng(schedule.seed)
    layers, adam = Layers(network.weights, {}, random), Adam(network.weights)
    numbers = {chain: number for number, chain in enumerate(network.chains)}
    batches = [batch for _ in range(schedule.epochs) for batch in _batches(examples, schedule.batch, random)]
    with one_thread():
        for step, batch in enumerate(progress.steps(batches), 1):
            vectors, features = _inputs(network, batch, random)
            scores, back = score_spans(layers, vectors, features, schedule.dropout)
            of_tokens = back(errors(scores, batch, numbers))
            done = step / (len(batches) + 1)
            rate = schedule.rate * min(done / _WARM_UP, 1, 2 * (1 - done))
            adam.step(layers.gradients, rate, schedule.decay)
            adam.step_embeddings(features, of_tokens, rate)


def _batches(
    examples: Sequence[SpanExample], tokens: int, random: np.random.Generator
) -> Iterator[list[SpanExample]]:
    """Sentences of about the same length go together."""
    lengths = np.array([len(each.keys) for each in examples])
    order = np.argsort(lengths * random.uniform(1, 1.15, len(examples)))
    cuts = np.flatnonzero(np.diff(np.cumsum(lengths[order]) // tokens)) + 1
    batches = np.split(order, cuts) if examples else []
    for number in random.permutation(len(batches)):
        yield [examples[member] for member in batches[number]]


def _inputs(
    network: Parameters, batch: Sequence[SpanExample], random: np.random.Generator
) -> tuple[Floats, Ints]:
    """[token, sentence, unit or feature]. Shorter sentences repeat their edge."""
    shape = max(len(each.keys) for each in batch), len(batch)
    vectors = np.zeros((*shape, network.standard.shape[1]), np.float32)
    keys = np.full((*shape, len(FEATURES)), batch[0].keys[-1])
    for number, each in enumerate(batch):
        own = slice(len(each.keys)), number
        vectors[own] = standardised(network.standard, each.vectors, each.positions)
        keys[own] = with_phrases(
            each.keys, _revealed(each.spans, random) if random.random() < _REVEALED else ()
        )
    vectors[random.random(shape) < _HIDDEN_VECTORS] = 0
    features = look_up(network.vocabulary, keys)
    features[random.random(shape) < _HIDDEN_TAGS, _TAG] = 0
    return vectors, features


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
