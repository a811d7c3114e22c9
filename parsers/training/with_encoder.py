"""The further stage of training that a pretrained encoder allows: two networks, and ensembles with them."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from parsers.ensemble.ensemble import train_ensemble
from parsers.labelling.examples import label_examples
from parsers.labelling.network.network import train_labelling_network
from parsers.labelling.tags.tagger import PredictedTags
from parsers.models.network.descent import Schedule
from parsers.models.network.encoder import Vectors
from parsers.models.network.parser import NetworkConfig, train_network
from parsers.models.network.recurrent import Shape
from parsers.parts import Packed, Parts, packed
from parsers.progress import Progress
from parsers.storage.catalog import HELD_OUT, LABELLING_NETWORK, NETWORK, with_network
from parsers.storage.pretrained import EncoderSource
from parsers.training.checkpoints import BLOCK, Checkpoints
from parsers.training.corpus import Corpus
from parsers.training.jackknife import fold_parsers, held_out_lists, plan_folds
from parsers.training.jobs import Runner
from parsers.training.recipes import Recipe, beside_network


class _Plan(NamedTuple):
    shape: Shape
    seen: int  # sentences in all epochs
    seen_if_small: int
    most_epochs_if_small: int


_PARSER = _Plan(Shape(token=128, state=128, layers=2, hidden=128), 200_000, 8000, 80)
_LABELLER = _Plan(Shape(token=192, state=96, layers=2, hidden=96), 60_000, 5000, 24)
_FEWEST_EPOCHS, _MOST_EPOCHS = 4, 24
_SMALL_TREEBANK, _TINY_TREEBANK = 1000, 250  # sentences
_JOB = 10 * BLOCK  # sentences to encode

Encode = Callable[[Sequence[Sequence[str]]], list[Vectors]]


def _config(source: EncoderSource, plan: _Plan, sentences: int, seed: int) -> NetworkConfig:
    """A small treebank is soon learnt by heart, and is often a project's, whose updates must be quick."""
    if sentences < _SMALL_TREEBANK:
        epochs = min(plan.seen_if_small // max(sentences, 1), plan.most_epochs_if_small)
        decay, dropout = (1.5, 0.4) if sentences < _TINY_TREEBANK else (1.0, 0.25)
        schedule = Schedule(epochs, 4e-3, decay, dropout, batch=200, seed=seed)
    else:
        epochs = min(max(plan.seen // sentences, _FEWEST_EPOCHS), _MOST_EPOCHS)
        schedule = Schedule(epochs, 3e-3, decay=0.3, dropout=0.25, batch=300, seed=seed)
    return NetworkConfig(source, plan.shape, schedule)


def network_parts(
    run: Runner,
    corpus: Corpus,
    recipe: Recipe,
    source: EncoderSource,
    parts: Mapping[str, Packed],
    predicted: PredictedTags,
    held_out: int,
    checkpoints: Checkpoints,
) -> dict[str, Packed]:
    """`parts` are the others of the model."""
    encode, starts = partial(checkpoints.vectors, source), range(0, len(corpus.tagged), _JOB)
    encoding = [
        run.start(f"encoding, {number} of {len(starts)}", partial(_encode, encode, start))
        for number, start in enumerate(starts, 1)
    ]
    for wait in encoding:
        wait()
    config = _config(source, _PARSER, corpus.example_count, recipe.seed)
    started = [
        run.start("reranker with the network", partial(_ensembles, recipe, config, encode, held_out)),
        run.start("network", partial(_network, config, encode, predicted)),
        run.start(
            "labelling network", partial(_labelling_network, source, recipe.seed, encode, parts["empties"])
        ),
    ]
    return {role: part for wait in started for role, part in wait().items()}


def _encode(encode: Encode, start: int, corpus: Corpus, progress: Progress) -> None:
    texts = [[word.text for word in tree.words] for tree in corpus.tagged[start : start + _JOB]]
    for first in progress.steps(range(0, len(texts), BLOCK)):
        encode(texts[first : first + BLOCK])


def _network(
    config: NetworkConfig, encode: Encode, predicted: PredictedTags, corpus: Corpus, progress: Progress
) -> dict[str, Packed]:
    examples, vectors = corpus.with_predicted_tags(predicted), corpus.of_examples(encode(corpus.texts))
    return {NETWORK: packed(NETWORK, train_network(examples, vectors, corpus.scheme, config, progress))}


def _labelling_network(
    source: EncoderSource, seed: int, encode: Encode, empties: Packed, corpus: Corpus, progress: Progress
) -> dict[str, Packed]:
    config = _config(source, _LABELLER, len(corpus.tagged), seed)
    slots = Parts(corpus.scheme, {"empties": empties})["empties"]
    examples = list(label_examples(corpus.labelled, encode(corpus.texts), corpus.scheme, slots))
    return {LABELLING_NETWORK: packed(LABELLING_NETWORK, train_labelling_network(examples, config, progress))}


def _ensembles(
    recipe: Recipe, config: NetworkConfig, encode: Encode, held_out: int, corpus: Corpus, progress: Progress
) -> dict[str, Packed]:
    """They only learn how far to trust each parser, and for that one fold is enough."""
    ensembles = {role: beside_network(members) for role, members in recipe.ensembles.items()}
    lists = {}
    for fold in plan_folds(corpus.example_count, min(held_out, HELD_OUT))[:1]:
        right, unseen = ([corpus.examples[number] for number in numbers] for numbers in fold)
        if all(top.flat for _, top in right):
            continue
        roles = {role: None for each in ensembles.values() for role in each.proposers if role != NETWORK}
        tagger, predicted, parsers = fold_parsers(recipe, roles, right, corpus.scheme, progress.part(0, 0.15))
        vectors = list(map(corpus.of_examples(encode(corpus.texts)).__getitem__, fold.training))
        network = train_network(predicted, vectors, corpus.scheme, config, progress.part(0.15, 0.6))
        trained: dict[str, Any] = {**parsers, NETWORK: network}
        lists = held_out_lists(ensembles, trained, tagger, unseen, progress.part(0.6, 1))
    return {
        with_network(role): packed(
            "committee", train_ensemble(members, lists.get(role, []), None, recipe.seed)
        )
        for role, members in ensembles.items()
    }
