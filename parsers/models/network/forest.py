"""All trees that can be made of the likely phrases, as a packed forest. Each tree has one derivation.

An *item* is a word or a phrase. The *body* of a phrase is its one word, or an item and then a row. A *row* is
an item, or a body that is no phrase of its own.
"""

from typing import NamedTuple

import numpy as np

from parsers.compiled.interpreter import interpretable
from parsers.compiled.kernels import NONE, Doubles, Flags, Ints, Longs, kernel, step
from parsers.decoding.chart.cells import BARE
from parsers.decoding.chart.packed import NODE_FIELDS, Packed, add_edge, add_node, new_packed


class SpanOptions(NamedTuple):
    """Spans are numbered as in spans.py."""

    firsts: Longs  # [span + 1]: its first phrase
    chains: Longs  # [phrase]
    odds: Doubles  # [phrase]: the log odds against no phrase over its span
    bare: Flags  # [span]: it may be without a phrase
    atomic: Flags  # [span]: it is a word or a built phrase, and has nothing inside


def forest(options: SpanOptions, length: int) -> tuple[Packed, int]:
    """With its root, or NONE."""
    spans, phrases = len(options.bare), len(options.chains)
    items = length + int(np.count_nonzero(np.diff(options.firsts)))
    packed = new_packed(3 * spans + phrases, 3 * spans + 2 * phrases + items * length, NODE_FIELDS)
    items_and_rows = np.full((2, length + 1, length + 1), NONE, np.int32)
    _fill(packed, options, *items_and_rows)
    return packed, int(items_and_rows[1, 0, length])


@step
def _made_of(packed: Packed, node: int, start: int, end: int, left: int, right: int) -> int:
    """The node, made if it is NONE, with one more edge."""
    if node == NONE:
        node = add_node(packed, start, end, BARE, False)
    add_edge(packed, node, left, right, 0.0)
    return node


@interpretable
@kernel
def _fill(packed: Packed, options: SpanOptions, items: Ints, rows: Ints) -> None:
    for end in range(1, len(items)):
        for start in range(end - 1, -1, -1):
            span, body, item, row = end * (end - 1) // 2 + start, NONE, NONE, NONE
            if options.atomic[span]:
                body = add_node(packed, start, end, BARE, True)
                packed.scores[body] = 0.0
            for middle in range(start + 1, end):
                if items[start, middle] != NONE and rows[middle, end] != NONE:
                    body = _made_of(packed, body, start, end, items[start, middle], rows[middle, end])
            if body == NONE:
                continue
            for offer in range(options.firsts[span], options.firsts[span + 1]):
                phrase = add_node(packed, start, end, options.chains[offer], True)
                add_edge(packed, phrase, body, NONE, options.odds[offer])
                item = _made_of(packed, item, start, end, phrase, NONE)
            if options.bare[span] and options.atomic[span]:
                item = _made_of(packed, item, start, end, body, NONE)
            elif options.bare[span]:
                row = _made_of(packed, row, start, end, body, NONE)
            if item != NONE:
                row = _made_of(packed, row, start, end, item, NONE)
            items[start, end], rows[start, end] = item, row
