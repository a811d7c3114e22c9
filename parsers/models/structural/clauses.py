"""Whether a selection is a phrase for the partial parser, or holds a clause and needs a full one."""

from collections.abc import Sequence

import numpy as np

from parsers.compiled.kernels import Ints
from parsers.decoding.columns import column
from parsers.decoding.task import Example, Sentence
from parsers.loglinear.classifier import Classifier
from parsers.loglinear.templates import Layout, atom
from parsers.loglinear.training import ClassifierConfig, Events
from parsers.models.structural.phrases import clausal
from parsers.progress import Progress
from parsers.trees.constituent import first_leaf, last_leaf

_COLUMNS = [column(name) for name in ("word", "tag", "before", "after")]
LAYOUT = Layout(
    ("all", "before", "first", "second", "last", "after", "verb-1", "verb", "verb+1"),
    ("word", "tag", "before", "after"),
)
"""The place `all` is a row of its own, whose `word` is the set of verb tags and whose `tag` is the length."""

TEMPLATES = """
    always | all.word | all.word all.tag | all.word first.tag | all.word first.word
    all.word first.tag last.tag | first.tag second.tag | all.word before.tag first.tag
    all.word last.tag after.tag | all.word before.word | verb.tag verb.word | verb-1.tag verb.tag verb.before
    verb.tag verb.after verb+1.tag | verb-1.word verb.tag | verb-1.tag verb.tag verb+1.tag all.word
    verb.word verb+1.tag | verb-1.word verb.word | verb.tag verb+1.word
"""
_ANSWERS = ("phrase", "clause")


def _describe(sentence: Sentence, selections: Sequence[Sequence[int]]) -> tuple[Ints, Ints]:
    tags, edge = sentence.tags, len(sentence.words)
    summaries, places = [], []
    for number, positions in enumerate(selections):
        verbs = [i for i, position in enumerate(positions) if tags[position] in sentence.scheme.verbs]
        kinds = " ".join(sorted({tags[positions[i]] for i in verbs}))
        summaries.append((atom(kinds), len(positions).bit_length(), 0, 0))
        padded = [edge, *positions, edge]
        around_verb = padded[verbs[0] : verbs[0] + 3] if verbs else [edge] * 3
        before = positions[0] - 1 if positions[0] else edge
        places.append(
            (edge + 1 + number, before, *padded[1:3], positions[-1], positions[-1] + 1, *around_verb)
        )
    return np.concatenate((sentence.rows[:, _COLUMNS], np.array(summaries, np.int32))), np.array(
        places, np.int32
    )


def clause_probability(model: Classifier, sentence: Sentence, positions: Sequence[int]) -> float:
    return float(np.exp(model.log_probabilities(*_describe(sentence, [positions]))[0, 1]))


def train_clauses(examples: Sequence[Example], config: ClassifierConfig, progress: Progress) -> Classifier:
    events = Events(LAYOUT, config, _ANSWERS)
    for example in progress.part(0, 0.6).steps(examples):
        clauses, positions = clausal(example), example.task.positions
        if phrases := list(example.top.walk())[1:]:
            selections = [positions[first_leaf(each) : last_leaf(each) + 1] for each in phrases]
            events.add(
                *_describe(example.task.sentence, selections), [_ANSWERS[each in clauses] for each in phrases]
            )
    return events.train(progress.part(0.6, 1))
