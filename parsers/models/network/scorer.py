"""From the features of the tokens to a score for each span and chain of labels."""

import numpy as np

from parsers.compiled.kernels import Floats, Ints
from parsers.decoding.chart.cells import BARE
from parsers.models.network.layers import Back, Layers, Weights, chained
from parsers.models.network.recurrent import Shape, new_linear, new_recurrent_weights, read_tokens
from parsers.models.network.spans import all_spans, span_number

OUTPUT = "output"
_NO_PHRASE = 6.0  # at the outset, the log odds of the empty chain against each other


def new_weights(shape: Shape, width: int, features: int, chains: int, random: np.random.Generator) -> Weights:
    weights = new_recurrent_weights(shape, width, features, random)
    weights["ends"] = new_linear(2 * shape.state, 2 * shape.hidden, random)
    weights[OUTPUT] = new_linear(shape.hidden, chains, random)
    weights[OUTPUT][-1, BARE] = _NO_PHRASE
    return weights


def score_spans(layers: Layers, vectors: Floats, features: Ints, dropout: float = 0.0) -> tuple[Floats, Back]:
    """[span, sentence, chain], of the input of `read_tokens`."""
    states, back_to_input = read_tokens(layers, vectors, features, dropout)
    scores, back_to_states = score_states(layers, states)
    return scores, chained((back_to_input, back_to_states))


def score_states(layers: Layers, states: Floats) -> tuple[Floats, Back]:
    """The same, of the output of `read_tokens`. The first and the last state count as edges."""
    boundaries, back_to_states = _boundaries(states)
    ends, back_to_boundaries = layers.linear("ends", boundaries)
    spans, back_to_ends = _spans(ends)
    scores, back_to_spans = layers.linear(OUTPUT, spans)
    return scores, chained((back_to_states, back_to_boundaries, back_to_ends, back_to_spans))


def _boundaries(states: Floats) -> tuple[Floats, Back]:
    """For each place between two tokens, what has been read up to it from either side."""
    half = states.shape[-1] // 2

    def back(gradient: Floats) -> Floats:
        result = np.zeros_like(states)
        result[:-1, :, :half], result[1:, :, half:] = gradient[..., :half], gradient[..., half:]
        return result

    return np.concatenate((states[:-1, :, :half], states[1:, :, half:]), axis=-1), back


def _spans(boundaries: Floats) -> tuple[Floats, Back]:
    """A span is the first half of the units at its start plus the second half at its end, rectified."""
    starts, ends = all_spans(len(boundaries) - 1)
    half = boundaries.shape[-1] // 2
    spans = boundaries[starts, :, :half]
    spans += boundaries[ends, :, half:]
    np.maximum(spans, 0, out=spans)

    def back(gradient: Floats) -> Floats:
        gradient *= spans > 0
        result = np.zeros_like(boundaries)
        for end in range(1, len(boundaries)):
            ending = gradient[span_number(0, end) : span_number(end, end)]
            result[:end, :, :half] += ending
            result[end, :, half:] = ending.sum(axis=0)
        return result

    return spans, back
