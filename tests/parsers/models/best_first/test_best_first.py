"""The agenda parser against a slow inside algorithm over the same grammar."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from parsers.decoding.chart.packed import END, derivations
from parsers.models.best_first.merit import FIGURES
from parsers.models.best_first.parser import Parse
from parsers.models.best_first.search import ROOT
from parsers.trees import Tree
from tests.parsers.toy import toy_trees, words_of

ROOM = 1 << 18


def parse_of(model, tree, figure, word_bonus=1.0):
    parser = model.parts["best-first"]
    task = model.make_problem(Tree.from_words(words_of(tree))).task
    return Parse(parser.grammar, task, parser.settings._replace(figure=figure), ROOM, word_bonus)


def slow_inside(parse):
    search, leaves = parse._search, parse._leaves
    rules = search.rules
    given = {
        tuple(span[:3]): inside for span, inside in zip(leaves.spans.tolist(), leaves.insides, strict=True)
    }
    symbols = range(len(rules.chains))
    starts = [(child, n) for child in symbols for n in range(*rules.starts_from[child : child + 2])]

    @cache
    def constituent(start, end, symbol):
        states = [state for state, owner in enumerate(rules.owners) if owner == symbol and rules.stops[state]]
        return given.get((start, end, symbol), 0) + sum(item(start, end, s) * rules.stops[s] for s in states)

    @cache
    def item(start, end, state):
        total = sum(
            rules.start_probs[n] * constituent(start, end, child)
            for child, n in starts
            if rules.starts[n] == state
        )
        for number, (before, child, after) in enumerate(rules.steps.tolist()):
            for middle in range(start + 1, end if after == state else 0):
                share = rules.step_probs[number, search.marks[middle]] * search.mark_scales[middle]
                total += item(start, middle, before) * share * constituent(middle, end, child)
        return total

    return constituent(0, len(search.marks) - 1, 0)


@pytest.mark.parametrize("recipe", ["best", "paper"])
def test_every_figure_of_merit_ends_at_the_inside_probability(models, recipe):
    for tree in toy_trees(3, seed=3):
        expected = slow_inside(parse_of(models(recipe), tree, "stack"))
        works = [parse_of(models(recipe), tree, figure).run() for figure in FIGURES]
        assert expected > 0
        assert [work.inside for work in works] == pytest.approx([expected] * len(FIGURES), rel=0.05)
        assert len({work[:2] for work in works}) == 1


@pytest.mark.parametrize("recipe", ["best", "paper"])
def test_looking_ahead_spares_items_and_loses_no_parse(models, recipe):
    model, dice = models(recipe), np.random.default_rng(0)
    parser = model.parts["best-first"]
    for tree in toy_trees(8, seed=4):
        task = model.make_problem(Tree.from_words(words_of(tree))).task
        plausible = dice.random((len(task) + 1,) * 2) < 0.4
        for _, start, end in parser.search(task, 1, False)[0].spans:
            plausible[start, end] = True
        quick, slow = (
            Parse(parser.grammar, replace(task, plausible=plausible), parser.settings, ROOM) for _ in "ab"
        )
        slow._search = slow._search._replace(lookahead=slow._search.lookahead._replace(is_on=False))
        spared, whole = quick.run(), slow.run()
        assert spared.edges < whole.edges and spared.popped == whole.popped
        assert spared.inside == pytest.approx(whole.inside, rel=0.05) and whole.inside > 0


def test_a_word_bonus_raises_all_parses_alike(models):
    for tree in toy_trees(5, seed=3):
        plain, hasty = (
            parse_of(models("best"), tree, "boundary trigram", word_bonus) for word_bonus in (1.0, 2.0)
        )
        plain.run(), hasty.run()
        gain = plain.packed.nodes[ROOT, END] * math.log(2)
        expected = [score + gain for score, _ in derivations(plain.packed, ROOT, 5)]
        assert [score for score, _ in derivations(hasty.packed, ROOT, 5)] == pytest.approx(expected)


def test_the_boundary_trigram_estimate_saves_work(models):
    def popped(figure):
        return sum(
            parse_of(models("paper"), tree, figure).run(enough=1e-300).popped
            for tree in toy_trees(20, seed=3)
        )

    assert popped("boundary trigram") < popped("straight beta")
