"""What is written at a node, and the room that takes. That does not depend on where the node stands."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from annotator.drawing import text
from annotator.drawing.text import Font, Measure
from annotator.editing.fields import Field, Slot, index_text
from parsers.trees import ROOT, Node, Phrase

WORD_HEIGHT = 26.0
ROW_HEIGHT = 16.0  # of a tag, a lemma or an edge label
PHRASE_HEIGHT = 22.0
PHRASE_PADDING = 8.0
EDGE_PADDING = 3.0
COLUMN_GAP = 12.0
NARROWEST_COLUMN = 26.0  # takes the usual edge label, so that words stay put when a phrase is previewed
UNSET = "?"


class Style(NamedTuple):
    measure: Measure
    inline_edges: bool
    tags: bool
    details: tuple[Field, ...]  # the rows below the tags


class Run(NamedTuple):
    """A label, placed from the middle of the top of its node's box."""

    slot: Slot
    text: str
    font: Font
    left: float
    top: float
    right: float
    bottom: float


class Caption(NamedTuple):
    runs: Sequence[Run]
    width: float  # of the box
    height: float
    edge_width: float  # of the label on the branch above; 0 if there is none
    room: float  # the width that the node needs among its neighbours


_Row = list[tuple[Field, str, Font]]


@lru_cache(maxsize=4096)  # an edit leaves most nodes as they were
def caption(node: Node, style: Style) -> Caption:
    is_phrase, is_inline = isinstance(node, Phrase), style.inline_edges or node.parent == ROOT
    runs: list[Run] = []
    top = widest = 0.0
    for row in _rows(node, style, f"-{node.edge}" if node.edge and is_inline else ""):
        widths = [style.measure(content, font) if content else 0.0 for _, content, font in row]
        left, bottom = (
            -sum(widths) / 2,
            top + (PHRASE_HEIGHT if is_phrase else ROW_HEIGHT if top else WORD_HEIGHT),
        )
        for (field, content, font), width in zip(row, widths, strict=True):
            if content:
                runs.append(Run(Slot(node.id, field), content, font, left, top, left + width, bottom))
                left += width
        top, widest = bottom, max(widest, sum(widths))
    edge = style.measure(node.edge, text.EDGE) + 2 * EDGE_PADDING if node.edge and not is_inline else 0.0
    if is_phrase:
        width = max(widest + 2 * PHRASE_PADDING, 30.0)
        return Caption(runs, width, top, edge, max(width, edge) + COLUMN_GAP / 2)
    room = max(widest, edge - COLUMN_GAP / 2, NARROWEST_COLUMN) + COLUMN_GAP
    return Caption(runs, max(widest, NARROWEST_COLUMN / 2), top, edge, room)


def _rows(node: Node, style: Style, edge: str) -> list[_Row]:
    """`edge` is what follows the category or tag."""
    if isinstance(node, Phrase):
        suffixes = [
            (Field.EDGE, edge, text.CATEGORY_SUFFIX),
            (Field.INDEX, index_text(node), text.CATEGORY_SUFFIX),
        ]
        return [[(Field.CATEGORY, node.category or UNSET, text.CATEGORY), *suffixes]]
    font = text.EMPTY_ELEMENT if node.empty else text.WORD
    rows = [[(Field.TEXT, node.text, font), (Field.INDEX, index_text(node), font)]]
    if style.tags:
        rows.append([(Field.TAG, "" if node.empty else node.tag, text.TAG), (Field.EDGE, edge, text.TAG)])
    return rows + [[(detail, getattr(node, detail), text.DETAIL)] for detail in style.details]
