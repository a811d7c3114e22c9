"""The k best derivations of a packed forest, against listing them all."""

import random
from functools import cache
from itertools import product

import numba
import pytest

from parsers.decoding.chart.packed import NODE_FIELDS, add_edge, add_node, derivations, new_packed

new_node = numba.njit(lambda packed, start, end: add_node(packed, start, end, 0, True))
new_edge = numba.njit(
    lambda packed, result, left, right, weight: add_edge(packed, result, left, right, weight)
)


@pytest.mark.parametrize("seed", range(5))
def test_k_best(seed):
    dice, packed = random.Random(seed), new_packed(100, 200, NODE_FIELDS)
    spans = [(start, end) for start in range(5) for end in range(start + 1, 6)]
    nodes = {span: new_node(packed, *span) for span in spans}
    packed.scores[[nodes[start, start + 1] for start in range(5)]] = 0.0
    edges = [
        (nodes[start, end], nodes[start, middle], nodes[middle, end], -dice.random())
        for start, end in spans
        for middle in list(range(start + 1, end)) * 2
    ]
    dice.shuffle(edges)  # as an agenda finds them: not bottom-up
    for edge in edges:
        new_edge(packed, *edge)

    @cache
    def scores(node):
        ways = [
            (product(scores(left), scores(right)), weight)
            for result, left, right, weight in edges
            if result == node
        ]
        return [weight + a + b for pairs, weight in ways for a, b in pairs] or [0.0]

    found = derivations(packed, nodes[0, 5], 500)
    assert len(found) == 14 * 2**4
    assert [score for score, _ in found] == pytest.approx(sorted(scores(nodes[0, 5]), reverse=True))
    assert all(len(used) == 9 for _, used in found)
