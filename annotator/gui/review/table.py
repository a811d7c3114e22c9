"""A table of results. Only the rows in view are ever turned into text, so it may hold millions."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, Generic, NamedTuple, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from annotator.corpus.context import Location, context_in, label_of
from annotator.editing.errors import EditError
from annotator.gui.common import theme, widgets
from annotator.gui.common.widgets import Index
from parsers.trees import Tree

Item = TypeVar("Item")
_PADDING = 7
_AT_THE_END = Qt.TextElideMode.ElideRight
_LONGEST_CELL = 400  # characters


class Column(NamedTuple):
    title: str
    width: float  # up to 1, a share of the room that the others leave; else in digits
    ink: str = "ink"  # a colour of the palette
    right: bool = False
    elide: Qt.TextElideMode = _AT_THE_END


class Cell(NamedTuple):
    text: str
    ink: str
    rest: str = ""  # follows in the usual ink, as far as there is room


SENTENCE = Column("Sentence", 10, "faint", elide=Qt.TextElideMode.ElideLeft)
CONTEXT = (
    Column("", 0.36, right=True, elide=Qt.TextElideMode.ElideLeft),
    Column("Match", 0.64, elide=Qt.TextElideMode.ElideMiddle),
)


def location_cells(tree: Tree, location: Location) -> list[str | Cell]:
    """For SENTENCE, a label and CONTEXT. Nodes that have been removed since are passed over."""
    nodes = [tree.nodes[node_id] for node_id in location.nodes if node_id in tree.nodes]
    before, words, after = context_in(tree, [node.id for node in nodes])
    return [tree.id, " ".join(map(label_of, nodes)), before, Cell(words, "proposed", after)]


class _Model(QAbstractTableModel):
    def __init__(self, parent: QTableView, columns: Sequence[Column], cells: Callable[[Any], Any]) -> None:
        super().__init__(parent)
        self.columns, self.items = columns, list[Any]()
        self.cells = lru_cache(maxsize=128)(lambda row: cells(self.items[row]))

    def rowCount(self, _parent: Index | None = None) -> int:
        return len(self.items)

    def columnCount(self, _parent: Index | None = None) -> int:
        return len(self.columns)

    def cell(self, index: Index) -> Cell:
        value = self.cells(index.row())[index.column()]
        return value if isinstance(value, Cell) else Cell(value, self.columns[index.column()].ink)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole):
            return self.cell(index).text
        return widgets.tooltip(self.cell(index).text) if role == Qt.ItemDataRole.ToolTipRole else None

    def headerData(self, section: int, way: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if way == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole:
            return self.columns[section].title
        if way == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.TextAlignmentRole:
            return _alignment(self.columns[section])
        return None


def _alignment(column: Column) -> Qt.AlignmentFlag:
    flags = Qt.AlignmentFlag
    return flags.AlignVCenter | (flags.AlignRight if column.right else flags.AlignLeft)


class _Cells(QStyledItemDelegate):
    def __init__(self, model: _Model) -> None:
        super().__init__(model)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        (text, ink, rest), column = self._model.cell(index), self._model.columns[index.column()]
        palette, rect = theme.colours(), option.rect.adjusted(_PADDING, 0, -_PADDING, 0)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(palette.selected_tint))
        if len(text) > 2 * _LONGEST_CELL:
            text = f"{text[:_LONGEST_CELL]}…{text[-_LONGEST_CELL:]}"
        for part, colour in ((text, getattr(palette, ink)), (rest, palette.ink)):
            shown = option.fontMetrics.elidedText(
                part, column.elide if part is text else _AT_THE_END, rect.width()
            )
            painter.setPen(QColor(colour))
            painter.drawText(rect, _alignment(column), shown)
            rect.setLeft(rect.left() + option.fontMetrics.horizontalAdvance(shown) + 2 * _PADDING)


class Table(QTableView, Generic[Item]):
    chosen = Signal(int)  # a row, by a click or a step

    def __init__(
        self, name: str, columns: Sequence[Column], cells: Callable[[Item], Sequence[str | Cell]]
    ) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setObjectName("results")
        self.placeholder = ""  # shown while there are no rows
        self._model = _Model(self, columns, cells)
        self.setModel(self._model)
        self.setItemDelegate(_Cells(self._model))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        widgets.as_list(self, padding=9)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionsClickable(False)
        header.setHighlightSections(False)
        self.pressed.connect(lambda index: self.chosen.emit(index.row()))

    @property
    def items(self) -> list[Item]:
        return self._model.items

    @property
    def row(self) -> int | None:
        return next((index.row() for index in self.selectedIndexes()), None)

    @property
    def current(self) -> Item | None:
        return None if (row := self.row) is None else self.items[row]

    def texts(self, row: int) -> list[str]:
        return [self._model.cell(self._model.index(row, n)).text for n in range(len(self._model.columns))]

    def set_items(self, items: Sequence[Item], row: int | None = None) -> None:
        """With a row to select, the view stays where it is, as far as that row remains in it."""
        scrolled = self.verticalScrollBar().value()
        self._model.beginResetModel()
        self._model.items = list(items)
        self._model.cells.cache_clear()
        self._model.endResetModel()
        self.updateGeometries()
        self.verticalScrollBar().setValue(0 if row is None else scrolled)
        if row is not None and items:
            self.selectRow(min(row, len(items) - 1))

    def extend(self, items: Sequence[Item]) -> None:
        if items:
            self._model.beginInsertRows(QModelIndex(), len(self.items), len(self.items) + len(items) - 1)
            self._model.items += items
            self._model.endInsertRows()

    def refresh(self) -> None:
        self._model.cells.cache_clear()
        self.viewport().update()

    def choose(self, row: int) -> None:
        self.selectRow(row)
        self.chosen.emit(row)

    def step(self, direction: int) -> None:
        """It goes round."""
        if not self.items:
            raise EditError("There are no results.")
        start = self.row if self.row is not None else -1 if direction > 0 else 0
        self.choose((start + direction) % len(self.items))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        digit, columns = self.fontMetrics().horizontalAdvance("0"), self._model.columns
        fixed = [round(column.width * digit) if column.width > 1 else 0 for column in columns]
        room = (self.viewport().width() - sum(fixed)) / sum(c.width for c in columns if c.width <= 1)
        for number, column in enumerate(columns):
            self.setColumnWidth(number, fixed[number] or int(column.width * room))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.items:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(theme.colours().faint))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect().adjusted(20, 0, -20, 0), flags, self.placeholder)
