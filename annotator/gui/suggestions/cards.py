"""One parse in the side panel, as a small tree."""

from typing import NamedTuple

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from annotator.drawing.figure import Marks, figure
from annotator.drawing.layout import Layout
from annotator.drawing.miniature import Room, miniature, only_labels
from annotator.drawing.painting import measure, paint
from annotator.editing.completion import percent
from annotator.gui.common import theme, widgets
from annotator.suggestions.n_best import Entry, NBestList

HEADER = 28
SCALE = 0.85
LEAST_SCALE = 0.66
"""A tree that would have to be smaller than this is cropped and collapsed instead."""
TALLEST = 170
LEVELS, LEVELS_OF_FIRST = 4, 7


class _Appearance(NamedTuple):
    active: bool
    phrase: int | None  # the one pointed at
    stale: bool
    taken: bool


class Card(QWidget):
    clicked = Signal(int, object)  # the entry's index, and the phrase under the pointer or None
    menu_requested = Signal(QPoint)

    def __init__(self, n_best: NBestList, index: int) -> None:
        super().__init__()
        self._n_best, self.index = n_best, index
        self.entry: Entry | None = None
        self.tree_layout: Layout | None = None
        self._scale, self._width = SCALE, 0
        self._unseen = 0
        self._appearance: _Appearance | None = None
        self.setMouseTracking(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def shows(self, entry: Entry, width: int) -> bool:
        return entry is self.entry and width == self._width

    def _is_current(self) -> bool:
        return not self._n_best.stale and self.entry in self._n_best.entries

    def show_entry(self, entry: Entry, width: int) -> None:
        self.entry, self._width = entry, width
        found = entry.differences
        room = Room((width - 16) / LEAST_SCALE, LEVELS if self.index else LEVELS_OF_FIRST)
        shown = miniature(only_labels(entry.draft.tree, found.labels), measure, room, entry.differing_nodes)
        self.tree_layout = shown
        self._scale = min(
            SCALE, (width - 4) / shown.bounds.width, max(TALLEST / shown.bounds.height, LEAST_SCALE)
        )
        self.setFixedHeight(HEADER + round(shown.bounds.height * self._scale))
        self.setAccessibleName(
            f"Parse {self.index + 1}, {percent(entry.probability)}, {', '.join(entry.parsers)}"
        )
        self.setAccessibleDescription(str(shown.tree))
        self._unseen = len(found.nodes - shown.tree.nodes.keys())
        unseen = f"{self._unseen} more differences do not fit here; the canvas shows all." * bool(
            self._unseen
        )
        self.setToolTip(widgets.tooltip(f"{entry.note} {unseen}".strip()))
        self.update()

    def refresh(self, taken: bool) -> None:
        """Repaint if the look has changed."""
        n_best = self._n_best
        active = self.index in (n_best.previewed, n_best.compared)
        look = _Appearance(
            active, n_best.phrase if self.index == n_best.previewed else None, not self._is_current(), taken
        )
        if look != self._appearance:
            self._appearance = look
            self.update()

    def _origin(self, shown: Layout) -> QPointF:
        centre = shown.bounds.centre.x * self._scale
        return QPointF(self.width() / 2 - centre, HEADER - 2 - shown.bounds.top * self._scale)

    def position_of(self, node_id: int) -> QPoint:
        assert self.tree_layout is not None
        centre = QPointF(*self.tree_layout.boxes[node_id].centre)
        return (self._origin(self.tree_layout) + centre * self._scale).toPoint()

    def _phrase_at(self, position: QPointF) -> int | None:
        """The ovals are small, so the nearest counts. The header stands for the whole parse."""
        if (shown := self.tree_layout) is None or position.y() < HEADER:
            return None
        phrases = (phrase.id for phrase in shown.tree.phrases)
        return min(
            phrases,
            key=lambda id: (self.position_of(id) - position.toPoint()).manhattanLength(),
            default=None,
        )

    def paintEvent(self, _event: QPaintEvent) -> None:
        if self.entry is None or self.tree_layout is None or not self._appearance:
            return
        palette, (active, phrase, stale, taken) = theme.colours(), self._appearance
        found = self.entry.differences
        marks = Marks(
            different=found.labels,
            reattached=found.reattached,
            selected=[phrase] if phrase else [],
        )
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(palette.proposed if active else palette.border), 2 if active else 1))
            painter.setBrush(QColor(palette.paper))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 7, 7)
            painter.setOpacity(0.45 if stale else 1)
            self._paint_header(painter, self.entry, taken)
            painter.translate(self._origin(self.tree_layout))
            painter.scale(self._scale, self._scale)
            paint(painter, figure(self.tree_layout, palette, marks))

    def _paint_header(self, painter: QPainter, entry: Entry, taken: bool) -> None:
        palette, middle = theme.colours(), Qt.AlignmentFlag.AlignVCenter
        key = QRectF(8, 7, 20, 20)
        painter.setPen(QColor(palette.border))
        painter.setBrush(QColor(palette.panel))
        painter.drawRoundedRect(key, 4, 4)
        rest = QRectF(36, 7, self.width() - 46, 20)
        painter.setPen(QColor(palette.faint))
        painter.drawText(rest, middle | Qt.AlignmentFlag.AlignRight, " · ".join(entry.parsers))
        bold = painter.font()
        bold.setBold(True)
        painter.setFont(bold)
        painter.setPen(QColor(palette.ink))
        painter.drawText(key, Qt.AlignmentFlag.AlignCenter, str(self.index + 1))
        summary = percent(entry.probability) + "  ✓" * taken + "  ⚠" * bool(entry.note)
        painter.drawText(rest, middle, summary)
        if self._unseen:
            painter.setPen(QColor(palette.different))
            rest.setLeft(rest.left() + painter.fontMetrics().horizontalAdvance(summary) + 8)
            painter.drawText(rest, middle, f"+{self._unseen}")

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._is_current():
            self._n_best.hover(self.index, self._phrase_at(event.position()))

    def leaveEvent(self, _event: QEvent) -> None:
        if self._n_best.hovered == self.index:
            self._n_best.hover(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._is_current():
            self.clicked.emit(self.index, self._phrase_at(event.position()))

    def mouseDoubleClickEvent(self, _event: QMouseEvent) -> None:
        """The first click has changed the list, so the second would take something unseen."""

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self._is_current():
            self._n_best.pin(self.index, self._phrase_at(QPointF(event.pos())))
            self.menu_requested.emit(event.globalPos())
