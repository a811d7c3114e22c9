"""Fine-tuning a model's encoder, together with the two networks over it.

1. The networks have been trained already, over the encoder as it came (Kumar et al. 2022 show why first).
2. Each batch is encoded by PyTorch. Both networks find their own gradients, and those of the vectors.
3. The sum of these passes back through the encoder. Its own weights stay, and only its adapters learn.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from parsers.compiled.kernels import Floats
from parsers.errors import ModelError
from parsers.labelling.examples import label_examples
from parsers.labelling.network import training as labelling
from parsers.labelling.network.network import LabellingNetwork
from parsers.labelling.tags.tagger import train_tagger
from parsers.model import Model
from parsers.models.network import training as parsing
from parsers.models.network.adapters import Adapters
from parsers.models.network.descent import Schedule, descend
from parsers.models.network.layers import Layers, Weights
from parsers.models.network.parser import Network
from parsers.parts import Parts, packed
from parsers.progress import Progress, Report
from parsers.renamed import RenamedModel
from parsers.storage.catalog import ADAPTERS, LABELLING_NETWORK, NETWORK
from parsers.storage.pretrained import EncoderSource
from parsers.training.checkpoints import Checkpoints, digest, model_digest
from parsers.training.corpus import Corpus
from parsers.training.recipes import best
from parsers.trees import Tree

if TYPE_CHECKING:
    from parsers.models.network.tunable import TunableEncoder

_FIRST_EPOCH = Schedule(epochs=1, rate=7e-4, decay=0.0, dropout=0.15, batch=400, seed=0)
_SLOWING = 0.7  # of the rate, from each epoch to the next
_LONGEST = 80  # words


class _Sentence(NamedTuple):
    """Its examples have no vectors yet."""

    words: Sequence[str]
    spans: Sequence[parsing.SpanExample]
    labels: labelling.LabelExample


def fine_tune(
    model: Model,
    trees: Iterable[Tree],
    epochs: int,
    report: Report | None = None,
    threads: int = 1,
    checkpoints: Checkpoints | None = None,
) -> Model:
    """The trees are best those that the model was trained on: it learns no new labels here."""
    if isinstance(model, RenamedModel):
        inner = fine_tune(model.inner, map(model.inner_tree, trees), epochs, report, threads, checkpoints)
        return RenamedModel(inner, model.renamings)
    if NETWORK not in model.parts or LABELLING_NETWORK not in model.parts:
        raise ModelError(
            "This model has nothing to fine-tune. `annotator train --encoder` makes one that has."
        )
    parser, labeller = model.parts[NETWORK], model.parts[LABELLING_NETWORK]
    encoder, corpus = _tunable(parser.source, threads), Corpus.of(trees, model.scheme)
    sentences = _sentences(model, corpus, Progress(report, "tagging"))
    tuner = _Tuner(encoder, parser.learnt, labeller.learnt, sentences)
    adapters = parser.source.adapters
    factors = adapters.factors() if adapters else encoder.new_factors(np.random.default_rng(0))
    weights = _joined(
        {ADAPTERS: factors, NETWORK: parser.learnt.weights, LABELLING_NETWORK: labeller.learnt.weights}
    )
    if checkpoints:
        checkpoints = checkpoints._replace(run=digest(model_digest(model), corpus.annotation))
    for epoch in range(epochs):
        progress = Progress(report, f"fine-tuning, epoch {epoch + 1}")
        work = partial(tuner.after_epoch, weights, epoch, progress)
        weights = checkpoints.step(progress.task, work) if checkpoints else work()
        progress.finish()
    tuned = {
        ADAPTERS: Adapters.of(_own(ADAPTERS, weights)),
        NETWORK: Network(parser.source, parser.learnt._replace(weights=_own(NETWORK, weights))),
        LABELLING_NETWORK: LabellingNetwork(
            labeller.source, labeller.learnt._replace(weights=_own(LABELLING_NETWORK, weights))
        ),
    }
    stored = {role: model.parts.packed(role) for role in model.parts}
    stored |= {role: packed(role, part) for role, part in tuned.items()}
    return Model(model.scheme, model.about, Parts(model.scheme, stored))


def _tunable(source: EncoderSource, threads: int) -> TunableEncoder:
    folder = source.folder()  # says how to get the encoder, if that is missing
    try:
        from parsers.models.network.tunable import TunableEncoder
    except ModuleNotFoundError as error:
        raise ModelError(
            f"Fine-tuning needs PyTorch and transformers, and {error.name} is missing. "
            "Install the program with its extra `train`: pip install '.[train]' in its folder."
        ) from error
    try:
        return TunableEncoder(source, threads)
    except (OSError, ValueError, RuntimeError) as error:
        cause = str(error).partition("\n")[0]
        raise ModelError(f"{folder}: transformers cannot read this encoder: {cause}") from error


def _sentences(model: Model, corpus: Corpus, progress: Progress) -> list[_Sentence]:
    """The parser sees tags as a tagger predicts them, or it would come to trust them too much."""
    _, predicted = train_tagger(corpus.sentences, corpus.scheme, best(0).tagger, progress)
    texts, placeholder = corpus.texts, np.zeros((1, 1), np.float16)
    labels = label_examples(
        corpus.labelled, [placeholder] * len(texts), corpus.scheme, model.parts["empties"]
    )
    examples = dict(
        zip(corpus.of_examples(range(len(texts))), corpus.with_predicted_tags(predicted), strict=True)
    )
    return [
        _Sentence(
            words,
            parsing.span_examples([examples[n]], [placeholder], corpus.scheme) if n in examples else [],
            own,
        )
        for n, (words, own) in enumerate(zip(texts, labels, strict=True))
        if len(words) <= _LONGEST
    ]


def _joined(by_role: dict[str, Weights]) -> Weights:
    """As one set of weights, for one descent."""
    return {f"{role}/{name}": each for role, weights in by_role.items() for name, each in weights.items()}


def _own(role: str, joined: Weights) -> Weights:
    prefix = f"{role}/"
    return {name.removeprefix(prefix): each for name, each in joined.items() if name.startswith(prefix)}


class _Tuner:
    def __init__(
        self,
        encoder: TunableEncoder,
        parser: parsing.Parameters,
        labeller: labelling.Parameters,
        sentences: Sequence[_Sentence],
    ) -> None:
        self._encoder, self._parser, self._labeller = encoder, parser, labeller
        self._sentences = [each for each in sentences if encoder.can_read(each.words)]

    def after_epoch(self, weights: Weights, epoch: int, progress: Progress) -> Weights:
        weights = {name: each.copy() for name, each in weights.items()}
        schedule = _FIRST_EPOCH._replace(rate=_FIRST_EPOCH.rate * _SLOWING**epoch, seed=epoch)
        lengths = [len(each.words) + 2 for each in self._sentences]
        descend(weights, self._sentences, lengths, self._find_gradients, schedule, progress)
        return weights

    def _find_gradients(
        self, joined: Layers, batch: Sequence[_Sentence], random: np.random.Generator
    ) -> None:
        vectors, back = self._encoder.encode([each.words for each in batch], _own(ADAPTERS, joined.weights))
        networks = {
            role: Layers(_own(role, joined.weights), random, back_to_vectors=True)
            for role in (NETWORK, LABELLING_NETWORK)
        }
        gradients = self._of_labels(networks[LABELLING_NETWORK], batch, vectors, random)
        self._add_of_spans(gradients, networks[NETWORK], batch, vectors, random)
        joined.gradients = _joined(
            {ADAPTERS: back(gradients)} | {r: n.gradients for r, n in networks.items()}
        )
        for role, layers in networks.items():
            joined.row_gradients |= {f"{role}/{name}": rows for name, rows in layers.row_gradients.items()}

    def _of_labels(
        self,
        layers: Layers,
        batch: Sequence[_Sentence],
        vectors: Sequence[Floats],
        random: np.random.Generator,
    ) -> list[Floats]:
        """[word, unit] for each sentence: the gradient of its vectors."""
        examples = [
            each.labels._replace(vectors=own.astype(np.float16))
            for each, own in zip(batch, vectors, strict=True)
        ]
        found = labelling.find_gradients(self._labeller, _FIRST_EPOCH.dropout, layers, examples, random)
        found /= self._labeller.standard[1]
        return [found[1 : len(own) + 1, number].copy() for number, own in enumerate(vectors)]

    def _add_of_spans(
        self,
        gradients: Sequence[Floats],
        layers: Layers,
        batch: Sequence[_Sentence],
        vectors: Sequence[Floats],
        random: np.random.Generator,
    ) -> None:
        owners = [number for number, each in enumerate(batch) for _ in each.spans]
        examples = [
            example._replace(vectors=own.astype(np.float16))
            for each, own in zip(batch, vectors, strict=True)
            for example in each.spans
        ]
        if examples:
            found = parsing.find_gradients(self._parser, _FIRST_EPOCH.dropout, layers, examples, random)
            found /= self._parser.standard[1]
            for number, (owner, example) in enumerate(zip(owners, examples, strict=True)):
                gradients[owner][list(example.positions)] += found[1 : len(example.positions) + 1, number]
