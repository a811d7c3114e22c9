"""Models at work on sentences that they have not seen, so that others can learn from their errors."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from parsers.decoding.candidates import structure
from parsers.decoding.examples import retagged
from parsers.decoding.task import ANY, Example, Parser, Task
from parsers.ensemble.ensemble import Lesson, lesson, new_describer
from parsers.ensemble.features import Describer
from parsers.ensemble.members import Seats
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
_TAUGHT_PER_TESTED = 3


class Fold(NamedTuple):
    taught: list[int]  # numbers of examples
    tested: list[int]


def plan_folds(count: int, most_tested: int) -> list[Fold]:
    """Folds that test about `most_tested` sentences in all. Of a large treebank, one fold is enough."""
    if count < _FEWEST or not most_tested:
        return []
    parts, block = max(_FOLDS, round(count / most_tested)), min(_BLOCK, count // (3 * _FOLDS))
    planned = []
    for part in range(min(parts, max(1, round(parts * most_tested / count)))):
        others = [number for number in range(count) if number // block % parts != part]
        share = min(1, _TAUGHT_PER_TESTED * most_tested / len(others))
        taught = [number for i, number in enumerate(others) if int((i + 1) * share) > int(i * share)]
        planned.append(Fold(taught, [number for number in range(count) if number // block % parts == part]))
    return planned


def lessons(
    recipe: Recipe, fold: Fold, examples: Sequence[Example], scheme: Scheme, progress: Progress
) -> dict[str, list[Lesson]]:
    """For each committee, what its parsers make of the tested sentences, having learnt from the others."""
    right, tested = ([examples[number] for number in numbers] for numbers in fold)
    if not recipe.fold_tagger or all(top.flat for _, top in right):
        return {}
    tagger, _, parsers = fold_parsers(recipe, recipe.parsers, right, scheme, progress.part(0, 0.4))
    tasks = {
        "combined": (whole_sentences(tested, tagger), progress.part(0.4, 0.8)),
        "fill": (_selected_phrases(tested), progress.part(0.8, 1)),
    }
    return {
        role: lessons_of(recipe.committees[role], parsers, asked, new_describer(scheme), stretch)
        for role, (asked, stretch) in tasks.items()
    }


def fold_parsers(
    recipe: Recipe, roles: Iterable[str], right: Sequence[Example], scheme: Scheme, progress: Progress
) -> tuple[Tagger, list[Example], dict[str, Parser]]:
    """A tagger, the examples with its drafts, and the parsers of these roles."""
    sentences = [(task.sentence.words, task.sentence.tags) for task, _ in right]
    design = recipe.fold_tagger or recipe.tagger
    tagger, drafts = train_tagger(sentences, scheme, design, progress.part(0, 0.12))
    drafted = list(map(retagged, right, drafts))
    trainers = [(role, recipe.parsers[role]) for role in roles]
    parsers = {
        role: trainer(drafted if trainer.on_drafts else right, scheme, Progress())
        for role, trainer in progress.part(0.12, 1).steps(trainers)
    }
    return tagger, drafted, parsers


def whole_sentences(examples: Sequence[Example], tagger: Tagger) -> Iterator[Example]:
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


def lessons_of(
    seats: Seats,
    parsers: Mapping[str, Parser],
    tested: Iterable[Example],
    describe: Describer | None,
    progress: Progress,
) -> list[Lesson]:
    found = []
    for task, top in progress.steps([example for example in tested if len(example.task) <= _LONGEST]):
        found.append(lesson(describe, task, seats.hear(parsers, task), structure(task, spans_below(top))))
    return found
