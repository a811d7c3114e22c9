"""The tables of weights against a dictionary."""

import numpy as np
import pytest

from parsers.compiled.interpreter import as_python
from parsers.compiled.kernels import NONE
from parsers.loglinear import weights
from parsers.loglinear.pages import lasting_zeros
from parsers.loglinear.table import index_of, new_weight_table


@pytest.mark.parametrize("count", [0, 1, 700])
def test_an_index_that_is_built_in_blocks_finds_every_feature_and_no_other(monkeypatch, count):
    monkeypatch.setattr(weights, "BLOCK", 4)  # fewer than some features have entries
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


@pytest.mark.parametrize("count", [0, 1, 700])
def test_a_table_gives_back_the_weights_that_it_was_made_from(count):
    random = np.random.default_rng(count)
    keys = np.unique(random.geometric(0.02, count) << 40 | random.integers(0, 20, count))
    values = random.integers(-99, 99, len(keys)).astype(np.float32) * weights.UNIT
    given = weights.Weights((keys >> 16).astype(np.uint32), (keys & 0xFFFF).astype(np.int32), values)
    given = weights.selected(given, keys >> 48 == 0)
    table = new_weight_table(weights.index_weights(given), np.arange(20, dtype=np.int32)[None])
    assert all(map(np.array_equal, weights.weights_of(index_of(table)), given))
