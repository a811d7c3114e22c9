"""The field for a query, with a caret below the spot where it is faulty."""

from collections.abc import Callable

from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor, QFont, QFontDatabase, QPainter, QPaintEvent, QPolygon
from PySide6.QtWidgets import QFrame, QGridLayout, QWidget

from annotator.corpus.query import MACROS, Query, QueryError, parse_macros, parse_query
from annotator.gui.common import theme, widgets
from annotator.gui.dialogs.text import ask_for_text
from annotator.project import Project
from parsers.errors import InputError
from parsers.trees.scheme import Scheme

EXAMPLES = {
    "in front of": "these words in a row",
    "NP < PP": "has the child",
    "NP << PP": "has somewhere below it",
    "NP $ PP": "has the sister",
    "NP . PP": "is directly followed by",
    "NP <, DT": "has the first child",
    "NP <# NN": "has the head",
    "NP !< PP": "has no such child",
    "NP|PP": "either of them",
    "/^VB/": "a regular expression",
    "NP < PP=p": "a name, to count or change it",
    "NP-SBJ": "with this edge label",
    "{lemma=sein}": "by lemma",
    "VP{discontinuous}": "with a gap",
    "S <^ NP": "has a secondary edge to",
}
_ROWS = 5
_ABOUT_MACROS = (
    "Short names for parts of queries, one on each line: the name, a space or a tab, and what it stands for, "
    "as in “@VERB /^VB/”. You can paste a macro file of Tregex. They are kept with the project."
)


def _fixed_font(widget: QWidget) -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setPointSizeF(widget.font().pointSizeF())
    return font


def primer() -> QFrame:
    """The commonest syntax at a glance."""
    card = QFrame()
    card.setObjectName("card")
    grid = QGridLayout(card)
    grid.setHorizontalSpacing(14)
    grid.setContentsMargins(28, 8, 8, 8)
    for number, (example, meaning) in enumerate(EXAMPLES.items()):
        column, row = divmod(number, _ROWS)
        (query := widgets.label(example)).setFont(_fixed_font(card))
        (remark := widgets.ElidedLabel("faint")).setText(meaning)
        grid.addWidget(query, row, 2 * column)
        grid.addWidget(remark, row, 2 * column + 1)
        grid.setColumnStretch(2 * column + 1, 1)
    return card


class QueryField(widgets.TextField):
    def __init__(self, on_key: Callable[[int], bool]) -> None:
        super().__init__("Query", on_key)
        self.setPlaceholderText("Words, or a pattern such as NP < PP")
        self.setFont(_fixed_font(self))
        self.fault = Fault(self)
        self.textChanged.connect(self.fault.hide)

    def query(self, ignore_case: bool, project: Project, scheme: Scheme) -> Query | None:
        """None if it is faulty, which is then shown."""
        self.fault.hide()
        try:
            return parse_query(self.text(), ignore_case, parse_macros(project.setting(MACROS, "")), scheme)
        except QueryError as error:
            self.setFocus()
            if error.query == self.text():
                self.setCursorPosition(len(self.text()[: error.position].encode("utf-16-le", "replace")) // 2)
                self.fault.point_out(error.cause, self.cursorRect().center().x())
            else:
                spot = error.query[: error.position + 1][-30:]
                self.remark(f"With its macros replaced, it is faulty at the end of “{spot}”. {error.cause}")
            return None

    def remark(self, text: str) -> None:
        """Below the field, until the query is changed."""
        self.fault.point_out(text, self.fontMetrics().averageCharWidth())

    def edit_macros(self, project: Project) -> None:
        """Faulty ones are offered again, so that nothing typed is lost."""
        text, explanation = project.setting(MACROS, ""), _ABOUT_MACROS
        while (text := ask_for_text(self, "Macros", explanation, text)) is not None:
            try:
                parse_macros(text)
            except InputError as error:
                explanation = f"Not kept. In {error}"
            else:
                project.set_setting(MACROS, text)
                return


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
