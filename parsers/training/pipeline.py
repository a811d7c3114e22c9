"""Training a whole model: find the scheme, and train each part by the recipe."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial

from parsers.compiled.garbage import no_garbage_collection
from parsers.decoding.unary_chains import count_unary_chains
from parsers.ensemble.ensemble import RerankerExample, new_reranker_features, train_ensemble
from parsers.errors import InputError
from parsers.labelling.edges.labeller import train_labeller
from parsers.labelling.empties.model import train_empty_elements
from parsers.labelling.punctuation import train_punctuation
from parsers.labelling.tags.tagger import PredictedTags, train_tagger
from parsers.model import Model
from parsers.models.network.encoder import Encoder
from parsers.models.structural.clauses import train_clauses
from parsers.parts import Packed, Parts, packed
from parsers.progress import Progress, Report
from parsers.storage.pretrained import EncoderSource
from parsers.training.corpus import Corpus
from parsers.training.jackknife import Fold, plan_folds, reranker_lists
from parsers.training.jobs import Runner, runner
from parsers.training.recipes import RECIPES, Recipe
from parsers.training.with_encoder import network_parts
from parsers.trees import Tree

_COMMON_WORDS = 60
_WORTH_PROCESSES = 1000  # sentences


def train(
    trees: Iterable[Tree],
    recipe_name: str,
    seed: int,
    credit: str,
    report: Report | None,
    jobs: int,
    held_out: int,
    encoder: EncoderSource | None,
) -> Model:
    if recipe_name not in RECIPES:
        raise InputError(f"There is no recipe '{recipe_name}'. Choose from {', '.join(RECIPES)}.")
    if encoder:
        encoder = encoder.download()
        Encoder(encoder)  # refuses one of another kind now, and not after the other parts
    with no_garbage_collection():
        corpus = Corpus.of(trees)
        tagged = corpus.tagged
        recipe = RECIPES[recipe_name](seed, corpus.example_count)
        folds = plan_folds(corpus.example_count, held_out if recipe.fold_tagger else 0)
        with runner(corpus, report, jobs if len(tagged) >= _WORTH_PROCESSES else 1) as run:
            parts, predicted = _train_parts(run, recipe, folds)
            if encoder:
                parts |= network_parts(run, corpus, recipe, encoder, predicted, held_out)
    common = Counter(word.text.lower() for tree in tagged for word in tree.words if word.text.isalpha())
    about = {
        "recipe": recipe_name,
        "seed": seed,
        "credit": credit,
        "sentences": len(corpus.parsed),
        "words": sum(len(tree.words) for tree in corpus.parsed),
        "common_words": [word for word, _ in common.most_common(_COMMON_WORDS)],
    }
    return Model(corpus.scheme, about, Parts(corpus.scheme, parts))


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
        run.start(trainer.title, partial(_parser, recipe, role, None))
        for role, trainer in recipe.parsers.items()
        if not trainer.on_predicted_tags
    ]
    tagger, predicted = tagging()
    started += [
        run.start(trainer.title, partial(_parser, recipe, role, predicted))
        for role, trainer in recipe.parsers.items()
        if trainer.on_predicted_tags
    ]
    started.append(run.start("labels", partial(_labels, recipe)))
    started.append(run.start("empty elements", partial(_empties, recipe)))
    started.append(run.start("reranker", partial(_ensembles, recipe, [wait() for wait in lists])))
    return {"tagger": tagger} | {role: part for wait in started for role, part in wait().items()}, predicted


def _tagger(recipe: Recipe, corpus: Corpus, progress: Progress) -> tuple[Packed, PredictedTags]:
    tagger, predicted = train_tagger(corpus.sentences, corpus.scheme, recipe.tagger, progress)
    return packed("tagger", tagger), predicted


def _parser(
    recipe: Recipe, role: str, predicted: PredictedTags | None, corpus: Corpus, progress: Progress
) -> dict[str, Packed]:
    trainer = recipe.parsers[role]
    examples = corpus.with_predicted_tags(predicted) if predicted else corpus.examples
    return {role: packed(trainer.kind, trainer(examples, corpus.scheme, progress))}


def _labels(recipe: Recipe, corpus: Corpus, progress: Progress) -> dict[str, Packed]:
    trees, scheme = corpus.parsed, corpus.scheme
    return {
        "labels": packed(
            "labeller", train_labeller(trees, scheme, recipe.categories, recipe.edges, progress.part(0, 0.7))
        ),
        "punctuation": packed(
            "punctuation", train_punctuation(trees, scheme, recipe.punctuation, progress.part(0.7, 0.9))
        ),
        "stacking": packed("stacking", count_unary_chains(corpus.examples)),
        "clauses": packed("clauses", train_clauses(corpus.examples, recipe.clauses, progress.part(0.9, 1))),
    }


def _empties(recipe: Recipe, corpus: Corpus, progress: Progress) -> dict[str, Packed]:
    return {
        "empties": packed(
            "empties", train_empty_elements(corpus.parsed, corpus.scheme, recipe.empties, progress)
        )
    }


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
