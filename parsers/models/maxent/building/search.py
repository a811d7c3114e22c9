"""Top-K search over derivations (Ratnaparkhi 1997, section 4).

The paper compares derivations of equal length. Here they are compared when they have read the same words,
so that none wins by having less structure. Between two words, moves are tried best first.
"""

import math
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from parsers.compiled.interpreter import interpretable
from parsers.compiled.kernels import IMPOSSIBLE, NONE, Doubles, Longs, kernel, mix, step
from parsers.decoding.heap import Heap, new_heap, pop, push
from parsers.loglinear.scoring import Scorer, predict
from parsers.models.maxent.building.forest import (
    END,
    KIND,
    LABEL,
    NEXT,
    NO,
    NOTHING,
    OUTER,
    START,
    START_TOP,
    SYMBOL,
    WORD,
    YES,
    Forest,
    Input,
    add_input,
    attach,
    first_word,
    set_places,
    signature,
)
from parsers.models.maxent.building.rules import (
    Rules,
    is_due,
    is_late_chunk,
    may_attach,
    may_close,
    may_continue,
    missing,
)


class Limits(NamedTuple):
    width: int  # K: the derivations that go on to the next word
    complete: int  # M: the complete parses
    mass: float  # Q: the share of a decision's probability whose moves are tried
    margin: float  # how far a log probability may fall behind the best

    def widened(self) -> "Limits":
        return Limits(4 * self.width, self.complete, 1.0, 4 * self.margin)

    def for_count(self, count: int) -> "Limits":
        return self._replace(width=max(self.width, 2 * count), complete=max(self.complete, count))


_MOVES_PER_WORD = 24  # for each derivation in the beam; bounds time and memory
_LAST_RESORT = -2.0  # the log probability of a move that only a constraint or the end of the input allows

_FIELDS = 5
_OPEN, _THIS, _MOVE, _VERSION, _SIGNATURE = range(_FIELDS)
_UNDECIDED, _COMPLETE = -1, -2


class Agenda(NamedTuple):
    """States are rows of `states`. Their move is the outcome of BUILD that is to be carried out next."""

    states: Longs  # [state, field]; the signature hashes the brackets so far and the input ahead
    heap: Heap
    used: Longs  # [1]
    beam: Longs  # [rank, field]: the states that have arrived at the next word
    scores: Doubles  # [rank]
    hashes: Longs  # [rank]
    ahead: Longs  # [version, token]: a hash of the input from here on


def new_agenda(limits: Limits, versions: int, tokens: int, outcomes: int) -> Agenda:
    kept = max(limits.width, limits.complete, versions)
    room = kept * _MOVES_PER_WORD * 8 + outcomes
    return Agenda(
        states=np.empty((room, _FIELDS), np.int64),
        heap=new_heap(room),
        used=np.zeros(1, np.int64),
        beam=np.empty((kept, _FIELDS), np.int64),
        scores=np.empty(kept),
        hashes=np.empty(kept, np.int64),
        ahead=np.empty((versions, tokens), np.int64),
    )


def rows_needed(limits: Limits, versions: int, tokens: int) -> int:
    return (2 * versions + (max(limits.width, limits.complete) + 1) * _MOVES_PER_WORD) * tokens


class Search(NamedTuple):
    forest: Forest
    rules: Rules
    agenda: Agenda
    limits: Limits


@step
def _push_state(
    agenda: Agenda, score: float, open_: int, this: int, move: int, source: Longs, closed: int
) -> None:
    """Add a successor of `source`; `closed` is the signature of the phrase that it closes, if any."""
    number = agenda.used[0]
    if number < len(agenda.states):
        agenda.used[0] += 1
        state = agenda.states[number]
        state[_OPEN], state[_THIS], state[_MOVE] = open_, this, move
        state[_VERSION], state[_SIGNATURE] = source[_VERSION], source[_SIGNATURE] + closed
        push(agenda.heap, score, number)


@step
def _build(search: Search, model: Scorer, state: Longs, score: float) -> None:
    """Offer the valid outcomes of BUILD, from the likeliest down until they hold the mass Q."""
    forest, rules, open_, this = search.forest, search.rules, state[_OPEN], state[_THIS]
    set_places(forest, open_, this)
    answer = model.answers[predict(model, forest.table, forest.places)]
    due = is_due(forest, rules, this)
    ceiling, first, mass = -IMPOSSIBLE, IMPOSSIBLE, 0.0
    while mass < search.limits.mass:
        best = IMPOSSIBLE
        for move in range(len(answer)):
            if best < answer[move] < ceiling and may_attach(open_, move, due):
                best = answer[move]
        first = max(first, best)
        if best < first - search.limits.margin or best == IMPOSSIBLE:
            break
        for move in range(len(answer)):
            if answer[move] == best and may_attach(open_, move, due):
                _push_state(search.agenda, score + best, open_, this, move, state, 0)
                mass += math.exp(best)
        ceiling = best


@step
def _close(search: Search, phrase: int, state: Longs, score: float) -> None:
    forest, agenda = search.forest, search.agenda
    if may_close(forest, search.rules, phrase):
        move = _COMPLETE if forest.table[phrase, SYMBOL] == START_TOP else _UNDECIDED
        _push_state(
            agenda, score, forest.table[phrase, OUTER], phrase, move, state, signature(forest, phrase)
        )


