"""The weights of a classifier, laid out for scoring. A feature's slot depends on how many it has.

- One weight, as most have: its entry. That is an odd number, and saves a second read from memory.
- A few: twice the place of the first in `entries`.
- Many: FIRST_ROW minus the start of a dense row, which is added in one go. Its entries are kept for saving.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from parsers.compiled.instructions import LANES
from parsers.compiled.kernels import NONE, Indices, Ints
from parsers.loglinear.pages import lasting_zeros
from parsers.loglinear.templates import NO_KEY
from parsers.loglinear.weights import BLOCK, WeightIndex, columns_of, entry_runs, new_index

FIRST_ROW = NONE - 1


class WeightTable(NamedTuple):
    weights: WeightIndex
    rows: NDArray[np.int16]  # [row * width + column]
    columns: Indices  # [part, outcome]: the columns whose sums add up to each outcome's score


def row_width(columns: Ints | Indices) -> int:
    return int(columns.max()) // LANES * LANES + LANES


def worth_a_row(columns: Ints | Indices) -> int:
    """From so many weights."""
    return max(3, row_width(columns) // LANES)


def new_weight_table(index: WeightIndex, columns: Ints) -> WeightTable:
    """Takes over the index."""
    width, fewest, entries = row_width(columns), worth_a_row(columns), index.entries
    is_single = (entries.astype(np.uint8) & 1).view(np.bool_)
    is_single[1:] &= is_single[:-1].copy()
    places = np.flatnonzero(~is_single)
    several = lasting_zeros(len(places), np.int32)
    entries.take(places, out=several)
    long = [np.stack(run)[:, run[1] >= fewest] for run in entry_runs(several)]
    firsts, lengths = np.hstack([np.zeros((2, 0), np.int64), *long])
    starts, rows = width * np.arange(len(firsts)), lasting_zeros(width * len(firsts), np.int16)
    dense = several[np.repeat(firsts + lengths - lengths.cumsum(), lengths) + np.arange(lengths.sum())]
    rows[np.repeat(starts, lengths) + columns_of(dense)] = dense >> 16
    # From here on, each first entry is what the slot of its feature is to hold.
    entries[places] = np.arange(0, 2 * len(places), 2, dtype=np.int32)
    entries[places[firsts]] = FIRST_ROW - starts
    in_slots = index.slots.view(np.int32)[1::2]
    for start in range(0, len(in_slots) if len(entries) else 0, BLOCK):
        block = in_slots[start : start + BLOCK]
        block[:] = entries.take(block) | (block >> 31)  # a free slot stays NONE
    return WeightTable(index._replace(entries=several), rows, columns.astype(np.uint32))


def index_of(table: WeightTable) -> WeightIndex:
    """The index that the table was made from."""
    slots, several = table.weights.slots, table.weights.entries
    is_taken = slots[::2] != NO_KEY
    keys, held = slots[::2][is_taken], slots.view(np.int32)[1::2][is_taken]
    has_one, lengths = held & 1 == 1, np.ones(len(keys), np.int32)
    lengths[~has_one] = np.diff(np.flatnonzero(several & 1), prepend=-1)
    entries = np.repeat(held, lengths)
    entries[np.repeat(~has_one, lengths)] = several
    return new_index(keys, entries)
