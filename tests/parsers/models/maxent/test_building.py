"""BUILD and CHECK: derivations are unique, and the search finds what trying all of them finds."""

import math
from itertools import product

import numpy as np
import pytest

from parsers.decoding.examples import sentence_example
from parsers.decoding.task import Task
from parsers.models.maxent.building.oracle import chunks_of, derivation
from parsers.models.maxent.building.search import Limits
from parsers.trees.constituent import TOP, Constituent, Span, nest
from parsers.trees.heads import Heads
from tests.parsers.toy import toy_trees


def examples(model, count):
    return [sentence_example(tree, model.scheme, Heads(model.scheme)) for tree in toy_trees(count, seed=2)]


@pytest.mark.parametrize("chunked", [False, True])
def test_replaying_the_derivation_rebuilds_the_tree(models, chunked):
    for task, top in examples(models("best"), 50):
        waiting = nest(chunks_of(top) if chunked else [], range(len(task))).children
        unfinished = []
        for move, completes in derivation(top, chunked):
            if move != "(join)":
                unfinished.append(Constituent(move, []))
            unfinished[-1].children.append(waiting.pop(0))
            if completes:
                waiting.insert(0, unfinished.pop())
        assert [str(tree) for tree in waiting] == [str(top)]
        assert waiting[0].label == TOP


def test_the_search_agrees_with_forcing_each_structure(models):
    builder = models("best").parts["phrases"]._builder
    sentence = examples(models("best"), 1)[0].task.sentence
    limits = Limits(width=400, complete=400, mass=1.0, margin=40.0)

    def search(**constraints):
        task = Task(sentence, sentence.content[:3], **constraints)
        return builder.search(task, task.best_version, builder.symbols.begins(3), np.zeros(1), limits)

    found = search()
    assert len({tuple(reading.spans) for reading in found}) == len(found) == 400
    assert 0.5 < sum(math.exp(reading.score) for reading in found) <= 1.001
    everything = [
        Span(label, *pair) for label in builder.categories for pair in product(range(3), range(1, 4))
    ]
    for reading in found[:10]:
        others = [span for span in everything if span not in reading.spans]
        alone = [each for each in search(forbidden=others) if each.spans == reading.spans]
        assert [each.score for each in alone] == pytest.approx([reading.score])
