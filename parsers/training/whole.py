"""Training a whole model: find the scheme, and train each part by the recipe."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial

from parsers.compiled.garbage import no_garbage_collection
from parsers.decoding.unary_chains import count_stacking
from parsers.ensemble.ensemble import Lesson, new_describer, train_committee
from parsers.errors import InputError
from parsers.labelling.edges.labeller import train_labeller
from parsers.labelling.empties.model import train_proposer
from parsers.labelling.punctuation import train_punctuation
from parsers.labelling.tags.tagger import Drafts, train_tagger
from parsers.model import Model
from parsers.models.network.encoder import Encoder
from parsers.models.structural.clauses import train_clauses
from parsers.parts import Packed, Parts, packed
from parsers.progress import Progress, Report
from parsers.storage.pretrained import EncoderSource
from parsers.training.corpus import Corpus
from parsers.training.jackknife import Fold, lessons, plan_folds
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
            parts, drafts = _train_parts(run, recipe, folds)
            if encoder:
                parts |= network_parts(run, corpus, recipe, encoder, drafts, held_out)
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


def _train_parts(run: Runner, recipe: Recipe, folds: Sequence[Fold]) -> tuple[dict[str, Packed], Drafts]:
    """The longest jobs start first."""
    lists = [
        run.start(f"lists for the reranker, {number} of {len(folds)}", partial(_lessons, recipe, fold))
        for number, fold in enumerate(folds, 1)
    ]
    tagging = run.start("tagger", partial(_tagger, recipe))
    started = [
        run.start(trainer.title, partial(_parser, recipe, role, None))
        for role, trainer in recipe.parsers.items()
        if not trainer.on_drafts
    ]
    tagger, drafts = tagging()
    started += [
        run.start(trainer.title, partial(_parser, recipe, role, drafts))
        for role, trainer in recipe.parsers.items()
        if trainer.on_drafts
    ]
    started.append(run.start("labels", partial(_labels, recipe)))
    started.append(run.start("empty elements", partial(_empties, recipe)))
    started.append(run.start("reranker", partial(_committees, recipe, [wait() for wait in lists])))
    return {"tagger": tagger} | {role: part for wait in started for role, part in wait().items()}, drafts


def _tagger(recipe: Recipe, corpus: Corpus, progress: Progress) -> tuple[Packed, Drafts]:
    tagger, drafts = train_tagger(corpus.sentences, corpus.scheme, recipe.tagger, progress)
    return packed("tagger", tagger), drafts


def _parser(
    recipe: Recipe, role: str, drafts: Drafts | None, corpus: Corpus, progress: Progress
) -> dict[str, Packed]:
    trainer = recipe.parsers[role]
    examples = corpus.drafted(drafts) if drafts else corpus.examples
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
        "stacking": packed("stacking", count_stacking(corpus.examples)),
        "clauses": packed("clauses", train_clauses(corpus.examples, recipe.clauses, progress.part(0.9, 1))),
    }


def _empties(recipe: Recipe, corpus: Corpus, progress: Progress) -> dict[str, Packed]:
    return {
        "empties": packed("empties", train_proposer(corpus.parsed, corpus.scheme, recipe.empties, progress))
    }


def _lessons(recipe: Recipe, fold: Fold, corpus: Corpus, progress: Progress) -> dict[str, list[Lesson]]:
    return lessons(recipe, fold, corpus.examples, corpus.scheme, progress)


def _committees(
    recipe: Recipe, by_fold: Sequence[dict[str, list[Lesson]]], corpus: Corpus, progress: Progress
) -> dict[str, Packed]:
    parts = {}
    for role, seats in progress.steps(list(recipe.committees.items())):
        taught = [lesson for fold in by_fold for lesson in fold.get(role, ())]
        parts[role] = packed(
            "committee", train_committee(seats, taught, new_describer(corpus.scheme), recipe.seed)
        )
    return parts
