from dataclasses import replace

import numpy as np
import pytest

from parsers import load_model
from parsers.decoding.candidates import TOP_LEVEL, parents_in, structure
from parsers.decoding.examples import sentence_example
from parsers.ensemble.calibration import calibrate, calibration_error
from parsers.ensemble.clear_best import clear_best
from parsers.ensemble.mirror import mirrored_example
from parsers.loglinear.ranking import RankedList, train_ranker
from parsers.training.jackknife import plan_folds
from parsers.trees import Tree
from parsers.trees.constituent import Span
from parsers.trees.heads import Heads
from tests.parsers.toy import toy_trees, words_of


def two_entries(measure, keys):
    return RankedList(
        np.array([[0.0], [measure]]),
        np.array(keys, np.uint32),
        np.arange(2, dtype=np.int32),
        np.eye(2, dtype=bool),
    )


def test_the_weight_of_a_measure_is_found():
    measures = np.random.default_rng(1).normal(size=3000)
    second = 1 / (1 + np.exp(-2 * measures))
    lists = [two_entries(measure, [1, 1]) for measure in measures]
    ranker = train_ranker(lists, [np.array([1 - p, p]) for p in second], np.zeros(1), seed=1)
    assert ranker.measure_weights[0] == pytest.approx(2, abs=0.1)


def test_features_learn_what_the_measures_leave():
    ranker = train_ranker([two_entries(0, [7, 8])] * 900, [np.array([0.0, 1.0])] * 900, np.zeros(1), seed=1)
    assert ranker.probabilities(two_entries(0, [8, 7]))[0] > 0.7
    assert ranker.probabilities(two_entries(0, [5, 9])) == pytest.approx([0.5, 0.5])


def test_calibration_mends_overconfidence():
    dice = np.random.default_rng(1)
    scores = dice.random(20000)
    right = (dice.random(len(scores)) < scores**3).astype(float)
    calibrated = calibrate(scores[:10000], right[:10000])(scores[10000:])
    assert calibration_error(calibrated, right[10000:]) < 0.02 < 0.2 < calibration_error(scores, right)


@pytest.mark.parametrize(("count", "folds", "held_out"), [(59, 0, 0), (900, 3, 900), (30000, 1, 3000)])
def test_no_fold_trains_on_what_it_holds_out(count, folds, held_out):
    planned = plan_folds(count, 3000)
    assert (len(planned), len({number for fold in planned for number in fold.held_out})) == (folds, held_out)
    assert all(fold.training and set(fold.training).isdisjoint(fold.held_out) for fold in planned)


def test_mirroring_twice_changes_nothing(models):
    scheme = models("best").scheme
    for example in (sentence_example(tree, scheme, Heads(scheme)) for tree in toy_trees(10)):
        once = mirrored_example(example)
        assert once.task.tags == example.task.tags[::-1]
        twice = mirrored_example(once)
        assert (str(twice.top), twice.task.positions) == (str(example.top), example.task.positions)


def test_a_structure_lists_phrases_from_the_top_down(models):
    task = models("best").make_problem(toy_trees(1)[0].without_phrases(range(100))).task
    found = structure(
        task, [Span("B", 0, 2), Span("A", 0, 2), Span("D", 3, 4), Span("C", 0, 4), Span("E", 4, 5)]
    )
    assert found == (("C", 0b1111), ("A", 0b11), ("B", 0b11), ("D", 0b1000), ("E", 0b10000))
    assert parents_in(found) == [TOP_LEVEL, 0, 1, 0, TOP_LEVEL]


def test_the_parsers_are_surer_of_a_plain_phrase_than_of_an_attachment(models):
    words = ["I", "saw", "the", "man", "in", "the", "park", "with", "a", "dog", "."]
    found = models("en").parse(words)[0]
    probs = {found.tree.positions(p.id): found.label_probabilities[p.id] for p in found.tree.phrases}
    assert min(probs.values()) < 0.95 < probs[frozenset({8, 9})]


def test_followers_keep_what_the_leaders_are_sure_of(models):
    model, words = models("en"), ["The", "old", "man", "saw", "the", "boats", "in", "a", "bay", "."]
    (found,) = model.parts["combined"].members.pools(
        model.parts, [model.make_problem(Tree.from_words(words)).task]
    )
    sure = {mask for (_, mask), number in found.phrases.items() if found.support[number, :2].min() > 0.97}
    followed = [each for each, probs in zip(found.candidates, found.probs, strict=True) if probs[2:].any()]
    assert 0b111 in sure
    assert len(followed) > 1
    assert all(sure <= {mask for _, mask in each.phrases} for each in followed)


@pytest.mark.parametrize("name", ["bigram", "best-first"])
def test_a_chart_parser_tries_only_plausible_and_required_spans(models, name):
    model, words = models("en"), ["I", "saw", "the", "man", "in", "the", "park", "with", "a", "dog"]
    task, plausible = model.make_problem(Tree.from_words(words)).task, np.ones((11, 11), np.bool_)
    plausible[7, 10] = plausible[2, 7] = False

    def places(**changes):
        found = model.parts[name].search(replace(task, **changes), 8, False)
        return {span[1:] for reading in found for span in reading.spans}

    assert (7, 10) in places()
    assert (5, 7) in places(plausible=plausible) and not {(7, 10), (2, 7)} & places(plausible=plausible)
    assert (7, 10) in places(plausible=plausible, required=[Span("PP", 7, 10)])


def test_parsing_many_at_once_gives_the_same(models):
    model, trees = models("best"), [Tree.from_words(words_of(each)) for each in toy_trees(5)]
    assert model.parse_trees(trees, "combined", 2) == [model.parse_tree(each, n_best=2) for each in trees]


def test_the_first_parse_is_the_same_when_networks_read_many_sentences_and_skip_the_ensemble(models):
    texts = [
        "I saw the man in the park with a dog .",
        "Time flies like an arrow , but old men and women watch fruit flies with glasses on Monday .",
        "Yes",
        "...",
        "",
        "Buffalo police police report fish fish eat still more",
        *(" ".join(words_of(each)) for each in toy_trees(40)),
    ]
    model, trees = models("en"), [Tree.from_words(text.split()) for text in texts]
    together = [found.tree for [found] in model.parse_trees(trees, "combined", 1)]
    alone = load_model("en")  # which has read none of them
    assert together == [alone.parse_tree(each)[0].tree for each in trees]
    tasks = [model.make_problem(each).task for each in trees if len(each.words) > 1]
    decoders = model.active_parts()["network"].decoders(tasks)
    assert {found is None for found in map(clear_best, tasks, decoders)} == {True, False}
