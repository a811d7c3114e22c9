"""What both kinds of network begin with: embeddings and the encoder's vectors, read by stacked LSTMs."""

from typing import NamedTuple

import numpy as np

from parsers.compiled.kernels import Floats, Ints
from parsers.models.network.layers import EMBEDDINGS, GATES, Back, Layers, Weights, chained


class Shape(NamedTuple):
    """Numbers of units, and of recurrent layers."""

    token: int
    state: int  # for each direction
    layers: int
    hidden: int  # between the states and an output


def new_linear(given: int, made: int, random: np.random.Generator) -> Floats:
    drawn = 0.7 * max(given, 1) ** -0.5 * random.standard_normal((given, made), np.float32)
    return np.vstack((drawn, np.zeros(made, np.float32)))


def new_embeddings(features: int, units: int, random: np.random.Generator) -> Floats:
    """The first, that of unknown features, is zero."""
    table = 0.05 * random.standard_normal((features, units), np.float32)
    table[0] = 0
    return table


def new_recurrent_weights(shape: Shape, width: int, features: int, random: np.random.Generator) -> Weights:
    """`width` is that of the encoder's vectors, or 0."""
    weights = {
        EMBEDDINGS: new_embeddings(features, shape.token, random),
        "vectors": new_linear(width, shape.token, random),
    }
    for layer in range(shape.layers):
        given = 2 * shape.state if layer else shape.token
        memory = random.standard_normal((2, shape.state, GATES * shape.state), np.float32)
        weights[f"layer {layer}"] = new_linear(given, 2 * GATES * shape.state, random)
        weights[f"layer {layer} memory"] = 0.5 * shape.state**-0.5 * memory
    return weights


def read_tokens(layers: Layers, vectors: Floats, features: Ints, dropout: float) -> tuple[Floats, Back]:
    """[token, sentence, unit], of [token, sentence, unit or feature]. The first and last token are edges."""
    kept, back_to_all = layers.dropout(vectors, dropout)
    units, back_to_kept = layers.linear("vectors", kept, is_first=not layers.back_to_vectors)
    embedded, back_to_embeddings = layers.embedded(EMBEDDINGS, features)
    units += embedded
    steps = [*([back_to_all] if layers.back_to_vectors else []), back_to_kept, back_to_embeddings]
    for name in recurrent_layers(layers.weights):
        result = layers.recurrent(name, units)
        made, back = _with_shortcut(units, *result) if result[0].shape == units.shape else result
        units, back_through_dropout = layers.dropout(made, dropout)
        steps += [back, back_through_dropout]
    return units, chained(steps)


def recurrent_layers(weights: Weights) -> list[str]:
    return [name for name in weights if f"{name} memory" in weights]


def _with_shortcut(given: Floats, made: Floats, back: Back) -> tuple[Floats, Back]:
    return given + made, lambda gradient: gradient + back(gradient)
