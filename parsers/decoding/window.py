"""The tokens of a task as rows of a table, with the words around them."""

import numpy as np

from parsers.compiled.interpreter import interpretable
from parsers.compiled.kernels import Ints, kernel
from parsers.decoding.columns import COLUMNS, column
from parsers.decoding.task import MARGIN, Task

_OUTSIDE = 0x55555555  # flips bits of a context word and its tag, so that features tell it from a token
_TAGS = tuple(map(column, ("tag", "first_tag", "last_tag", "label")))
_IDENTITY = (*_TAGS, *map(column, ("word", "first_word", "last_word")))
_REMAINING, _LEVEL, _NEXT_LEVEL = map(column, ("remaining", "LEVEL", "NEXT_LEVEL"))


def window(task: Task, versions: Ints, above: int = 0, below: int = 0) -> Ints:
    """A table with the rows MARGIN + token for each version [version, token] of the tags, one after another.

    The rows `above` and `below` them are left for the caller to fill.
    """
    table = np.empty((above + len(versions) * len(task.surrounded) + below, len(COLUMNS)), np.int32)
    _cut(task.sentence.rows, task.surrounded, task.sentence.taggings.atoms, versions, table[above:])
    return table


@interpretable
@kernel
def _cut(rows: Ints, positions: Ints, atoms: Ints, versions: Ints, table: Ints) -> None:
    for version in range(len(versions)):
        for place in range(len(positions)):
            row, token = table[version * len(positions) + place], place - MARGIN
            word = rows[positions[place]]
            for field in range(len(row)):
                row[field] = word[field]
            row[_NEXT_LEVEL] = rows[positions[min(place + 1, len(positions) - 1)], _LEVEL]
            rest = versions.shape[1] - 1 - token
            if token >= 0 and rest >= 0:
                row[_REMAINING] = min(rest, 5) + (rest > 6) + (rest > 9) + (rest > 14)
                for field in _TAGS:
                    row[field] = atoms[versions[version, token]]
            else:
                for field in _IDENTITY:
                    row[field] ^= _OUTSIDE
