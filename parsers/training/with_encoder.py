"""The further stage of training that a pretrained encoder allows: the network, and the ensemble with it."""

from collections.abc import Sequence
from functools import partial
from itertools import accumulate, pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from parsers.ensemble.ensemble import RerankerExample, train_ensemble
from parsers.ensemble.members import Members
from parsers.labelling.tags.tagger import PredictedTags
from parsers.models.network.encoder import Vectors, encoder
from parsers.models.network.parser import NetworkConfig, train_network
from parsers.models.network.scorer import Shape
from parsers.models.network.training import Schedule
from parsers.parts import Packed, packed
from parsers.progress import Progress
from parsers.storage.catalog import HELD_OUT, NETWORK, WITH_NETWORK
from parsers.storage.pretrained import EncoderSource
from parsers.training.corpus import Corpus
from parsers.training.jackknife import fold_parsers, plan_folds, reranker_examples, whole_sentences
from parsers.training.jobs import Runner
from parsers.training.recipes import Recipe

_SHAPE = Shape(token=128, state=128, layers=2, span=128)
_SEEN = 200_000  # sentences in all epochs, within these bounds:
_FEWEST_EPOCHS, _MOST_EPOCHS = 5, 24
_READINGS = 15
_FILES = 4  # of vectors; each is one job
_STEP = 200  # sentences between two reports


def network_parts(
    run: Runner,
    corpus: Corpus,
    recipe: Recipe,
    source: EncoderSource,
    predicted: PredictedTags,
    held_out: int,
) -> dict[str, Packed]:
    """The vectors of the treebank's words, 1.5 kB each, wait in temporary files that all jobs share."""
    count = corpus.example_count
    epochs = min(max(_SEEN // count, _FEWEST_EPOCHS), _MOST_EPOCHS)
    config = NetworkConfig(
        source, _SHAPE, Schedule(epochs, rate=3e-3, decay=0.3, dropout=0.25, batch=300, seed=recipe.seed)
    )
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        ranges = list(pairwise(sorted({count * number // _FILES for number in range(_FILES + 1)})))
        files = [(Path(folder, f"{start}.npy"), slice(start, end)) for start, end in ranges]
        encoding = [
            run.start(f"encoding, {number} of {len(files)}", partial(_encode, source, *file))
            for number, file in enumerate(files, 1)
        ]
        for wait in encoding:
            wait()
        ensemble = run.start("reranker with the network", partial(_ensemble, recipe, config, files, held_out))
        network = run.start("network", partial(_network, config, files, predicted))
        return {NETWORK: network(), WITH_NETWORK: ensemble()}


Files = Sequence[tuple[Path, slice]]
"""Each with the examples whose vectors it holds."""


def _encode(source: EncoderSource, file: Path, share: slice, corpus: Corpus, progress: Progress) -> None:
    sentences = [task.sentence.words for task, _ in corpus.examples[share]]
    steps = progress.steps(range(0, len(sentences), _STEP))
    np.save(
        file, np.concatenate([own for n in steps for own in encoder(source).encode(sentences[n : n + _STEP])])
    )


def _vectors(files: Files, corpus: Corpus) -> list[Vectors]:
    found = []
    for file, share in files:
        ends = list(accumulate(len(task.sentence.words) for task, _ in corpus.examples[share]))
        found += np.split(np.asarray(np.load(file, mmap_mode="r")), ends[:-1])
    return found


def _network(
    config: NetworkConfig, files: Files, predicted: PredictedTags, corpus: Corpus, progress: Progress
) -> Packed:
    examples = corpus.with_predicted_tags(predicted)
    return packed(NETWORK, train_network(examples, _vectors(files, corpus), corpus.scheme, config, progress))


def _ensemble(
    recipe: Recipe, config: NetworkConfig, files: Files, held_out: int, corpus: Corpus, progress: Progress
) -> Packed:
    """It only learns how far to trust each parser, and for that one fold is enough."""
    usual, scheme = recipe.ensembles["combined"], corpus.scheme
    members = Members(
        usual.unguided, usual.guided, scorers={}, risk_weight=usual.risk_weight, networks={NETWORK: _READINGS}
    )
    lists: list[RerankerExample] = []
    for fold in plan_folds(corpus.example_count, min(held_out, HELD_OUT))[:1]:
        right, unseen = ([corpus.examples[number] for number in numbers] for numbers in fold)
        if all(top.flat for _, top in right):
            continue
        roles = *members.unguided, *members.guided
        tagger, predicted, parsers = fold_parsers(recipe, roles, right, scheme, progress.part(0, 0.15))
        vectors = list(map(_vectors(files, corpus).__getitem__, fold.training))
        parsers[NETWORK] = train_network(predicted, vectors, scheme, config, progress.part(0.15, 0.6))
        lists = reranker_examples(
            members, parsers, whole_sentences(unseen, tagger), None, progress.part(0.6, 1)
        )
    return packed("committee", train_ensemble(members, lists, None, recipe.seed))
