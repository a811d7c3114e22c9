"""The state of a derivation, and the moves that change it.

Every word, phrase and unfinished phrase is a row of one table (see search/columns.py). Rows never change,
so all hypotheses of a search share them. A state is two rows: the innermost unfinished phrase, which is
*open*, and the *current* tree. Row 0 stands for nothing, and all its links lead to itself.
"""

from typing import NamedTuple

from parsers.compiled.interpreter import interpretable
from parsers.compiled.kernels import NONE, Ints, Longs, kernel, mix, step
from parsers.decoding.columns import COLUMNS, FROM_FIRST, FROM_HEAD, FROM_LAST, column
from parsers.decoding.task import MARGIN
from parsers.loglinear.templates import Layout

NOTHING = 0
JOIN, ERROR_STATE, START_TOP = range(3)
"""Outcomes of BUILD. Each later one starts the phrase whose symbol it is. For ERROR_STATE see oracle.py."""
NO, YES = 0, 1
"""Outcomes of CHECK."""

WORD, FLAT, NESTED, BUILT = range(4)
"""The values of KIND. The children of a flat phrase are all words."""

SINGLE_WORD, CONTINUED = -1, -2
"""In `Input.begins`."""

START, END, NEXT, SYMBOL, KIND, UNARY, CHILD, PREVIOUS, OUTER, LABEL = map(
    column, ("START", "END", "NEXT", "SYMBOL", "KIND", "UNARY", "CHILD", "PREVIOUS", "OUTER", "label")
)
_FIRST_ROW, _LAST_ROW, _LEVEL, _NEXT_LEVEL, _RANK = map(
    column, ("FIRST_ROW", "LAST_ROW", "LEVEL", "NEXT_LEVEL", "RANK")
)
_WORD, _BEFORE, _LENGTH, _VERBAL, _COMMAS, _UNCLOSED = map(
    column, ("word", "before", "length", "verbal", "commas", "unclosed")
)
_MOVE, _RULE, _CONTENTS, _HEAD, _CHILD_LABEL, _CHILD_WORD = map(
    column, ("move", "rule", "contents", "head", "child", "child_word")
)
_HEAD_END = len(FROM_HEAD)
_FIRST_END = _HEAD_END + len(FROM_FIRST)
_LAST_END = _FIRST_END + len(FROM_LAST)


class Symbols(NamedTuple):
    """The labels by number: first the outcomes of BUILD, then other labels, last one for all unknown."""

    atoms: Ints  # [symbol]
    head_ranks: Ints  # [parent symbol, child symbol]: see Heads.rank


class Forest(NamedTuple):
    table: Ints  # [row, column]
    used: Longs  # [1]: the number of rows
    places: Ints  # [place]: scratch for `set_places`
    symbols: Symbols


class Input(NamedTuple):
    """What derivations start from: one version for each sequence of tags and chunks."""

    begins: Ints  # [version, token]: the symbol of the phrase that begins here, SINGLE_WORD or CONTINUED
    built_heads: Ints  # [token]: if a phrase that was built already begins here, its head token, else NONE


@step
def _roughly(length: int) -> int:
    return length if length < 5 else 5 + (length > 7) + (length > 12) + (length > 20)


@step
def attach(forest: Forest, open_: int, child: int, move: int) -> int:
    """BUILD: the unfinished phrase that results when a tree joins the open phrase or starts a new one."""
    table, row = forest.table, forest.used[0]
    forest.used[0] += 1
    joins = move == JOIN
    new, old, last = table[row], table[open_ if joins else child], table[child]
    symbol = old[SYMBOL] if joins else move
    rank = forest.symbols.head_ranks[symbol, last[SYMBOL]]
    is_head = not joins or rank <= old[_RANK] & ~1
    for field in range(_LAST_END):
        new[field] = last[field] if field >= _FIRST_END or (is_head and field < _HEAD_END) else old[field]

    new[SYMBOL], new[LABEL] = symbol, forest.symbols.atoms[symbol]
    new[CHILD], new[_CHILD_LABEL], new[_CHILD_WORD] = child, last[LABEL], last[_WORD]
    new[_RANK], new[_HEAD] = rank if is_head else old[_RANK], last[LABEL] if is_head else old[_HEAD]
    new[PREVIOUS], new[OUTER] = open_ * joins, old[OUTER] if joins else open_
    new[KIND] = FLAT if last[KIND] == WORD and old[KIND] <= FLAT else NESTED
    new[UNARY] = 0 if joins else last[UNARY] + 1
    new[_MOVE] = new[LABEL] ^ joins
    new[_RULE] = old[_RULE if joins else LABEL] * 31 + (last[LABEL] if joins else new[LABEL])
    new[_CONTENTS] = old[_CONTENTS] * joins | 1 << last[LABEL] % 31
    new[_COMMAS] = joins and (old[_COMMAS] != 0 or last[_BEFORE] != 0)
    new[_VERBAL] = old[_VERBAL] | last[_VERBAL]
    new[_LENGTH] = _roughly(new[END] - new[START])
    new[_UNCLOSED] = new[_NEXT_LEVEL] - new[_LEVEL]
    return int(row)