@step
def _check(search: Search, model: Scorer, state: Longs, score: float) -> None:
    """Carry out the state's move, and offer the valid outcomes of CHECK."""
    forest, rules, this = search.forest, search.rules, state[_THIS]
    table = forest.table
    phrase = attach(forest, state[_OPEN], this, state[_MOVE])
    goes_on = may_continue(forest, rules, phrase)
    no, yes = 0.0, 0.0
    if is_late_chunk(forest, rules, phrase):
        yes = IMPOSSIBLE if goes_on else _LAST_RESORT
    elif table[phrase, SYMBOL] != START_TOP and table[phrase, NEXT] != NOTHING:
        set_places(forest, phrase, this)
        row = predict(model, table, forest.places)
        no, yes = model.answers[row, NO], model.answers[row, YES]
    if goes_on:
        _push_state(search.agenda, score + no, phrase, table[this, NEXT], _UNDECIDED, state, 0)
    if yes > IMPOSSIBLE:
        _close(search, phrase, state, score + yes)
    wanted = NONE if goes_on else missing(forest, rules, phrase)
    if wanted > START_TOP and table[phrase, SYMBOL] != START_TOP:
        # The required category may have fallen out of the beam where the phrase started.
        _close(search, _renamed(forest, phrase, wanted), state, score + max(yes, _LAST_RESORT) + _LAST_RESORT)


@step
def _renamed(forest: Forest, phrase: int, symbol: int) -> int:
    row = forest.used[0]
    forest.used[0] += 1
    for field in range(forest.table.shape[1]):
        forest.table[row, field] = forest.table[phrase, field]
    forest.table[row, SYMBOL], forest.table[row, LABEL] = symbol, forest.symbols.atoms[symbol]
    return int(row)


@step
def _state_hash(forest: Forest, state: Longs, ahead: Longs) -> int:
    """Equal for two states that have the same brackets, open phrases and remaining input."""
    hashed: int = state[_SIGNATURE]
    if state[_MOVE] != _COMPLETE:
        hashed = mix(hashed, ahead[state[_VERSION], forest.table[state[_THIS], START]])
        open_ = state[_OPEN]
        while open_ != NOTHING:
            hashed = mix(hashed, signature(forest, open_))
            open_ = forest.table[open_, OUTER]
    return hashed


@step
def _arrive(search: Search, state: Longs, score: float, arrived: int) -> int:
    """Put a state into the next beam; or, if an equivalent one is there, add its probability to that."""
    agenda, future = search.agenda, _state_hash(search.forest, state, search.agenda.ahead)
    for rank in range(arrived):
        if agenda.hashes[rank] == future:
            agenda.scores[rank] += math.log1p(math.exp(score - agenda.scores[rank]))
            return arrived
    agenda.scores[arrived], agenda.hashes[arrived] = score, future
    for field in range(_FIELDS):
        agenda.beam[arrived, field] = state[field]
    return arrived + 1


@step
def _read_word(search: Search, build: Scorer, check: Scorer, token: int, live: int) -> int:
    """Carry the beam past one token. Returns the size of the next beam."""
    agenda, table = search.agenda, search.forest.table
    agenda.used[0] = agenda.heap.size[0] = 0
    for rank in range(live):
        state = agenda.beam[rank]
        _push_state(agenda, agenda.scores[rank], state[_OPEN], state[_THIS], _UNDECIDED, state, 0)
    wanted = search.limits.width if token + 1 < agenda.ahead.shape[1] else search.limits.complete
    budget = max(wanted, search.limits.width) * _MOVES_PER_WORD
    arrived = 0
    while agenda.heap.size[0] > 0 and arrived < wanted and search.forest.used[0] + 2 < len(table):
        score = agenda.heap.priorities[0]
        if arrived > 0 and (budget < 0 or score < agenda.scores[0] - search.limits.margin):
            break
        state = agenda.states[pop(agenda.heap)]
        budget -= 1
        if budget < 0:  # nothing has arrived yet: follow this derivation alone
            agenda.heap.size[0] = 0
        if state[_MOVE] == _COMPLETE or table[state[_THIS], END] > token + 1:
            arrived = _arrive(search, state, score, arrived)
        elif state[_MOVE] == _UNDECIDED:
            _build(search, build, state, score)
        else:
            _check(search, check, state, score)
    return arrived


@interpretable
@kernel
def derive(search: Search, build: Scorer, check: Scorer, given: Input, priors: Doubles) -> int:
    """Leave complete derivations in the agenda's beam, and return their number. `priors` is [version]."""
    forest, agenda = search.forest, search.agenda
    for version in range(len(priors)):
        state, tree = agenda.beam[version], add_input(forest, given, version)
        state[_OPEN], state[_THIS], state[_VERSION], state[_SIGNATURE] = NOTHING, tree, version, 0
        agenda.scores[version] = priors[version]
        while tree != NOTHING:
            state[_SIGNATURE] += signature(forest, tree) * (forest.table[tree, KIND] != WORD)
            tree = forest.table[tree, NEXT]
        hashed = 0
        for token in range(given.begins.shape[1] - 1, -1, -1):
            tag = forest.table[first_word(given, version) + token, LABEL]
            agenda.ahead[version, token] = hashed = mix(mix(hashed, tag), given.begins[version, token])
    live = len(priors)
    for token in range(given.begins.shape[1]):
        live = _read_word(search, build, check, token, live)
    return live


def results(agenda: Agenda, count: int) -> list[tuple[float, int, int]]:
    """The score, the root's row and the version of each complete derivation, best first."""
    states = zip(agenda.scores[:count].tolist(), agenda.beam[:count].tolist(), strict=True)
    found = [(score, state[_THIS], state[_VERSION]) for score, state in states]
    return sorted(found, key=itemgetter(0), reverse=True)
