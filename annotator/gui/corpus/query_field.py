"""The field for a query, with a caret below the spot where it is faulty."""

from collections.abc import Callable

from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor, QFontDatabase, QPainter, QPaintEvent, QPolygon
from PySide6.QtWidgets import QWidget

from annotator.corpus.query import Query, QueryError, parse_query
from annotator.gui import theme, widgets


class QueryField(widgets.TextField):
    def __init__(self, on_key: Callable[[int], bool]) -> None:
        super().__init__("Query", on_key)
        self.setPlaceholderText("Words, or a pattern such as NP < PP")
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setPointSizeF(self.font().pointSizeF())
        self.setFont(font)
        self.fault = Fault(self)
        self.textChanged.connect(self.fault.hide)

    def query(self, ignore_case: bool) -> Query | None:
        """None if it is faulty, which is then shown."""
        self.fault.hide()
        try:
            return parse_query(self.text(), ignore_case)
        except QueryError as error:
            self.setFocus()
            self.setCursorPosition(len(self.text()[: error.position].encode("utf-16-le", "replace")) // 2)
            self.fault.point_out(error.cause, self.cursorRect().center().x())
            return None


class Fault(QWidget):
    def __init__(self, field: QWidget) -> None:
        super().__init__()
        self._field = field
        self.cause, self.caret = "", 0
        self.setFixedHeight(self.fontMetrics().height() + 4)
        self.hide()

    def point_out(self, cause: str, x: int) -> None:
        self.cause, self.caret = cause, x
        self.setAccessibleName(cause)
        self.show()
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        x = self.mapFromGlobal(self._field.mapToGlobal(QPoint(self.caret, 0))).x() + 4
        colour, metrics = QColor(theme.colours().different), self.fontMetrics()
        width = metrics.horizontalAdvance(self.cause)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(colour)
            painter.setBrush(colour)
            painter.drawPolygon(QPolygon([QPoint(x, 1), QPoint(x + 5, 9), QPoint(x - 5, 9)]))
            left = x + 12 if x + 12 + width < self.width() else max(0, x - 12 - width)
            painter.drawText(left, metrics.ascent() + 1, self.cause)
