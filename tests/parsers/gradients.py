import numpy as np
import pytest


def assert_gradients_are_slopes(layers, loss, dice):
    """`loss` takes the weights that are to differ from those of the layers."""
    gradients = dict(layers.gradients)
    for name, (rows, values) in layers.row_gradients.items():
        gradients[name] = np.zeros_like(layers.weights[name])
        gradients[name][rows] = values
    for name, each in layers.weights.items():
        change = 3e-4 * dice.normal(size=each.shape).astype(np.float32)
        slope = (loss({name: each + change}) - loss({name: each - change})) / 2
        assert np.sum(gradients[name] * change) == pytest.approx(slope, rel=0.03, abs=1e-5), name
