import numpy as np

from parsers.labelling.network.scorer import anchor_rows, as_anchors, new_head, score_answers
from parsers.models.network.layers import Layers
from parsers.models.network.recurrent import Shape
from tests.parsers.gradients import assert_gradients_are_slopes


def test_the_gradient_of_each_weight_is_the_slope_of_the_loss():
    dice = np.random.default_rng(1)
    weights = new_head("edges", Shape(token=4, state=3, layers=1, hidden=5), 2, 6, 4, dice)
    states, features = dice.normal(size=(7, 6)).astype(np.float32), dice.integers(6, size=(9, 3))
    rows, right = (
        anchor_rows(dice.integers(7, size=(9, 2))),
        np.eye(4, dtype=np.float32)[dice.integers(4, size=9)],
    )

    def run(layers):
        anchored, back_to_states = as_anchors(layers, "edges", states)
        scores, back = score_answers(layers, "edges", anchored, rows, features)
        back_to_states(back(np.exp(scores) - right).reshape(len(states), -1))
        return -np.sum(scores * right, dtype=np.float64)

    run(layers := Layers(weights))
    assert_gradients_are_slopes(layers, lambda changed: run(Layers(weights | changed)), dice)
