"""Training a whole model: find the scheme, and train each part by the recipe."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial

from parsers.combine.committee import Lesson, train_committee
from parsers.empties.proposer import train_proposer
from parsers.errors import InputError
from parsers.labels.labeller import train_labeller
from parsers.labels.punctuation import train_punctuation
from parsers.model import Model
from parsers.parts import Packed, Parts, packed
from parsers.progress import Progress, Report
from parsers.structural.clauses import train_clauses
from parsers.tagger.tagger import train_tagger
from parsers.training import jackknife
from parsers.training.corpus import Corpus, fully_tagged
from parsers.training.jackknife import Drafts, Fold
from parsers.training.jobs import Runner, no_garbage_collection, runner
from parsers.training.recipes import RECIPES, Recipe
from parsers.trees import Tree
from parsers.trees.derive import scheme_for, with_labels_of

_COMMON_WORDS = 60
_WORTH_PROCESSES = 1000  # sentences
_NO_DRAFTS = Drafts((), {})


def train(
    trees: Iterable[Tree],
    recipe_name: str,
    seed: int,
    credit: str,
    report: Report | None,
    jobs: int,
    held_out: int,
) -> Model:
    if recipe_name not in RECIPES:
        raise InputError(f"There is no recipe '{recipe_name}'. Choose from {', '.join(RECIPES)}.")
    with no_garbage_collection():
        tagged = fully_tagged(trees)
        corpus = Corpus(tagged, with_labels_of(scheme_for(tagged), tagged))
        corpus.check()
        with runner(corpus, report, jobs if len(tagged) >= _WORTH_PROCESSES else 1) as run:
            parts = _train_parts(run, RECIPES[recipe_name](seed), held_out)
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


def _train_parts(run: Runner, recipe: Recipe, held_out: int) -> dict[str, Packed]:
    """The jobs that need the drafts start when those are done; the longest of them first."""
    drafting = run.start("tagging the treebank", partial(_draft, recipe, held_out))
    started = [run.start("tagger", partial(_tagger, recipe))]
    early = [role for role, trainer in recipe.parsers.items() if not trainer.on_drafts]
    started += [
        run.start(recipe.parsers[role].title, partial(_parser, recipe, role, _NO_DRAFTS))
        for role in early[:1]
    ]
    folds, drafts = drafting()
    lists = [
        run.start(
            f"lists for the reranker, {number} of {len(folds)}", partial(_lessons, recipe, fold, drafts)
        )
        for number, fold in enumerate(folds, 1)
    ]
    for role in [*(role for role in recipe.parsers if role not in early), *early[1:]]:
        started.append(
            run.start(
                recipe.parsers[role].title, partial(_parser, recipe, role, drafts._replace(taggings={}))
            )
        )
    started.append(run.start("labels", partial(_labels, recipe)))
    started.append(run.start("empty elements", partial(_empties, recipe)))
    started.append(run.start("reranker", partial(_committees, recipe, [wait() for wait in lists])))
    return {role: part for wait in started for role, part in wait().items()}


def _draft(recipe: Recipe, held_out: int, corpus: Corpus, progress: Progress) -> tuple[list[Fold], Drafts]:
    if not recipe.draft_tagger:
        return [], _NO_DRAFTS
    folds = jackknife.plan_folds(len(corpus.examples), held_out)
    return folds, jackknife.draft(corpus.examples, folds, corpus.scheme, recipe.draft_tagger, progress)


def _tagger(recipe: Recipe, corpus: Corpus, progress: Progress) -> dict[str, Packed]:
    return {
        "tagger": packed("tagger", train_tagger(corpus.sentences, corpus.scheme, recipe.tagger, progress))
    }


def _parser(
    recipe: Recipe, role: str, drafts: Drafts, corpus: Corpus, progress: Progress
) -> dict[str, Packed]:
    trainer = recipe.parsers[role]
    examples = drafts.applied(corpus.examples) if trainer.on_drafts else corpus.examples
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
        "clauses": packed("clauses", train_clauses(corpus.examples, recipe.clauses, progress.part(0.9, 1))),
    }


def _empties(recipe: Recipe, corpus: Corpus, progress: Progress) -> dict[str, Packed]:
    return {
        "empties": packed("empties", train_proposer(corpus.parsed, corpus.scheme, recipe.empties, progress))
    }


def _lessons(
    recipe: Recipe, fold: Fold, drafts: Drafts, corpus: Corpus, progress: Progress
) -> dict[str, list[Lesson]]:
    examples, scheme = corpus.examples, corpus.scheme
    right = [examples[number] for number in fold.taught]
    drafted = Drafts([drafts.tags[number] for number in fold.taught], {}).applied(right)
    if all(top.flat for _, top in right):
        return {}
    parsers = {
        role: trainer(drafted if trainer.on_drafts else right, scheme, Progress())
        for role, trainer in progress.part(0, 0.4).steps(list(recipe.parsers.items()))
    }
    tested = {
        "combined": (jackknife.whole_sentences(examples, fold, drafts), progress.part(0.4, 0.8)),
        "fill": (jackknife.selected_phrases(examples, fold), progress.part(0.8, 1)),
    }
    return {
        role: jackknife.lessons(recipe.committees[role], parsers, list(tasks), scheme, stretch)
        for role, (tasks, stretch) in tested.items()
    }


def _committees(
    recipe: Recipe, by_fold: Sequence[dict[str, list[Lesson]]], corpus: Corpus, progress: Progress
) -> dict[str, Packed]:
    parts = {}
    for role, seats in progress.steps(list(recipe.committees.items())):
        lessons = [lesson for fold in by_fold for lesson in fold.get(role, ())]
        parts[role] = packed("committee", train_committee(seats, lessons, corpus.scheme, recipe.seed))
    return parts
