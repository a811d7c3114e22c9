"""Making a score a probability: of all that get 0.7, seven in ten should be right."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from parsers.compiled.kernels import Doubles

_BINS = 20
_SMALLEST_BIN = 100


class Calibration(NamedTuple):
    """A monotonic, piecewise linear map from scores to the shares of right answers."""

    scores: Doubles
    shares: Doubles

    def __call__(self, scores: Doubles) -> Doubles:
        return np.asarray(np.interp(scores, self.scores, self.shares))


def calibrate(scores: Sequence[float], right: Sequence[float]) -> Calibration:
    """The share that is right in bins of equal size. With too few cases, scores stand as they are."""
    bins = min(_BINS, len(scores) // _SMALLEST_BIN)
    if bins < 2:
        return Calibration(np.array([0.0, 1.0]), np.array([0.0, 1.0]))
    parts = np.array_split(np.argsort(scores, kind="stable"), bins)
    means, shares = (
        np.array([0.0, *(np.take(values, part).mean() for part in parts)]) for values in (scores, right)
    )
    return Calibration(means, np.sort(shares))


def calibration_error(scores: Sequence[float], right: Sequence[float], bins: int = 10) -> float:
    """The mean distance between probability and accuracy, over bins of equal width."""
    which = np.minimum(np.multiply(scores, bins).astype(np.int64), bins - 1)
    return float(np.abs(np.bincount(which, np.subtract(scores, right))).sum() / len(scores))
