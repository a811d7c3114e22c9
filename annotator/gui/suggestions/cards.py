"""The cards of the side panel: a whole parse, or one reading of a place where the parses disagree."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from annotator.drawing.excerpts import excerpt
from annotator.drawing.painting import measure, paint, qt_rect
from annotator.drawing.sideways import Sideways, sideways
from annotator.editing.completion import percent
from annotator.editing.fields import Field
from annotator.editing.nodes import contents
from annotator.gui.common import theme, widgets
from annotator.suggestions.decisions import Option
from annotator.suggestions.disagreements import brackets_of
from annotator.suggestions.entries import Entry
from annotator.suggestions.n_best import NBestList
from parsers.trees import Tree

HEADER = 28
MARGIN = 8
_WRAPPED = Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextWordWrap


class Heading(NamedTuple):
    key: str = ""
    summary: str = ""
    remark: str = ""
    active: bool = False
    stale: bool = False
    phrase: int | None = None  # the one pointed at


class _Card(QWidget):
    """A heading, any lines of text, and a tree on its side."""

    def __init__(self) -> None:
        super().__init__()
        self.tree: Tree | None = None
        self.text = ""
        self.heading = Heading()
        self._drawn: Sideways | None = None
        self._shown: tuple[object, ...] = ()
        self._top = HEADER
        self.setMouseTracking(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def shows(self, subject: object, width: int) -> bool:
        return self._shown == (subject, width, theme.colours())

    def _show(self, subject: object, width: int, text: str, tree: Tree, marked: Collection[int]) -> None:
        self._shown, self.text, self.tree = (subject, width, theme.colours()), text, tree
        room = width - 2 * MARGIN
        lines = self.fontMetrics().boundingRect(QRect(0, 0, room, 0), _WRAPPED, text)
        self._top = HEADER + lines.height() + 4 if text else HEADER
        self._drawn = sideways(tree, room, measure, theme.colours(), marked)
        self.setFixedHeight(self._top + round(self._drawn.figure.bounds.height) + 4)
        self.update()

    def _set_heading(self, heading: Heading) -> None:
        if heading != self.heading:
            self.heading = heading
            self.update()

    def position_of(self, phrase_id: int) -> QPoint:
        assert self._drawn is not None
        return QPointF(*self._drawn.boxes[phrase_id].centre).toPoint() + QPoint(MARGIN, self._top)

    def paintEvent(self, _event: QPaintEvent) -> None:
        if self._drawn is None:
            return
        palette, active = theme.colours(), self.heading.active
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(palette.proposed if active else palette.border), 2 if active else 1))
            painter.setBrush(QColor(palette.paper))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 7, 7)
            painter.setOpacity(0.45 if self.heading.stale else 1)
            painter.setPen(QColor(palette.ink))
            painter.drawText(self.rect().adjusted(MARGIN, HEADER, -MARGIN, 0), _WRAPPED, self.text)
            self._paint_heading(painter)
            painter.translate(MARGIN, self._top)
            paint(painter, self._drawn.figure)
            if pointed := self._drawn.boxes.get(self.heading.phrase or 0):
                painter.setPen(QPen(QColor(palette.proposed), 2))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRoundedRect(qt_rect(pointed), 6, 6)

    def _paint_heading(self, painter: QPainter) -> None:
        palette, heading, middle = theme.colours(), self.heading, Qt.AlignmentFlag.AlignVCenter
        key = QRectF(MARGIN, 6, max(20, self.fontMetrics().horizontalAdvance(heading.key) + 10), 19)
        rest = QRectF(
            QPointF(key.right() + 8 if heading.key else MARGIN, 6), QPointF(self.width() - MARGIN, 25)
        )
        if heading.key:
            painter.setPen(QColor(palette.border))
            painter.setBrush(QColor(palette.panel))
            painter.drawRoundedRect(key, 4, 4)
        painter.setPen(QColor(palette.faint))
        painter.drawText(key, Qt.AlignmentFlag.AlignCenter, heading.key)
        painter.drawText(rest, middle | Qt.AlignmentFlag.AlignRight, heading.remark)
        bold = painter.font()
        bold.setBold(True)
        painter.setFont(bold)
        painter.setPen(QColor(palette.ink))
        painter.drawText(rest, middle, heading.summary)

    def mouseDoubleClickEvent(self, _event: QMouseEvent) -> None:
        """The first click has changed the list, so the second would take something unseen."""


class ParseCard(_Card):
    clicked = Signal(int, object)  # the entry's index, and the phrase under the pointer or None
    menu_requested = Signal(QPoint)

    def __init__(self, n_best: NBestList, index: int) -> None:
        super().__init__()
        self._n_best, self.index = n_best, index
        self.entry: Entry | None = None

    def _is_current(self) -> bool:
        return not self._n_best.stale and self.entry in self._n_best.entries

    def show_entry(self, entry: Entry, width: int) -> None:
        self.entry, tree = entry, entry.draft.tree
        if entry.first:
            disputed = entry.brackets ^ entry.first.brackets
            labels = [s for s in entry.differences.labels if s.field is Field.TAG or not disputed]
            marked = [
                phrase.id for each, phrase in brackets_of(tree, entry.scheme).items() if each in disputed
            ]
            shown = excerpt(tree, [each.words for each in disputed], labels)
            self._show(
                entry, width, "\n".join(entry.description), shown, [*marked, *(s.node for s in labels)]
            )
        else:
            self._show(entry, width, "", excerpt(tree, self._spans_of_first(entry)), ())
        self.setAccessibleName(
            f"Parse {self.index + 1}, {percent(entry.probability)}, {', '.join(entry.parsers)}"
        )
        self.setAccessibleDescription(self.text)
        self.setToolTip(widgets.tooltip(entry.note))

    def _spans_of_first(self, entry: Entry) -> Sequence[frozenset[int]]:
        """Its topmost phrases, and those that the other parses dispute most."""
        tree, words = entry.draft.tree, contents(entry.draft.tree, entry.scheme)
        top = [node.id for root in tree.children() for node in (root, *tree.children(root.id))]
        disputed = [each for decision in self._n_best.decisions[:3] for each in decision.options[0].disputed]
        return [*(words[p.id] for p in tree.phrases if p.id in top), *(each.words for each in disputed)]

    def refresh(self) -> None:
        n_best, entry = self._n_best, self.entry
        assert entry is not None
        summary, remark = percent(entry.probability), " · ".join(entry.parsers)
        if entry.is_given:
            summary, remark = "The tree as it stands", ""
        summary += ("  ✓" if entry.is_taken else "") + ("  ⚠" if entry.note else "")
        active = self.index in (n_best.previewed, n_best.compared)
        phrase = n_best.phrase if self.index == n_best.previewed else None
        self._set_heading(
            Heading(str(self.index + 1), summary, remark, active, not self._is_current(), phrase)
        )

    def _phrase_at(self, position: QPointF) -> int | None:
        """Anywhere but on an oval, the whole parse is meant."""
        boxes = self._drawn.boxes if self._drawn else {}
        point = position - QPointF(MARGIN, self._top)
        return next((id for id, box in boxes.items() if qt_rect(box.grown(2, 2)).contains(point)), None)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._is_current():
            self._n_best.hover(self.index, self._phrase_at(event.position()))

    def leaveEvent(self, _event: QEvent) -> None:
        if self._n_best.hovered == self.index:
            self._n_best.hover(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._is_current():
            self.clicked.emit(self.index, self._phrase_at(event.position()))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self._is_current():
            self._n_best.pin(self.index, self._phrase_at(QPointF(event.pos())))
            self.menu_requested.emit(event.globalPos())


class OptionCard(_Card):
    def __init__(self, n_best: NBestList, on_click: Callable[[Option], object]) -> None:
        super().__init__()
        self._n_best, self._on_click = n_best, on_click
        self.option: Option | None = None

    def show_option(self, option: Option, width: int) -> None:
        self.option, tree = option, option.entry.draft.tree
        own = brackets_of(tree, option.entry.scheme)
        marked = [own[each].id for each in option.brackets if each in own]
        self._show(
            option,
            width,
            "",
            excerpt(tree, [each.words for each in option.disputed], (), option.parts),
            marked,
        )
        self.setAccessibleName(f"{option.description}, {percent(option.probability)}")
        self.setToolTip(widgets.tooltip(option.description))

    def refresh(self, key: str, is_in_tree: bool) -> None:
        n_best, option = self._n_best, self.option
        assert option is not None
        remark = "✓ in the tree" if is_in_tree else ""
        self._set_heading(
            Heading(key, percent(option.probability), remark, n_best.option is option, n_best.stale)
        )

    def mouseMoveEvent(self, _event: QMouseEvent) -> None:
        self._n_best.point_at(self.option)

    def leaveEvent(self, _event: QEvent) -> None:
        self._n_best.point_at(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.option and not self._n_best.stale:
            self._on_click(self.option)
