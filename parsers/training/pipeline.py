"""Training a whole model: find the scheme, and train each part by the recipe."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from parsers.compiled.garbage import no_garbage_collection
from parsers.ensemble.ensemble import RerankerExample, new_reranker_features, train_ensemble
from parsers.errors import InputError
from parsers.labelling.edges.labeller import train_labeller
from parsers.labelling.tags.tagger import PredictedTags, train_tagger
from parsers.model import Model
from parsers.models.network.encoder import encoder
from parsers.parts import Packed, Parts, packed
from parsers.progress import Progress, Report
from parsers.storage.catalog import ADAPTERS, HELD_OUT, LABELLING_NETWORK, NETWORK, with_network
from parsers.storage.pretrained import EncoderSource
from parsers.training.checkpoints import Checkpoints, Sentences, digest, model_digest
from parsers.training.corpus import Corpus
from parsers.training.jackknife import Fold, plan_folds, reranker_lists
from parsers.training.jobs import ResumingRunner, Runner, runner
from parsers.training.part_jobs import empties_job, parser_job, small_parts_job
from parsers.training.recipes import RECIPES, Recipe, taught
from parsers.training.student import student_parts
from parsers.training.teacher import parsed_text
from parsers.training.with_encoder import network_parts
from parsers.trees import Tree
from parsers.trees.scheme import Scheme

_COMMON_WORDS = 60
_WORTH_PROCESSES = 1000  # sentences


class Settings(NamedTuple):
    """What is to be trained. `train_model` explains the fields."""

    recipe: str = "best"
    seed: int = 1
    credit: str = ""
    held_out: int = HELD_OUT
    encoder: EncoderSource | None = None
    teacher: Model | None = None
    text: Sentences = ()
    scheme: Scheme | None = None


def train(
    trees: Iterable[Tree],
    settings: Settings,
    report: Report | None = None,
    jobs: int = 1,
    checkpoints: Checkpoints | None = None,
    resumable: bool = False,
) -> Model:
    """The encoder's vectors go to `checkpoints`; and if the run is to be `resumable`, every step does."""
    _check(settings)
    if settings.encoder:
        settings = settings._replace(encoder=(source := settings.encoder.download()))
        encoder(source)  # refuses one of another kind now, and not after the other parts
    with no_garbage_collection(), TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        corpus, checkpoints = Corpus.of(trees, settings.scheme), checkpoints or Checkpoints(Path(scratch))
        if resumable:
            checkpoints = checkpoints._replace(run=_digest(corpus, settings))
        is_large = len(corpus.tagged) + len(settings.text) >= _WORTH_PROCESSES
        with runner(corpus, report, jobs if is_large else 1) as run:
            parts = _all_parts(ResumingRunner(run, checkpoints), corpus, settings, checkpoints)
    return Model(corpus.scheme, _about(corpus, settings), Parts(corpus.scheme, parts))


def _about(corpus: Corpus, settings: Settings) -> dict[str, object]:
    common = Counter(word.lower() for words in corpus.texts for word in words if word.isalpha())
    return {
        "recipe": settings.recipe,
        "seed": settings.seed,
        "credit": settings.credit,
        "sentences": len(corpus.parsed),
        "words": sum(len(tree.words) for tree in corpus.parsed),
        "common_words": [word for word, _ in common.most_common(_COMMON_WORDS)],
    } | ({"text_words": sum(map(len, settings.text))} if settings.teacher else {})


def _check(settings: Settings) -> None:
    if settings.recipe not in RECIPES:
        raise InputError(f"There is no recipe '{settings.recipe}'. Choose from {', '.join(RECIPES)}.")
    if bool(settings.teacher) != bool(settings.text):
        raise InputError(
            "A teacher needs a text with sentences of 3 to 45 words, and a text needs a teacher."
        )
    if settings.teacher and settings.recipe != "best":
        raise InputError(f"The recipe '{settings.recipe}' stays as published, and takes no teacher.")
    if settings.teacher and settings.encoder:
        raise InputError(
            "Name the encoder when you train the teacher. The new model takes it over from that."
        )


