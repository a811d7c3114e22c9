"""`predict` in NumPy, all templates at once. It stands in for that step while kernels are interpreted."""

import numpy as np

from parsers.compiled.interpreter import as_python
from parsers.compiled.kernels import MULTIPLIER, NONE, Floats, Ints, Keys, mix
from parsers.loglinear.table import FIRST_ROW, WeightTable
from parsers.loglinear.templates import Templates, as_key
from parsers.loglinear.weights import UNIT, WeightIndex, columns_of


def log_probabilities(templates: Templates, model: WeightTable, context: Ints) -> Floats:
    """[outcome], for one decision."""
    held = _first_entries(model.weights, _keys(templates, context))
    singles, places = held[held & 1 == 1], held[held & 1 == 0]
    sums = np.zeros(model.columns.max() + 1, np.int64)
    sums += model.rows[(FIRST_ROW - places[places < NONE])[:, None] + np.arange(len(sums))].sum(axis=0)
    np.add.at(sums, columns_of(singles), singles >> 16)
    pending = places[places > NONE] >> 1
    while len(pending):
        entries = model.weights.entries[pending]
        np.add.at(sums, columns_of(entries), entries >> 16)
        pending = pending[entries & 1 == 0] + 1
    scores = sums[model.columns].sum(axis=0) * UNIT
    return np.asarray(scores - np.logaddexp.reduce(scores), np.float32)


def _keys(templates: Templates, context: Ints) -> Keys:
    """[template]: see `feature_key`."""
    ends, values = templates.ends.astype(np.int64), context[templates.members]
    keys, members = np.arange(len(ends)) + 1, np.concatenate(([0], ends[:-1]))
    while (goes_on := members < ends).any():
        keys = np.where(goes_on, keys * MULTIPLIER + values.take(members, mode="clip"), keys)
        members += 1
    mixed = as_python(mix)
    return np.asarray(as_python(as_key)(mixed(mixed(keys, 0), 0)))


def _first_entries(index: WeightIndex, keys: Keys) -> Ints:
    """Of the features that have weights: see `first_entry`."""
    at = 2 * (keys * index.homes >> 32)
    while (is_before := index.slots[at] < keys).any():
        at += 2 * is_before
    return np.asarray(index.slots.view(np.int32)[at[index.slots[at] == keys] + 1])
