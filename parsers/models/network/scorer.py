"""From the features of the tokens to a score for each span and chain of labels."""

from typing import NamedTuple

import numpy as np

from parsers.compiled.kernels import Floats, Ints
from parsers.decoding.chart.cells import BARE
from parsers.models.network.layers import GATES, Back, Layers, Weights
from parsers.models.network.spans import all_spans, span_number

EMBEDDINGS, OUTPUT = "embeddings", "output"
_NO_PHRASE = 6.0  # at the outset, the log odds of the empty chain against each other


class Shape(NamedTuple):
    """Numbers of units, and of recurrent layers."""

    token: int
    state: int  # for each direction
    layers: int
    span: int


def new_weights(shape: Shape, width: int, features: int, chains: int, random: np.random.Generator) -> Weights:
    """`width` is that of the encoder's vectors."""

    def drawn(scale: float, *sizes: int) -> Floats:
        return scale * random.standard_normal(sizes, np.float32)

    def linear(given: int, made: int) -> Floats:
        return np.vstack((drawn(0.7 * given**-0.5, given, made), np.zeros(made, np.float32)))

    weights = {
        EMBEDDINGS: drawn(0.1, features, shape.token),
        "vectors": linear(width, shape.token),
        "ends": linear(2 * shape.state, 2 * shape.span),
        OUTPUT: linear(shape.span, chains),
    }
    weights[EMBEDDINGS][0], weights[OUTPUT][-1, BARE] = 0, _NO_PHRASE
    for layer in range(shape.layers):
        given = 2 * shape.state if layer else shape.token
        weights[f"layer {layer}"] = linear(given, 2 * GATES * shape.state)
        weights[f"layer {layer} memory"] = drawn(0.5 * shape.state**-0.5, 2, shape.state, GATES * shape.state)
    return weights


def score_spans(layers: Layers, vectors: Floats, features: Ints, dropout: float = 0.0) -> tuple[Floats, Back]:
    """[span, sentence, chain], of [token, sentence, unit or feature]. The first and last token are edges.

    The way back ends at the gradient of the tokens' embeddings.
    """
    way_back: list[Back] = []

    def through(result: tuple[Floats, Back]) -> Floats:
        way_back.append(result[1])
        return result[0]

    units, back_to_vectors = layers.linear("vectors", layers.dropout(vectors, dropout)[0], is_first=True)
    units += layers.weights[EMBEDDINGS][features].sum(axis=2)
    for name in [name for name in layers.weights if f"{name} memory" in layers.weights]:
        result = layers.recurrent(name, units)
        if result[0].shape == units.shape:
            result = _with_shortcut(units, *result)
        units = through(layers.dropout(through(result), dropout))
    units = through(_spans(through(layers.linear("ends", through(_boundaries(units))))))
    scores = through(layers.linear(OUTPUT, units))

    def back(gradient: Floats) -> Floats:
        for step in reversed(way_back):
            gradient = step(gradient)
        return back_to_vectors(gradient)

    return scores, back


def _with_shortcut(given: Floats, made: Floats, back: Back) -> tuple[Floats, Back]:
    return given + made, lambda gradient: gradient + back(gradient)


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
