"""From the states of the words to a score for each query and answer. Each kind of query has its weights."""

import numpy as np

from parsers.compiled.kernels import Floats, Ints, Longs
from parsers.models.network.layers import Back, Layers, Weights, add_to_rows
from parsers.models.network.recurrent import Shape, new_embeddings, new_linear


def new_head(
    kind: str, shape: Shape, anchors: int, features: int, answers: int, random: np.random.Generator
) -> Weights:
    return {
        f"{kind} anchors": new_linear(2 * shape.state, anchors * shape.hidden, random) / anchors**0.5,
        f"{kind} features": new_embeddings(features, shape.hidden, random),
        f"{kind} output": new_linear(shape.hidden, answers, random),
    }


def as_anchors(layers: Layers, kind: str, states: Floats) -> tuple[Floats, Back]:
    """[state and anchor, unit]: what each of [state, unit] adds to a query in which it is that anchor."""
    units, back = layers.linear(f"{kind} anchors", states)
    return units.reshape(-1, layers.weights[f"{kind} features"].shape[1]), back


def anchor_rows(states: Ints | Longs) -> Longs:
    """[query, anchor]: from the numbers of the states to the rows of `as_anchors`."""
    rows: Longs = states * states.shape[1] + np.arange(states.shape[1])
    return rows


def score_answers(
    layers: Layers, kind: str, anchored: Floats, rows: Longs, features: Ints, dropout: float = 0.0
) -> tuple[Floats, Back]:
    """[query, answer]: log probabilities. The way back leads from the scores before their normalisation."""
    summed, back_to_features = layers.embedded(f"{kind} features", features)
    summed += anchored[rows].sum(axis=1)
    hidden, back_through_dropout = layers.dropout(np.maximum(summed, 0), dropout)
    scores, back_to_hidden = layers.linear(f"{kind} output", hidden)

    def back(gradient: Floats) -> Floats:
        gradient = back_to_features(back_through_dropout(back_to_hidden(gradient)) * (summed > 0))
        result = np.zeros_like(anchored)
        add_to_rows(result, rows, gradient)
        return result

    return normalised(scores), back


def normalised(scores: Floats) -> Floats:
    """Log probabilities along the last axis."""
    shifted = scores - scores.max(axis=-1, keepdims=True)
    result: Floats = shifted - np.log(np.exp(np.maximum(shifted, -50)).sum(axis=-1, keepdims=True))
    return result
