"""`recurrent.read_tokens` for a trained network: many sentences at once, without padding or gradients."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

from parsers.compiled.interpreter import interpretable, stands_in_for
from parsers.compiled.kernels import Floats, Ints, Longs, kernel, step
from parsers.models.network.layers import EMBEDDINGS, GATES, Layers, Weights
from parsers.models.network.recurrent import recurrent_layers

_SATURATED = 6.297  # where the fraction in `_tanh` reaches 1


def read_sentences(weights: Weights, vectors: Sequence[Floats], features: Sequence[Ints]) -> list[Floats]:
    """[token, unit] for each, as if it were read alone. Together they fetch the weights only once."""
    layers, lengths = Layers(weights), list(map(len, vectors))
    units = layers.linear("vectors", np.concatenate(vectors))[0]
    units += layers.embedded(EMBEDDINGS, np.concatenate(features))[0]
    turns = list(_turns(np.array(lengths)))
    for name in recurrent_layers(weights):
        made = _recurrent(layers.linear(name, units)[0], weights[f"{name} memory"], turns)
        units = units + made if made.shape == units.shape else made
    return np.split(units, list(accumulate(lengths[:-1])))


def _turns(lengths: Longs) -> Iterator[Longs]:
    """[direction, sentence]: the next token to read. Long sentences come first, as short ones drop out."""
    order = np.argsort(-lengths, kind="stable")
    ends = lengths.cumsum()[order]
    firsts_and_lasts, ways = np.stack((ends - lengths[order], ends - 1)), np.array([[1], [-1]])
    for turn in range(lengths.max()):
        yield firsts_and_lasts[:, : np.count_nonzero(lengths > turn)] + turn * ways


def _recurrent(inputs: Floats, memory: Floats, turns: Sequence[Longs]) -> Floats:
    """[token, direction and unit], of [token, direction and gate and unit]."""
    directions, size, _ = memory.shape
    inputs = inputs.reshape(len(inputs), directions, GATES * size)
    made = np.empty((len(inputs), directions, size), np.float32)
    cells, states = np.zeros((2, *turns[0].shape, size), np.float32)
    for tokens in turns:
        _advance(inputs, states[:, : tokens.shape[1]] @ memory, tokens, cells, states, made)
    return made.reshape(len(inputs), -1)


@step
def _tanh(given: np.float32) -> np.float32:
    """Lambert's continued fraction, right to 1e-5. Unlike the library's, it is computed for many at once."""
    single = np.float32
    x = min(max(given, single(-_SATURATED)), single(_SATURATED))
    s = x * x
    above = (((s + single(990)) * s + single(135135)) * s + single(4729725)) * s + single(34459425)
    below = (((single(45) * s + single(13860)) * s + single(945945)) * s + single(16216200)) * s
    return x * above / (below + single(34459425))


@step
def _update(given: Floats, gates: Floats, cell: Floats, state: Floats, made: Floats) -> None:
    """One turn of one LSTM, as in `Layers.recurrent`. `gates` begins as what the last state adds to them."""
    for unit in range(len(gates)):
        gates[unit] = _tanh(gates[unit] + given[unit])
    half, output, new = np.float32(0.5), gates[len(cell) :], gates[2 * len(cell) :]
    for unit in range(len(cell)):
        cell[unit] = new[unit] + (half + half * gates[unit]) * (cell[unit] - new[unit])
    for unit in range(len(cell)):
        made[unit] = state[unit] = (half + half * output[unit]) * cell[unit]


@stands_in_for(_update)
def _update_uncompiled(given: Floats, gates: Floats, cell: Floats, state: Floats, made: Floats) -> None:
    forget, output, new = np.tanh(gates + given).reshape(GATES, -1)
    cell[:] = new + (0.5 + 0.5 * forget) * (cell - new)
    made[:] = state[:] = (0.5 + 0.5 * output) * cell


@interpretable
@kernel
def _advance(
    inputs: Floats, gates: Floats, tokens: Longs, cells: Floats, states: Floats, made: Floats
) -> None:
    for way in range(len(tokens)):
        for row in range(tokens.shape[1]):
            token = tokens[way, row]
            _update(inputs[token, way], gates[way, row], cells[way, row], states[way, row], made[token, way])
