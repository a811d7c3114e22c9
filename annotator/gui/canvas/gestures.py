"""What the mouse does on the canvas. Free of Qt; points are in the layout's coordinates."""

from annotator.drawing.geometry import Point, Rect
from annotator.drawing.layout import Layout
from annotator.editing.fields import Field, Slot
from annotator.editing.selection import Selection
from annotator.workspace.prompts import new_parent_choice
from annotator.workspace.workspace import Workspace
from parsers.trees import ROOT, Word

LIFT = 18.0
"""A word that is dragged this far above its line is being moved; until then, words are being selected."""
REACH = 16.0
"""A drop this near to a phrase counts."""


def root_box(layout: Layout) -> Rect:
    """Where to drop a node to detach it."""
    return Rect.around(Point(layout.bounds.centre.x, layout.bounds.top - 12), 96, 22)


def target_at(layout: Layout, point: Point) -> int | None:
    boxes = {phrase.id: layout.boxes[phrase.id] for phrase in layout.tree.phrases} | {ROOT: root_box(layout)}
    near = [node for node, box in boxes.items() if box.grown(REACH, REACH).contains(point)]
    return min(near, key=lambda node: abs(complex(*boxes[node].centre) - complex(*point)), default=None)


class Drag:
    """From the press of the left button to its release.

    Along the words it selects; from a phrase, an edge label or upwards from a word it moves.
    """

    def __init__(
        self, work: Workspace, layout: Layout, point: Point, slot: Slot | None, adding: bool, extending: bool
    ) -> None:
        self._work, self._layout = work, layout  # as at the press: previews may widen the columns later
        editor = work.editor
        before = editor.selection
        adding |= before.cursor in before.marked and slot is not None  # it was just held, to leave a gap
        self.start, self.moving = point, False
        self._node = node = slot.node if slot else None
        is_word = node is not None and isinstance(editor.tree.nodes[node], Word)
        self._selects = slot is None or (is_word and (slot.field is not Field.EDGE or point.y >= 0))
        self._carried = before if node in (*editor.picked, *editor.chosen.nodes) else Selection(node)
        self._base = Selection(marked=editor.picked if adding else frozenset())
        if node is None:
            self._base = self._base.moved_to(self._node_near(point))
            editor.select(before if adding else Selection())
        elif extending:
            self._base = before.extended_to(node)
            editor.select(self._base)
        else:
            self._base = self._base.moved_to(node)
            editor.select(before.adding(editor.tree, node) if adding else self._base)

    def _node_near(self, point: Point) -> int:
        terminal = self._layout.terminal_near(point)
        return self._layout.tree.nodes[terminal].parent if terminal in self._layout.summaries else terminal

    def move(self, point: Point, layout: Layout) -> None:
        work = self._work
        if self._node is None or (self._selects and point.y > -LIFT) or work.editor.is_done:
            self.moving = False
            work.picking = None
            work.editor.select(self._base.extended_to(self._node_near(point)))
        elif not self.moving:
            self.moving = True
            work.editor.select(self._carried)
            work.picking = new_parent_choice(work)
        if work.picking:
            target = target_at(layout, point)
            work.picking.at = target if target in work.picking.targets else None
        work.changed.emit()

    def release(self, point: Point, layout: Layout) -> None:
        work = self._work
        if not (self.moving and work.picking):
            return
        target = target_at(layout, point)
        if target is not None and target not in work.editor.chosen.nodes:
            work.pick(target)  # an illegal one too, so that the annotator learns why
            return
        work.set_picking(None)
        if self._selects and self._carried == Selection(self._node):  # a sweep that strayed upwards
            work.editor.select(self._base.extended_to(self._node_near(point)))
