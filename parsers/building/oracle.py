"""Training BUILD and CHECK: replay the one derivation of each tree with the moves of the search."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from parsers.building.builder import Builder
from parsers.building.forest import (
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
    attach,
    look,
    plant,
)
from parsers.building.inventory import Inventory
from parsers.kernels import Flags, Ints, kernel
from parsers.maxent.training import Design, Events, continuing
from parsers.progress import Progress
from parsers.search.task import Example
from parsers.trees.constituent import TOP, Constituent, Span, first_leaf
from parsers.trees.heads import Heads
from parsers.trees.scheme import Scheme

_JOIN = "(join)"
_ANSWERS = ("no", "yes")


class Designs(NamedTuple):
    build: Design
    check: Design


def adapted_builder(base: Builder, examples: Sequence[Example], scheme: Scheme) -> Builder:
    return train_builder(
        examples, scheme, Designs(continuing(base.build), continuing(base.check)), base.chunked, Progress()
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
    examples: Sequence[Example], scheme: Scheme, designs: Designs, chunked: bool, progress: Progress
) -> Builder:
    categories = {each.label for _, top in examples for each in top.walk()}
    moves = designs.build.outcomes([_JOIN, TOP], sorted(categories))
    tags = sorted({*scheme.tags, *(tag for task, _ in examples for tag in task.tags)})
    inventory = Inventory(moves, tags, Heads(scheme))
    build, check = Events(LAYOUT, designs.build, moves), Events(LAYOUT, designs.check, _ANSWERS)

    for task, top in progress.part(0, 0.3).steps(examples):
        steps = [(inventory.number(label), done) for label, done in derivation(top, chunked)]
        begins = inventory.begins(len(task), chunks_of(top) if chunked else ())
        forest, given = inventory.prepare(task, task.best_version, begins, 2 * len(task) + len(steps))
        places = np.empty((2, len(steps), len(LAYOUT.places)), np.int32)
        asked = np.empty(len(steps), np.bool_)
        _replay(forest, given, np.array(steps, np.int32), chunked, places, asked)
        build.add(forest.table, places[0], [moves[move] for move, _ in steps])
        check.add(
            forest.table, places[1, asked], [_ANSWERS[steps[i][1]] for i in np.flatnonzero(asked).tolist()]
        )
    return Builder(
        build.train(progress.part(0.3, 0.7)), check.train(progress.part(0.7, 1)), inventory, chunked
    )


@kernel
def _replay(forest: Forest, given: Input, steps: Ints, chunked: bool, places: Ints, asked: Flags) -> None:
    """Record the places [BUILD or CHECK, step, place], and whether CHECK had a choice."""
    table, open_, this = forest.table, NOTHING, plant(forest, given, 0)
    for number in range(len(steps)):
        for model in range(2):
            if model == 1:
                open_ = attach(forest, open_, this, steps[number, 0])
            look(forest, open_, this)
            for place in range(len(forest.places)):
                places[model, number, place] = forest.places[place]
        asked[number] = table[open_, SYMBOL] != START_TOP and table[open_, NEXT] != NOTHING
        asked[number] &= not (chunked and table[open_, KIND] == FLAT)
        if steps[number, 1] == YES:
            open_, this = table[open_, OUTER], open_
        else:
            this = table[this, NEXT]
