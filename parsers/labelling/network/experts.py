"""The answers of labelling networks and of another model, joined as a product of experts (Hinton 2002)."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from parsers.compiled.kernels import Floats, Longs
from parsers.labelling.network.network import LabellingNetwork
from parsers.labelling.network.queries import EDGES, SLOTS, TAGS, TAGS_IN_TREE, Queries
from parsers.labelling.network.scorer import normalised

WEIGHTS = {TAGS: (0.3, 0.7), TAGS_IN_TREE: (0.28, 0.42), EDGES: (0.23, 0.42), SLOTS: (0.45, 0.55)}
"""Of the other model, and of the networks together. For tags in a tree, the other is the tagger.

Where the two add up to less than 1, that calibrates the probabilities: the tree itself may be wrong.
"""
STUDENT = 0.35
"""The small network's share of that, beside one over an encoder."""
_FLOOR = -15.0  # no expert alone can rule an answer out


class Experts:
    """Without a network, it is false, and need not be asked."""

    def __init__(self, *networks: LabellingNetwork) -> None:
        """One over an encoder comes first."""
        shares = (1 - STUDENT, STUDENT) if len(networks) > 1 else (1.0,)
        self._networks = list(zip(networks, shares, strict=False))

    def __bool__(self) -> bool:
        return bool(self._networks)

    def read(self, sentences: Iterable[Sequence[str]]) -> None:
        """For the queries to come."""
        texts = list(map(tuple, sentences))
        for network, _ in self._networks:
            network.read(texts)

    def joined(self, words: Sequence[str], asked: Queries, answers: Sequence[str], other: Floats) -> Floats:
        """[query, answer]: log probabilities, as `other` are."""
        able = [(network, share) for network, share in self._networks if asked.kind in network.heads]
        if not able or not len(other):
            return other
        of_other, of_networks = WEIGHTS[asked.kind]
        scores = of_other * np.maximum(other, _FLOOR)
        for network, share in able:
            own = np.maximum(network.log_probabilities(tuple(words), asked), _FLOOR)
            columns = _columns(tuple(network.heads[asked.kind].answers), tuple(answers))
            # A network only shares out what the other leaves to the answers that the network knows.
            known = np.log(np.maximum(1 - np.exp(other[:, columns < 0]).sum(axis=1, keepdims=True), 1e-6))
            scores += of_networks * share * np.where(columns < 0, other, own[:, columns] + known)
        return normalised(scores.astype(np.float32))


NO_EXPERTS = Experts()


@lru_cache(maxsize=16)
def _columns(known: tuple[str, ...], wanted: tuple[str, ...]) -> Longs:
    return np.array([known.index(answer) if answer in known else -1 for answer in wanted], np.int64)
