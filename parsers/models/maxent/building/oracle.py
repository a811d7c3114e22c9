"""Training BUILD and CHECK: replay the one derivation of each tree with the moves of the search.

A model that has seen only right derivations cannot tell that a state is wrong, since its moves always share
all the probability. So BUILD is also trained on states that follow a wrong CHECK decision, with the outcome
ERROR_STATE, and learns to give their moves a low score (the error states of Vaswani and Sagae 2016).
"""

from collections.abc import Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from parsers.compiled.kernels import Flags, Ints, kernel
from parsers.decoding.task import Example
from parsers.loglinear.training import ClassifierConfig, Events, continuing
from parsers.models.maxent.building.builder import Builder
from parsers.models.maxent.building.forest import (
    FLAT,
    KIND,
    LAYOUT,
    NEXT,
    NOTHING,
    OUTER,
    START_TOP,
    SYMBOL,
    YES,
    Forest,
    Input,
    add_input,
    attach,
    set_places,
)
from parsers.models.maxent.building.symbols import SymbolTable
from parsers.progress import Progress
from parsers.trees.constituent import TOP, Constituent, Span, first_leaf
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme

_JOIN, _ERROR_STATE = "(join)", "(astray)"  # as in model files
_ANSWERS = ("no", "yes")
_BUILD, _CHECK, _AFTER_ERROR = range(3)


class BuilderConfig(NamedTuple):
    build: ClassifierConfig
    check: ClassifierConfig
    error_states: bool = False


def adapted_builder(base: Builder, examples: Sequence[Example], scheme: Scheme) -> Builder:
    return train_builder(
        examples,
        scheme,
        BuilderConfig(continuing(base.build), continuing(base.check)),
        base.chunked,
        Progress(),
    )


def chunks_of(top: Constituent) -> list[Span]:
    flat = (each for each in top.walk() if each.flat and each is not top)
    return [Span(each.label, first_leaf(each), first_leaf(each) + len(each.children)) for each in flat]


def derivation(phrase: Constituent, chunked: bool) -> Iterator[tuple[str, bool]]:
    """For each tree in turn: the phrase that it starts, or _JOIN; and whether that completes the phrase."""
    for number, child in enumerate(phrase.children):
        if not isinstance(child, int) and not (chunked and child.flat):
            yield from derivation(child, chunked)
        yield _JOIN if number else phrase.label, number + 1 == len(phrase.children)


def train_builder(
    examples: Sequence[Example], scheme: Scheme, configs: BuilderConfig, chunked: bool, progress: Progress
) -> Builder:
    categories = {each.label for _, top in examples for each in top.walk()}
    moves = configs.build.outcomes([_JOIN, _ERROR_STATE, TOP], sorted(categories))
    tags = sorted({*scheme.tags, *(tag for task, _ in examples for tag in task.tags)})
    symbols = SymbolTable(moves, tags, Heads(scheme))
    build, error_states = (Events(LAYOUT, configs.build, moves) for _ in range(2))
    check = Events(LAYOUT, configs.check, _ANSWERS)

    for task, top in progress.part(0, 0.3).steps(examples):
        steps = list(derivation(top, chunked))
        numbered = np.array([(symbols.number(label), done) for label, done in steps], np.int32)
        begins = symbols.begins(len(task), chunks_of(top) if chunked else ())
        forest, given = symbols.prepare(task, task.best_version, begins, 2 * len(task) + len(steps))
        places = np.empty((3, len(steps), len(LAYOUT.places)), np.int32)
        asked = np.empty(len(steps), np.bool_)
        _replay(forest, given, numbered, chunked, places, asked)
        answers = [_ANSWERS[done] for _, done in compress(steps, asked.tolist())]
        build.add(forest.table, places[_BUILD], [label for label, _ in steps])
        places = places.compress(asked, axis=1)
        check.add(forest.table, places[_CHECK], answers)
        if configs.error_states:
            error_states.add(forest.table, places[_AFTER_ERROR], [_ERROR_STATE] * len(answers))
    checker = check.train(progress.part(0.3, 0.6))
    if configs.error_states:
        build.take(error_states, check.mispredicted)
    return Builder(build.train(progress.part(0.6, 1)), checker, symbols, chunked)


@kernel
def _replay(forest: Forest, given: Input, steps: Ints, chunked: bool, places: Ints, asked: Flags) -> None:
    """Record the places [_BUILD, _CHECK or _AFTER_ERROR, step, place], and whether CHECK had a choice."""
    table, open_, this = forest.table, NOTHING, add_input(forest, given, 0)
    for number in range(len(steps)):
        phrase = attach(forest, open_, this, steps[number, 0])
        asked[number] = table[phrase, SYMBOL] != START_TOP and table[phrase, NEXT] != NOTHING
        asked[number] &= not (chunked and table[phrase, KIND] == FLAT)
        # Adding 0 widens a number, so that the pairs have one type.
        closed, going_on = (table[phrase, OUTER] + 0, phrase), (phrase, table[this, NEXT] + 0)
        right, wrong = (closed, going_on) if steps[number, 1] == YES else (going_on, closed)
        for kind, state in enumerate(((open_, this), (phrase, this), wrong)):
            set_places(forest, state[0], state[1])
            for place in range(len(forest.places)):
                places[kind, number, place] = forest.places[place]
        open_, this = right
