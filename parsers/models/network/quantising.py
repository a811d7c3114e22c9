"""How weights are stored: each as a small multiple of the unit of its row."""

from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from parsers.compiled.kernels import Floats, Ints
from parsers.models.network.layers import EMBEDDINGS, Weights

_LEVELS = 31  # steps on either side of zero
_EMBEDDING_LEVELS = 7  # most weights are these, and their errors cancel out in each token's sum


def quantised(weights: Weights) -> dict[str, Any]:
    weights = {name: each[:] for name, each in weights.items()}
    units = {
        name: np.abs(each).max(axis=-1, keepdims=True)
        / (_EMBEDDING_LEVELS if name == EMBEDDINGS else _LEVELS)
        + 1e-12
        for name, each in weights.items()
    }
    multiples = {name: np.rint(each / units[name]).astype(np.int8) for name, each in weights.items()}
    return {"weights": multiples, "units": units}


class _StoredRows:
    """Embeddings as they are stored, which takes a quarter of the memory. Indexing gives rows of weights."""

    def __init__(self, multiples: NDArray[np.int8], units: Floats) -> None:
        self._multiples, self._units = multiples, units

    def __getitem__(self, rows: Ints | slice) -> Floats:
        return self._multiples[rows] * self._units[rows]

    def copy(self) -> Floats:
        return self[:]


def restored(data: dict[str, Any]) -> Weights:
    """To change the embeddings, as in training, take a `copy` of them."""
    stored = {name: _StoredRows(each, data["units"][name]) for name, each in data["weights"].items()}
    return {name: cast(Floats, each) if name == EMBEDDINGS else each[:] for name, each in stored.items()}
