"""Which moves are valid. The rules look ahead, so that no valid move makes a required span unreachable."""

from typing import NamedTuple

from parsers.compiled.kernels import NONE, Flags, Ints, step
from parsers.models.maxent.building.forest import (
    BUILT,
    CHILD,
    END,
    ERROR_STATE,
    FLAT,
    JOIN,
    KIND,
    NOTHING,
    START,
    START_TOP,
    SYMBOL,
    UNARY,
    WORD,
    Forest,
)

ANY_SYMBOL = -2
LONGEST_UNARY_CHAIN = 4


class Rules(NamedTuple):
    required: Ints  # [span, 3]: symbol or ANY_SYMBOL, start, end
    forbidden: Ints  # the same
    farthest_end: Ints  # [token]: of the required spans that start here, else 0
    earliest_start: Ints  # [token + 1]: of the required spans that end here, else beyond the last token
    parts: Flags  # [symbol]: it labels a part of a phrase with gaps, which is no phrase itself
    chunked: bool  # the input has its flat phrases already


@step
def _matches(rules: Rules, wanted: int, symbol: int) -> bool:
    return wanted == symbol or (wanted == ANY_SYMBOL and not rules.parts[symbol])


@step
def missing(forest: Forest, rules: Rules, tree: int) -> int:
    """A symbol that is required over just the tokens of this tree and that it lacks, or NONE."""
    table = forest.table
    for span in range(len(rules.required)):
        wanted = int(rules.required[span, 0])
        if rules.required[span, 1] != table[tree, START] or rules.required[span, 2] != table[tree, END]:
            continue
        node = tree
        while table[node, KIND] != WORD and table[node, KIND] != BUILT:
            if _matches(rules, wanted, table[node, SYMBOL]):
                break
            if table[node, UNARY] == 0:
                return wanted
            node = table[node, CHILD]
        else:
            return wanted
    return NONE


@step
def is_due(forest: Forest, rules: Rules, tree: int) -> bool:
    """Whether a required span starts with this tree and is still to be made."""
    reach = int(rules.farthest_end[forest.table[tree, START]] - forest.table[tree, END])
    return reach > 0 or (reach == 0 and missing(forest, rules, tree) != NONE)


@step
def may_attach(open_: int, move: int, due: bool) -> bool:
    """A tree that `is_due` must start a phrase, and the root starts only where nothing is open."""
    if move == JOIN:
        return open_ != NOTHING and not due
    if move == START_TOP:
        return open_ == NOTHING and not due
    return move != ERROR_STATE


@step
def may_continue(forest: Forest, rules: Rules, phrase: int) -> bool:
    """CHECK may say no unless the input or a required span around the phrase ends here."""
    node = forest.table[phrase]
    earliest = rules.earliest_start[node[END]]
    if node[END] == len(rules.farthest_end) or earliest < node[START]:
        return False
    return bool(earliest > node[START]) or (node[UNARY] > 0 and missing(forest, rules, node[CHILD]) == NONE)


@step
def may_close(forest: Forest, rules: Rules, phrase: int) -> bool:
    """CHECK may say yes unless the phrase is forbidden, or the root, or one unary phrase too many."""
    node = forest.table[phrase]
    if node[SYMBOL] == START_TOP:
        return int(node[END]) == len(rules.farthest_end)
    for span in range(len(rules.forbidden)):
        here = rules.forbidden[span, 1] == node[START] and rules.forbidden[span, 2] == node[END]
        if here and _matches(rules, rules.forbidden[span, 0], node[SYMBOL]):
            return False
    return node[UNARY] <= LONGEST_UNARY_CHAIN or _matches(
        rules, missing(forest, rules, node[CHILD]), node[SYMBOL]
    )


@step
def is_late_chunk(forest: Forest, rules: Rules, phrase: int) -> bool:
    """A flat phrase is CHUNK's to make, so that a tree has one derivation."""
    return rules.chunked and forest.table[phrase, KIND] == FLAT and forest.table[phrase, SYMBOL] != START_TOP
