"""The whole sentence above the tree. Words are selected in it as on the canvas."""

from PySide6.QtCore import QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from annotator.drawing.geometry import Point
from annotator.drawing.overview import LINE_HEIGHT, OverviewLayout
from annotator.drawing.painting import measure, paint
from annotator.editing.selection import Selection
from annotator.gui.canvas.canvas import Canvas
from annotator.gui.common import theme, widgets
from annotator.gui.common.widgets import Attempt
from annotator.workspace.workspace import Workspace

MOST_OF_WINDOW = 0.3
"""A sentence that needs more of the window's height than this scrolls."""


class Overview(QAbstractScrollArea):
    done = Signal()  # with the mouse

    def __init__(self, work: Workspace, canvas: Canvas, attempt: Attempt) -> None:
        super().__init__()
        self._work, self._canvas, self._attempt = work, canvas, attempt
        self.setAccessibleName("The whole sentence")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setAutoFillBackground(False)
        self.viewport().setCursor(Qt.CursorShape.IBeamCursor)
        self.verticalScrollBar().setSingleStep(round(LINE_HEIGHT / 2))
        self.words = OverviewLayout(canvas.scene.tree, measure, 0)
        self._anchored: Selection | None = None  # while the button is down
        self._followed: int | None = None
        self._paint_soon = widgets.delayed(self, 0, self.viewport().update)  # the tree comes first
        canvas.moved.connect(self._paint_soon.start)

    def refresh(self) -> None:
        tree, width, bar = self._canvas.scene.tree, self.viewport().width(), self.verticalScrollBar()
        if self.words.tree is not tree or self.words.width != width:
            self.words = OverviewLayout(tree, measure, width)
            self.setAccessibleDescription(" ".join(word.text for word in tree.words))
        lines = max(2, MOST_OF_WINDOW * self.window().height() // LINE_HEIGHT)
        self.setFixedHeight(round(min(self.words.height, lines * LINE_HEIGHT)))
        bar.setRange(0, round(self.words.height) - self.height())
        bar.setPageStep(self.height())
        cursor = self._work.editor.selection.cursor
        if cursor != self._followed and (box := self.words.boxes.get(cursor or 0)):
            bar.setValue(round(max(box.top + LINE_HEIGHT - self.height(), min(bar.value(), box.top))))
        self._followed = cursor
        self._paint_soon.start()

    def position_of(self, word_id: int) -> QPoint:
        return QPointF(*self.words.boxes[word_id].centre).toPoint() - QPoint(
            0, self.verticalScrollBar().value()
        )

    def _point(self, event: QMouseEvent) -> Point:
        return Point(event.position().x(), event.position().y() + self.verticalScrollBar().value())

    def paintEvent(self, _event: QPaintEvent) -> None:
        drawn = self.words.figure(theme.colours(), self._canvas.scene.marks, self._canvas.words_in_view())
        with QPainter(self.viewport()) as painter:
            painter.translate(0, -self.verticalScrollBar().value())
            paint(painter, drawn)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self.refresh()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.words.boxes:
            self._attempt(lambda: self._press(self._point(event), event.modifiers()))

    def _press(self, point: Point, keys: Qt.KeyboardModifier) -> None:
        work, editor = self._work, self._work.editor
        phrase, word = self.words.phrase_at(point), self.words.word_near(point)
        node = phrase if phrase is not None and phrase in editor.tree.nodes else word
        work.n_best.catch_up(0)
        if work.picking:
            self._canvas.reveal_nodes([node]) if node == word else work.pick(node)
            return
        work.n_best.pin(None)
        before = editor.selection
        if keys & Qt.KeyboardModifier.ShiftModifier:
            self._anchored = selection = before.extended_to(node)
        elif keys & Qt.KeyboardModifier.ControlModifier or before.cursor in before.marked:
            self._anchored, selection = (
                Selection(node, marked=editor.picked),
                before.adding(editor.tree, node),
            )
        else:
            self._anchored = selection = Selection(node)
        editor.select(selection)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._anchored is None:
            return
        editor, point = self._work.editor, self._point(event)
        word, start = self.words.word_near(point), self._anchored.cursor
        if editor.selection.anchor or start not in (word, self.words.phrase_at(point)):
            editor.select(self._anchored.extended_to(word))

    def mouseReleaseEvent(self, _event: QMouseEvent) -> None:
        self._anchored = None
        self.done.emit()
