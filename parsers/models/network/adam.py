"""How gradients change the weights: by Adam (Kingma and Ba 2015), and the embeddings by AdaGrad."""

import numpy as np

from parsers.compiled.kernels import Floats, Ints, kernel
from parsers.models.network.layers import Weights

_MOMENTUM, _MEMORY = 0.9, 0.98  # how much of the mean and of the mean square outlasts a step
_EMBEDDING_RATE = 20.0  # times the rate of the other weights, as AdaGrad's steps shrink


class Adam:
    def __init__(self, weights: Weights) -> None:
        self._weights, self._steps = weights, 0
        self._sums = {name: np.zeros_like(each) for name, each in weights.items()}
        self._squares = {name: np.zeros_like(each) for name, each in weights.items()}

    def step(self, gradients: Weights, rate: float, decay: float) -> None:
        """The gradients are used up. Each weight also shrinks by the share `rate * decay`."""
        self._steps += 1
        kept = 1 - rate * decay
        rate *= (1 - _MOMENTUM) * ((1 - _MEMORY**self._steps) / (1 - _MEMORY)) ** 0.5  # from sums to means
        for name, gradient in gradients.items():
            total, squares = self._sums[name], self._squares[name]
            total *= _MOMENTUM
            total += gradient
            squares *= _MEMORY
            squares += np.square(gradient, out=gradient)
            squares += 1e-10
            change = np.divide(total, np.sqrt(squares, out=gradient), out=gradient)
            change *= rate
            self._weights[name] *= kept
            self._weights[name] -= change

    def step_embeddings(self, gradients: dict[str, tuple[Ints, Floats]], rate: float) -> None:
        for name, (rows, gradient) in gradients.items():
            _step_rows(self._weights[name], self._squares[name], rows, gradient, rate * _EMBEDDING_RATE)


@kernel
def _step_rows(table: Floats, squares: Floats, rows: Ints, gradient: Floats, rate: float) -> None:
    """The first embedding, that of unknown features, stays zero."""
    for number, row in enumerate(rows):
        for unit in range(table.shape[1] if row else 0):
            slope = gradient[number, unit]
            squares[row, unit] += slope * slope
            table[row, unit] -= np.float32(rate) * slope / np.sqrt(squares[row, unit] + np.float32(1e-3))
