"""Best-first chart parsing (section 1): take the best constituent off the agenda, and combine it."""

import math
from typing import NamedTuple

from parsers.compiled.kernels import NONE, Doubles, Ints, kernel, step
from parsers.decoding.chart.cells import BARE, CLOSED, permits
from parsers.decoding.chart.packed import BEST_EDGE, CHAIN, END, LEFT, RIGHT, START, TAG, WHOLE
from parsers.decoding.heap import pop
from parsers.models.best_first.chart import (
    IN_CHART,
    INSIDE,
    NEXT_ALIKE,
    NUMBER,
    POPPED,
    QUEUE_HEAD,
    QUEUE_TAIL,
    STATUS,
    Search,
    add_inside,
    find,
    link,
    pass_on,
    schedule,
    total_inside,
)
from parsers.models.best_first.grammar import ROOT_SYMBOL

ROOT = 0
"""The node of the whole sentence."""


class Leaves(NamedTuple):
    """The words with each of their symbols, and the phrases that are built."""

    spans: Ints  # [leaf, 4]: start, end, symbol, and the tag or NONE
    insides: Doubles  # [leaf]


@step
def has_room(search: Search) -> bool:
    packed = search.chart.packed
    return bool(packed.sizes[0] < len(packed.nodes) and packed.sizes[1] < len(packed.edges))


@step
def _is_of_use(search: Search, state: int, start: int, end: int) -> bool:
    """Whether an item can go on, or else complete its rule."""
    rules, ahead = search.rules, search.lookahead
    if not ahead.is_on or (end < ahead.reaches[start] and ahead.tags[end] & rules.next_tags[state]):
        return True
    symbol = rules.owners[state]
    is_permitted = symbol == ROOT_SYMBOL or permits(search.cells, start, end, rules.chains[symbol])
    return bool(is_permitted and rules.stops[state] > 0)


@step
def _advance(search: Search, item: int, child: int, number: int) -> None:
    """The fundamental rule: an item takes a step, reading the constituent to its right."""
    chart, nodes = search.chart, search.chart.packed.nodes
    start, middle, end = nodes[item, START], nodes[child, START], nodes[child, END]
    state = search.rules.steps[number, 2]
    if (
        search.cells.rules[start, end] != CLOSED
        and _is_of_use(search, state, start, end)
        and has_room(search)
    ):
        share = search.rules.step_probs[number, search.marks[middle]] * search.mark_scales[middle]
        link(chart, find(chart, state, False, start, end, BARE), item, child, share)


@step
def _may_be_unfinished(search: Search, item: int) -> bool:
    """Constraints on the item's span are met if it has read just one phrase, or if they ask for none."""
    packed = search.chart.packed
    edge = packed.edges[packed.nodes[item, BEST_EDGE]]
    if edge[RIGHT] == NONE and packed.nodes[edge[LEFT], CHAIN] != BARE:
        return True
    return permits(search.cells, packed.nodes[item, START], packed.nodes[item, END], BARE)


@step
def _enter_item(search: Search, item: int) -> None:
    """A new item may complete its rule, and goes on with the constituents that are in the chart."""
    chart, rules, nodes = search.chart, search.rules, search.chart.packed.nodes
    state, start, end = nodes[item, NUMBER], nodes[item, START], nodes[item, END]
    symbol, is_last, goes_on = (
        rules.owners[state],
        end == len(chart.constituents),
        _may_be_unfinished(search, item),
    )
    nodes[item, STATUS] = IN_CHART
    fits = (
        is_last and goes_on
        if symbol == ROOT_SYMBOL
        else permits(search.cells, start, end, rules.chains[symbol])
    )
    if fits and rules.stops[state] > 0 and has_room(search):
        link(
            chart, find(chart, symbol, True, start, end, rules.chains[symbol]), item, NONE, rules.stops[state]
        )
    if is_last or not goes_on:
        return
    nodes[item, NEXT_ALIKE], chart.items[end, state] = chart.items[end, state] - 1, item + 1
    for number in range(rules.steps_from[state], rules.steps_from[state + 1]):
        child = chart.constituents[end, rules.steps[number, 1]] - 1
        while child != NONE:
            _advance(search, item, child, number)
            child = nodes[child, NEXT_ALIKE]


