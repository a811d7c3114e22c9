"""A small tree on its side, for a narrow panel: the root at the left, and a row for each terminal."""

from collections.abc import Collection
from typing import NamedTuple

from annotator.drawing import text
from annotator.drawing.geometry import Point, Rect
from annotator.drawing.palette import Palette
from annotator.drawing.shapes import Box, Figure, Line, Pen, Shape, Text
from annotator.drawing.text import Font, Measure
from parsers.trees import ROOT, Node, Phrase, Tree, Word

ROW_HEIGHT = 19.0
OVAL_HEIGHT = 16.0
GAP = 6.0
WORDS = Font(13)
LABEL = Font(10, bold=True)
MOST_FOR_PHRASES = 0.5
"""Of the width. Beyond it the levels move together."""


class Sideways(NamedTuple):
    figure: Figure
    boxes: dict[int, Rect]  # the phrases' ovals


def sideways(
    tree: Tree, width: float, measure: Measure, palette: Palette, marked: Collection[int] = ()
) -> Sideways:
    """`marked` are the nodes whose labels stand out."""
    is_mirrored = text.runs_right_to_left(word.text for word in tree.terminals)

    def point(x: float, y: float) -> Point:
        return Point(width - x if is_mirrored else x, y)

    def rect(left: float, length: float, y: float) -> Rect:
        return Rect.around(point(left + length / 2, y), length, OVAL_HEIGHT)

    lengths = {node.id: measure(_label(node), LABEL) + GAP for node in tree.nodes.values()}
    left, words_left = _columns(tree, lengths, MOST_FOR_PHRASES * width)
    y = {word.id: (row + 0.5) * ROW_HEIGHT for row, word in enumerate(tree.terminals)}
    for node in reversed(list(tree.walk())):
        if isinstance(node, Phrase):
            y[node.id] = min(y[child.id] for child in tree.children(node.id))
    lines: list[Shape] = []
    labels: list[Shape] = []
    boxes = {}
    for node in tree.walk():
        start, row = left.get(node.id, words_left), y[node.id]
        ink = palette.different if node.id in marked else palette.ink
        if node.parent != ROOT:
            stem = left[node.parent] + min(lengths[node.parent] / 2, 10)
            steps = point(stem, y[node.parent]), point(stem, row), point(start, row)
            pen = Pen(palette.different, 1.4) if node.parent in marked else Pen(palette.line, 1)
            lines.append(Line(tuple((step,) for step in steps), pen))
        if isinstance(node, Phrase):
            boxes[node.id] = rect(start, lengths[node.id], row)
            fill = palette.different_tint if node.id in marked else palette.phrase
            labels.append(Box(boxes[node.id], 6, fill, Pen(ink if node.id in marked else palette.line, 1)))
            labels.append(Text(_label(node), boxes[node.id], LABEL, ink))
            continue
        if _label(node):
            colour = ink if node.id in marked else palette.faint
            labels.append(Text(_label(node), rect(start, lengths[node.id], row), LABEL, colour))
            start += lengths[node.id] - 3
        words = shortened(node.text, width - start - 3, measure)
        labels.append(Text(words, rect(start + 3, measure(words, WORDS), row), WORDS, palette.ink))
    bounds = Rect(0, 0, width, len(tree.terminals) * ROW_HEIGHT)
    return Sideways(Figure([*lines, *labels], bounds, palette.paper), boxes)


def shortened(words: str, width: float, measure: Measure) -> str:
    """Leaves out words in the middle, for the ends tell where a phrase begins and stops."""
    parts, shown = words.split(" "), words
    for count in range(min(len(parts) - 1, 10), 1, -1):
        if measure(shown, WORDS) <= width:
            break
        kept = [*parts[: (count + 1) // 2], "…", *parts[-(count // 2) :]]
        shown = " ".join(kept).replace("… …", "…")
    return shown


def _label(node: Node) -> str:
    return "-".join(filter(None, (node.label, node.edge)))


def _columns(tree: Tree, lengths: dict[int, float], room: float) -> tuple[dict[int, float], float]:
    """Where each phrase begins, and where the words do.

    A phrase stands on its first row, behind the phrases that begin there too, and else just indented.
    """
    left: dict[int, float] = {}
    for node in tree.walk():
        if isinstance(node, Word):
            continue
        if node.parent == ROOT:
            left[node.id] = 0
        elif tree.children(node.parent)[0].id == node.id:
            left[node.id] = left[node.parent] + lengths[node.parent] + GAP / 2
        else:
            left[node.id] = max(left[node.parent], min(left[node.parent] + 3 * GAP, room))
    return left, max((left[each] + lengths[each] + GAP for each in left), default=0)
