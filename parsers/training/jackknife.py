"""Models at work on sentences that they have not seen, so that others can learn from their errors."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from parsers.combine.committee import Lesson, Seats, lesson, new_describer
from parsers.maxent.training import Design
from parsers.progress import Progress
from parsers.search.candidates import structure
from parsers.search.examples import retagged
from parsers.search.tagging import sentence_of
from parsers.search.task import ANY, Example, Parser, Task
from parsers.structural.phrases import selections
from parsers.tagger.tagger import Tagged, Taggings, folds, train_tagger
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


class Drafts(NamedTuple):
    """The work of taggers that have not seen the sentences."""

    tags: Sequence[Sequence[str]]  # [example]
    taggings: Mapping[int, Taggings]  # of the examples that folds test

    def applied(self, examples: Sequence[Example]) -> list[Example]:
        return list(map(retagged, examples, self.tags)) if self.tags else list(examples)


def draft(
    examples: Sequence[Example], planned: Sequence[Fold], scheme: Scheme, design: Design, progress: Progress
) -> Drafts:
    sentences: list[Tagged] = [(task.sentence.words, task.sentence.tags) for task, _ in examples]
    tested = {number for fold in planned for number in fold.tested}
    tags, taggings = [], {}
    for part in progress.steps(folds(len(examples), _FOLDS) if len(examples) >= _FOLDS else []):
        tagger = train_tagger(sentences[: part.start] + sentences[part.stop :], scheme, design, Progress())
        for number in part:
            found = tagger.tag(sentences[number][0])
            tags.append(found.tags[0])
            if number in tested:
                taggings[number] = found
    return Drafts(tags, taggings)


def whole_sentences(examples: Sequence[Example], fold: Fold, drafts: Drafts) -> Iterator[Example]:
    """The tested sentences with all that the tagger says of them, where it has found the punctuation."""
    for number in fold.tested:
        (task, top), right = examples[number], examples[number].task.sentence
        sentence = sentence_of(right.words, drafts.taggings[number], right.scheme)
        if sentence.punctuation == right.punctuation:
            yield Example(Task(sentence, task.positions), top)


def selected_phrases(examples: Sequence[Example], fold: Fold) -> Iterator[Example]:
    for number in fold.tested:
        for task, top in selections(examples[number]):
            if len(task) > 1:
                yield Example(Task(task.sentence, task.positions, [Span(ANY, 0, len(task))]), top)


def lessons(
    seats: Seats, parsers: Mapping[str, Parser], tested: Sequence[Example], scheme: Scheme, progress: Progress
) -> list[Lesson]:
    describe, found = new_describer(scheme), []
    for task, top in progress.steps([example for example in tested if len(example.task) <= _LONGEST]):
        found.append(lesson(describe, task, seats.hear(parsers, task), structure(task, spans_below(top))))
    return found