@step
def _enter_constituent(search: Search, child: int) -> None:
    """A constituent starts rules, and is read by the items that wait for it."""
    chart, rules, nodes = search.chart, search.rules, search.chart.packed.nodes
    symbol, start, end = nodes[child, NUMBER], nodes[child, START], nodes[child, END]
    nodes[child, STATUS] = IN_CHART
    for number in range(rules.starts_from[symbol], rules.starts_from[symbol + 1]):
        state = rules.starts[number]
        may_start = start == 0 or rules.owners[state] != ROOT_SYMBOL
        if may_start and _is_of_use(search, state, start, end) and has_room(search):
            link(chart, find(chart, state, False, start, end, BARE), child, NONE, rules.start_probs[number])
    if not permits(search.cells, start, end, nodes[child, CHAIN]):  # a word over which a phrase is required
        return
    nodes[child, NEXT_ALIKE], chart.constituents[start, symbol] = (
        chart.constituents[start, symbol] - 1,
        child + 1,
    )
    for place in range(rules.by_child_from[symbol], rules.by_child_from[symbol + 1]):
        item = chart.items[start, rules.steps[rules.by_child[place], 0]] - 1
        while item != NONE:
            _advance(search, item, child, rules.by_child[place])
            item = nodes[item, NEXT_ALIKE]


@step
def _add_leaves(search: Search, leaves: Leaves) -> None:
    chart = search.chart
    find(chart, ROOT_SYMBOL, True, 0, len(chart.constituents), BARE)
    for leaf in range(len(leaves.insides)):
        start, end, symbol = leaves.spans[leaf, 0], leaves.spans[leaf, 1], leaves.spans[leaf, 2]
        node = find(chart, symbol, True, start, end, search.rules.chains[symbol])
        chart.packed.nodes[node, TAG], chart.packed.scores[node] = (
            leaves.spans[leaf, 3],
            math.log(leaves.insides[leaf]),
        )
        add_inside(chart, node, leaves.insides[leaf])


@kernel
def run(search: Search, leaves: Leaves, most_popped: int, enough: float) -> bool:
    """Start or go on parsing, until so many constituents are popped or the sentence has this probability.

    Returns whether there is work left that could be done.
    """
    chart, nodes, counters = search.chart, search.chart.packed.nodes, search.chart.counters
    if chart.packed.sizes[0] == 0:
        _add_leaves(search, leaves)
    while has_room(search):
        if counters[QUEUE_HEAD] < counters[QUEUE_TAIL]:
            node = chart.changed[counters[QUEUE_HEAD] % len(chart.changed)]
            counters[QUEUE_HEAD] += 1
            pass_on(search, node)
            if not nodes[node, WHOLE] and nodes[node, STATUS] != IN_CHART:
                _enter_item(search, node)
        elif chart.agenda.size[0] == 0:
            break
        elif counters[POPPED] >= most_popped or total_inside(chart, ROOT) >= enough:
            return True
        else:
            node = pop(chart.agenda)
            if nodes[node, STATUS] != IN_CHART:
                counters[POPPED] += 1
                _enter_constituent(search, node)
    return False


@kernel
def update_alphas(search: Search, left_corners: Doubles, expected: Doubles) -> None:
    """Work out the left outside probabilities of section 4.1 anew, and order the agenda by them."""
    chart, rules, alphas, nodes = search.chart, search.rules, search.merit.alphas, search.chart.packed.nodes
    for token in range(len(alphas)):
        for symbol in range(len(expected)):
            expected[symbol], alphas[token, symbol] = token == 0 and symbol == ROOT_SYMBOL, 0.0
        for state in range(len(rules.owners)):
            forward, item = 0.0, chart.items[token, state] - 1
            while item != NONE:
                forward += alphas[nodes[item, START], rules.owners[state]] * chart.insides[item, INSIDE]
                item = nodes[item, NEXT_ALIKE]
            for number in range(rules.steps_from[state], rules.steps_from[state + 1] if forward > 0 else 0):
                share = rules.step_probs[number, search.marks[token]] * search.mark_scales[token]
                expected[rules.steps[number, 1]] += forward * share
        for symbol in range(len(expected)):
            for corner in range(len(expected) if expected[symbol] > 0 else 0):
                alphas[token, corner] += expected[symbol] * left_corners[symbol, corner]
    chart.agenda.size[0] = 0
    for node in range(chart.packed.sizes[0]):
        if nodes[node, WHOLE] and nodes[node, STATUS] != IN_CHART:
            schedule(search, node)
