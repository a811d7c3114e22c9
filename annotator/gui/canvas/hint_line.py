"""The line at the bottom of the window. Its hints can be clicked, so the mouse alone can do what keys do."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame

from annotator.gui.canvas.hints import Hint
from annotator.gui.common import theme, widgets
from annotator.gui.common.keymap import Keymap

MARGIN = 10
GAP = 16
KEY_PADDING = 6


class HintLine(QFrame):
    def __init__(self, keymap: Keymap, run: Callable[[str], None]) -> None:
        super().__init__()
        self.setObjectName("hints")
        self._keymap, self._run = keymap, run
        self.hints: list[Hint] = []
        self.state = ""
        self.places: dict[str, QRectF] = {}  # of the actions that had room
        self.setAccessibleName("Hints")
        self.setFixedHeight(self.fontMetrics().height() + 18)
        self.setMouseTracking(True)
        self._paint_soon = widgets.delayed(self, 0, self.update)  # the tree comes first

    def show_hints(self, hints: list[Hint], state: str) -> None:
        if (hints, state) != (self.hints, self.state):
            self.hints, self.state = hints, state
            spoken = (f"{self._keymap.spelling(action)} {text}" for action, text in hints)
            self.setAccessibleDescription(", ".join([*spoken, state]))
            self._paint_soon.start()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        palette, measure = theme.colours(), self.fontMetrics().horizontalAdvance
        room = QRectF(self.rect()).adjusted(MARGIN, 6.5, -MARGIN, -5.5)
        middle = Qt.AlignmentFlag.AlignVCenter
        self.places = {}
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(palette.faint))
            painter.drawText(room, middle | Qt.AlignmentFlag.AlignRight, self.state)
            room.setRight(room.right() - measure(self.state) - GAP)
            for action, text in self.hints:
                key = self._keymap.spelling(action)
                cap = QRectF(room.left() + 0.5, room.top(), measure(key) + 2 * KEY_PADDING, room.height())
                indent = cap.width() + KEY_PADDING if key else 0
                if not text or indent + measure(text) > room.width():
                    continue
                if key:
                    painter.setPen(QColor(palette.border))
                    painter.setBrush(QColor(palette.paper))
                    painter.drawRoundedRect(cap, 4, 4)
                    painter.setPen(QColor(palette.ink))
                    painter.drawText(cap, Qt.AlignmentFlag.AlignCenter, key)
                painter.setPen(QColor(palette.faint if action else palette.proposed))
                painter.drawText(room.adjusted(indent, 0, 0, 0), middle, text)
                if action:
                    self.places[action] = QRectF(room.left(), 0, indent + measure(text), self.height())
                room.setLeft(room.left() + indent + measure(text) + GAP)

    def _action_at(self, event: QMouseEvent) -> str | None:
        return next(
            (action for action, place in self.places.items() if place.contains(event.position())), None
        )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.setCursor(
            Qt.CursorShape.PointingHandCursor if self._action_at(event) else Qt.CursorShape.ArrowCursor
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if action := self._action_at(event):
            self._run(action)
