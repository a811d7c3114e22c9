"""Small widgets that several parts of the window use."""

import html
from collections.abc import Callable, Mapping

from PySide6.QtCore import QEvent, QModelIndex, QPersistentModelIndex, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHeaderView,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QTableView,
    QWidget,
)

from annotator.project import Status

Attempt = Callable[[Callable[[], object]], None]
"""Runs a step that the user asked for, and shows the reason if it is refused."""
Index = QModelIndex | QPersistentModelIndex
STATUS_SIGNS = {Status.UNTOUCHED: "○", Status.IN_PROGRESS: "◐", Status.DONE: "●", Status.FLAGGED: "⚑"}


def label(text: str = "", style: str = "", wrap: bool = False) -> QLabel:
    """A label whose text is never taken for mark-up. `style` is a name in the theme's style sheet."""
    result = QLabel(text)
    result.setTextFormat(Qt.TextFormat.PlainText)
    result.setObjectName(style)
    result.setWordWrap(wrap)
    return result


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is mark-up, so make it mark-up that shows the text as it is."""
    return "<qt>" + html.escape(text).replace("\n", "<br>") + "</qt>" if text else ""


def without_mnemonic(text: str) -> str:
    """For buttons and menus, where & would underline the next letter."""
    return text.replace("&", "&&")


def button(text: str, on_click: Callable[[], object], style: str = "", name: str = "") -> QPushButton:
    """A button that leaves the keys with the canvas."""
    result = QPushButton(without_mnemonic(text))
    result.setObjectName(style)
    result.setAccessibleName(name or text)
    result.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    result.clicked.connect(lambda: on_click())
    return result


def automatic_choice(name: str, titles: Mapping[str, str]) -> QComboBox:
    """A list of values by their titles. It begins with “Automatic”, whose value is None."""
    box = QComboBox(maxVisibleItems=25)
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    box.addItem("Automatic", None)
    for value, title in titles.items():
        box.addItem(title, value)
    return box


def _box(
    direction: QBoxLayout.Direction, items: tuple[QWidget | QLayout | None, ...], gap: int
) -> QBoxLayout:
    box = QBoxLayout(direction)
    box.setContentsMargins(0, 0, 0, 0)
    box.setSpacing(gap)
    for item in items:
        if item is None:
            box.addStretch(1)
        elif isinstance(item, QLayout):
            box.addLayout(item)
        else:
            box.addWidget(item)
    return box


def row(*items: QWidget | QLayout | None, gap: int = 6) -> QBoxLayout:
    """None is room that stretches."""
    return _box(QBoxLayout.Direction.LeftToRight, items, gap)


def column(*items: QWidget | QLayout | None, gap: int = 6, margin: int = 0) -> QBoxLayout:
    box = _box(QBoxLayout.Direction.TopToBottom, items, gap)
    box.setContentsMargins(margin, margin, margin, margin)
    return box


def empty(box: QLayout) -> None:
    while (item := box.takeAt(0)) and (widget := item.widget()):
        widget.hide()
        widget.deleteLater()


def as_list(view: QTableView, padding: int) -> None:
    """Rows of one height, of which a click selects one and leaves the keys with the canvas."""
    view.setShowGrid(False)
    view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    view.setSelectionMode(QTableView.SelectionMode.SingleSelection)
    view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    view.verticalHeader().hide()
    view.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + padding)


def delayed(parent: QWidget, milliseconds: int, work: Callable[[], object]) -> QTimer:
    """A timer that does `work` once, however often it is started meanwhile."""
    timer = QTimer(parent, singleShot=True, interval=milliseconds)
    timer.timeout.connect(work)
    return timer


class ElidedLabel(QLabel):
    """One line of plain text that ends in dots rather than widen the window."""

    def __init__(self, style: str = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setObjectName(style)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def paintEvent(self, _event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, text)


class TextField(QLineEdit):
    """A line edit that keeps the plain keys, which elsewhere in the window run actions.

    `on_key` sees each key first, and returns whether it dealt with it.
    """

    def __init__(self, name: str, on_key: Callable[[int], bool]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._on_key = on_key

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            if event.type() == QEvent.Type.ShortcutOverride:
                event.accept()
                return True
            if event.type() == QEvent.Type.KeyPress and self._on_key(event.key()):
                return True
        return super().event(event)
