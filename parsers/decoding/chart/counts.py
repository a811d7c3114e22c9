"""What the two grammars share in counting a treebank and laying out the counts."""

import numpy as np

from parsers.compiled.kernels import Ints

NEW_WEIGHT = 3
"""When a model is adapted, a new sentence counts as so many old ones."""


def bounds(keys: Ints, size: int) -> Ints:
    """[key + 1]: where each of `size` keys begins among these sorted ones, and where the last ends."""
    return np.searchsorted(keys, np.arange(size + 1)).astype(np.int32)
