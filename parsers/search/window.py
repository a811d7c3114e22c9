"""The tokens of a task as rows of a table, with the words around them."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

import numpy as np

from parsers.kernels import Ints
from parsers.maxent.templates import atom
from parsers.search.columns import TAG_COLUMNS, column
from parsers.search.task import Task

MARGIN = 3
"""The words of context on each side."""

_OUTSIDE = 0x55555555  # flips bits of a context word and its tag, so that features tell it from a token
_IDENTITY = [*TAG_COLUMNS, column("word"), column("first_word"), column("last_word")]
_ROUGHLY = np.array([0, 1, 2, 3, 4, 5, 5, 6, 6, 6, 7, 7, 7, 7, 7, 8], np.int32)
_REMAINING, _LEVEL, _NEXT_LEVEL = map(column, ("remaining", "LEVEL", "NEXT_LEVEL"))


def window(task: Task, versions: Sequence[Sequence[str]] = ()) -> Ints:
    """[version, MARGIN + token, column], for each of these tag sequences of the tokens, or for the best."""
    content, edge = task.sentence.content, [-1] * MARGIN
    before = edge + content[: bisect_left(content, min(task.positions))][-MARGIN:]
    after = content[bisect_right(content, max(task.positions)) :][:MARGIN] + edge
    rows = task.sentence.rows[[*before[-MARGIN:], *task.positions, *after[:MARGIN]]]
    rows[:MARGIN, _IDENTITY] ^= _OUTSIDE
    rows[-MARGIN:, _IDENTITY] ^= _OUTSIDE
    rows[MARGIN:-MARGIN, _REMAINING] = _ROUGHLY.take(np.arange(len(task))[::-1], mode="clip")
    rows[:-1, _NEXT_LEVEL] = rows[1:, _LEVEL]
    if not versions:
        return rows[None]
    table = np.repeat(rows[None], len(versions), axis=0)
    table[:, MARGIN:-MARGIN, TAG_COLUMNS] = np.array([list(map(atom, tags)) for tags in versions])[:, :, None]
    return table
