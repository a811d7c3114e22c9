"""The figures of merit (sections 3 to 5): how promising a constituent N over the words j to k is.

Inside probabilities β are kept divided by the trigram probability of their tags. That keeps them near 1
however long the sentence, and most figures need just this ratio.
"""

import math
from typing import NamedTuple

from parsers.compiled.kernels import Doubles, Ints, step
from parsers.models.best_first.grammar import Boundaries

FIGURES = (
    "stack",
    "straight beta",
    "normalized beta",
    "trigram",
    "normalized alpha beta",
    "prefix",
    "boundary only",
    "left boundary trigram",
    "boundary trigram",
)
STACK, STRAIGHT, NORMALIZED, TRIGRAM, NORMALIZED_ALPHA, PREFIX, BOUNDARY_ONLY, LEFT_BOUNDARY, BOUNDARY = (
    range(len(FIGURES))
)
WITH_ALPHA = NORMALIZED_ALPHA, PREFIX

_TINY = 1e-300


class Merit(NamedTuple):
    figure: int
    boundaries: Boundaries
    neighbours: Ints  # [token + 1, 2]: what stands before the token, and after the token before it
    trigrams: Doubles  # [token + 1, 2]: log p of tags and marks before the token; and up to the one before
    following: Doubles  # [token + 1]: log p(the neighbour after the token before | the two before that)
    alphas: Doubles  # [token, symbol]: left outside probability, divided likewise; only if the figure uses it


@step
def log_merit(merit: Merit, symbol: int, start: int, end: int, inside: float, age: int) -> float:
    """`inside` is β / p(tags); `age` counts up as constituents are found."""
    figure, statistics = merit.figure, merit.boundaries
    if figure == STACK:
        return float(age)
    ratio = math.log(inside + _TINY)
    before, after = merit.neighbours[start, 0], merit.neighbours[end, 1]
    if figure == BOUNDARY:  # p(N | t before) β p(t after | N) / p(tags and t after)
        return float(
            statistics.before[before, symbol] + ratio + statistics.after[after, symbol] - merit.following[end]
        )
    if figure == LEFT_BOUNDARY:  # p(N | t before) β / p(tags)
        return float(statistics.before[before, symbol] + ratio)
    if figure == BOUNDARY_ONLY:  # p(N | t before) p(t after | N) / p(t after)
        return float(
            statistics.before[before, symbol] + statistics.after[after, symbol] - statistics.neighbours[after]
        )
    if figure == TRIGRAM:  # p(N) β / p(tags)
        return float(statistics.prior[symbol] + ratio)
    if figure in WITH_ALPHA:  # α β / p(all tags up to k), or the k-th root of α β
        ratio += math.log(merit.alphas[start, symbol] + _TINY)
        return ratio if figure == PREFIX else float((ratio + merit.trigrams[end, 1]) / end)
    beta = float(ratio + merit.trigrams[end, 1] - merit.trigrams[start, 0])
    return beta if figure == STRAIGHT else beta / (end - start)
