"""The canvas: draws the workspace's scene, and passes the mouse on."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QToolTip

from annotator.drawing import text
from annotator.drawing.figure import DASHED, figure
from annotator.drawing.folding import folds_to_fit
from annotator.drawing.geometry import Rect
from annotator.drawing.indented import indented
from annotator.drawing.layout import MARGIN, Layout, layout
from annotator.drawing.painting import measure
from annotator.drawing.pinning import pinned, pinned_shapes
from annotator.drawing.shapes import Box, Line, Pen, Shape, Text
from annotator.editing.completion import Offer, Prompt, percent
from annotator.editing.fields import Field, Slot
from annotator.editing.nodes import describe, terminals_below
from annotator.editing.selection import Selection
from annotator.gui.canvas import hints
from annotator.gui.canvas.gestures import Drag, root_box, target_at
from annotator.gui.canvas.scene import Scene, scene
from annotator.gui.common import theme, widgets
from annotator.gui.common.chooser import Chooser
from annotator.gui.common.tree_view import PADDING, TreeView
from annotator.gui.common.widgets import Attempt
from annotator.workspace.workspace import Workspace
from parsers.suggestion import DOUBTFUL_BELOW
from parsers.trees import ROOT, Word

NEIGHBOURS = 4
"""Words on either side that a list of labels leaves in view, if it can."""
EDGE_SCROLL = 30
"""A drag this near to the border, in pixels, scrolls the view."""
LEGIBLE_ZOOM = 0.66

# Undoing, and stepping through suggestions, return to a tree.
_recent_layout = lru_cache(maxsize=16)(layout)


class Canvas(TreeView):
    edit_requested = Signal(object)  # a Slot
    menu_requested = Signal(QPoint)

    def __init__(self, work: Workspace, attempt: Attempt, chooser: Chooser) -> None:
        super().__init__()
        self._work, self._attempt = work, attempt
        self._chooser, self.details = chooser, True
        self.setAccessibleName("Tree")
        self.viewport().setMouseTracking(True)
        self.notice = widgets.label(style="notice", wrap=True)
        self.notice.setParent(self)
        self.notice.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._drag: Drag | None = None
        self._pressed_at = self._pointer = QPointF()
        self._dragging = False
        self.scene = scene(work, self.details)
        self._laid_out: tuple[object, ...] = ()
        self._key: int | None = None
        self._followed: list[int] | None = None
        self._edge_scroll = QTimer(self, interval=30)
        self._edge_scroll.timeout.connect(self._scroll_at_edge)
        self.refresh()

    # Drawing

    def refresh(self) -> None:
        work = self._work
        self.scene = shown = scene(work, self.details)
        width = self._line_width() if self.reads_downwards else None
        if self._laid_out != (shown.tree, shown.options, width):
            self._laid_out = shown.tree, shown.options, width
            self.tree_layout: Layout = (
                indented(shown.tree, measure, shown.options, width)
                if width
                else _recent_layout(shown.tree, measure, shown.options)
            )
        drawn = figure(self.tree_layout, theme.colours(), shown.marks)
        room_for_root = drawn.bounds._replace(top=root_box(self.tree_layout).top)
        afresh, self._key = work.editor.key != self._key, work.editor.key
        self.set_figure(drawn._replace(shapes=[*drawn.shapes, *self._aids()], bounds=room_for_root), afresh)
        if afresh:
            bar = self.horizontalScrollBar()
            bar.setValue(bar.maximum() if self.tree_layout.right_to_left else 0)
        self._follow(shown)
        self._show_notice()
        focus = work.editor.focus
        self.setAccessibleDescription(f"Selected: {describe(work.editor.tree, focus.id)}" if focus else "")

    def _line_width(self) -> int:
        """Leaves room for a scroll bar, so that its coming does not move the words."""
        return max(self.width() - 2 * (PADDING + round(MARGIN)) - 50, 200)

    def show_brackets(self, is_on: bool) -> None:
        """Indented brackets in place of the tree."""
        if is_on != self.reads_downwards:
            self.reads_downwards, self._key, self._followed = is_on, None, None
            self.refresh()
            self.fit(whole=False)

    def fit_by_folding(self) -> None:
        """Bring the whole tree into view, folding phrases rather than making it too small to read."""
        tree, options, room = self.scene.tree, self.scene.options, self.viewport().size()

        def fits(folded: frozenset[int]) -> bool:
            bounds = layout(tree, measure, replace(options, collapsed=folded)).bounds
            is_narrow = bounds.width * LEGIBLE_ZOOM <= room.width() - 2 * PADDING
            return is_narrow and bounds.height * LEGIBLE_ZOOM <= room.height() - 2 * PADDING

        if not self.reads_downwards:
            self._work.folds.fold_only(folds_to_fit(tree, fits))
            self._work.changed.emit()
        self.fit(whole=True)

    def zoom_automatically(self) -> None:
        self._work.folds.forget()
        self._work.changed.emit()
        self.fit(whole=False)

    def words_in_view(self) -> set[int]:
        view, shown = self.in_view(), self.tree_layout
        seen = [word for word in shown.tree.terminals if view.contains(shown.boxes[word.id].centre)]
        nodes = [word.parent if word.id in shown.summaries else word.id for word in seen]
        return {word.id for word in terminals_below(self.scene.tree, nodes)}

    def pinned_labels(self) -> dict[int, Rect]:
        return pinned(self.tree_layout, self.in_view())

    def overlay(self) -> list[Shape]:
        return list(pinned_shapes(self.tree_layout, self.pinned_labels(), theme.colours()))

    def _aids(self) -> Iterator[Shape]:
        """The place to drop a node to detach it, and the line from what is dragged."""
        picking, palette = self._work.picking, theme.colours()
        if picking and ROOT in picking.targets:
            box = root_box(self.tree_layout)
            pen = Pen(palette.secondary, 3) if picking.at == ROOT else Pen(palette.secondary, 1.2, DASHED)
            yield Box(box, box.height / 2, palette.secondary_tint, pen)
            yield Text("no parent", box, text.CATEGORY_SUFFIX, palette.secondary)
        if self._drag and self._drag.moving:
            yield Line(((self._drag.start,), (self.to_figure(self._pointer),)), Pen(palette.proposed, 2))

    def _follow(self, shown: Scene) -> None:
        """Scroll to what the keys have moved to."""
        work, marks = self._work, shown.marks
        differing = {*marks.reattached, *(slot.node for slot in marks.different)}
        pointed = work.n_best.option.words if work.n_best.option else ()
        cursor = work.editor.selection.cursor
        one = marks.current_target or work.n_best.phrase
        nodes = [one] if one else [*pointed, *differing] or ([cursor] if cursor else sorted(work.found))
        if nodes != self._followed and not self.held:
            self.reveal_nodes(self.from_left_to_right(nodes)[::-1])
        self._followed = nodes

    def _show_notice(self) -> None:
        notice = hints.notice(self._work)
        self.notice.setVisible(bool(notice))
        if notice:
            self.notice.setText(notice)
            width = min(self.notice.fontMetrics().horizontalAdvance(notice) + 40, self.width() - 40)
            height = self.notice.heightForWidth(width)
            self.notice.setGeometry((self.width() - width) // 2, 10, width, height)

    # Prompts

    def open_prompt(self, prompt: Prompt, at: Slot) -> None:
        self.refresh()
        rect = self.tree_layout.rect_of(at) or Rect.around(self.tree_layout.bounds.centre, 0, 0)
        self.reveal(rect)
        shown, viewport = self.tree_layout, self.viewport()

        def in_window(node_ids: Iterable[int]) -> QRect:
            rects = [rect, *filter(None, map(shown.boxes.get, node_ids))]
            visible = self.to_view(Rect.enclosing(rects)).intersected(viewport.rect())
            return visible.translated(viewport.mapTo(self.window(), QPoint()))

        tree, labelled = self._work.editor.tree, {at.node, *self._work.editor.chosen.nodes}
        near = [tree.nodes[at.node].parent, *(below.id for each in labelled for below in tree.walk(each))]
        for position in sorted(tree.positions(at.node))[:1]:  # a word is tagged with an eye on its neighbours
            near += (
                word.id for word in tree.words[max(0, position - NEIGHBOURS) : position + NEIGHBOURS + 1]
            )
        self._chooser.open(prompt, in_window(labelled), in_window([*labelled, *near]), self)

    def update_offers(self, prompt: Prompt, offers: Sequence[Offer]) -> None:
        self._chooser.update_offers(prompt, offers)

    def from_left_to_right(self, node_ids: Sequence[int]) -> list[int]:
        boxes = self.tree_layout.boxes
        return sorted(node_ids, key=lambda node: boxes[node].centre if node in boxes else (-1, 0))

    def reveal_nodes(self, node_ids: Sequence[int]) -> None:
        """Scroll to as many as there is room for. The last comes first."""
        for box in filter(None, map(self.tree_layout.boxes.get, node_ids)):
            self.reveal(box)

    # The mouse

    def _slot_at(self, position: QPointF) -> Slot | None:
        point = self.to_figure(position)
        phrase = next((id for id, place in self.pinned_labels().items() if place.contains(point)), None)
        return Slot(phrase, Field.CATEGORY) if phrase else self.tree_layout.slot_at(point)

    def _is_proposed(self, slot: Slot | None) -> bool:
        return bool(slot and slot.node in self.scene.marks.proposed)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed_at = self._pointer = event.position()
            self._attempt(lambda: self._press(event.modifiers()))

    def _press(self, keys: Qt.KeyboardModifier) -> None:
        self._work.n_best.catch_up(0)
        work, point, slot = self._work, self.to_figure(self._pointer), self._slot_at(self._pointer)
        if work.picking:
            is_pinned = slot and slot.node in self.pinned_labels()
            target = slot.node if slot and is_pinned else target_at(self.tree_layout, point)
            work.set_picking(None) if target is None else work.pick(target)
        elif slot and self._is_proposed(slot):
            work.n_best.phrase = slot.node if work.n_best.previewed is not None else None
            work.accept()
        else:
            self.held, shown = True, self.tree_layout
            work.n_best.pin(None)
            adding = bool(keys & Qt.KeyboardModifier.ControlModifier)
            self._drag = Drag(
                work, shown, point, slot, adding, bool(keys & Qt.KeyboardModifier.ShiftModifier)
            )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position()
        if self._drag:
            distance = (self._pointer - self._pressed_at).manhattanLength()
            self._dragging |= distance >= QApplication.startDragDistance()
            if self._dragging:
                self._edge_scroll.start()
                self._drag.move(self.to_figure(self._pointer), self.tree_layout)
        elif picking := self._work.picking:
            target = target_at(self.tree_layout, self.to_figure(self._pointer))
            if target is not None and target in picking.targets and target != picking.at:
                picking.at, self._followed = target, [target]
                self._work.changed.emit()
        else:
            clickable = self._is_proposed(self._slot_at(self._pointer))
            self.viewport().setCursor(
                Qt.CursorShape.PointingHandCursor if clickable else Qt.CursorShape.ArrowCursor
            )

    def _scroll_at_edge(self) -> None:
        at, bar, size = round(self._pointer.x()), self.horizontalScrollBar(), self.viewport().width()
        if self.reads_downwards:
            at, bar, size = round(self._pointer.y()), self.verticalScrollBar(), self.viewport().height()
        beyond = min(0, at - EDGE_SCROLL) or max(0, at + EDGE_SCROLL - size)
        if self._drag and beyond:
            bar.setValue(bar.value() + max(-40, min(beyond, 40)))
            self._drag.move(self.to_figure(self._pointer), self.tree_layout)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, point = self._drag, self.to_figure(event.position())
        self._drag, self._dragging, self.held = None, False, False
        self._edge_scroll.stop()
        if drag:
            self._attempt(lambda: drag.release(point, self.tree_layout))
            self.refresh()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        slot = self._slot_at(event.position())
        if slot and not self._is_proposed(slot) and not event.modifiers():
            self._work.editor.select(Selection(slot.node))
            self.edit_requested.emit(slot)
        else:
            self.mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        work, slot = self._work, self._slot_at(QPointF(event.pos()))
        if slot and event.reason() == QContextMenuEvent.Reason.Mouse:
            if not self._is_proposed(slot):
                work.n_best.pin(None)
                if slot.node not in (*work.editor.picked, *work.editor.chosen.nodes):
                    work.editor.select(Selection(slot.node))
            elif work.n_best.previewed is not None:
                work.n_best.pin(work.n_best.previewed, slot.node)
        self.menu_requested.emit(event.globalPos())

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            slot = self._slot_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), widgets.tooltip(self._explain(slot) if slot else ""), self)
            return True
        return super().viewportEvent(event)

    def _explain(self, slot: Slot) -> str:
        node = self.tree_layout.tree.nodes[slot.node]
        shown = next((each.text for each in self.tree_layout.labels if each.slot == slot), "")
        value = node.edge if slot.field is Field.EDGE else shown
        meaning = self._work.vocabulary.describe(slot.field, value)
        lines = [f"{value}: {meaning}" if meaning else value]
        if isinstance(node, Word) and slot.field is Field.TEXT:
            lines += [node.lemma and f"lemma: {node.lemma}", node.morphology]
        if self.scene.guessed.get(slot, 1) < DOUBTFUL_BELOW:
            lines.append(f"The model is only {percent(self.scene.guessed[slot])} sure of this.")
        lines += (violation.text for violation in self._work.violations.at(node.id))
        return "\n".join(filter(None, [*lines, node.comment]))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.reads_downwards:
            self.refresh()
        super().resizeEvent(event)
        self._show_notice()
