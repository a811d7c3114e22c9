"""The fast trainer and scorer, against the definitions."""

from collections import Counter

import numpy as np
import pytest

from parsers.errors import ModelError
from parsers.loglinear.classifier import SEPARATOR, Classifier, Outcomes
from parsers.loglinear.counting import count_pairs
from parsers.loglinear.estimators import AdaGrad, Interpolation, IterativeScaling
from parsers.loglinear.templates import Layout, contexts_of
from parsers.loglinear.training import ClassifierConfig, Events, feature_keys
from parsers.progress import Progress

LAYOUT = Layout(["it"], ["a", "b"])
TEMPLATES = "always | it.a | it.a it.b"


def trained(rows, outcomes, config):
    events = Events(LAYOUT, config)
    events.add(np.array(rows, np.int32), np.arange(len(rows))[:, None], outcomes)
    return events.train(Progress())


def probs(model, row):
    answer = model.log_probabilities(np.array([row], np.int32), np.zeros((1, 1), np.int32))[0]
    return dict(model.ranking(answer))


@pytest.fixture(scope="module")
def sample():
    dice = np.random.default_rng(1)
    rows = [tuple(row) for row in dice.integers(3, size=(3000, 2)).tolist()]
    return rows, ["xyz"[dice.choice(3, p=np.roll([0.7 - 0.2 * b, 0.2 + 0.2 * b, 0.1], a))] for a, b in rows]


@pytest.mark.parametrize(
    ("estimator", "tolerance"), [(IterativeScaling(300, variance=1e3), 0.01), (AdaGrad(20, dropout=0), 0.04)]
)
def test_the_model_meets_the_observed_expectations(sample, estimator, tolerance):
    model = trained(*sample, ClassifierConfig(TEMPLATES, estimator))
    seen, contexts = Counter(zip(*sample, strict=True)), Counter(sample[0])
    for (row, outcome), count in seen.items():
        assert probs(model, row)[outcome] == pytest.approx(count / contexts[row], abs=tolerance)


def test_the_prior_keeps_a_model_of_one_event_modest():
    def certainty(variance):
        return probs(
            trained([(1, 1), (2, 2)], "xy", ClassifierConfig("it.a", IterativeScaling(200, variance))), (1, 1)
        )["x"]

    assert 0.5 < certainty(1.0) < 0.7 < 0.95 < certainty(1e3)


def test_features_below_the_cutoff_and_unseen_ones_say_nothing():
    model = trained(
        [(1, 0)] * 5 + [(2, 0)] * 4, "xxxxxyyyy", ClassifierConfig("it.a", IterativeScaling(), cutoff=5)
    )
    assert probs(model, (1, 0))["x"] > 0.8
    assert probs(model, (2, 0)) == probs(model, (3, 0)) == pytest.approx({"x": 0.5, "y": 0.5})


def test_a_template_can_vote_for_a_part_of_the_outcome():
    outcomes = [SEPARATOR.join(pair) for pair in ["px"] * 9 + ["py", "qx", "qy"]]
    found = probs(
        trained([(1, 0)] * 9 + [(2, 0)] * 3, outcomes, ClassifierConfig("it.a -> 0", IterativeScaling())),
        (1, 0),
    )
    assert found[outcomes[0]] == pytest.approx(found[outcomes[9]])
    assert found[outcomes[0]] > 0.45


def test_interpolation_is_a_mixture_of_relative_frequencies(sample):
    rows, outcomes = (each[:200] for each in sample)
    model = trained(rows, outcomes, ClassifierConfig(TEMPLATES, Interpolation(), min_weight=0))

    def frequency(row, outcome, length, deleted=0):
        alike = [seen for other, seen in zip(rows, outcomes, strict=True) if other[:length] == row[:length]]
        return (alike.count(outcome) - deleted) / max(len(alike) - deleted, 1)

    votes = Counter(
        max(range(3), key=lambda n: frequency(*event, n, 1)) for event in zip(rows, outcomes, strict=True)
    )
    for row in set(rows):
        for outcome, share in probs(model, row).items():
            expected = sum((votes[n] + 1) / (len(rows) + 3) * frequency(row, outcome, n) for n in range(3))
            assert share == pytest.approx(expected, abs=0.01)


def test_many_features_are_all_found_again_after_packing():
    rows = [(number, 0) for number in range(20000)]
    model = trained(
        rows, ["xy"[number % 2] for number, _ in rows], ClassifierConfig("it.a", AdaGrad(2, 1.0, 0))
    )
    answers = Classifier.unpack(model.pack(), LAYOUT).log_probabilities(
        np.array(rows, np.int32), np.arange(20000)[:, None]
    )
    assert answers.argmax(axis=1).tolist() == [0, 1] * 10000


def test_a_template_of_a_later_version_is_refused():
    with pytest.raises(ModelError, match=r"it\.c"):
        Events(LAYOUT, ClassifierConfig("it.c"))


@pytest.mark.parametrize("outcomes", [2, 7, 90])
def test_scores_are_sums_of_weights_whether_features_have_few_or_many(outcomes):
    dice = np.random.default_rng(1)
    table, places = dice.zipf(1.5, (2000, 2)).clip(max=999).astype(np.int32), np.arange(2000)[:, None]
    model = trained(table, map(str, dice.integers(outcomes, size=2000)), ClassifierConfig(TEMPLATES))
    keys, columns, values = model.weights
    scores = np.array(
        [
            sum(np.bincount(columns[keys == key], values[keys == key], outcomes) for key in own)
            for own in feature_keys(model.templates, contexts_of(model.templates, table, places[:200]))
        ]
    )
    expected = scores - np.logaddexp.reduce(scores, axis=1, keepdims=True)
    assert model.log_probabilities(table, places[:200]) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("at_once", [100, 100_000])
def test_pairs_are_counted_even_if_nearly_all_differ(monkeypatch, at_once):
    monkeypatch.setattr("parsers.loglinear.counting._MERGED_AT_ONCE", at_once)
    dice = np.random.default_rng(1)
    keys, right = (
        dice.integers(1 << 32, size=(500, 20), dtype=np.uint32),
        dice.integers(3, size=500, dtype=np.int32),
    )
    keys[:, 0] = 7
    found = count_pairs(keys, right, Outcomes("xyz", ["always"] * 20))
    expected = Counter(
        (key, outcome) for row, outcome in zip(keys.tolist(), right.tolist(), strict=True) for key in row
    )
    assert {(key, column): count for key, column, count in zip(*found, strict=True)} == expected


def test_an_event_is_guessed_before_it_is_learnt():
    events = Events(LAYOUT, ClassifierConfig("it.a", AdaGrad(5, 1.0, 0)))
    events.add(np.array([(a, 0) for a in range(50)] * 2, np.int32), np.arange(100)[:, None], ["x", "y"] * 50)
    events.train(Progress())
    assert events.mispredicted.sum() == 25  # each word with y, the first time
