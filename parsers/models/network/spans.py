"""All spans of a sentence in one row. Those within the first tokens come first, whatever its length."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from parsers.compiled.kernels import Longs
from parsers.decoding.chart.cells import Chain
from parsers.trees.constituent import Span


def span_number(start: int, end: int) -> int:
    return end * (end - 1) // 2 + start


@lru_cache(maxsize=64)
def all_spans(length: int) -> tuple[Longs, Longs]:
    """The starts and the ends."""
    ends, starts = np.tril_indices(length + 1, -1)
    return starts, ends


def chains_in(spans: Sequence[Span]) -> dict[int, Chain]:
    """By the number of the span. Inner phrases must come first."""
    chains: dict[int, Chain] = {}
    for label, start, end in spans:
        place = span_number(start, end)
        chains[place] = (*chains[place], label) if place in chains else (label,)
    return chains
