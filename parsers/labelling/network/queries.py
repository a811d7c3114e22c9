"""What the labelling network can be asked."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from parsers.compiled.kernels import Ints, Longs

TAGS, TAGS_IN_TREE, EDGES, SLOTS = KINDS = "tags", "tags in a tree", "edges", "slots"


class Queries(NamedTuple):
    """Some of one kind, about one sentence."""

    kind: str
    anchors: Ints  # [query, anchor]: the positions of the words that it is about; -1 is the left edge
    atoms: Ints  # [query, feature]: what the tree around it looks like

    @property
    def keys(self) -> Longs:
        """The atoms, made distinct by their feature."""
        return self.atoms.astype(np.uint32) + (np.arange(self.atoms.shape[1]) << 32)


def tag_queries(words: Sequence[str]) -> Queries:
    return Queries(TAGS, np.arange(len(words), dtype=np.int32)[:, None], np.zeros((len(words), 1), np.int32))
