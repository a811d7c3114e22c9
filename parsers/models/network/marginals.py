"""The probability that a span is a phrase, summed over all trees: inside and outside, on forest.py's grammar.

All values are logarithms.
"""

import math

import numpy as np

from parsers.compiled.kernels import IMPOSSIBLE, Doubles, kernel, step

_BODY, _ITEM, _ROW = range(3)


def marginals(odds: Doubles, length: int) -> Doubles:
    """[span], given the log odds of a phrase over each span against none."""
    inside, result = np.zeros((3, length + 1, length + 1)), np.empty_like(odds)
    _inside(odds, inside)
    _outside(odds, inside, np.zeros_like(inside), result)
    return result


@step
def _log_sum(first: float, second: float) -> float:
    return max(first, second) + math.log1p(math.exp(-abs(first - second)))


@kernel
def _inside(odds: Doubles, inside: Doubles) -> None:
    for end in range(1, inside.shape[1]):
        for start in range(end - 1, -1, -1):
            phrase, is_word = odds[end * (end - 1) // 2 + start], end - start == 1
            body = 0.0 if is_word else IMPOSSIBLE
            for middle in range(start + 1, end):
                body = _log_sum(body, inside[_ITEM, start, middle] + inside[_ROW, middle, end])
            row = body + _log_sum(phrase, 0.0)
            inside[_BODY, start, end], inside[_ROW, start, end] = body, row
            inside[_ITEM, start, end] = row if is_word else body + phrase


@kernel
def _outside(odds: Doubles, inside: Doubles, used: Doubles, result: Doubles) -> None:
    """`used` starts as zeros, and becomes the plain probability of each item and row."""
    length = inside.shape[1] - 1
    used[_ROW, 0, length] = 1.0
    for end in range(length, 0, -1):
        for start in range(end):
            span, item, row = end * (end - 1) // 2 + start, used[_ITEM, start, end], used[_ROW, start, end]
            share = math.exp(odds[span] - _log_sum(odds[span], 0.0))
            result[span] = share * row + (share if end - start == 1 else 1.0) * item
            for middle in range(start + 1, end):
                split = inside[_ITEM, start, middle] + inside[_ROW, middle, end] - inside[_BODY, start, end]
                flow = (item + row) * math.exp(split)
                used[_ITEM, start, middle] += flow
                used[_ROW, middle, end] += flow