def _digest(corpus: Corpus, settings: Settings) -> str:
    teacher = settings.teacher and model_digest(settings.teacher)
    return digest(settings._replace(credit="", teacher=None), teacher, corpus.annotation)


def _all_parts(
    run: Runner, corpus: Corpus, settings: Settings, checkpoints: Checkpoints
) -> dict[str, Packed]:
    if teacher := settings.teacher:
        text = parsed_text(run, teacher, settings.text, corpus.scheme)
        parts = student_parts(run, corpus, text, taught(settings.seed))
        return parts | {
            role: teacher.parts.packed(role) for role in _over_encoder(teacher) if role not in parts
        }
    recipe, held_out = RECIPES[settings.recipe](settings.seed, corpus.example_count), settings.held_out
    folds = plan_folds(corpus.example_count, held_out if recipe.fold_tagger else 0)
    parts, predicted = _train_parts(run, recipe, folds)
    if settings.encoder:
        parts |= network_parts(run, corpus, recipe, settings.encoder, parts, predicted, held_out, checkpoints)
    return parts


def _over_encoder(teacher: Model) -> list[str]:
    """The roles of its networks, of the ensemble that knows how far to trust them, and of its members."""
    if (ensemble := with_network("combined")) not in teacher.parts:
        return []
    roles = ADAPTERS, NETWORK, LABELLING_NETWORK, ensemble, *teacher.parts[ensemble].members.proposers
    return [role for role in roles if role in teacher.parts]


def _train_parts(
    run: Runner, recipe: Recipe, folds: Sequence[Fold]
) -> tuple[dict[str, Packed], PredictedTags]:
    """The longest jobs start first."""
    lists = [
        run.start(f"lists for the reranker, {number} of {len(folds)}", partial(_reranker_lists, recipe, fold))
        for number, fold in enumerate(folds, 1)
    ]
    tagging = run.start("tagger", partial(_tagger, recipe))
    started = [
        run.start(trainer.title, partial(parser_job, recipe, role, None))
        for role, trainer in recipe.parsers.items()
        if not trainer.on_predicted_tags
    ]
    tagger, predicted = tagging()
    started += [
        run.start(trainer.title, partial(parser_job, recipe, role, predicted))
        for role, trainer in recipe.parsers.items()
        if trainer.on_predicted_tags
    ]
    started.append(run.start("labels", partial(_labels, recipe)))
    started.append(run.start("punctuation", partial(small_parts_job, recipe)))
    started.append(run.start("empty elements", partial(empties_job, recipe)))
    started.append(run.start("reranker", partial(_ensembles, recipe, [wait() for wait in lists])))
    return {"tagger": tagger} | {role: part for wait in started for role, part in wait().items()}, predicted


def _tagger(recipe: Recipe, corpus: Corpus, progress: Progress) -> tuple[Packed, PredictedTags]:
    tagger, predicted = train_tagger(corpus.sentences, corpus.scheme, recipe.tagger, progress)
    return packed("tagger", tagger), predicted


def _labels(recipe: Recipe, corpus: Corpus, progress: Progress) -> dict[str, Packed]:
    labeller = train_labeller(corpus.parsed, corpus.scheme, recipe.categories, recipe.edges, progress)
    return {"labels": packed("labeller", labeller)}


def _reranker_lists(
    recipe: Recipe, fold: Fold, corpus: Corpus, progress: Progress
) -> dict[str, list[RerankerExample]]:
    return reranker_lists(recipe, fold, corpus.examples, corpus.scheme, progress)


def _ensembles(
    recipe: Recipe, by_fold: Sequence[dict[str, list[RerankerExample]]], corpus: Corpus, progress: Progress
) -> dict[str, Packed]:
    parts = {}
    for role, members in progress.steps(list(recipe.ensembles.items())):
        lists = [each for fold in by_fold for each in fold.get(role, ())]
        parts[role] = packed(
            "committee", train_ensemble(members, lists, new_reranker_features(corpus.scheme), recipe.seed)
        )
    return parts
