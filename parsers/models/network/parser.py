"""The network behind the common interface."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from parsers.compiled.kernels import Floats, Ints, Longs
from parsers.decoding.chart.cells import Chain, Chains
from parsers.decoding.task import ANY, Example, Reading, Task
from parsers.models.network.decoder import SpanDecoder
from parsers.models.network.descent import Schedule
from parsers.models.network.encoder import Vectors, vectors_of
from parsers.models.network.inputs import (
    feature_keys,
    look_up,
    new_vocabulary,
    standardised,
    unit_statistics,
    with_phrases,
)
from parsers.models.network.layers import EMBEDDINGS, Layers
from parsers.models.network.quantising import quantised, restored
from parsers.models.network.reading import read_sentences
from parsers.models.network.recurrent import Shape
from parsers.models.network.scorer import OUTPUT, new_weights, score_states
from parsers.models.network.spans import chains_in
from parsers.models.network.threads import one_thread
from parsers.models.network.training import Parameters, SpanExample, fit, span_examples
from parsers.progress import Progress
from parsers.storage.pretrained import EncoderSource
from parsers.trees.constituent import Span
from parsers.trees.scheme import Scheme

_RARE_CHAIN = 4e-5  # of all chains; those that are rarer share one output
_CONTEXT = 25  # the words on each side of a selection that are read along with it
_SHARES = 0.9, 0.2  # of a teacher and its student. They add up to more than 1, as both together are surer


class NetworkConfig(NamedTuple):
    encoder: EncoderSource | None
    shape: Shape
    schedule: Schedule


class Network:
    def __init__(self, source: EncoderSource | None, learnt: Parameters) -> None:
        self.source, self.learnt, self._chains = source, learnt, Chains(learnt.chains)
        self._numbers = {chain: number for number, chain in enumerate(learnt.chains)}
        self.categories = self._chains.categories

    def search(self, task: Task, count: int, wide: bool) -> list[Reading]:
        return self.search_all([task], count, wide)[0]

    def search_all(self, tasks: Sequence[Task], count: int, wide: bool) -> list[list[Reading]]:
        """There is no wider search."""
        return [[] for _ in tasks] if wide else [decoder.readings(count) for decoder in self.decoders(tasks)]

    def decoders(self, tasks: Sequence[Task]) -> list[SpanDecoder]:
        scored = zip(tasks, self.scores(tasks) if tasks else (), strict=True)
        return [SpanDecoder(task, scores, self._chains, self._numbers) for task, scores in scored]

    def scores(self, tasks: Sequence[Task]) -> list[Floats]:
        """[span, chain] for each. Required and built phrases are part of the input, and change all scores."""
        encoded = vectors_of(self.source, [tuple(task.sentence.words) for task in tasks])
        vectors, features, extents = zip(*map(self._input, tasks, encoded), strict=True)
        layers = Layers(self.learnt.weights)
        with one_thread():
            read = zip(read_sentences(layers.weights, vectors, features), extents, strict=True)
            return [score_states(layers, states[own, None])[0][:, 0] for states, own in read]

    def _input(self, task: Task, encoded: Vectors) -> tuple[Floats, Ints, slice]:
        """The vectors and features of its tokens and their context; and where its own are, with edges."""
        learnt, sentence = self.learnt, task.sentence
        before = sentence.content[: bisect_left(sentence.content, min(task.positions))][-_CONTEXT:]
        after = sentence.content[bisect_right(sentence.content, max(task.positions)) :][:_CONTEXT]
        positions, shift = [*before, *task.positions, *after], len(before)
        known = [*(each.span for each in task.built), *task.required]
        keys = with_phrases(
            feature_keys(sentence, positions, not self.source),
            [Span(label, start + shift, end + shift) for label, start, end in known],
        )
        vectors = standardised(learnt.standard, encoded, positions)
        return vectors, look_up(learnt.vocabulary, keys), slice(shift, shift + len(task) + 2)

    def adapted(
        self, examples: Sequence[Example], vectors: Sequence[Vectors], scheme: Scheme, schedule: Schedule
    ) -> Network:
        """New features start as unknown ones, and new chains as the rare ones."""
        old, prepared = self.learnt, span_examples(examples, vectors, scheme)
        chains = list(dict.fromkeys([*old.chains, *_chains_of(prepared)]))
        vocabulary = np.union1d(old.vocabulary, _vocabulary_of(prepared, chains))
        weights = {name: each.copy() for name, each in old.weights.items()}
        weights[EMBEDDINGS] = old.weights[EMBEDDINGS][look_up(old.vocabulary, vocabulary)]
        weights[OUTPUT] = old.weights[OUTPUT].take(np.arange(len(chains) + 1), axis=1, mode="clip")
        learnt = Parameters(weights, old.standard, vocabulary, chains)
        fit(learnt, prepared, schedule, Progress())
        return Network(self.source, learnt)

    def pack(self) -> dict[str, Any]:
        source = self.source and self.source.pack()
        return self.learnt._asdict() | quantised(self.learnt.weights) | {"encoder": source}

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> Network:
        chains = list(map(tuple, data["chains"]))
        learnt = Parameters(restored(data), data["standard"], data["vocabulary"], chains)
        return Network(data["encoder"] and EncoderSource(**data["encoder"]), learnt)


class NetworkPair(Network):
    """A network over an encoder and the small one that it has taught, as one. They make different errors."""

    def __init__(self, teacher: Network, student: Network) -> None:
        super().__init__(teacher.source, teacher.learnt)
        self._student = student
        self._columns = [*(student._numbers.get(chain, -1) for chain in self._numbers), -1]

    def scores(self, tasks: Sequence[Task]) -> list[Floats]:
        both = zip(super().scores(tasks), self._student.scores(tasks), strict=True)
        return [_SHARES[0] * teacher + _SHARES[1] * student[:, self._columns] for teacher, student in both]


def _chains_of(prepared: Sequence[SpanExample]) -> list[Chain]:
    counts = Counter(chain for each in prepared for chain in chains_in(each.spans).values())
    fewest = _RARE_CHAIN * counts.total()
    return [(), *(chain for chain, count in counts.most_common() if count >= fewest)]


def _vocabulary_of(prepared: Sequence[SpanExample], chains: Sequence[Chain]) -> Longs:
    return new_vocabulary(
        [each.keys for each in prepared], {ANY, *(label for chain in chains for label in chain)}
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
