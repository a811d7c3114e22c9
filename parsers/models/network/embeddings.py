"""Tables of embeddings. A trained one stays as it is stored, which takes a quarter of the memory."""

import numpy as np
from numpy.typing import NDArray

from parsers.compiled.kernels import Floats, Ints


class StoredRows:
    """Indexing gives rows of weights."""

    def __init__(self, multiples: NDArray[np.int8], units: Floats) -> None:
        self.multiples, self.units = multiples, units

    def __getitem__(self, rows: Ints | slice) -> Floats:
        return self.multiples[rows] * self.units[rows]

    def copy(self) -> Floats:
        return self[:]


def summed_rows(table: Floats | StoredRows, rows: Ints) -> Floats:
    """Along the last axis of `rows`."""
    if isinstance(table, StoredRows):
        return np.asarray(
            np.einsum("...f,...fu->...u", table.units[rows, 0], table.multiples.take(rows, axis=0))
        )
    return np.asarray(table[rows].sum(axis=-2))
