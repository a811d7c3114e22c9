"""The lists of several parsers as one, and each parser's scores for its entries."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from parsers.compiled.kernels import Doubles
from parsers.decoding.candidates import Candidate, Masked
from parsers.trees.constituent import Span

_UNSEEN_TREE = 1e-4
_UNSEEN_PHRASE = 0.02


class Pool(NamedTuple):
    candidates: list[Candidate]  # distinct
    probs: Doubles  # [candidate, parser that proposes]
    phrases: dict[Masked, int]  # numbered
    counts: Doubles  # [candidate, phrase]: how often it has it
    support: Doubles  # [phrase, parser]: its probability; the scorers come last
    network_scores: Doubles  # [candidate, network]: a log probability, but for a constant

    @property
    def mean_support(self) -> Doubles:
        """[phrase]: among the parsers that propose."""
        return np.asarray(self.support[:, : self.probs.shape[1]].mean(axis=1))


def pool(
    proposed: Sequence[Sequence[Candidate]],
    scored: Sequence[Sequence[Candidate]],
    networks: Sequence[Callable[[Sequence[Span]], float]],
) -> Pool:
    """A parser that proposes nothing gives each phrase the same support as the first parser."""
    distinct = {each.phrases: each for found in reversed(proposed) for each in found}
    rows = {phrases: row for row, phrases in enumerate(distinct)}
    probs = np.zeros((len(rows), len(proposed)))
    for parser, found in enumerate(proposed):
        for each in found:
            probs[rows[each.phrases], parser] = each.probability
    listed = [phrase for phrases in rows for phrase in phrases]
    numbers = {phrase: number for number, phrase in enumerate(dict.fromkeys(listed))}
    cells = np.repeat(np.arange(len(rows)) * len(numbers), list(map(len, rows)))
    cells += np.array(list(map(numbers.__getitem__, listed)), np.int64)
    counts = np.bincount(cells, minlength=len(rows) * len(numbers)).reshape(len(rows), len(numbers))
    support = np.zeros((len(numbers), len(proposed) + len(scored)))
    support[:, : len(proposed)] = (counts.T > 0) @ probs
    for parser, found in enumerate(proposed):
        if not found:
            support[:, parser] = support[:, 0]
    for parser, found in enumerate(scored, len(proposed)):
        for each in found:
            known = [numbers[phrase] for phrase in each.phrases if phrase in numbers]
            support[known, parser] += each.probability
    network_scores = np.array(
        [[score(each.reading.spans) for score in networks] for each in distinct.values()]
    )
    return Pool(list(distinct.values()), probs, numbers, counts.astype(np.float64), support, network_scores)


def measures(found: Pool) -> Doubles:
    """For each parser: its log probability of the tree, whether it has it, its support of the phrases."""
    has = np.minimum(found.counts, 1)
    return np.column_stack(
        (
            np.log(found.probs + _UNSEEN_TREE),
            found.probs > 0,
            has @ found.support,
            has @ np.log(found.support + _UNSEEN_PHRASE),
            found.counts.sum(axis=1),
            (found.counts - has).sum(axis=1),  # a phrase that is its own only child
            [each.reading.joined for each in found.candidates],
            found.network_scores,
        )
    )


def default_weights(proposers: int, scorers: int, networks: int) -> Doubles:
    """Before training: a geometric mean of the probabilities, and a phrase gains if most parsers have it."""
    support = [2 / proposers] * proposers + [0.0] * scorers
    return np.array(
        [0.7 / proposers] * proposers
        + [0.0] * proposers
        + support
        + [0.0] * len(support)
        + [-1.0, 0.0, -5.0]
        + [0.6] * networks
    )
