"""The list of sentences, with its filter and the progress. Only the rows in view are ever read."""

import math
import time
from array import array
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QProgressBar,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from annotator.editing.completion import Offer, Prompt
from annotator.editing.editor import Editor
from annotator.gui.common import theme, widgets
from annotator.gui.common.widgets import Index
from annotator.project import Project, Status

TYPING_PAUSE = 200  # milliseconds before the filter is applied
FIRST_SEARCH, LATER_SEARCH = 0.1, 0.005
"""Seconds for which a filter by text runs at once, and then between the window's events until it ends."""
NARROWEST_LETTER = 3  # pixels; measuring text that cannot fit would take most of the time


class SentenceModel(QAbstractListModel):
    def __init__(self, project: Project, parent: QWidget) -> None:
        super().__init__(parent)
        self.keys: Sequence[int] = ()
        self.summary = lru_cache(maxsize=512)(project.summary)

    def set_keys(self, keys: Sequence[int]) -> None:
        self.beginResetModel()
        self.keys = keys
        self.summary.cache_clear()
        self.endResetModel()

    def extend(self, keys: Sequence[int]) -> None:
        assert isinstance(self.keys, array)
        if keys:
            self.beginInsertRows(QModelIndex(), len(self.keys), len(self.keys) + len(keys) - 1)
            self.keys.extend(keys)
            self.endInsertRows()

    def rowCount(self, _parent: Index | None = None) -> int:
        return len(self.keys)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole):
            name, text, status = self.summary(self.keys[index.row()])
            return f"{name}, {status}: {text}"
        if role == Qt.ItemDataRole.ToolTipRole:
            return widgets.tooltip(self.summary(self.keys[index.row()]).text)
        return None


