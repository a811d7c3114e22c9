"""The network behind the common interface."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from parsers.compiled.kernels import Longs
from parsers.decoding.chart.cells import Chain, Chains
from parsers.decoding.task import ANY, Example, Reading, Task
from parsers.models.network.decoder import SpanDecoder
from parsers.models.network.encoder import Vectors, encoder
from parsers.models.network.inputs import (
    feature_keys,
    look_up,
    new_vocabulary,
    standardised,
    unit_statistics,
    with_phrases,
)
from parsers.models.network.layers import Layers
from parsers.models.network.scorer import EMBEDDINGS, OUTPUT, Shape, new_weights, score_spans
from parsers.models.network.spans import chains_in
from parsers.models.network.threads import one_thread
from parsers.models.network.training import Parameters, Schedule, SpanExample, fit, span_examples
from parsers.progress import Progress
from parsers.storage.pretrained import EncoderSource
from parsers.trees.scheme import Scheme

_RARE_CHAIN = 4e-5  # of all chains; those that are rarer share one output
_LEVELS = 31  # stored weights have so many steps on either side of zero
_ADAPTING = Schedule(epochs=4, rate=1e-3, decay=0.0, dropout=0.2, batch=150, seed=0)


class NetworkConfig(NamedTuple):
    encoder: EncoderSource
    shape: Shape
    schedule: Schedule


class Network:
    def __init__(self, source: EncoderSource, learnt: Parameters) -> None:
        self.source, self._learnt, self._chains = source, learnt, Chains(learnt.chains)
        self._numbers = {chain: number for number, chain in enumerate(learnt.chains)}
        self.categories = self._chains.categories

    def search(self, task: Task, count: int, wide: bool) -> list[Reading]:
        """There is no wider search."""
        return [] if wide else self.decoder(task).readings(count)

    def decoder(self, task: Task) -> SpanDecoder:
        """The required and the built phrases are part of the input, so they change the scores around them."""
        learnt, known = self._learnt, [*(each.span for each in task.built), *task.required]
        encoded = encoder(self.source).sentence(tuple(task.sentence.words))
        vectors = standardised(learnt.standard, encoded, task.positions)
        features = look_up(
            learnt.vocabulary, with_phrases(feature_keys(task.sentence, task.positions), known)
        )
        with one_thread():
            scores, _ = score_spans(Layers(learnt.weights, {}), vectors[:, None], features[:, None])
        return SpanDecoder(task, scores[:, 0], self._chains, self._numbers)

    def adapted(self, examples: Sequence[Example], scheme: Scheme) -> Network:
        """New features start as unknown ones, and new chains as the rare ones."""
        old, sentences = self._learnt, [task.sentence.words for task, _ in examples]
        prepared = span_examples(examples, encoder(self.source).encode(sentences), scheme)
        chains = list(dict.fromkeys([*old.chains, *_chains_of(prepared)]))
        vocabulary = np.union1d(old.vocabulary, _vocabulary_of(prepared, chains))
        weights = {name: each.copy() for name, each in old.weights.items()}
        weights[EMBEDDINGS] = old.weights[EMBEDDINGS][look_up(old.vocabulary, vocabulary)]
        weights[OUTPUT] = old.weights[OUTPUT].take(np.arange(len(chains) + 1), axis=1, mode="clip")
        learnt = Parameters(weights, old.standard, vocabulary, chains)
        fit(learnt, prepared, _ADAPTING, Progress())
        return Network(self.source, learnt)

    def pack(self) -> dict[str, Any]:
        """Each weight is stored as a small multiple of the unit of its row."""
        weights = self._learnt.weights
        units = {
            name: np.abs(each).max(axis=-1, keepdims=True) / _LEVELS + 1e-12 for name, each in weights.items()
        }
        multiples = {name: np.rint(each / units[name]).astype(np.int8) for name, each in weights.items()}
        return self._learnt._asdict() | {
            "weights": multiples,
            "units": units,
            "encoder": self.source._asdict(),
        }

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> Network:
        weights = {name: each * data["units"][name] for name, each in data["weights"].items()}
        learnt = Parameters(weights, data["standard"], data["vocabulary"], list(map(tuple, data["chains"])))
        return Network(EncoderSource(**data["encoder"]), learnt)


def _chains_of(prepared: Sequence[SpanExample]) -> list[Chain]:
    counts = Counter(chain for each in prepared for chain in chains_in(each.spans).values())
    fewest = _RARE_CHAIN * counts.total()
    return [(), *(chain for chain, count in counts.most_common() if count >= fewest)]


def _vocabulary_of(prepared: Sequence[SpanExample], chains: Sequence[Chain]) -> Longs:
    return new_vocabulary(
        (each.keys for each in prepared), {ANY, *(label for chain in chains for label in chain)}
    )


def train_network(
    examples: Sequence[Example],
    vectors: Sequence[Vectors],
    scheme: Scheme,
    config: NetworkConfig,
    progress: Progress,
) -> Network:
    """`vectors` are the encoder's for each example."""
    (source, shape, schedule), prepared = config, span_examples(examples, vectors, scheme)
    chains = _chains_of(prepared)
    vocabulary, random = _vocabulary_of(prepared, chains), np.random.default_rng(schedule.seed)
    weights = new_weights(shape, vectors[0].shape[1], len(vocabulary), len(chains) + 1, random)
    learnt = Parameters(weights, unit_statistics(vectors), vocabulary, chains)
    fit(learnt, prepared, schedule, progress)
    return Network(source, learnt)
