"""A read-only table of plain text."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHeaderView, QTreeWidget


def table(name: str, headings: Sequence[str], wide_column: int) -> QTreeWidget:
    """The wide column takes the room that the others leave."""
    result = QTreeWidget()
    result.setAccessibleName(name)
    result.setRootIsDecorated(False)
    result.setUniformRowHeights(True)
    result.setAlternatingRowColors(True)
    result.setStyleSheet("QTreeView::item { padding: 3px 6px; }")
    result.setHeaderLabels(list(headings))
    result.header().setStretchLastSection(False)
    result.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    result.header().setSectionResizeMode(wide_column, QHeaderView.ResizeMode.Stretch)
    return result