@step
def _add_word(forest: Forest, word: int, token: int, following: int) -> int:
    row = forest.used[0]
    forest.used[0] += 1
    new = forest.table[row]
    for field in range(len(new)):
        new[field] = forest.table[word, field]
    new[START], new[END], new[_FIRST_ROW], new[_LAST_ROW] = token, token + 1, word, word
    symbol = 0
    while forest.symbols.atoms[symbol] != new[LABEL] and symbol + 1 < len(forest.symbols.atoms):
        symbol += 1
    new[SYMBOL], new[NEXT] = symbol, following
    return int(row)


@step
def first_word(given: Input, version: int) -> int:
    """The row of a version's first token. The others follow."""
    return int(1 + MARGIN + version * (given.begins.shape[1] + 2 * MARGIN))


@step
def add_input(forest: Forest, given: Input, version: int) -> int:
    """Make the trees of one version of the input, from right to left. Returns the first."""
    words, end = first_word(given, version), given.begins.shape[1]
    following = NOTHING
    for start in range(end - 1, -1, -1):
        symbol = given.begins[version, start]
        if symbol == CONTINUED:
            continue
        tree = NOTHING
        for token in range(start, end):
            word = _add_word(forest, words + token, token, following)
            tree = word if symbol == SINGLE_WORD else attach(forest, tree, word, symbol * (token == start))
        if given.built_heads[start] != NONE:
            forest.table[tree, KIND] = BUILT
            for field in range(_HEAD_END):
                forest.table[tree, field] = forest.table[words + given.built_heads[start], field]
        following, end = tree, start
    return following


@step
def signature(forest: Forest, tree: int) -> int:
    """A hash of the label and the span."""
    node = forest.table[tree]
    return mix(mix(node[LABEL], node[START]), node[END])


# fmt: off
_PLACES = (
    "this",  # the current tree
    "this_last",  # its last child
    "next", "next2", "next3",  # the trees to its right
    "open",  # for BUILD the phrase that it could join, for CHECK the one that it has just joined or started
    "last", "last2", "last3", "first",  # the children of that phrase
    "left2",  # the unfinished phrase as it was when the second tree to the left had been attached
    "outer", "outer_last", "outer2",  # the unfinished phrases around the open one
    "w-1", "w-2", "w+1", "w+2",  # the words around the current tree
    "open-1", "open-2",  # the words before the open phrase
    "before", "after",  # the words around all tokens
)
# fmt: on
LAYOUT = Layout(_PLACES, COLUMNS)


@step
def set_places(forest: Forest, open_: int, this: int) -> None:
    """Set `forest.places` for a decision in this state. The last two never change."""
    table, at = forest.table, forest.places
    previous, outer = table[open_, PREVIOUS], table[open_, OUTER]
    oldest = open_
    while table[oldest, PREVIOUS] != NOTHING:
        oldest = table[oldest, PREVIOUS]
    at[0], at[1], at[2] = this, table[this, CHILD], table[this, NEXT]
    at[3] = table[at[2], NEXT]
    at[4] = table[at[3], NEXT]
    at[5], at[6], at[7] = open_, table[open_, CHILD], table[previous, CHILD]
    at[8], at[9] = table[table[previous, PREVIOUS], CHILD], table[oldest, CHILD]
    at[10] = previous if previous != NOTHING else outer
    at[11], at[12], at[13] = outer, table[outer, CHILD], table[outer, OUTER]
    for distance in range(2):
        at[14 + distance] = table[this, _FIRST_ROW] - 1 - distance
        at[16 + distance] = table[this, _LAST_ROW] + 1 + distance
        at[18 + distance] = max(table[open_, _FIRST_ROW] - 1 - distance, NOTHING)


@interpretable
@kernel
def read_spans(table: Ints, top: int, pending: Ints, spans: Ints) -> int:
    """List the symbol, start and end of the new phrases below a root, outer ones first."""
    count, waiting = 0, 1
    pending[0] = top
    while waiting > 0:
        waiting -= 1
        node = pending[waiting]
        if node != top:
            spans[count, 0], spans[count, 1], spans[count, 2] = (
                table[node, SYMBOL],
                table[node, START],
                table[node, END],
            )
            count += 1
        while node != NOTHING:
            child = table[node, CHILD]
            pending[waiting] = child
            waiting += table[child, KIND] == FLAT or table[child, KIND] == NESTED
            node = table[node, PREVIOUS]
    return count
