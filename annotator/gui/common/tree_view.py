"""A view of one figure that zooms and scrolls. The line of words stays put while the tree grows above it."""

from PySide6.QtCore import QPoint, QPointF, QRect, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame

from annotator.drawing.geometry import Point, Rect
from annotator.drawing.painting import paint
from annotator.drawing.shapes import Figure, Shape

PADDING = 14
WORD_LINE = 0.7
"""Where the words stand while there is room, as a share of the view's height."""
AUTOMATIC_ZOOM = (0.72, 1.3)
"""A sentence is fitted to the view within these limits; beyond them it scrolls."""
SCROLLING_ZOOM = 0.88
"""What has to scroll sideways anyway may as well be easy to read."""
ZOOM = (0.01, 4.0)
ZOOM_STEP = 1.2


def _clamp(value: float, least: float, most: float) -> float:
    return max(least, min(value, most))


class TreeView(QAbstractScrollArea):
    moved = Signal()  # another part is in view

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("sheet")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # or the words would jump
        # This spares painting what lies beneath.
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.figure = Figure([], Rect(0, 0, 1, 1), "#ffffff")
        self.scale = 1.0
        self.held = False  # while a mouse button is down, nothing moves under the pointer
        self._limits: tuple[float, float] | None = AUTOMATIC_ZOOM  # None once the user has zoomed
        self.reads_downwards = False  # like a page of text, which begins at the top and is not zoomed to fit
        self._frame = self.figure.bounds
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.setSingleStep(30)
            bar.valueChanged.connect(self.moved)

    def set_figure(self, figure: Figure, afresh: bool = False) -> None:
        """Within one sentence the zoom only ever shrinks, so that previews do not make it pump."""
        self.figure = figure
        if not self.held:
            self._arrange(afresh)
        self.viewport().update()

    def _arrange(self, afresh: bool) -> None:
        frame, size = self.figure.bounds, self.viewport().size()
        self._frame = frame
        room = size.width() - 2 * PADDING, size.height() - 2 * PADDING
        if self._limits and self.reads_downwards:
            self.scale = 1.0
        elif self._limits:
            for_width, for_height = room[0] / max(frame.width, 1), room[1] / max(frame.height, 1)
            fitting = _clamp(
                min(for_width if for_width >= self._limits[0] else SCROLLING_ZOOM, for_height), *self._limits
            )
            self.scale = fitting if afresh else min(self.scale, fitting)
        across, down = self.horizontalScrollBar(), self.verticalScrollBar()
        from_bottom = 0 if afresh else down.maximum() - down.value()
        from_top = 0 if afresh else down.value()
        across.setRange(0, max(0, round(frame.width * self.scale - room[0])))
        down.setRange(0, max(0, round(frame.height * self.scale - room[1])))
        across.setEnabled(across.maximum() > 0)
        across.setPageStep(size.width())
        down.setPageStep(size.height())
        down.setValue(from_top if self.reads_downwards else down.maximum() - from_bottom)
        self.moved.emit()

    # Zooming

    def zoom(self, steps: float, around: QPointF | None = None) -> None:
        around = around or QPointF(self.viewport().rect().center())
        fixed = self.to_figure(around)
        self._limits, self.scale = None, _clamp(self.scale * ZOOM_STEP**steps, *ZOOM)
        self._arrange(False)
        drift = self.to_view(Rect.around(fixed, 0, 0)).topLeft() - around.toPoint()
        self._scroll_by(drift.x(), drift.y())
        self.viewport().update()

    def fit(self, whole: bool) -> None:
        """Zoom automatically again; with `whole`, however small that makes the tree."""
        self._limits = (ZOOM[0], AUTOMATIC_ZOOM[1]) if whole else AUTOMATIC_ZOOM
        self.set_figure(self.figure, afresh=True)

    # Coordinates

    def _origin(self) -> QPointF:
        frame, scale, size = self._frame, self.scale, self.viewport().size()
        across, down = self.horizontalScrollBar(), self.verticalScrollBar()
        left = PADDING - across.value() if across.maximum() else (size.width() - frame.width * scale) / 2
        highest, lowest = PADDING - frame.top * scale, size.height() - PADDING - frame.bottom * scale
        is_from_top = down.maximum() or self.reads_downwards
        y = highest - down.value() if is_from_top else _clamp(WORD_LINE * size.height(), highest, lowest)
        return QPointF(left - frame.left * scale, y)

    def to_figure(self, position: QPointF) -> Point:
        point = (position - self._origin()) / self.scale
        return Point(point.x(), point.y())

    def to_view(self, rect: Rect) -> QRect:
        corner = self._origin() + QPointF(rect.left, rect.top) * self.scale
        return QRect(corner.toPoint(), (corner + QPointF(rect.width, rect.height) * self.scale).toPoint())

    def in_view(self) -> Rect:
        corners = QPointF(), QPointF(self.viewport().rect().bottomRight())
        (left, top), (right, bottom) = map(self.to_figure, corners)
        return Rect(left, top, right, bottom)

    def overlay(self) -> list[Shape]:
        """What is drawn over the figure, and depends on the part in view."""
        return []

    def reveal(self, rect: Rect, margin: int = 70) -> None:
        shown, view = self.to_view(rect), self.viewport().rect()
        self._scroll_by(
            min(0, shown.left() - margin) or max(0, shown.right() + margin - view.right()),
            min(0, shown.top() - PADDING) or max(0, shown.bottom() + PADDING - view.bottom()),
        )

    def _scroll_by(self, dx: int, dy: int) -> None:
        for bar, distance in ((self.horizontalScrollBar(), dx), (self.verticalScrollBar(), dy)):
            bar.setValue(bar.value() + distance)

    # Qt's events

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), QColor(self.figure.paper))
            painter.translate(self._origin())
            painter.scale(self.scale, self.scale)
            drawn = self.figure._replace(shapes=[*self.figure.shapes, *self.overlay()])
            paint(painter, drawn, self.in_view().grown(PADDING, PADDING))

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._arrange(afresh=True)

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn: QPoint = event.angleDelta()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(turn.y() / 120, event.position())
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier or not self.verticalScrollBar().maximum():
            self._scroll_by(-turn.x() - turn.y(), 0)
        else:
            self._scroll_by(-turn.x(), -turn.y())
