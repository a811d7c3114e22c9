"""The weights of a model, laid out so that a feature costs two reads from memory.

A feature has weights only for the outcomes it was seen with. They stand side by side in `entries`.
`slots` finds them: a hash table whose keys ascend, so that NumPy can build it in one pass.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from parsers.compiled.instructions import prefetch
from parsers.compiled.kernels import NONE, Flags, Floats, Ints, Keys, Longs, step
from parsers.loglinear.pages import lasting_zeros
from parsers.loglinear.templates import NO_KEY

UNIT = 1 / 32
"""Weights are whole multiples of this. Finer steps make larger files and no better parses."""

MOST_COLUMNS = 1 << 15
_SLOTS_PER_KEY = 1.4
BLOCK = 1 << 16  # the entries or slots that are worked on at once
_PROBES = 4  # the slots that are compared without a branch; few keys lie further from home


class Weights(NamedTuple):
    """Sorted by key, then column."""

    keys: Keys  # [weight]: the feature
    columns: Ints  # [weight]: the outcome, or part of outcomes, that it counts for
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
    entries = in_units(weights.values) << 16 | weights.columns << 1 | last
    return new_index(weights.keys[last], entries.astype(np.int32))


def new_index(keys: Keys, entries: Ints) -> WeightIndex:
    """`keys` are distinct."""
    homes = int(len(keys) * _SLOTS_PER_KEY) + 1
    room = lasting_zeros(2 * homes, np.uint32, spare=2 * (len(keys) + _PROBES))
    slots, free = room.reshape(-1, 2), 0
    for firsts, _ in entry_runs(entries):
        # A key takes its home slot or, where smaller keys have overflowed into that, the next free one.
        own, keys, ranks = keys[: len(firsts)], keys[len(firsts) :], np.arange(len(firsts))
        taken = np.maximum.accumulate(np.maximum((own * np.int64(homes) >> 32) - ranks, free)) + ranks
        slots[free : taken[-1]] = NO_KEY
        slots[taken, 0], slots[taken, 1], free = own, firsts, taken[-1] + 1
    end = max(homes, free) + _PROBES
    slots[free:end] = NO_KEY
    return WeightIndex(homes, slots[:end].ravel(), entries)


def entry_runs(entries: Ints) -> Iterator[tuple[Longs, Longs]]:
    """[key]: where its entries begin, and their number. In blocks, as all at once would take much memory."""
    first = 0
    for start in range(0, len(entries), BLOCK):
        if len(ends := np.flatnonzero(entries[start : start + BLOCK] & 1 == 1) + start + 1):
            lengths, first = np.diff(ends, prepend=first), ends[-1]
            yield ends - lengths, lengths


def _keys_of(index: WeightIndex) -> Keys:
    return np.asarray(index.slots[::2][index.slots[::2] != NO_KEY])


def weights_of(index: WeightIndex) -> Weights:
    keys = np.repeat(_keys_of(index), np.diff(np.flatnonzero(index.entries & 1), prepend=-1))
    return Weights(
        keys, columns_of(index.entries), (index.entries >> 16).astype(np.float32) * np.float32(UNIT)
    )


def columns_of(entries: Ints) -> Ints:
    return (entries >> 1) & (MOST_COLUMNS - 1)


def pack_index(index: WeightIndex) -> dict[str, Any]:
    """The arrays for a model file, chosen to compress well."""
    return {
        "key_steps": np.diff(_keys_of(index), prepend=np.uint32(0)),
        "columns_and_ends": index.entries.astype(np.uint16),
        "weights": (index.entries >> 16).astype(np.int16),
    }


def unpack_index(data: dict[str, Any]) -> WeightIndex:
    """Takes its arrays out of `data`, so that they are freed before the index is built.

    Kernels do not check their indices, so all that they rely on is checked here.
    """
    keys = np.cumsum(data.pop("key_steps"), dtype=np.uint32)
    entries = lasting_zeros(len(data["weights"]), np.int32)
    entries[:] = data.pop("weights")
    entries <<= 16
    entries |= data.pop("columns_and_ends")
    runs = sum(len(firsts) for firsts, _ in entry_runs(entries))
    is_closed = np.all(entries[-1:] & 1) and np.all(keys[-1:] != NO_KEY)
    if not is_closed or runs != len(keys) or np.any(keys[1:] <= keys[:-1]):
        raise ValueError("the weights are not in order")
    return new_index(keys, entries)


@step
def _home(index: WeightIndex, key: int) -> int:
    return 2 * ((key * index.homes >> 32) & NO_KEY)  # the mask tells the compiler that no index is negative


@step
def first_entry(index: WeightIndex, key: int) -> int:
    """Where the entries of a feature begin, or NONE."""
    at = home = _home(index, key)
    for further in range(_PROBES):
        at += 2 * (index.slots[home + 2 * further] < key)
    while index.slots[at & NO_KEY] < key:
        at += 2
    is_absent = index.slots[at & NO_KEY] != key
    return int(np.int32(index.slots[(at + 1) & NO_KEY]) | NONE * is_absent)


@step
def prefetch_slot(index: WeightIndex, key: int) -> None:
    home = _home(index, key)
    prefetch(index.slots, home)
    prefetch(index.slots, home + 2 * _PROBES - 1)  # which may lie in the next line of the cache


@step
def column_of(entry: int) -> int:
    return (entry >> 1) & (MOST_COLUMNS - 1)


@step
def is_last(entry: int) -> bool:
    return entry & 1 == 1
