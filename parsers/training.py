"""Training a whole model: choose the sentences, find the scheme, and train each part by the recipe."""

import gc
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from parsers.errors import InputError, ModelError
from parsers.labels.labeller import train_labeller
from parsers.labels.punctuation import train_punctuation
from parsers.maxent.training import Design
from parsers.model import Model
from parsers.parts import Part, Parts
from parsers.progress import Progress, Report
from parsers.recipes import RECIPES, Recipe, Trainer
from parsers.search.examples import retagged, sentence_example
from parsers.search.posing import LONGEST
from parsers.search.task import Example
from parsers.structural.clauses import train_clauses
from parsers.structural.phrases import chunked_sentence, selections, whole_phrases
from parsers.tagger.tagger import Tagged, folds, train_tagger
from parsers.trees import ROOT, Tree
from parsers.trees.derive import scheme_for
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme

_DEEPEST = 200
_FOLDS = 3
_COMMON_WORDS = 60
_LONGEST_WITHOUT_PHRASE = 4  # a longer sentence that has no phrase is not annotated yet


def train(trees: Iterable[Tree], recipe_name: str, seed: int, credit: str, report: Report | None) -> Model:
    if recipe_name not in RECIPES:
        raise InputError(f"There is no recipe '{recipe_name}'. Choose from {', '.join(RECIPES)}.")
    with _no_garbage_collection():
        tagged = [tree for tree in trees if tree.words and all(word.tag for word in tree.words)]
        scheme = scheme_for(tagged)
        parsed = [tree for tree in tagged if is_instructive(tree)]
        parts = _train_parts(tagged, parsed, scheme, RECIPES[recipe_name](seed), report)
    common = Counter(word.text.lower() for tree in tagged for word in tree.words if word.text.isalpha())
    about = {
        "recipe": recipe_name,
        "seed": seed,
        "credit": credit,
        "sentences": len(parsed),
        "words": sum(len(tree.words) for tree in parsed),
        "common_words": [word for word, _ in common.most_common(_COMMON_WORDS)],
    }
    return Model(scheme, about, Parts(scheme, parts))


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """Training makes millions of objects and no cycles; searching them for cycles takes a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def is_instructive(tree: Tree) -> bool:
    """Whether parsers should learn from a tagged sentence."""
    if not tree.phrases:
        return len(tree.words) <= _LONGEST_WITHOUT_PHRASE
    depths = {ROOT: 0}
    for node in tree.walk():
        depths[node.id] = depths[node.parent] + 1
    return (
        len(tree.words) <= LONGEST
        and max(depths.values()) <= _DEEPEST
        and all(p.category for p in tree.phrases)
    )


def _train_parts(
    tagged: Sequence[Tree], parsed: Sequence[Tree], scheme: Scheme, recipe: Recipe, report: Report | None
) -> dict[str, Part]:
    heads = Heads(scheme)
    examples = [each for tree in parsed if (each := sentence_example(tree, scheme, heads))]
    if not any(not top.flat for _, top in examples):
        raise ModelError(
            "There is nothing to learn from: no sentence has both tags on all words and a phrase."
        )

    def trained(task: str, trainer: Trainer, material: Sequence[Example]) -> Part:
        return Part(trainer.kind, trainer.train(material, scheme, Progress(report, task)))

    sentences = [([word.text for word in tree.words], [word.tag for word in tree.words]) for tree in tagged]
    parts = {
        "tagger": Part("tagger", train_tagger(sentences, scheme, recipe.tagger, Progress(report, "tagger")))
    }
    realistic = examples
    if recipe.draft_tagger and len(examples) >= _FOLDS:
        realistic = _jackknifed(
            examples, scheme, recipe.draft_tagger, Progress(report, "tagging the treebank")
        )

    phrases = [each for example in examples for each in selections(example)]
    phrases = phrases or [each for example in examples for each in whole_phrases(example)]
    parts["phrases"] = trained("partial parser", recipe.phrases, phrases)
    parts["chunker"] = trained("chunker", recipe.chunker, [chunked_sentence(example) for example in examples])
    for name, trainer in recipe.parsers.items():
        parts[name] = trained(f"{name} parser", trainer, realistic if trainer.on_drafts else examples)

    labels = Progress(report, "labels")
    parts["labels"] = Part(
        "labeller", train_labeller(parsed, scheme, recipe.categories, recipe.edges, labels.part(0, 0.7))
    )
    parts["punctuation"] = Part(
        "punctuation", train_punctuation(parsed, scheme, recipe.punctuation, labels.part(0.7, 0.9))
    )
    parts["clauses"] = Part("clauses", train_clauses(examples, recipe.clauses, labels.part(0.9, 1)))
    return parts


def _jackknifed(
    examples: Sequence[Example], scheme: Scheme, design: Design, progress: Progress
) -> list[Example]:
    """The examples with the tags of a tagger that has not seen them."""
    sentences: list[Tagged] = [(task.sentence.words, task.sentence.tags) for task, _ in examples]
    found = []
    for fold in progress.steps(folds(len(examples), _FOLDS)):
        tagger = train_tagger(sentences[: fold.start] + sentences[fold.stop :], scheme, design, Progress())
        found += [retagged(examples[number], tagger.tag(sentences[number][0]).tags[0]) for number in fold]
    return found
