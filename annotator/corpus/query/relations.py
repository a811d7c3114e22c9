"""The relations between nodes, over arrays of rows: `a` is the node to the left of the sign.

Each has a range of rows in which `b` must lie, and a test for the pairs from that range.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from annotator.corpus.query.syntax import NEXT_WORD, Relation
from annotator.corpus.query.table import Mask, Rows, Table

Scope = Callable[[Table, Rows], tuple[Rows, Rows]]
Test = Callable[[Table, Rows, Rows], Mask]


class Rule(NamedTuple):
    scope: Scope
    test: Test | None = None  # None if all in the scope will do


def _below(t: Table, a: Rows) -> tuple[Rows, Rows]:
    return a + 1, a + t.size[a]


def _parent(t: Table, a: Rows) -> tuple[Rows, Rows]:
    return a - t.up[a], a - t.up[a] + (t.up[a] > 0)


def _earlier(t: Table, a: Rows) -> tuple[Rows, Rows]:
    return t.roots[t.sentence[a]], a


def _sentence(t: Table, a: Rows) -> tuple[Rows, Rows]:
    root = t.roots[t.sentence[a]]
    return root, root + t.size[root]


def _family(t: Table, a: Rows) -> tuple[Rows, Rows]:
    return _below(t, t.parent[a])


def _is_parent(t: Table, a: Rows, b: Rows) -> Mask:
    return np.asarray(b - a == t.up[b])


def _dominates(t: Table, a: Rows, b: Rows) -> Mask:
    return (a < b) & (b < t.end[a])


def _are_sisters(t: Table, a: Rows, b: Rows) -> Mask:
    return np.equal(t.parent[a], t.parent[b]) & np.not_equal(a, b)


def _begin_alike(t: Table, a: Rows, b: Rows) -> Mask:
    return np.equal(t.first[a], t.first[b])


def _end_alike(t: Table, a: Rows, b: Rows) -> Mask:
    return np.equal(t.last[a], t.last[b])


def _is_next_word(t: Table, a: Rows, b: Rows) -> Mask:
    start = t.starts[t.sentence[a]]
    between = t.words_before[start + t.first[b]] - t.words_before[start + t.last[a] + 1]
    return np.asarray((t.last[a] < t.first[b]) & (between == 0))


def _share_index(t: Table, a: Rows, b: Rows) -> Mask:
    equal = [(one[a] >= 0) & (one[a] == other[b]) for one in t.indices for other in t.indices]
    return np.asarray((t.node[a] != t.node[b]) & np.any(equal, axis=0))


def _converse(test: Test) -> Test:
    return lambda t, a, b: test(t, b, a)


def _and(*tests: Test) -> Test:
    return lambda t, a, b: np.asarray(np.all([test(t, a, b) for test in tests], axis=0))


_is_only_child: Test = _and(_is_parent, lambda t, a, b: t.size[a] - t.size[b] == 1)
_is_unary_chain: Test = _and(_begin_alike, lambda t, a, b: t.end[a] == t.end[b])
_is_left_sister: Test = _and(_are_sisters, lambda t, a, b: a < b)
_is_next_sister: Test = _and(_are_sisters, lambda t, a, b: t.end[a] == b)
_is_below = _converse(_dominates)

RULES: dict[str, Rule] = {
    "<": Rule(_below, _is_parent),
    ">": Rule(_parent),
    "<<": Rule(_below),
    ">>": Rule(_earlier, _is_below),
    "<:": Rule(_below, _is_only_child),
    ">:": Rule(_parent, _converse(_is_only_child)),
    "<<,": Rule(_below, _begin_alike),
    ">>,": Rule(_earlier, _and(_is_below, _begin_alike)),
    "<<-": Rule(_below, _end_alike),
    ">>-": Rule(_earlier, _and(_is_below, _end_alike)),
    "<<:": Rule(_below, _is_unary_chain),
    ">>:": Rule(_earlier, _and(_is_below, _is_unary_chain)),
    "<<<": Rule(_below, lambda t, a, b: t.size[b] == 1),
    "$": Rule(_family, _are_sisters),
    "$++": Rule(_family, _is_left_sister),
    "$--": Rule(_family, _converse(_is_left_sister)),
    "$+": Rule(_family, _is_next_sister),
    "$-": Rule(_family, _converse(_is_next_sister)),
    ".": Rule(_sentence, lambda t, a, b: t.last[a] + 1 == t.first[b]),
    ",": Rule(_sentence, lambda t, a, b: t.last[b] + 1 == t.first[a]),
    "..": Rule(_sentence, lambda t, a, b: t.last[a] < t.first[b]),
    ",,": Rule(_sentence, lambda t, a, b: t.last[b] < t.first[a]),
    "==": Rule(lambda t, a: (a, a + 1)),
    "<=": Rule(lambda t, a: (a, t.end[a]), lambda t, a, b: (a == b) | _is_parent(t, a, b)),
    "^^": Rule(_sentence, _share_index),
    ":": Rule(_sentence),
    NEXT_WORD: Rule(_sentence, _is_next_word),
}


def rule_for(relation: Relation, table: Table, via: Mask | None) -> Rule:
    """`via` are the rows that fit the relation's own description, if it has one; or else the heads."""
    downwards = relation.symbol[0] in "<."
    if relation.number and relation.symbol == "<<<":
        return Rule(_below, _numbered_leaf(table, relation.number))
    if relation.number:
        test, scopes = _numbered(relation.number), (_parent, _below)
    elif via is not None and relation.symbol in ("<#", ">#"):
        test, scopes = _and(_is_parent, lambda t, a, b: via[b]), (_parent, _below)
    elif via is not None and relation.symbol in ("<<#", ">>#"):
        test, scopes = _and(_chained(table, via), lambda t, a, b: via[b]), (_earlier, _below)
    elif via is not None and relation.symbol in (".+", ",+"):
        test, scopes = _in_a_row(table, via), (_sentence, _sentence)
    elif via is not None:
        test, scopes = _chained(table, via), (_earlier, _below)
    elif relation.symbol in ("<^", ">^"):
        test, scopes = _secondary(table, relation.label), (_sentence, _sentence)
    else:
        return RULES[relation.symbol]
    return Rule(scopes[downwards], test if downwards else _converse(test))


