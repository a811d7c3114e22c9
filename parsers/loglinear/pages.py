"""Memory for tables of weights, which are large, last long, and are read at random."""

import mmap
from contextlib import suppress
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Number = TypeVar("Number", bound=np.generic)

_LARGE = 1 << 20  # bytes


def lasting_zeros(length: int, kind: type[Number], spare: int = 0) -> NDArray[Number]:
    """Apart from the heap, where it would pin the garbage around it.

    `spare` further numbers take room only if they are written to.
    """
    width = np.dtype(kind).itemsize
    if length * width < _LARGE:
        return np.zeros(length + spare, kind)
    pages = mmap.mmap(-1, (length + spare) * width, access=mmap.ACCESS_COPY)
    if advice := getattr(mmap, "MADV_HUGEPAGE", None):
        with suppress(OSError):
            pages.madvise(advice, 0, length * width)  # so that a read seldom has to look up its page
    return np.frombuffer(pages, kind)
