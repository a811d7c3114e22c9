"""The weights of a model, laid out so that a feature costs two reads from memory.

A feature has weights only for the outcomes it was seen with. They stand side by side in `entries`.
`slots` finds them: a hash table whose keys ascend, so that NumPy can build it in one pass.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from parsers.kernels import NONE, Flags, Floats, Ints, Keys, Longs, step
from parsers.maxent.instructions import prefetch
from parsers.maxent.templates import NO_KEY

UNIT = 1 / 32
"""Weights are whole multiples of this. Finer steps make larger files and no better parses."""

MOST_COLUMNS = 1 << 15
_SLOTS_PER_KEY = 2
_GLANCE = 3  # the slots that are compared without a branch; few keys lie further from home


class Weights(NamedTuple):
    """Sorted by key, then column."""

    keys: Keys  # [weight]: the feature
    columns: Ints  # [weight]: the outcome, or part of outcomes, that it votes for
    values: Floats  # [weight]


class WeightIndex(NamedTuple):
    homes: int  # a key's first slot is key * homes >> 32
    slots: Keys  # [2 * slot]: a key or NO_KEY; [2 * slot + 1]: the first of its entries
    entries: Ints  # [weight]: 16 bits of weight in UNITs, 15 bits of column, 1 bit "last of its key"


def pair_names(weights: Weights) -> Longs:
    """[weight]: key << 16 | column, which ascends."""
    return np.asarray(weights.keys.astype(np.int64) << 16 | weights.columns)


def summed(names: Longs, values: NDArray[np.number[Any]]) -> Weights:
    """The weights with these names, in any order. The values of equal names add up."""
    order = np.argsort(names, kind="stable")  # quick on runs that are sorted already
    firsts = np.flatnonzero(np.diff(names[order], prepend=-1))
    distinct, sums = names[order[firsts]], np.add.reduceat(values[order], firsts)
    return Weights(
        (distinct >> 16).astype(np.uint32), (distinct & 0xFFFF).astype(np.int32), sums.astype(np.float32)
    )


def selected(weights: Weights, kept: Flags) -> Weights:
    return Weights(weights.keys[kept], weights.columns[kept], weights.values[kept])


def together(*parts: Weights) -> Weights:
    if len(parts) == 1:
        return parts[0]
    return summed(
        np.concatenate([pair_names(part) for part in parts]), np.concatenate([part.values for part in parts])
    )


def as_differences(weights: Weights) -> Weights:
    """Between two columns only the difference counts, so one weight for each feature is enough."""
    return summed(pair_names(weights) | 1, np.where(weights.columns == 1, weights.values, -weights.values))


def in_units(values: Floats) -> Ints:
    limits = np.iinfo(np.int16)
    return np.asarray(np.clip(np.rint(values / UNIT), limits.min, limits.max), np.int32)


def index_weights(weights: Weights) -> WeightIndex:
    last = np.ones(len(weights.keys), np.bool_)
    last[:-1] = weights.keys[1:] != weights.keys[:-1]
    firsts = np.flatnonzero(np.roll(last, 1))
    keys = weights.keys[firsts]
    homes = int(len(keys) * _SLOTS_PER_KEY) + 1
    # A key takes its home slot or, where smaller keys have overflowed into that, the next free one.
    ranks = np.arange(len(keys))
    taken = np.maximum.accumulate(((keys.astype(np.int64) * homes) >> 32) - ranks) + ranks
    slots = np.full((max(homes, taken.max(initial=0) + 1) + _GLANCE, 2), NO_KEY, np.uint32)
    slots[taken, 0], slots[taken, 1] = keys, firsts
    entries = in_units(weights.values) << 16 | weights.columns << 1 | last
    return WeightIndex(homes, slots.ravel(), entries.astype(np.int32))


def pack_weights(index: WeightIndex) -> dict[str, Any]:
    """The arrays for a model file, chosen to compress well."""
    keys = index.slots[::2]
    return {
        "key_steps": np.diff(keys[keys != NO_KEY], prepend=np.uint32(0)),
        "columns_and_ends": index.entries.astype(np.uint16),
        "weights": (index.entries >> 16).astype(np.int16),
    }


def unpack_weights(data: dict[str, Any]) -> Weights:
    low = data["columns_and_ends"].astype(np.int32)
    lengths = np.diff(np.flatnonzero(low & 1), prepend=-1)
    keys = np.repeat(np.cumsum(data["key_steps"], dtype=np.uint32), lengths)
    if len(keys) != len(low) or len(keys) != len(data["weights"]) or np.any(keys[1:] < keys[:-1]):
        raise ValueError("the weights are not in order")
    return Weights(keys, low >> 1, data["weights"] * np.float32(UNIT))


@step
def _home(index: WeightIndex, key: int) -> int:
    return 2 * ((key * index.homes >> 32) & NO_KEY)  # the mask tells the compiler that no index is negative


@step
def first_entry(index: WeightIndex, key: int) -> int:
    """Where the entries of a feature begin, or NONE."""
    at = home = _home(index, key)
    for further in range(_GLANCE):
        at += 2 * (index.slots[home + 2 * further] < key)
    while index.slots[at & NO_KEY] < key:
        at += 2
    is_absent = index.slots[at & NO_KEY] != key
    return int(np.int32(index.slots[(at + 1) & NO_KEY]) | NONE * is_absent)


@step
def prefetch_slot(index: WeightIndex, key: int) -> None:
    prefetch(index.slots, _home(index, key))


@step
def column_of(entry: int) -> int:
    return (entry >> 1) & (MOST_COLUMNS - 1)


@step
def is_last(entry: int) -> bool:
    return entry & 1 == 1