def _numbered(number: int) -> Test:
    if number == 1:
        return lambda t, a, b: b == a + 1
    if number == -1:
        return _and(_is_parent, lambda t, a, b: t.end[a] == t.end[b])
    if number > 0:
        return _and(_is_parent, lambda t, a, b: t.child_number[b] == number)
    return _and(_is_parent, lambda t, a, b: t.child_number[b] == t.child_count[a] + 1 + number)


def _numbered_leaf(table: Table, number: int) -> Test:
    """Leaves are counted in the order of the text."""
    is_leaf = table.size == 1
    before = np.concatenate([[0], np.cumsum(is_leaf)])
    counts = before[table.end] - before[:-1]
    place = table.first + (number - 1) if number > 0 else table.last + (number + 1)
    place[counts < abs(number)] = -1
    for row in np.flatnonzero((place >= 0) & (table.last - table.first >= counts)).tolist():  # it has a gap
        below = slice(row, table.end[row])
        place[row] = np.sort(table.first[below][is_leaf[below]])[number - 1 if number > 0 else number]
    return lambda t, a, b: is_leaf[b] & (t.first[b] == place[a])


def _in_a_row(table: Table, via: Mask) -> Test:
    """Each gap between terminals gets a set of bits: those that a row of fitting nodes leads to from it."""
    offsets = table.starts + np.arange(len(table.starts))  # by sentence, which has a gap more than terminals
    own = np.arange(offsets[-1]) - np.repeat(offsets[:-1], np.diff(offsets))  # by gap, its place
    reach = np.zeros((len(own), own.max(initial=0) // 8 + 1), np.uint8)
    reach[np.arange(len(own)), own // 8] = 1 << own % 8
    start = offsets[table.sentence]
    rows = np.flatnonzero(via)
    rows = rows[np.argsort(-table.first[rows])]  # from the right, so that what follows a node is complete
    for alike in np.split(rows, np.flatnonzero(np.diff(table.first[rows])) + 1):
        after = reach[start[alike] + table.last[alike] + 1]
        np.bitwise_or.at(reach, start[alike] + table.first[alike], after)
    return lambda t, a, b: np.asarray(
        reach[start[a] + t.last[a] + 1, t.first[b] // 8] >> t.first[b] % 8 & 1 > 0
    )


def _chained(table: Table, via: Mask) -> Test:
    """A chain reaches from a node up to its nearest ancestor that does not fit, and no further."""
    limit = table.parent
    while not np.array_equal(limit, further := np.where(via[limit], limit[limit], limit)):
        limit = further
    return _and(_dominates, lambda t, a, b: a >= limit[b])


def _secondary(table: Table, label: str) -> Test:
    pairs = [parent * table.length + child for child, parent, own in table.secondary if label in ("", own)]
    return lambda t, a, b: np.isin(a * t.length + b, pairs)
