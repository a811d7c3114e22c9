"""How a laid-out tree looks: colours, line styles and marks."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import groupby

from annotator.drawing import text
from annotator.drawing.captions import PHRASE_HEIGHT
from annotator.drawing.geometry import Point, Rect
from annotator.drawing.layout import Label, Layout
from annotator.drawing.palette import LIGHT, Palette
from annotator.drawing.shapes import Box, Figure, Line, Pen, Shape, Text
from annotator.editing.fields import Field, Slot
from parsers.trees import Phrase

DASHED = (5.0, 3.5)
DOTTED = (2.0, 2.5)
BADGE_SIZE = 11.0


@dataclass(frozen=True)
class Marks:
    """What the editor points out in a tree. Plain numbers are node ids."""

    proposed: Collection[int] = ()  # phrases that are only previewed
    tentative: Collection[int] = ()  # phrases taken over from a parser, which do not bind
    different: Collection[Slot] = ()  # labels that the tree compared with does not have
    reattached: Collection[int] = ()  # nodes that have another parent there
    doubtful: Collection[Slot] = ()
    faulty: Collection[int] = ()
    selected: Collection[int] = ()
    covered: Collection[int] = ()  # the terminals at or below what is selected
    cursor: int | None = None
    targets: Collection[int] = ()  # where a node can be dropped or linked
    current_target: int | None = None
    partners: Collection[int] = ()  # nodes that share an index with what is selected


def figure(layout: Layout, palette: Palette = LIGHT, marks: Marks | None = None) -> Figure:
    builder = _FigureBuilder(layout, palette, marks or Marks())
    layers = (builder.highlights(), builder.lines(), builder.ovals(), builder.labels(), builder.badges())
    return Figure([shape for layer in layers for shape in layer], layout.bounds, palette.paper)


class _FigureBuilder:
    def __init__(self, layout: Layout, palette: Palette, marks: Marks) -> None:
        self.layout, self.palette, self.marks = layout, palette, marks
        self.nodes = layout.tree.nodes

    def highlights(self) -> Iterator[Shape]:
        palette, marks, boxes = self.palette, self.marks, self.layout.boxes
        for covered, run in groupby(self.layout.tree.terminals, key=lambda word: word.id in marks.covered):
            rects = [boxes[word.id] for word in run if covered]
            for rect in rects if self.layout.is_indented or not rects else [Rect.enclosing(rects)]:
                yield Box(rect.grown(5, 2), 6, palette.selected_tint)
        if self.layout.is_indented:
            yield from self._halos(marks.reattached, palette.different_tint, None)
        yield from self._halos(marks.partners, palette.secondary_tint, None)
        yield from self._halos(marks.faulty, palette.different_tint, Pen(palette.different, 1.5, DOTTED))
        yield from self._halos(marks.targets, palette.secondary_tint, Pen(palette.secondary, 1.2, DASHED))
        yield from self._halos([marks.current_target], palette.secondary_tint, Pen(palette.secondary, 3))
        yield from self._halos([marks.cursor], "", Pen(palette.proposed, 1.4))

    def _halos(self, node_ids: Collection[int | None], fill: str, pen: Pen | None) -> Iterator[Shape]:
        for node_id in node_ids:
            if node_id is not None and (box := self.layout.boxes.get(node_id)):
                if isinstance(self.nodes[node_id], Phrase):
                    yield Box(box.grown(3.5, 3.5), PHRASE_HEIGHT / 2 + 3.5, fill, pen)
                else:
                    yield Box(box.grown(5, 2), 6, fill, pen)

    def lines(self) -> Iterator[Shape]:
        palette, plain = self.palette, Pen(self.palette.line)
        for child, path in self.layout.branches.items():
            if child in self.marks.reattached and child not in self.layout.summaries:
                yield Line(path, Pen(palette.different, 2.2, DOTTED))
            elif self.nodes[child].parent in self.marks.proposed:
                yield Line(path, Pen(palette.proposed, 1.4, DASHED))
            else:
                yield Line(path, plain)
        for node, sign, rect in self.layout.parentheses:
            is_phrase = isinstance(self.nodes[node], Phrase)
            colour = palette.proposed if node in self.marks.selected else palette.ink
            yield Text(
                sign, rect, text.CATEGORY if is_phrase else text.TAG, colour if is_phrase else palette.line
            )
        for arc in self.layout.arcs:
            yield Line(arc.path, Pen(palette.secondary, 1.3))
            yield Line(arc.head, Pen(palette.secondary, 1), palette.secondary)

    def ovals(self) -> Iterator[Shape]:
        palette, marks = self.palette, self.marks
        for phrase in self.layout.tree.phrases:
            if (phrase.id, Field.CATEGORY) in marks.different:
                fill, pen = palette.different_tint, Pen(palette.different, 2, DOTTED)
            elif phrase.id in marks.proposed:
                fill, pen = palette.proposed_tint, Pen(palette.proposed, 1.4, DASHED)
            elif phrase.id in marks.tentative:
                fill, pen = palette.paper, Pen(palette.line, 0.8)
            else:
                fill, pen = palette.phrase, Pen(palette.line, 1.4)
            if phrase.id in marks.selected:
                fill, pen = palette.selected_tint, pen._replace(colour=palette.proposed, width=2)
            if self.layout.is_indented:
                yield Box(self.layout.boxes[phrase.id], 4, fill, None if pen.colour == palette.line else pen)
            else:
                yield Box(self.layout.boxes[phrase.id], PHRASE_HEIGHT / 2, fill, pen)

    def labels(self) -> Iterator[Shape]:
        palette = self.palette
        for label in self.layout.labels:
            different = label.slot in self.marks.different
            if label.slot.field is Field.SECONDARY:
                yield Box(label.rect, 4, palette.secondary_tint, Pen(palette.secondary, 0.8))
            elif different and not self._is_in_oval(label):
                yield Box(
                    label.rect.grown(2, 0), 3, palette.different_tint, Pen(palette.different, 1, DOTTED)
                )
            elif label.slot.field is Field.EDGE and label.rect.bottom < 0 and not self._is_in_oval(label):
                yield Box(label.rect, 3, palette.paper)
            yield Text(
                label.text, label.rect, label.font, palette.different if different else self._ink(label)
            )

    def _is_in_oval(self, label: Label) -> bool:
        node = self.nodes[label.slot.node]
        return isinstance(node, Phrase) and self.layout.boxes[node.id].contains(label.rect.centre)

    def _ink(self, label: Label) -> str:
        palette, (node_id, field) = self.palette, label.slot
        if field in (Field.INDEX, Field.SECONDARY):
            return palette.secondary
        owner = self.nodes[node_id].parent if field is Field.EDGE and not self._is_in_oval(label) else node_id
        if owner in self.marks.proposed:
            return palette.proposed
        return palette.ink if label.font in (text.WORD, text.CATEGORY) else palette.faint

    def badges(self) -> Iterator[Shape]:
        """A question mark at each doubtful label, and a sign at each node that has a comment."""
        palette, boxes = self.palette, self.layout.boxes
        doubtful = set(self.marks.doubtful)
        if doubtful:  # that a phrase has no function tag can be doubtful too
            drawn = {label.slot for label in self.layout.labels}
            doubtful |= {Slot(slot.node, Field.CATEGORY) for slot in doubtful - drawn}
        corners = {self._corner(label) for label in self.layout.labels if label.slot in doubtful}
        for corner in sorted(corners):
            yield from _badge(corner, "?", palette.doubt, LIGHT.ink)
        for node in self.nodes.values():
            if node.comment:
                corner = Point(boxes[node.id].left, boxes[node.id].top)
                yield from _badge(corner, "i", palette.faint, palette.paper)

    def _corner(self, label: Label) -> Point:
        if self._is_in_oval(label):
            return Point(self.layout.boxes[label.slot.node].right - 3, label.rect.top + 1)
        return Point(label.rect.right + (3 if label.rect.bottom < 0 else 6), label.rect.top + 4)


def _badge(centre: Point, sign: str, fill: str, ink: str) -> Iterator[Shape]:
    rect = Rect.around(centre, BADGE_SIZE, BADGE_SIZE)
    yield Box(rect, BADGE_SIZE / 2, fill)
    yield Text(sign, rect, text.BADGE, ink)
