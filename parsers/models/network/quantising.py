"""How weights are stored: each as a small multiple of the unit of its row."""

from typing import Any, cast

import numpy as np

from parsers.compiled.kernels import Floats
from parsers.models.network.embeddings import StoredRows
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


def restored(data: dict[str, Any]) -> Weights:
    """To change the embeddings, as in training, take a `copy` of them."""
    stored = {name: StoredRows(each, data["units"][name]) for name, each in data["weights"].items()}
    return {name: cast(Floats, each) if name == EMBEDDINGS else each[:] for name, each in stored.items()}