class _Rows(QStyledItemDelegate):
    def __init__(self, model: SentenceModel) -> None:
        super().__init__(model)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        name, text, status = self._model.summary(self._model.keys[index.row()])
        palette, metrics = theme.colours(), option.fontMetrics
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(palette.selected_tint))
        inks = {
            Status.IN_PROGRESS: palette.proposed,
            Status.DONE: palette.secondary,
            Status.FLAGGED: palette.different,
        }
        name = metrics.elidedText(name, Qt.TextElideMode.ElideLeft, option.rect.width() // 3)
        rect = option.rect.adjusted(10, 0, -4, 0)
        for content, colour, least_width in (
            (widgets.STATUS_SIGNS[status], inks.get(status, palette.line), 12),
            (name, palette.faint, metrics.horizontalAdvance("00")),
            (text[: rect.width() // NARROWEST_LETTER], palette.ink, 0),
        ):
            painter.setPen(QColor(colour))
            shown = metrics.elidedText(content, Qt.TextElideMode.ElideRight, rect.width())
            painter.drawText(rect, Qt.AlignmentFlag.AlignVCenter, shown)
            rect.setLeft(rect.left() + max(metrics.horizontalAdvance(shown), least_width) + 7)


class SentenceList(QWidget):
    chosen = Signal(int)  # a sentence's key
    completed = Signal()  # the list is a new one, and has all its sentences
    left = Signal()  # the filter gives the keys back

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.setAccessibleName("Sentences")
        self.model = SentenceModel(editor.project, self)
        self.view = self._table()
        self._reload_soon = widgets.delayed(self, TYPING_PAUSE, self.reload)
        self._batches: Iterator[Sequence[int]] | None = None  # what the filter has still to find
        self._search_soon = widgets.delayed(self, 0, lambda: self._search(LATER_SEARCH))
        self.text = widgets.TextField("Filter by text", self._on_key)
        self.text.setPlaceholderText("Filter by text")
        self.text.setClearButtonEnabled(True)
        self.text.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.text.textChanged.connect(lambda: self._reload_soon.start())
        self.status = QComboBox()
        self.status.setAccessibleName("Filter by status")
        self.status.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.status.addItems(["All", *(status.capitalize() for status in Status)])
        self.status.currentIndexChanged.connect(self.reload)
        self.progress = widgets.label(style="faint", wrap=True)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setAccessibleName("Sentences done")
        self._bar.setFixedHeight(5)
        title = widgets.row(widgets.label("Sentences", "heading"), None, self.status)
        top, bottom = (
            widgets.column(title, self.text, margin=10),
            widgets.column(self.progress, self._bar, margin=10),
        )
        self.setLayout(widgets.column(top, self.view, bottom, gap=0))
        self._row = 0
        self._seen: tuple[object, ...] = ()
        self.reload()

    def _table(self) -> QTableView:
        view = QTableView()  # unlike a list view, it does not visit every row to lay itself out
        view.setAccessibleName("Sentences")
        view.horizontalHeader().hide()
        view.horizontalHeader().setStretchLastSection(True)
        view.setModel(self.model)
        view.setItemDelegate(_Rows(self.model))
        widgets.as_list(view, padding=12)
        view.setFrameShape(QFrame.Shape.NoFrame)
        view.setStyleSheet("QTableView { background: transparent; }")
        view.pressed.connect(lambda index: self.chosen.emit(self.model.keys[index.row()]))
        return view

    @property
    def is_filtered(self) -> bool:
        return bool(self.status.currentIndex() or self.text.text().strip())

    def filtered_keys(self) -> Sequence[int] | None:
        """Waits until the filter has found all."""
        self._search(math.inf)
        return self.model.keys if self.is_filtered else None

    def reload(self) -> None:
        """Only this drops a sentence that no longer fits the filter, so the list holds still during work."""
        self._reload_soon.stop()
        project, text = self._editor.project, self.text.text().strip()
        status = [None, *Status][self.status.currentIndex()]
        self._batches = project.filtered(status, text) if text else iter(())
        self.model.set_keys(array("q") if text else project.listed(status))
        self._search(FIRST_SEARCH)
        self._seen = ()
        self.refresh()

    def _search(self, seconds: float) -> None:
        if self._batches is None:
            return
        deadline = time.monotonic() + seconds
        for batch in self._batches:
            self.model.extend(batch)
            if time.monotonic() > deadline:
                self._search_soon.start()
                self._show_progress()
                return
        self._batches = None
        self.refresh(afresh=True)
        self.completed.emit()

    def status_prompt(self) -> Prompt:
        box = self.status
        offers = [Offer(box.itemText(index)) for index in range(box.count())]
        return Prompt("List the sentences that are", box.setCurrentText, offers, box.currentText())

    def _current_row(self) -> int | None:
        keys, key = self.model.keys, self._editor.key
        for row in range(max(0, self._row - 1), min(self._row + 2, len(keys))):  # usually no need to search
            if keys[row] == key:
                return row
        return keys.index(key) if key in keys else None

    def neighbour(self, step: int) -> int | None:
        """The key of the next or previous sentence in the list."""
        keys, row = self.model.keys, self._current_row()
        target = (0 if step > 0 else len(keys) - 1) if row is None else row + step
        return keys[target] if 0 <= target < len(keys) else None

    def first_unfinished(self) -> int | None:
        """The key of the first sentence in the list that is neither done nor flagged."""
        self._search(math.inf)
        finished = set(self._editor.project.ids([Status.DONE, Status.FLAGGED]))
        return next((key for key in self.model.keys if key not in finished), None)

    def refresh(self, afresh: bool = False) -> None:
        """`afresh` is for when other sentences than the open one have changed."""
        editor = self._editor
        seen = editor.key, editor.sentence.status, [word.text for word in editor.tree.words]
        if seen == self._seen and not afresh:
            return
        self._seen = seen
        self.model.summary.cache_clear()
        if (row := self._current_row()) is None:
            self.view.clearSelection()
        else:
            self._row = row
            if self.view.currentIndex().row() != row or not afresh:
                self.view.setCurrentIndex(self.model.index(row))
        self.view.viewport().update()
        self._show_progress()

    def _show_progress(self) -> None:
        counts, total = self._editor.project.counts(), len(self._editor.project)
        done, flagged = counts.get(Status.DONE, 0), counts.get(Status.FLAGGED, 0)
        parts = [f"{done:,} of {total:,} done"]
        if flagged:
            parts.append(f"{flagged:,} flagged")
        if self.is_filtered:
            parts.append(f"{len(self.model.keys):,} {'listed' if self._batches is None else 'found so far…'}")
        self.progress.setText(" · ".join(parts))
        self._bar.setRange(0, total)
        self._bar.setValue(done)

    def _on_key(self, key: int) -> bool:
        if key == Qt.Key.Key_Escape:
            self.text.clear()
        elif key not in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Down, Qt.Key.Key_Tab):
            return False
        if self._batches is None or self._reload_soon.isActive():
            self.reload()
        if self._current_row() is None and self.model.keys:
            self.chosen.emit(self.model.keys[0])
        self.left.emit()
        return True
