"""The answers of labelling networks and of another model, joined as a product of experts (Hinton 2002)."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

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


class Question(NamedTuple):
    """Queries about one sentence, with what the other model says."""

    words: Sequence[str]
    asked: Queries
    answers: Sequence[str]
    other: Floats  # [query, answer]: log probabilities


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

    def joined(self, questions: Sequence[Question]) -> list[Floats]:
        """For each, [query, answer]: log probabilities. Those that are alike are answered together."""
        result, alike = [each.other for each in questions], defaultdict(list)
        for number, each in enumerate(questions):
            if len(each.other):
                alike[each.asked.kind, tuple(each.answers)].append(number)
        for (kind, answers), numbers in alike.items():
            own = [questions[number] for number in numbers]
            scores, end = self._joined(kind, answers, own), 0
            for number, each in zip(numbers, own, strict=True):
                result[number] = scores[end : (end := end + len(each.other))]
        return result

    def _joined(self, kind: str, answers: tuple[str, ...], questions: Sequence[Question]) -> Floats:
        able = [(network, share) for network, share in self._networks if kind in network.heads]
        other = np.concatenate([each.other for each in questions])
        if not able:
            return other
        sentences, asked = [tuple(each.words) for each in questions], [each.asked for each in questions]
        of_other, of_networks = WEIGHTS[kind]
        scores = of_other * np.maximum(other, _FLOOR)
        for network, share in able:
            own = np.maximum(network.log_probabilities(sentences, asked), _FLOOR)
            columns = _columns(tuple(network.heads[kind].answers), answers)
            # A network only shares out what the other leaves to the answers that the network knows.
            known = np.log(np.maximum(1 - np.exp(other[:, columns < 0]).sum(axis=1, keepdims=True), 1e-6))
            scores += of_networks * share * np.where(columns < 0, other, own[:, columns] + known)
        return normalised(scores.astype(np.float32))


NO_EXPERTS = Experts()


@lru_cache(maxsize=16)
def _columns(known: tuple[str, ...], wanted: tuple[str, ...]) -> Longs:
    return np.array([known.index(answer) if answer in known else -1 for answer in wanted], np.int64)
