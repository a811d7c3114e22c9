"""Memory for tables of weights, which are large, last long, and are read at random."""

import mmap
from contextlib import suppress
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Number = TypeVar("Number", bound=np.generic)

_LARGE = 1 << 20  # bytes


def lasting_zeros(length: int, kind: type[Number]) -> NDArray[Number]:
    """Apart from the heap, where it would pin the garbage around it. Only what is written to takes room."""
    size = length * np.dtype(kind).itemsize
    if size < _LARGE:
        return np.zeros(length, kind)
    pages = mmap.mmap(-1, size, access=mmap.ACCESS_COPY)
    if advice := getattr(mmap, "MADV_HUGEPAGE", None):
        with suppress(OSError):
            pages.madvise(advice)  # so that a read seldom has to look up its page
    return np.frombuffer(pages, kind)
