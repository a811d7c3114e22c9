from contextlib import nullcontext

import numpy as np
import pytest

from parsers.compiled.interpreter import interpreted
from parsers.models.network.layers import Layers
from parsers.models.network.reading import read_sentences
from parsers.models.network.recurrent import Shape, new_recurrent_weights, read_tokens


@pytest.mark.parametrize("mode", [nullcontext, interpreted])
@pytest.mark.parametrize("width", [0, 5])
def test_sentences_read_together_get_the_states_that_training_gives_each(mode, width):
    dice = np.random.default_rng(0)
    weights = new_recurrent_weights(Shape(token=6, state=19, layers=3, hidden=1), width, 30, dice)
    weights["embeddings"] *= 100  # so that some gates are saturated
    lengths = 7, 2, 12, 7, 3
    vectors = [dice.standard_normal((length, width), np.float32) for length in lengths]
    features = [dice.integers(30, size=(length, 4), dtype=np.int32) for length in lengths]
    with mode():
        together = read_sentences(weights, vectors, features)
    for states, own_vectors, own_features in zip(together, vectors, features, strict=True):
        alone = read_tokens(Layers(weights), own_vectors[:, None], own_features[:, None], 0)[0][:, 0]
        np.testing.assert_allclose(states, alone, atol=1e-4)
