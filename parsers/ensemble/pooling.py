"""The lists of several parsers as one, and what each parser thinks of its entries."""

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
    shares: Doubles  # [candidate, parser that proposes]
    phrases: dict[Masked, int]  # numbered
    members: Doubles  # [candidate, phrase]: how often it has it
    support: Doubles  # [phrase, parser]: its probability; the witnesses come last
    judged: Doubles  # [candidate, judge]: a log probability, but for a constant

    @property
    def mean_support(self) -> Doubles:
        """[phrase]: among the parsers that propose."""
        return np.asarray(self.support[:, : self.shares.shape[1]].mean(axis=1))


def pool(
    proposed: Sequence[Sequence[Candidate]],
    witnessed: Sequence[Sequence[Candidate]],
    judges: Sequence[Callable[[Sequence[Span]], float]],
) -> Pool:
    """A parser that proposes nothing is taken to think of phrases as the first does."""
    distinct = {each.phrases: each for found in reversed(proposed) for each in found}
    rows = {phrases: row for row, phrases in enumerate(distinct)}
    shares = np.zeros((len(rows), len(proposed)))
    for parser, found in enumerate(proposed):
        for each in found:
            shares[rows[each.phrases], parser] = each.probability
    listed = [phrase for phrases in rows for phrase in phrases]
    numbers = {phrase: number for number, phrase in enumerate(dict.fromkeys(listed))}
    cells = np.repeat(np.arange(len(rows)) * len(numbers), list(map(len, rows)))
    cells += np.array(list(map(numbers.__getitem__, listed)), np.int64)
    members = np.bincount(cells, minlength=len(rows) * len(numbers)).reshape(len(rows), len(numbers))
    support = np.zeros((len(numbers), len(proposed) + len(witnessed)))
    support[:, : len(proposed)] = (members.T > 0) @ shares
    for parser, found in enumerate(proposed):
        if not found:
            support[:, parser] = support[:, 0]
    for parser, found in enumerate(witnessed, len(proposed)):
        for each in found:
            known = [numbers[phrase] for phrase in each.phrases if phrase in numbers]
            support[known, parser] += each.probability
    judged = np.array([[judge(each.reading.spans) for judge in judges] for each in distinct.values()])
    return Pool(list(distinct.values()), shares, numbers, members.astype(np.float64), support, judged)


def measures(found: Pool) -> Doubles:
    """For each parser: its log probability of the tree, whether it has it, its support of the phrases."""
    has = np.minimum(found.members, 1)
    return np.column_stack(
        (
            np.log(found.shares + _UNSEEN_TREE),
            found.shares > 0,
            has @ found.support,
            has @ np.log(found.support + _UNSEEN_PHRASE),
            found.members.sum(axis=1),
            (found.members - has).sum(axis=1),  # a phrase that is its own only child
            [each.reading.joined for each in found.candidates],
            found.judged,
        )
    )


def default_weights(proposers: int, witnesses: int, judges: int) -> Doubles:
    """Before training: a geometric mean of the probabilities, and a phrase pays if most parsers have it."""
    support = [2 / proposers] * proposers + [0.0] * witnesses
    return np.array(
        [0.7 / proposers] * proposers
        + [0.0] * proposers
        + support
        + [0.0] * len(support)
        + [-1.0, 0.0, -5.0]
        + [0.2] * judges
    )
