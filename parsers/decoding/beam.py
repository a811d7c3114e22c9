"""The best sequences of outcomes under a second-order Markov model: tags, chunk tags, structural tags.

A beam search (Ratnaparkhi 1996). It keeps only so many sequences with the same last two outcomes; with
a beam that is wide enough, that makes it the Viterbi algorithm for the n best sequences.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from parsers.compiled.interpreter import interpretable
from parsers.compiled.kernels import IMPOSSIBLE, NONE, Doubles, Flags, Ints, kernel, step
from parsers.loglinear.classifier import Classifier
from parsers.loglinear.scoring import Scorer, predict

HISTORY = ("last", "last2")
"""The first two places of a sequence model: the rows that describe the outcomes chosen before."""


class Lattice(NamedTuple):
    """What is to be labelled: one or more versions of a sentence, such as its best tag sequences."""

    table: Ints  # row 0 stands for "before the start", row 1 + k for outcome k; then come the words
    places: Ints  # [version, position, place]; the search fills in HISTORY
    priors: Doubles  # [version]: log probability
    allowed: Flags  # [position, outcome]
    extends: Ints  # [outcome]: the outcome that must have begun the run which this one extends, or NONE
    banned: Ints  # [run, 3]: first outcome, start and end of the runs that may not occur


class Beam(NamedTuple):
    width: int
    margin: float  # how far a log probability may fall behind the best
    alike: int  # how many sequences may end in the same version and two outcomes


class Sequences(NamedTuple):
    """Best first."""

    outcomes: Ints  # [sequence, position]
    versions: Ints  # [sequence]
    scores: Doubles  # [sequence]: log probability


NOTHING_BANNED = np.zeros((0, 3), np.int32)
_CERTAIN = np.zeros(1)


@cache
def _no_runs(outcomes: int) -> Ints:
    return np.full(outcomes, NONE, np.int32)


def plain_lattice(table: Ints, places: Ints, allowed: Flags) -> Lattice:
    """One version, in which any outcome may follow any other."""
    return Lattice(table, places[None], _CERTAIN, allowed, _no_runs(allowed.shape[1]), NOTHING_BANNED)


def with_history(places: Ints, outcomes: Ints) -> Ints:
    """The places [position, place] of the decisions along a known sequence."""
    places = places.copy()
    places[:, : len(HISTORY)] = 0
    places[1:, 0], places[2:, 1] = outcomes[:-1] + 1, outcomes[:-2] + 1
    return places


def best_sequences(model: Classifier, lattice: Lattice, beam: Beam) -> Sequences:
    length = len(lattice.allowed)
    room = max(beam.width, len(lattice.priors)) + 1
    trellis = _Trellis(np.empty((length + 1, room, _FIELDS), np.int32), np.empty((length + 1, room)))
    outcomes = np.empty((room, length), np.int32)
    count = _search(model.scorer, lattice, beam, trellis, outcomes)
    return Sequences(
        outcomes[:count], trellis.states[length, :count, _VERSION], trellis.scores[length, :count]
    )


_FIELDS = 6
_OUTCOME, _PREVIOUS, _BACK, _VERSION, _RUN_OUTCOME, _RUN_START = range(_FIELDS)


class _Trellis(NamedTuple):
    states: Ints  # [words done, rank, field]
    scores: Doubles  # [words done, rank], descending


@step
def _is_banned(lattice: Lattice, outcome: int, start: int, end: int) -> bool:
    banned = lattice.banned
    for run in range(len(banned)):
        if banned[run, 0] == outcome and banned[run, 1] == start and banned[run, 2] == end:
            return True
    return False


@step
def _may_follow(lattice: Lattice, state: Ints, position: int, outcome: int) -> bool:
    first, start = outcome, position
    if lattice.extends[outcome] != NONE:
        first, start = state[_RUN_OUTCOME], state[_RUN_START]
        if first != lattice.extends[outcome]:
            return False
    elif _is_banned(lattice, state[_RUN_OUTCOME], state[_RUN_START], position):
        return False
    return position + 1 < len(lattice.allowed) or not _is_banned(lattice, first, start, position + 1)


@step
def _make_room(states: Ints, scores: Doubles, count: int, beam: Beam, source: Ints, outcome: int) -> int:
    """The rank that a new sequence must win: that of its weakest competitor, or the first free one."""
    alike = 0
    for rank in range(count if beam.alike < beam.width else 0):
        state = states[rank]
        if state[_OUTCOME] == outcome and state[_PREVIOUS] == source[_OUTCOME]:
            alike += state[_VERSION] == source[_VERSION]
            if alike == beam.alike:
                return rank
    if count == beam.width:
        return count - 1
    scores[count] = IMPOSSIBLE
    return count


@step
def _advance(
    scorer: Scorer, lattice: Lattice, beam: Beam, trellis: _Trellis, position: int, live: int
) -> int:
    """Extend the live sequences by one word. Returns how many are kept."""
    states, scores = trellis.states[position + 1], trellis.scores[position + 1]
    count, floor = 0, IMPOSSIBLE
    for back in range(live):
        source = trellis.states[position, back]
        if trellis.scores[position, back] < floor:
            break
        places = lattice.places[source[_VERSION], position]
        places[0], places[1] = source[_OUTCOME] + 1, source[_PREVIOUS] + 1
        row = predict(scorer, lattice.table, places)
        for outcome in range(len(lattice.extends)):
            score = trellis.scores[position, back] + scorer.answers[row, outcome]
            if score < floor or not lattice.allowed[position, outcome]:
                continue
            if not _may_follow(lattice, source, position, outcome):
                continue
            rank = _make_room(states, scores, count, beam, source, outcome)
            if score <= scores[rank]:
                continue
            count += rank == count
            while rank > 0 and scores[rank - 1] < score:
                scores[rank] = scores[rank - 1]
                for field in range(_FIELDS):
                    states[rank, field] = states[rank - 1, field]
                rank -= 1
            state, new_run = states[rank], lattice.extends[outcome] == NONE
            scores[rank], state[_BACK], state[_VERSION] = score, back, source[_VERSION]
            state[_OUTCOME], state[_PREVIOUS] = outcome, source[_OUTCOME]
            state[_RUN_OUTCOME] = outcome if new_run else source[_RUN_OUTCOME]
            state[_RUN_START] = position if new_run else source[_RUN_START]
            floor = scores[0] - beam.margin
    while count > 0 and scores[count - 1] < floor:
        count -= 1
    return count


@interpretable
@kernel
def _search(scorer: Scorer, lattice: Lattice, beam: Beam, trellis: _Trellis, outcomes: Ints) -> int:
    live = len(lattice.priors)
    for version in range(live):
        for field in range(_FIELDS):
            trellis.states[0, version, field] = version if field == _VERSION else NONE
        trellis.scores[0, version] = lattice.priors[version]
    for position in range(len(lattice.allowed)):
        live = _advance(scorer, lattice, beam, trellis, position, live)
    for sequence in range(live):
        rank = sequence
        for position in range(len(lattice.allowed), 0, -1):
            outcomes[sequence, position - 1] = trellis.states[position, rank, _OUTCOME]
            rank = trellis.states[position, rank, _BACK]
    return live
