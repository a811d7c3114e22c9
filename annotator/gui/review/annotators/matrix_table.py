"""The agreement matrix: a row and a column for each person, and a last column for the reference."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from annotator.corpus.agreement.matrix import Matrix
from annotator.corpus.agreement.scores import MEASURES, Scores, share_text
from annotator.corpus.agreement.versions import title_of
from annotator.editing.nodes import counted
from annotator.gui.common import theme, widgets

Pair = tuple[str, str]

_DEEPEST_TINT = 0.35
_NAME_WIDTH = 16  # in digits
_CELL_WIDTH = 8


class MatrixTable(QTableWidget):
    """The lower a pair's figure is among those shown, the deeper its colour."""

    pair_chosen = Signal(object)  # a Pair, or None for a cell that has none

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Agreement of all pairs")
        self.setObjectName("results")
        self.setShowGrid(False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        digit = self.fontMetrics().horizontalAdvance("0")
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSectionsClickable(False)
            header.setTextElideMode(Qt.TextElideMode.ElideRight)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setMinimumSectionSize(_CELL_WIDTH * digit)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.verticalHeader().setMaximumWidth(_NAME_WIDTH * digit)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self._pairs: dict[tuple[int, int], Pair] = {}  # by row and column
        self.cellPressed.connect(lambda *cell: self.pair_chosen.emit(self._pairs.get(cell)))

    def show_matrix(self, matrix: Matrix, measure: str, chosen: Pair | None) -> None:
        """`measure` is one of MEASURES."""
        people, against = matrix.people, matrix.reference_pairs()
        titles = people + ([f"vs {title_of(against[0][0])}"] if against else [])
        self._pairs = {(people.index(pair[1]), len(people)): pair for pair in against}
        for pair in matrix.pairs():
            row, column = map(people.index, pair)
            self._pairs[row, column] = self._pairs[column, row] = pair
        current = self.currentRow(), self.currentColumn()
        self.clear()
        self.setRowCount(len(people))
        self.setColumnCount(len(titles))
        for number, title in enumerate(titles):
            self.setHorizontalHeaderItem(number, _item(title, title))
        for number, name in enumerate(people):
            self.setVerticalHeaderItem(
                number, _item(name, f"{name}: {counted(matrix.sentences[name], 'sentence')}")
            )
        shares = {pair: matrix.scores(*pair).figures()[measure] for pair in set(self._pairs.values())}
        lowest = min((share for share in shares.values() if share is not None), default=100)
        for cell, pair in self._pairs.items():
            item = _item(share_text(share := shares[pair], digits=1), _details(pair, matrix.scores(*pair)))
            item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
            if share is not None and lowest < 100:
                tint = QColor(theme.colours().different)
                tint.setAlphaF(_DEEPEST_TINT * ((100 - share) / (100 - lowest)) ** 2)
                item.setBackground(tint)
            self.setItem(*cell, item)
        if chosen and self._pairs.get(current) == chosen:
            self.setCurrentCell(*current)


def _item(text: str, tip: str) -> QTableWidgetItem:
    item = QTableWidgetItem(text)
    item.setToolTip(widgets.tooltip(tip))
    return item


def _details(pair: Pair, scores: Scores) -> str:
    figures = scores.figures()
    lines = (f"{title}: {share_text(figures[name])}" for name, title in MEASURES.items())
    return "\n".join(
        [f"{' and '.join(map(title_of, pair))}, {counted(scores.sentences, 'sentence')}", *lines]
    )
