"""The list of all actions with their keys, where keys are changed too."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QHeaderView,
    QKeySequenceEdit,
    QLineEdit,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from annotator.gui.actions.table import ACTIONS, all_actions
from annotator.gui.common import widgets
from annotator.gui.common.keymap import Keymap

INSTRUCTION = "To change an action's key, double-click it or press Enter on it."


class KeyReference(QDialog):
    def __init__(self, parent: QWidget, keymap: Keymap, on_change: Callable[[], None]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Keys")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._keymap, self._on_change = keymap, on_change
        self.search = QLineEdit(placeholderText="Search")
        self.search.setAccessibleName("Search the actions")
        self.search.textChanged.connect(self._filter)
        self.table = QTreeWidget()
        self.table.setRootIsDecorated(False)
        self.table.setStyleSheet("QTreeView::item { padding: 3px 8px; }")
        self.table.setAlternatingRowColors(True)
        self.table.setAccessibleName("Actions and their keys")
        self.table.setHeaderLabels(["Menu", "Action", "Keys"])
        self.table.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.table.itemActivated.connect(self._listen)
        self.rows = {
            action.id: QTreeWidgetItem(self.table, [menu, action.title]) for menu, action in all_actions()
        }
        self.new_key = QKeySequenceEdit(maximumSequenceLength=1)
        self.new_key.setAccessibleName("The new key")
        self.new_key.editingFinished.connect(lambda: self._assign(self.new_key.keySequence()))
        self.new_key.hide()
        self.message = widgets.label(INSTRUCTION, "faint", wrap=True)
        remove = _button("No key", self._remove)
        footer = widgets.row(
            remove, _button("Restore all defaults", self._reset), None, _button("Close", self.accept)
        )
        self.setLayout(
            widgets.column(self.search, self.table, self.message, self.new_key, footer, gap=8, margin=12)
        )
        self.resize(700, 620)
        self._show_keys()

    def _show_keys(self) -> None:
        for action_id, row in self.rows.items():
            row.setText(2, ",  ".join(self._keymap.spellings(action_id)))

    def _filter(self, text: str) -> None:
        for row in self.rows.values():
            row.setHidden(text.casefold() not in " ".join(map(row.text, range(3))).casefold())

    def _current(self) -> str | None:
        return next((action_id for action_id, row in self.rows.items() if row.isSelected()), None)

    def _listen(self, row: QTreeWidgetItem) -> None:
        self.message.setText(f"Press the new key for “{row.text(1)}”.")
        self.new_key.clear()
        self.new_key.show()
        self.new_key.setFocus()

    def _assign(self, key: QKeySequence) -> None:
        if self.new_key.isHidden():
            return
        self.new_key.hide()
        self.table.setFocus()
        action_id = self._current()
        former = self._keymap.assign(action_id, key) if action_id and not key.isEmpty() else None
        self._changed(
            f"“{ACTIONS[former].title}” no longer has that key." if former in ACTIONS else INSTRUCTION
        )

    def _remove(self) -> None:
        if action_id := self._current():
            self._keymap.assign(action_id, QKeySequence())
            self._changed(INSTRUCTION)

    def _reset(self) -> None:
        self._keymap.reset()
        self._changed("All keys are as they were at first.")

    def _changed(self, message: str) -> None:
        self.message.setText(message)
        self._show_keys()
        self._on_change()


def _button(title: str, on_click: Callable[[], None]) -> QPushButton:
    result = widgets.button(title, on_click)
    result.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    result.setAutoDefault(False)
    return result
