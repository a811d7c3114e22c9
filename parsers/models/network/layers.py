"""The layers of the network. Each returns its output, and a function that takes a gradient back through it.

That function also leaves the gradients of the layer's own weights in `gradients`.
"""

from collections.abc import Callable, Sequence
from math import prod

import numpy as np

from parsers.compiled.kernels import Floats, Ints, Longs, kernel
from parsers.models.network.embeddings import summed_rows

Weights = dict[str, Floats]
Back = Callable[[Floats], Floats]

EMBEDDINGS = "embeddings"  # among the weights, the name of those of the tokens
GATES = 3  # of a cell: the forget gate, the output gate and the candidate


def chained(steps: Sequence[Back]) -> Back:
    """The way back through layers that ran in this order."""

    def back(gradient: Floats) -> Floats:
        for step in reversed(steps):
            gradient = step(gradient)
        return gradient

    return back


@kernel
def add_to_rows(table: Floats, rows: Longs, values: Floats) -> None:
    """Each row of `values` is added to all rows of the table that its row of `rows` names."""
    for number in range(len(rows)):
        for row in rows[number]:
            for unit in range(table.shape[1]):
                table[row, unit] += values[number, unit]


class Layers:
    def __init__(
        self, weights: Weights, random: np.random.Generator | None = None, back_to_vectors: bool = False
    ) -> None:
        """`random` is given only in training. Gradients go `back_to_vectors` if the encoder learns too."""
        self.weights, self.random, self.back_to_vectors = weights, random, back_to_vectors
        self.gradients: Weights = {}
        self.row_gradients: dict[str, tuple[Ints, Floats]] = {}  # of embeddings: the rows in use, and theirs

    def embedded(self, name: str, features: Ints) -> tuple[Floats, Back]:
        """The sum of the embeddings along the last axis. The way back returns the gradient as it is."""
        table = self.weights[name]

        def back(gradient: Floats) -> Floats:
            rows, places = np.unique_inverse(features.reshape(-1, features.shape[-1]))
            summed = np.zeros((len(rows), table.shape[1]), np.float32)
            add_to_rows(summed, places, np.ascontiguousarray(gradient).reshape(len(places), -1))
            self.row_gradients[name] = rows, summed
            return gradient

        return summed_rows(table, features), back

    def dropout(self, given: Floats, rate: float) -> tuple[Floats, Back]:
        if not self.random:
            return given, lambda gradient: gradient
        kept: Floats = (self.random.random(given.shape, np.float32) >= rate).astype(np.float32)
        kept /= 1 - rate
        return given * kept, lambda gradient: gradient * kept

    def linear(self, name: str, given: Floats, is_first: bool = False) -> tuple[Floats, Back]:
        """Along the last axis, with the bias as the last row. A first layer returns the gradient as it is."""
        weights, rows = self.weights[name], given.reshape(prod(given.shape[:-1]), given.shape[-1])

        def back(gradient: Floats) -> Floats:
            flat = gradient.reshape(len(rows), -1)
            self.gradients[name] = np.vstack((rows.T @ flat, flat.sum(axis=0)))
            return gradient if is_first else (flat @ weights[:-1].T).reshape(given.shape)

        result = rows @ weights[:-1]
        result += weights[-1]
        return result.reshape(*given.shape[:-1], -1), back

    def recurrent(self, name: str, given: Floats) -> tuple[Floats, Back]:
        """[token, sentence, unit] to the same: an LSTM from the left, and beside it one from the right."""
        both, back_through_input = self.linear(name, given)
        states, back_through_time = self._cells(f"{name} memory", self._by_direction(both))

        def back(gradient: Floats) -> Floats:
            return back_through_input(self._by_token(back_through_time(self._by_direction(gradient))))

        return self._by_token(states), back

    def _cells(self, name: str, inputs: Floats) -> tuple[Floats, Back]:
        """[step, direction, sentence, unit]. Input and forget gate are coupled (Greff et al. 2017)."""
        weights = self.weights[name]  # [direction, unit, gate and unit]
        steps, directions, sentences, size = *inputs.shape[:3], weights.shape[1]
        gates = np.empty((steps, GATES, directions, sentences, size), np.float32)
        cells, states = np.zeros((2, steps + 1, directions, sentences, size), np.float32)
        by_unit, (forget, output, new) = gates.transpose(0, 2, 3, 1, 4), gates.swapaxes(0, 1)
        for step in range(steps):
            summed = inputs[step] + states[step] @ weights
            np.tanh(summed.reshape(by_unit.shape[1:]), out=by_unit[step])
            gates[step, :2] = 0.5 + 0.5 * gates[step, :2]
            cells[step + 1] = new[step] + forget[step] * (cells[step] - new[step])
            states[step + 1] = output[step] * cells[step + 1]

        def back(gradient: Floats) -> Floats:
            of_forget = (cells[:-1] - new) * 2 * forget * (1 - forget)
            of_output = cells[1:] * 2 * output * (1 - output)
            of_new = (1 - forget) * (1 - new * new)
            result = np.empty_like(inputs)
            turned = np.ascontiguousarray(weights.swapaxes(1, 2))
            of_state = of_cell = np.zeros_like(states[0])
            for step in reversed(range(steps)):
                of_state = of_state + gradient[step]
                of_cell = of_cell + of_state * output[step]
                parts = of_cell * of_forget[step], of_state * of_output[step], of_cell * of_new[step]
                np.concatenate(parts, axis=-1, out=result[step])
                of_state, of_cell = result[step] @ turned, of_cell * forget[step]
            before, after = (
                each.swapaxes(0, 1).reshape(directions, steps * sentences, -1)
                for each in (states[:-1], result)
            )
            self.gradients[name] = before.swapaxes(1, 2) @ after
            return result

        return states[1:], back

    def _by_direction(self, units: Floats) -> Floats:
        """The first half of the units in the order of the tokens, and the second half against it."""
        half = units.shape[-1] // 2
        return np.stack((units[..., :half], units[::-1, :, half:]), axis=1)

    def _by_token(self, units: Floats) -> Floats:
        return np.concatenate((units[:, 0], units[::-1, 1]), axis=-1)
