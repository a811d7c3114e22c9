"""A table that is edited like a spreadsheet. It only shows cells, and reports what was typed into them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView

from annotator.gui.common import theme, widgets
from annotator.gui.common.widgets import Index

_STYLE = """
QTableView::item {{ padding: 0 5px; }}
QTableView::indicator:unchecked {{ width: 12px; height: 12px; border: 1px solid {line}; border-radius: 2px; }}
"""
_TOP = QModelIndex()
_Role, _Flag = Qt.ItemDataRole, Qt.ItemFlag


class Column(NamedTuple):
    title: str
    width: int = 0  # in digits; 0 shares the room that is left
    tip: str = ""
    right: bool = False


class Cell(NamedTuple):
    value: str | bool = ""  # a yes or no is shown as a tick
    editable: bool = True
    ink: str = ""  # a colour of the palette
    placeholder: str = ""
    tip: str = ""


BLANK = Cell(editable=False)


class _Cells(QAbstractTableModel):
    edited = Signal(int, int, object)

    def __init__(self, columns: Sequence[Column]) -> None:
        super().__init__()
        self.columns = columns
        self.rows: list[Sequence[Cell]] = []

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        column = self.columns[section]
        answers: dict[int, object] = {
            _Role.DisplayRole: column.title,
            _Role.ToolTipRole: widgets.tooltip(column.tip),
            _Role.TextAlignmentRole: _alignment(column),
        }
        return answers.get(role)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        cell = self.rows[index.row()][index.column()]
        if isinstance(cell.value, bool):
            state = Qt.CheckState.Checked if cell.value else Qt.CheckState.Unchecked
            return state if role == _Role.CheckStateRole else None
        if role in (_Role.DisplayRole, _Role.EditRole):
            return cell.value or (cell.placeholder if role == _Role.DisplayRole else "")
        if role == _Role.ForegroundRole and (ink := cell.ink if cell.value else "faint"):
            return QColor(getattr(theme.colours(), ink))
        if role == _Role.ToolTipRole:
            return widgets.tooltip("\n".join(filter(None, [cell.value, cell.tip])))
        return _alignment(self.columns[index.column()]) if role == _Role.TextAlignmentRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        cell, flags = self.rows[index.row()][index.column()], _Flag.ItemIsEnabled | _Flag.ItemIsSelectable
        if not cell.editable:
            return flags
        return flags | (_Flag.ItemIsUserCheckable if isinstance(cell.value, bool) else _Flag.ItemIsEditable)

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        old = self.rows[index.row()][index.column()].value
        new = not old if isinstance(old, bool) else str(value).strip()
        if new != old:
            self.edited.emit(index.row(), index.column(), new)
        return True

    def show(self, rows: list[Sequence[Cell]]) -> None:
        """Only what differs is touched, so that a cell which is being edited stays open."""
        if len(rows) < len(self.rows):
            self.beginRemoveRows(_TOP, len(rows), len(self.rows) - 1)
            del self.rows[len(rows) :]
            self.endRemoveRows()
        elif len(rows) > len(self.rows):
            self.beginInsertRows(_TOP, len(self.rows), len(rows) - 1)
            self.rows += rows[len(self.rows) :]
            self.endInsertRows()
        former, self.rows = self.rows, rows
        for row, (old, new) in enumerate(zip(former, rows, strict=True)):
            for column in (column for column, cell in enumerate(new) if cell != old[column]):
                self.dataChanged.emit(self.index(row, column), self.index(row, column))


def _alignment(column: Column) -> Qt.AlignmentFlag:
    return (
        Qt.AlignmentFlag.AlignRight if column.right else Qt.AlignmentFlag.AlignLeft
    ) | Qt.AlignmentFlag.AlignVCenter


class Grid(QTableView):
    edited = Signal(int, int, object)  # row, column, and the text or the tick
    removal_requested = Signal()
    paste_requested = Signal()

    def __init__(self, name: str, columns: Sequence[Column]) -> None:
        super().__init__()
        self.setObjectName("results")
        self.setAccessibleName(name)
        self.cells = _Cells(columns)
        self.setModel(self.cells)
        # Later, so that the cell's editor has closed before a question is asked.
        self.cells.edited.connect(self.edited, Qt.ConnectionType.QueuedConnection)
        self.setWordWrap(False)
        self.setStyleSheet(_STYLE.format(**theme.colours()._asdict()))
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        for number, column in enumerate(columns):
            if column.width:
                header.resizeSection(number, self.fontMetrics().horizontalAdvance("0" * column.width) + 18)
            else:
                header.setSectionResizeMode(number, QHeaderView.ResizeMode.Stretch)

    @property
    def selected_rows(self) -> list[int]:
        return sorted({index.row() for index in self.selectedIndexes()})

    def go_to(self, row: int, column: int = 0, editing: bool = False) -> None:
        self.setFocus()
        self.setCurrentIndex(index := self.cells.index(row, column))
        self.scrollTo(index)
        if editing:
            self.edit(index)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Delete empties a cell; in the first column, it removes the row."""
        index, is_editing = self.currentIndex(), self.state() == QTableView.State.EditingState
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste_requested.emit()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and index.isValid():
            if index.column() == 0:
                self.removal_requested.emit()
            elif index.flags() & _Flag.ItemIsEditable:
                self.cells.setData(index, "")
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if not is_editing and index.flags() & _Flag.ItemIsEditable:
                self.edit(index)
        else:
            super().keyPressEvent(event)
