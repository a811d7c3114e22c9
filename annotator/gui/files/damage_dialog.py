"""The list of sentences that could not be read, each with its text, which can be repaired in place."""

from pathlib import Path

from PySide6.QtGui import QFontDatabase, QKeySequence, QTextCursor, QTextFormat
from PySide6.QtWidgets import (
    QDialog,
    QPlainTextEdit,
    QTextEdit,
    QTreeWidgetItem,
    QWidget,
)

from annotator.editing.nodes import counted
from annotator.formats.decoding import UNDECODABLE
from annotator.formats.provenance import split_lines
from annotator.gui.common.messages import dialog_button, disposing
from annotator.gui.common.widgets import column, label, row
from annotator.gui.files.tables import table
from annotator.project import Project
from annotator.project.originals import BrokenSentence
from parsers.errors import InputError

_MAX_LISTED = 500


def show_damage(parent: QWidget | None, project: Project) -> bool:
    """Whether sentences were added to the project."""
    before = len(project)
    with disposing(DamageDialog(parent, project)) as dialog:
        dialog.exec()
    return len(project) != before


class DamageDialog(QDialog):
    def __init__(self, parent: QWidget | None, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle("Broken sentences")
        self.resize(860, 600)
        self._project = project
        self._broken: list[BrokenSentence] = []
        self._drafts: dict[int, str] = {}  # by place, so that looking at another sentence loses no typing
        self.heading = label("", "heading")
        self.list = table("Broken sentences", ["File", "Line", "Sentence", "Cause"], wide_column=3)
        self.list.setMaximumHeight(190)
        self.list.currentItemChanged.connect(lambda *_: self._show_current())
        self.text = QPlainTextEdit(lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap)
        self.text.setAccessibleName("The text of the broken sentence")
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.text.setTabStopDistance(8 * self.text.fontMetrics().horizontalAdvance(" "))
        self.text.textChanged.connect(self._keep_draft)
        self.cause = label("", "warning", wrap=True)
        self.repair, close = dialog_button("Read again", is_default=True), dialog_button("Close")
        self.repair.setShortcut(QKeySequence("Ctrl+Return"))
        self.repair.clicked.connect(self._repair)
        close.clicked.connect(self.reject)
        hint = label("Correct the text and read it again. An empty text removes the entry.", "faint")
        buttons = row(hint, None, close, self.repair)
        self.setLayout(column(self.heading, self.list, self.cause, self.text, buttons, gap=10, margin=18))
        self._load(0)

    def _load(self, index: int) -> None:
        self.list.clear()
        self._broken = self._project.damage(_MAX_LISTED)
        count = self._project.originals.broken_count()
        shown = f"; these are the first {_MAX_LISTED}" if count > _MAX_LISTED else ""
        self.heading.setText(
            f"{counted(count, 'sentence')} could not be read{shown}" if count else "No sentence is broken"
        )
        items = [
            QTreeWidgetItem(
                [Path(damage.source.document.name).name, str(damage.line), damage.sentence_id, damage.cause]
            )
            for _, damage in self._broken
        ]
        self.list.addTopLevelItems(items)
        if items:
            self.list.setCurrentItem(items[min(index, len(items) - 1)])
        self.text.setEnabled(bool(items))
        self.repair.setEnabled(bool(items))

    def _current(self) -> BrokenSentence | None:
        item = self.list.currentItem()
        return self._broken[self.list.indexOfTopLevelItem(item)] if item else None

    def _show_current(self) -> None:
        current = self._current()
        self.cause.setText(current.damage.cause if current else "")
        if current is None:
            self.text.clear()
            return
        source = current.damage.source
        original = UNDECODABLE.sub("\ufffd", "\n".join(split_lines(source.text)))
        self.text.setPlainText(self._drafts.get(current.place, original))
        self._mark_line(current.damage.line - source.line)

    def _mark_line(self, number: int) -> None:
        block = self.text.document().findBlockByNumber(number)
        if block.isValid():
            self.text.setTextCursor(QTextCursor(block))
            mark = QTextEdit.ExtraSelection()
            mark.cursor = QTextCursor(block)
            mark.format.setBackground(self.palette().highlight())
            mark.format.setProperty(QTextFormat.Property.FullWidthSelection, True)
            self.text.setExtraSelections([mark])
            self.text.centerCursor()

    def _typed(self) -> str:
        """`toPlainText` would turn no-break spaces in words into plain ones."""
        return self.text.document().toRawText().replace("\u2029", "\n")

    def _keep_draft(self) -> None:
        if current := self._current():
            self._drafts[current.place] = self._typed()

    def _repair(self) -> None:
        if current := self._current():
            try:
                self._project.repair(current.place, self._typed())
            except InputError as error:
                self.cause.setText(str(error))
            else:
                self._load(self._broken.index(current))
