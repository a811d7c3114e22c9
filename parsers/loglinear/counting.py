"""How often each feature was seen with each outcome."""

from collections.abc import Sequence

import numpy as np

from parsers.compiled.instructions import prefetch
from parsers.compiled.kernels import Ints, Keys, Longs, kernel
from parsers.loglinear.classifier import Outcomes
from parsers.loglinear.weights import Weights, summed, together

_TEMPLATES_AT_ONCE = 16  # bounds the memory
_MERGED_AT_ONCE = 1 << 18  # pairs; likewise
_AHEAD = 2  # events
_NAME, _COUNT = range(2)


def count_pairs(keys: Keys, right: Ints, outcomes: Outcomes) -> Weights:
    """Given `keys` [event, template], the distinct pairs of feature and column, with counts as values."""
    columns = np.ascontiguousarray(outcomes.columns[outcomes.part_of_template].T)
    found, bits = [], (4 * len(keys)).bit_length()
    for first in range(0, keys.shape[1], _TEMPLATES_AT_ONCE):
        end = min(first + _TEMPLATES_AT_ONCE, keys.shape[1])
        while not _count(keys, right, columns, first, end, bits, table := np.zeros((1 << bits, 2), np.int64)):
            bits += 1
        table = table[table[:, _COUNT] > 0]
        found.append(summed(table[:, _NAME], table[:, _COUNT]))
    return _merged(found)


def _merged(parts: Sequence[Weights]) -> Weights:
    """As `together`, but for one range of keys at a time. Keys are hashes, so these fill evenly."""
    ranges = 1 + sum(len(part.keys) for part in parts) // _MERGED_AT_ONCE
    limits = (np.arange(1, ranges) * (1 << 32) // ranges).astype(np.uint32)
    cut = [
        map(Weights, *(np.split(field, np.searchsorted(part.keys, limits)) for field in part))
        for part in parts
    ]
    merged = [together(*pieces) for pieces in zip(*cut, strict=True)]
    return Weights(*map(np.concatenate, zip(*merged, strict=True)))


@kernel
def _count(keys: Keys, right: Ints, columns: Ints, first: int, end: int, bits: int, table: Longs) -> bool:
    """Count some templates' pairs in a hash table. Returns whether they fit."""
    room = len(table) * 3 // 4
    for event in range(len(keys)):
        for template in range(first, end):
            prefetch(table, 2 * (keys[min(event + _AHEAD, len(keys) - 1), template] << bits >> 32))
            key = np.int64(keys[event, template])
            name, slot = key << 16 | columns[right[event], template], key << bits >> 32
            while table[slot, _NAME] != name and table[slot, _COUNT] > 0:
                slot = (slot + 1) & (len(table) - 1)
            room -= table[slot, _COUNT] == 0
            table[slot, _NAME] = name
            table[slot, _COUNT] += 1
            if room <= 0:
                return False
    return True
