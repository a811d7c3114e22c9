"""Jackknifing: parsers run on held-out sentences, so that the reranker can learn from their errors."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from parsers.decoding.candidates import structure
from parsers.decoding.examples import retagged
from parsers.decoding.task import ANY, Example, Parser, Task
from parsers.ensemble.ensemble import RerankerExample, new_reranker_features, reranker_example
from parsers.ensemble.features import RerankerFeatures
from parsers.ensemble.members import Members
from parsers.labelling.tags.joint import JointTagger
from parsers.labelling.tags.sentences import sentence_of
from parsers.labelling.tags.tagger import Tagger, train_tagger
from parsers.models.structural.phrases import selections
from parsers.progress import Progress
from parsers.training.recipes import Recipe
from parsers.trees.constituent import Span, spans_below
from parsers.trees.scheme import Scheme

_FOLDS = 3
_BLOCK = 50  # sentences that stay together, as those of a document share words
_FEWEST = 60  # sentences; with fewer, the parsers of a fold are too unlike the final ones to learn from
_LONGEST = 60  # tokens
_TRAINING_PER_HELD_OUT = 3


class Fold(NamedTuple):
    training: list[int]  # numbers of examples
    held_out: list[int]


def plan_folds(count: int, most_held_out: int) -> list[Fold]:
    """Folds that hold out about `most_held_out` sentences in all. Of a large treebank, one fold is enough."""
    if count < _FEWEST or not most_held_out:
        return []
    parts, block = max(_FOLDS, round(count / most_held_out)), min(_BLOCK, count // (3 * _FOLDS))
    planned = []
    for part in range(min(parts, max(1, round(parts * most_held_out / count)))):
        others = [number for number in range(count) if number // block % parts != part]
        share = min(1, _TRAINING_PER_HELD_OUT * most_held_out / len(others))
        training = [number for i, number in enumerate(others) if int((i + 1) * share) > int(i * share)]
        planned.append(Fold(training, [number for number in range(count) if number // block % parts == part]))
    return planned


def reranker_lists(
    recipe: Recipe, fold: Fold, examples: Sequence[Example], scheme: Scheme, progress: Progress
) -> dict[str, list[RerankerExample]]:
    """For each ensemble, the lists of the held-out sentences by members that were trained on the others."""
    right, held_out = ([examples[number] for number in numbers] for numbers in fold)
    if not recipe.fold_tagger or all(top.flat for _, top in right):
        return {}
    tagger, _, parsers = fold_parsers(recipe, recipe.parsers, right, scheme, progress.part(0, 0.4))
    tasks = _ensemble_tasks(whole_sentences(held_out, tagger), held_out)
    return _lists(recipe.ensembles, parsers, tasks, new_reranker_features(scheme), progress.part(0.4, 1))


def fold_parsers(
    recipe: Recipe, roles: Iterable[str], right: Sequence[Example], scheme: Scheme, progress: Progress
) -> tuple[Tagger, list[Example], dict[str, Parser]]:
    """A tagger, the examples with its predicted tags, and the parsers of these roles."""
    sentences = [(task.sentence.words, task.sentence.tags) for task, _ in right]
    config = recipe.fold_tagger or recipe.tagger
    tagger, predicted = train_tagger(sentences, scheme, config, progress.part(0, 0.12))
    retagged_examples = list(map(retagged, right, predicted))
    trainers = [(role, recipe.parsers[role]) for role in roles]
    parsers = {
        role: trainer(retagged_examples if trainer.on_predicted_tags else right, scheme, Progress())
        for role, trainer in progress.part(0.12, 1).steps(trainers)
    }
    return tagger, retagged_examples, parsers


def held_out_lists(
    ensembles: Mapping[str, Members],
    parsers: Mapping[str, Parser],
    tagger: Tagger | JointTagger,
    held_out: Sequence[Example],
    progress: Progress,
) -> dict[str, list[RerankerExample]]:
    """For ensembles with a network, which weigh only the scores of their members."""
    sentences = list(whole_sentences(held_out, tagger))
    return _lists(ensembles, parsers, _ensemble_tasks(sentences, sentences), None, progress)


def _ensemble_tasks(parsed: Iterable[Example], filled: Sequence[Example]) -> dict[str, Iterable[Example]]:
    return {"combined": parsed, "fill": _selected_phrases(filled)}


def _lists(
    ensembles: Mapping[str, Members],
    parsers: Mapping[str, Parser],
    tasks: Mapping[str, Iterable[Example]],
    features: RerankerFeatures | None,
    progress: Progress,
) -> dict[str, list[RerankerExample]]:
    stretches = {"combined": progress.part(0, 0.6), "fill": progress.part(0.6, 1)}
    return {
        role: reranker_examples(ensembles[role], parsers, asked, features, stretches[role])
        for role, asked in tasks.items()
    }


def whole_sentences(examples: Sequence[Example], tagger: Tagger | JointTagger) -> Iterator[Example]:
    """With all that the tagger says of them, where it finds the punctuation."""
    for task, top in examples:
        right = task.sentence
        sentence = sentence_of(right.words, tagger.tag(right.words), right.scheme)
        if sentence.punctuation == right.punctuation:
            yield Example(Task(sentence, task.positions), top)


def _selected_phrases(examples: Sequence[Example]) -> Iterator[Example]:
    for example in examples:
        for task, top in selections(example):
            if len(task) > 1:
                yield Example(Task(task.sentence, task.positions, [Span(ANY, 0, len(task))]), top)


def reranker_examples(
    members: Members,
    parsers: Mapping[str, Parser],
    held_out: Iterable[Example],
    features: RerankerFeatures | None,
    progress: Progress,
) -> list[RerankerExample]:
    found = []
    for task, top in progress.steps([example for example in held_out if len(example.task) <= _LONGEST]):
        found.append(
            reranker_example(
                features, task, members.pools(parsers, [task])[0], structure(task, spans_below(top))
            )
        )
    return found
