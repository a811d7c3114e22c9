import numpy as np

from parsers.loglinear.ranking import RankedList, train_ranker


def lists_of(measures):
    no_features = np.zeros(0, np.uint32), np.zeros(0, np.int32), np.zeros((measures.shape[1], 0), np.bool_)
    return [RankedList(each, *no_features) for each in measures]


def test_the_weights_are_found_from_defaults_that_are_far_too_sure():
    measures, right = np.random.default_rng(1).normal(size=(300, 8, 2)) * [1, 60], np.array([1.5, 0.01])
    odds = np.exp(measures @ right)
    ranker = train_ranker(lists_of(measures), odds / odds.sum(axis=1, keepdims=True), np.array([0.2, 0.6]), 1)
    assert np.allclose(ranker.measure_weights, right, rtol=0.1)


def test_defaults_that_make_no_mistake_are_kept():
    measures, defaults = np.random.default_rng(1).normal(size=(100, 4, 2)), np.array([2.0, 1.0])
    odds = np.exp(measures @ defaults / 10)
    ranker = train_ranker(lists_of(measures), odds / odds.sum(axis=1, keepdims=True), defaults, 1)
    assert (ranker.measure_weights == defaults).all()
