"""The chart of the bigram parser: its items, and how the best candidates for a cell become items.

A cell has two lists. *Unfinished* items are a word, a base NP that may grow, or a head with some modifiers.
*Finished* ones are these under a chain of unary productions, which may be empty.
"""

from typing import NamedTuple

from parsers.compiled.kernels import IMPOSSIBLE, NONE, Doubles, Ints, Longs, step
from parsers.decoding.chart.cells import BARE, Cells
from parsers.decoding.chart.packed import CHAIN, NODE_FIELDS, Packed, add_edge, add_node
from parsers.decoding.heap import Heap, pop, push
from parsers.models.bigram.estimates import Estimator
from parsers.models.bigram.grammar import BigramConfig, Tables

UNFINISHED, FINISHED = 0, 1

ITEM_FIELDS = NODE_FIELDS + 7
SYMBOL, HEAD_CHILD, LATEST, HEAD, FLAGS, FIRST, LAST = range(NODE_FIELDS, ITEM_FIELDS)
"""LATEST is the symbol of the last modifier taken. HEAD, FIRST and LAST are choices of a word with a tag.

Items that differ only in FIRST and LAST are one.
"""

# FLAGS. The *unit* is the word of the reduced sentence that heads the item.
UNIT_AT_LEFT, UNIT_AT_RIGHT, VERB_LEFT, VERB_RIGHT, UNIT_IS_VERB = 1, 2, 4, 8, 16
COMMA_BEFORE_UNIT, COMMA_AFTER_UNIT, BASE_AT_LEFT, BASE_AT_RIGHT = 32, 64, 128, 256
GROWS_LEFT = 512  # modifiers on the right come first, so that a tree has one derivation
COMMA_AFTER_FIRST_CHILD = 1024
CLOSED_ITEM = 2048  # a word or a built phrase: it takes modifiers only once it is finished
_OF_UNFINISHED = GROWS_LEFT | COMMA_AFTER_FIRST_CHILD | CLOSED_ITEM

CANDIDATE_FIELDS = ITEM_FIELDS + 2
_LEFT, _RIGHT = ITEM_FIELDS, ITEM_FIELDS + 1
_EDGES_PER_ITEM = 4

TAGS_PER_WORD = 3
"""Choice c is the token c // TAGS_PER_WORD with one of its tags."""


class Words(NamedTuple):
    atoms: Ints  # [token]
    tags: Ints  # [choice]: symbol, or NONE
    tag_scores: Doubles  # [choice]: log P(t | S)
    gaps: Doubles  # [choice, tag of the next token, gap tag]: log probability
    marks: Ints  # [token + 1]: see marks_between
    commas: Ints  # [token + 1]: how many stand before it
    built: Ints  # [token, 3]: of a built phrase that starts here the end, symbol and head token; else NONE


class Chart(NamedTuple):
    packed: Packed
    lists: Ints  # [start, end, list, 2]: the first item and the one after the last; the best come first
    candidates: Ints  # [candidate, field]: the item, and the one or two that it is made of
    weights: Doubles  # [candidate]
    heap: Heap  # of the candidates
    beam: Doubles  # [1]: that of the settings, or less
    floor: Doubles  # [1]: the score that a candidate must reach
    used: Longs  # [1]: the candidates


class Search(NamedTuple):
    chart: Chart
    words: Words
    cells: Cells
    tables: Tables
    model: Estimator
    settings: BigramConfig


def edges_needed(settings: BigramConfig, length: int) -> int:
    return (length + 1) ** 2 * (settings.width + TAGS_PER_WORD) * _EDGES_PER_ITEM


@step
def propose(search: Search, score: float, weight: float, left: int, right: int, like: int) -> int:
    """Add a candidate, so far a copy of the item `like`. Returns its number, or NONE if it is too weak."""
    chart, number = search.chart, int(search.chart.used[0])
    if score < chart.floor[0] or number == len(chart.candidates):
        return NONE
    chart.used[0] += 1
    chart.floor[0] = max(chart.floor[0], score - chart.beam[0])
    candidate = chart.candidates[number]
    for field in range(SYMBOL, ITEM_FIELDS):
        candidate[field] = chart.packed.nodes[like, field]
    candidate[CHAIN], candidate[_LEFT], candidate[_RIGHT], chart.weights[number] = BARE, left, right, weight
    push(chart.heap, score, number)
    return number


@step
def finish_flags(flags: int) -> int:
    return flags & ~_OF_UNFINISHED


@step
def _equivalent(packed: Packed, first: int, candidate: Ints) -> int:
    for item in range(first, packed.sizes[0]):
        node = packed.nodes[item]
        differences = node[CHAIN] ^ candidate[CHAIN]
        for field in range(SYMBOL, FIRST):
            differences |= node[field] ^ candidate[field]
        if not differences:
            return item
    return NONE


@step
def commit(search: Search, start: int, end: int, kind: int, first: int) -> None:
    """Turn the candidates within the beam into the items of one list, which begins with the item `first`."""
    chart, packed, width = search.chart, search.chart.packed, search.settings.width
    last_edge = packed.sizes[1] + width * _EDGES_PER_ITEM
    while (
        chart.heap.size[0] > 0 and chart.heap.priorities[0] >= chart.floor[0] and packed.sizes[1] < last_edge
    ):
        number = pop(chart.heap)
        candidate = chart.candidates[number]
        item = _equivalent(packed, first, candidate)
        if item == NONE and packed.sizes[0] - first < width:
            item = add_node(packed, start, end, candidate[CHAIN], kind == FINISHED)
            for field in range(SYMBOL, ITEM_FIELDS):
                packed.nodes[item, field] = candidate[field]
        if item != NONE:
            add_edge(packed, item, candidate[_LEFT], candidate[_RIGHT], chart.weights[number])
    chart.lists[start, end, kind, 0], chart.lists[start, end, kind, 1] = first, packed.sizes[0]
    chart.heap.size[0], chart.used[0], chart.floor[0] = 0, 0, IMPOSSIBLE
