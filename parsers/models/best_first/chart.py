"""The chart, and inside probabilities that are kept up to date on line (appendix A).

Its nodes are constituents, and what the paper calls edges: rules that are read up to some state. Here
these are *items*, and an edge is, as in chart/packed.py, one way to make a node from others.
"""

import math
from typing import NamedTuple

from parsers.compiled.kernels import NONE, Doubles, Ints, Longs, mix, step
from parsers.decoding.chart.cells import BARE, Cells
from parsers.decoding.chart.packed import (
    EDGE_FIELDS,
    END,
    LEFT,
    NODE_FIELDS,
    RESULT,
    RIGHT,
    START,
    WHOLE,
    Packed,
    add_edge,
    add_node,
)
from parsers.decoding.heap import Heap, push
from parsers.models.best_first.grammar import ROOT_SYMBOL, Rules
from parsers.models.best_first.merit import STACK, Merit, log_merit

NODE_WIDTH = NODE_FIELDS + 5
NUMBER, STATUS, NEXT_ALIKE, FIRST_USE, QUEUED = range(NODE_FIELDS, NODE_WIDTH)
"""NUMBER is the symbol or the state. NEXT_ALIKE links the nodes that could stand in its place."""
EDGE_WIDTH = EDGE_FIELDS + 2
_NEXT_USE = EDGE_FIELDS  # for the left child; the next field is for the right one

IN_CHART = 1
"""A STATUS. Until then it is NONE."""

INSIDE, INCREMENT = 0, 1
_WORTH_PASSING_ON = 0.01


class Chart(NamedTuple):
    packed: Packed
    insides: Doubles  # [node, 2]: β as the nodes above know it, and what has been added since
    probs: Doubles  # [edge]: its probability
    slots: Ints  # a hash table of node + 1, by number and span
    constituents: Ints  # [start, symbol]: the first in the chart, + 1
    items: Ints  # [end, state]: the same
    agenda: Heap
    changed: Ints  # a queue of nodes whose increments are still to be passed on
    counters: Longs  # [4]


QUEUE_HEAD, QUEUE_TAIL, POPPED, ITEMS = range(4)


class Lookahead(NamedTuple):
    """What spares the search items that lead nowhere. It is no part of the paper."""

    is_on: bool
    reaches: Ints  # [token]: the end of the longest phrase that may begin at it
    tags: Longs  # [token + 1]: the `tag_bits` that it may have


class Search(NamedTuple):
    chart: Chart
    rules: Rules
    cells: Cells
    lookahead: Lookahead
    merit: Merit
    marks: Ints  # [token + 1]
    mark_scales: Doubles  # [token + 1]: 1 / the trigram probability of the mark before it


@step
def total_inside(chart: Chart, node: int) -> float:
    return float(chart.insides[node, INSIDE] + chart.insides[node, INCREMENT])


@step
def find(chart: Chart, number: int, whole: bool, start: int, end: int, chain: int) -> int:
    """The constituent or item over a span, made if it is new."""
    nodes, mask = chart.packed.nodes, len(chart.slots) - 1
    slot = (mix(number << 20 | start << 10 | end, whole) >> 32) & mask
    while chart.slots[slot] != 0:
        node = chart.slots[slot] - 1
        if nodes[node, NUMBER] == number and nodes[node, START] == start and nodes[node, END] == end:  # noqa: SIM102
            if nodes[node, WHOLE] == whole:
                return int(node)
        slot = (slot + 1) & mask
    new = add_node(chart.packed, start, end, chain if whole else BARE, whole)
    chart.slots[slot], nodes[new, NUMBER] = new + 1, number
    chart.insides[new, INSIDE] = chart.insides[new, INCREMENT] = 0.0
    chart.counters[ITEMS] += not whole
    return new


@step
def add_inside(chart: Chart, node: int, amount: float) -> None:
    """Hold an increase back until it exceeds a hundredth of what was passed on before."""
    chart.insides[node, INCREMENT] += amount
    fields = chart.packed.nodes[node]
    if (
        fields[QUEUED] == NONE
        and chart.insides[node, INCREMENT] > _WORTH_PASSING_ON * chart.insides[node, INSIDE]
    ):
        fields[QUEUED] = 1
        chart.changed[chart.counters[QUEUE_TAIL] % len(chart.changed)] = node
        chart.counters[QUEUE_TAIL] += 1


@step
def link(chart: Chart, result: int, left: int, right: int, share: float) -> None:
    """Record one more way to make a node."""
    packed = chart.packed
    if packed.sizes[1] == len(packed.edges):
        return
    edge = add_edge(packed, result, left, right, math.log(share))
    chart.probs[edge] = share
    for side in range(1 if right == NONE else 2):
        child = packed.edges[edge, LEFT + side]
        packed.edges[edge, _NEXT_USE + side], packed.nodes[child, FIRST_USE] = (
            packed.nodes[child, FIRST_USE],
            edge,
        )
        share *= chart.insides[child, INSIDE]
    add_inside(chart, result, share)


@step
def schedule(search: Search, node: int) -> None:
    """Put a constituent on the agenda at its present merit. Older entries for it are passed over later."""
    chart, fields = search.chart, search.chart.packed.nodes[node]
    if fields[NUMBER] != ROOT_SYMBOL and chart.agenda.size[0] < len(chart.agenda.entries):
        inside = total_inside(chart, node)
        push(
            chart.agenda,
            log_merit(search.merit, fields[NUMBER], fields[START], fields[END], inside, node),
            node,
        )


@step
def pass_on(search: Search, node: int) -> None:
    """Make a node's increment part of its inside probability, and of those that are made from it."""
    chart, edges = search.chart, search.chart.packed.edges
    fields, increment, is_new = (
        chart.packed.nodes[node],
        chart.insides[node, INCREMENT],
        chart.insides[node, INSIDE] == 0,
    )
    chart.insides[node, INSIDE], chart.insides[node, INCREMENT] = total_inside(chart, node), 0.0
    fields[QUEUED] = NONE
    if fields[WHOLE] and fields[STATUS] != IN_CHART and (is_new or search.merit.figure != STACK):
        schedule(search, node)
    edge = fields[FIRST_USE]
    while edge != NONE:
        is_left = edges[edge, LEFT] == node
        other = edges[edge, RIGHT if is_left else LEFT]
        beside = chart.insides[other, INSIDE] if other != NONE else 1.0
        add_inside(chart, edges[edge, RESULT], increment * chart.probs[edge] * beside)
        edge = edges[edge, _NEXT_USE if is_left else _NEXT_USE + 1]
