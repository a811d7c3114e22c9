"""A trained labelling network."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from typing import Any

import numpy as np

from parsers.compiled.kernels import Floats
from parsers.labelling.network.queries import KINDS, Queries
from parsers.labelling.network.scorer import anchor_rows, as_anchors, new_head, score_answers
from parsers.labelling.network.training import Head, LabelExample, Parameters, fit
from parsers.models.network.descent import Schedule
from parsers.models.network.encoder import vectors_of
from parsers.models.network.inputs import (
    look_up,
    new_vocabulary,
    spelling_keys,
    standardised,
    unit_statistics,
)
from parsers.models.network.layers import EMBEDDINGS, Layers
from parsers.models.network.parser import NetworkConfig
from parsers.models.network.quantising import quantised, restored
from parsers.models.network.reading import read_sentences
from parsers.models.network.recent import Recent, Words
from parsers.models.network.recurrent import new_recurrent_weights
from parsers.models.network.threads import one_thread
from parsers.progress import Progress
from parsers.storage.pretrained import EncoderSource
from parsers.trees.scheme import Scheme


class LabellingNetwork:
    def __init__(self, source: EncoderSource | None, learnt: Parameters) -> None:
        self.source, self.learnt, self._layers = source, learnt, Layers(learnt.weights)
        self.heads = learnt.heads
        self._states = Recent(self._read)
        self._anchored = lru_cache(len(KINDS))(self._as_anchors)

    def read(self, sentences: Sequence[Words]) -> None:
        """For the queries to come. That is quicker for several sentences at once."""
        self._states(sentences)

    def log_probabilities(self, sentences: Sequence[Words], asked: Sequence[Queries]) -> Floats:
        """[query, answer], in the order of the head's answers. Each sentence has queries of the same kind."""
        kind, distinct = asked[0].kind, tuple(dict.fromkeys(sentences))
        starts = accumulate((len(words) + 2 for words in distinct), initial=1)  # each has two edges
        firsts = dict(zip(distinct, starts, strict=False))
        together = Queries(
            kind,
            np.concatenate(
                [each.anchors + firsts[words] for words, each in zip(sentences, asked, strict=True)]
            ),
            np.concatenate([each.atoms for each in asked]),
        )
        rows, features = anchor_rows(together.anchors), look_up(self.heads[kind].vocabulary, together.keys)
        with one_thread():
            return score_answers(self._layers, kind, self._anchored(distinct, kind), rows, features)[0]

    def _read(self, sentences: Sequence[Words]) -> list[Floats]:
        learnt, encoded = self.learnt, vectors_of(self.source, sentences)
        vectors = [standardised(learnt.standard, each, range(len(each))) for each in encoded]
        features = [look_up(learnt.vocabulary, spelling_keys(words)) for words in sentences]
        with one_thread():
            return read_sentences(learnt.weights, vectors, features)

    def _as_anchors(self, sentences: tuple[Words, ...], kind: str) -> Floats:
        return as_anchors(self._layers, kind, np.concatenate(self._states(sentences)))[0]

    def adapted(self, examples: Sequence[LabelExample], schedule: Schedule) -> LabellingNetwork:
        """New features start as unknown ones. New answers are left to the other expert."""
        old, found = self.learnt, _heads_of(examples)
        weights, heads = {name: each.copy() for name, each in old.weights.items()}, dict(old.heads)
        vocabulary = np.union1d(old.vocabulary, new_vocabulary([each.keys for each in examples]))
        weights[EMBEDDINGS] = weights[EMBEDDINGS][look_up(old.vocabulary, vocabulary)]
        for kind in old.heads.keys() & found.keys():
            known, answers = old.heads[kind]
            heads[kind] = Head(np.union1d(known, found[kind].vocabulary), answers)
            weights[f"{kind} features"] = weights[f"{kind} features"][look_up(known, heads[kind].vocabulary)]
        learnt = Parameters(weights, old.standard, vocabulary, heads)
        fit(learnt, examples, schedule, Progress())
        return LabellingNetwork(self.source, learnt)

    def pack(self) -> dict[str, Any]:
        heads = {kind: head._asdict() for kind, head in self.heads.items()}
        source = self.source and self.source.pack()
        return self.learnt._asdict() | quantised(self.learnt.weights) | {"heads": heads, "encoder": source}

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> LabellingNetwork:
        heads = {kind: Head(**head) for kind, head in data["heads"].items()}
        learnt = Parameters(restored(data), data["standard"], data["vocabulary"], heads)
        return LabellingNetwork(data["encoder"] and EncoderSource(**data["encoder"]), learnt)


def _heads_of(examples: Sequence[LabelExample]) -> dict[str, Head]:
    heads = {}
    for kind in KINDS:
        if own := [each.answered[kind] for each in examples if kind in each.answered]:
            answers = sorted({answer for _, answers in own for answer in answers})
            heads[kind] = Head(new_vocabulary([asked.keys for asked, _ in own]), answers)
    return heads


def train_labelling_network(
    examples: Sequence[LabelExample], config: NetworkConfig, progress: Progress
) -> LabellingNetwork:
    source, shape, schedule = config
    random, standard = np.random.default_rng(schedule.seed), unit_statistics([e.vectors for e in examples])
    vocabulary, heads = new_vocabulary([each.keys for each in examples]), _heads_of(examples)
    weights = new_recurrent_weights(shape, standard.shape[1], len(vocabulary), random)
    for kind, head in heads.items():
        anchors = next(each.answered[kind][0].anchors.shape[1] for each in examples if kind in each.answered)
        weights |= new_head(kind, shape, anchors, len(head.vocabulary), len(head.answers), random)
    learnt = Parameters(weights, standard, vocabulary, heads)
    fit(learnt, examples, schedule, progress)
    return LabellingNetwork(source, learnt)
