"""What fine-tuning changes in an encoder, small enough for a model file (LoRA; Hu et al. 2022)."""

from __future__ import annotations

import hashlib
from typing import Any

from parsers.compiled.kernels import Floats
from parsers.models.network.layers import Weights
from parsers.models.network.quantising import quantised, restored
from parsers.trees.scheme import Scheme

DOWN, UP = " down", " up"
"""After the name of a matrix [made, given], these name the factors [rank, given] and [rank, made]."""


class Adapters:
    """Equal if their weights are, so that they can be part of a key."""

    def __init__(self, stored: dict[str, Any]) -> None:
        self._stored = {key: stored[key] for key in ("weights", "units")}
        arrays = (array.tobytes() for each in self._stored.values() for array in each.values())
        self._digest = hashlib.sha256(b"".join(arrays)).hexdigest()

    @staticmethod
    def of(factors: Weights) -> Adapters:
        return Adapters(quantised(factors))

    def __repr__(self) -> str:
        return f"Adapters({self._digest})"

    def __hash__(self) -> int:
        return hash(self._digest)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Adapters) and self._digest == other._digest

    def factors(self) -> Weights:
        return restored(self._stored)

    def pack(self) -> dict[str, Any]:
        return self._stored

    @staticmethod
    def unpack(data: dict[str, Any], scheme: Scheme) -> Adapters:
        return Adapters(data)


def with_change(weights: Floats, name: str, factors: Weights) -> Floats:
    """The encoder's matrix of that name, as fine-tuning has left it."""
    return weights + factors[name + UP].T @ factors[name + DOWN] if name + UP in factors else weights
