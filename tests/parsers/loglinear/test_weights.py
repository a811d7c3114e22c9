"""The tables of weights against a dictionary."""

import numpy as np
import pytest

from parsers.compiled.interpreter import as_python
from parsers.compiled.kernels import NONE
from parsers.loglinear import weights
from parsers.loglinear.pages import lasting_zeros


@pytest.mark.parametrize("count", [0, 1, 700])
def test_an_index_that_is_built_in_blocks_finds_every_feature_and_no_other(monkeypatch, count):
    monkeypatch.setattr(weights, "_BLOCK", 4)  # fewer than some features have entries
    random = np.random.default_rng(count)
    crowded = 0xFFFFFFF0 - 16 * random.integers(0, 40, count)  # these overflow beyond the last home
    keys = np.where(random.random(count) < 0.5, crowded, 16 * random.integers(0, 1 << 28, count))
    given = weights.summed(keys << 16 | random.integers(0, 20, count), np.ones(count)) if count else None
    given = given or weights.Weights(np.zeros(0, np.uint32), np.zeros(0, np.int32), np.zeros(0, np.float32))
    index, find = (
        weights.unpack_index(weights.pack_index(weights.index_weights(given))),
        as_python(weights.first_entry),
    )
    for key in np.append(keys, 32):
        assert find(index, key) == next(iter(np.flatnonzero(given.keys == key)), NONE)
        assert find(index, key + 8) == NONE
    assert all(map(np.array_equal, weights.weights_of(index), given))


@pytest.mark.parametrize("length", [0, 5, 1_000_001])
def test_lasting_memory_begins_as_zeros_and_can_be_written(length):
    array = lasting_zeros(length, np.int32, spare=2)
    array += 1
    assert np.array_equal(array, np.ones(length + 2))
