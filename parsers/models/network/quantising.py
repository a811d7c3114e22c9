"""How weights are stored: each as a small multiple of the unit of its row."""

from typing import Any

import numpy as np

from parsers.models.network.layers import Weights
from parsers.models.network.recurrent import EMBEDDINGS

_LEVELS = 31  # steps on either side of zero
_EMBEDDING_LEVELS = 7  # most weights are these, and their errors cancel out in each token's sum


def quantised(weights: Weights) -> dict[str, Any]:
    units = {
        name: np.abs(each).max(axis=-1, keepdims=True)
        / (_EMBEDDING_LEVELS if name == EMBEDDINGS else _LEVELS)
        + 1e-12
        for name, each in weights.items()
    }
    multiples = {name: np.rint(each / units[name]).astype(np.int8) for name, each in weights.items()}
    return {"weights": multiples, "units": units}


def restored(data: dict[str, Any]) -> Weights:
    return {name: each * data["units"][name] for name, each in data["weights"].items()}
