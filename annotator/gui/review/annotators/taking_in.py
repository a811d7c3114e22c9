"""Taking in one colleague's file, or a folder of several people's."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QDialog, QFileDialog, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from annotator.corpus.agreement.colleagues import ColleagueImport
from annotator.corpus.agreement.submissions import Submission, name_for, submissions
from annotator.editing.completion import Offer, Prompt
from annotator.gui.common import theme, widgets
from annotator.gui.common.messages import dialog_button, disposing
from annotator.gui.files.progress import CancelledError, run_with_progress
from annotator.gui.review.context import ReviewContext
from annotator.project import Project, working_folder
from annotator.project.snapshot import Snapshot
from parsers.errors import InputError

FILE, NAME, RESULT = range(3)
_ADVICE = (
    "Double-click a name to change it. Files under the same name count as one person’s. "
    "A file without a name is left out."
)


def take_in_file(parent: QWidget, context: ReviewContext, then: Callable[[], None]) -> None:
    project = context.work.project

    def take(path: Path, name: str) -> None:
        importing = ColleagueImport(project, path, name)
        with context.changing_many():
            try:
                run_with_progress(parent, "Taking in", importing.run)
                report = importing.finish()
            except CancelledError:
                report = "Cancelled. Nothing was taken in."
        then()
        context.work.say(report)

    title = "Take in a colleague’s project or exported file"
    if name := QFileDialog.getOpenFileName(parent, title, str(working_folder(project.path)))[0]:
        offers = [Offer(each, "add to their earlier work") for each in _colleagues(project)]
        usual = name_for(project, Path(name))
        context.services.choose(
            Prompt("Whose work is this?", partial(take, Path(name)), offers, usual, free=True)
        )


def take_in_folder(parent: QWidget, context: ReviewContext, then: Callable[[], None]) -> None:
    project, title = context.work.project, "Take in a folder of colleagues’ files"
    if name := QFileDialog.getExistingDirectory(parent, title, str(working_folder(project.path))):
        dialog = FolderDialog(parent, project, Path(name), submissions(project, [Path(name)]))
        with context.changing_many(), disposing(dialog):
            dialog.exec()
        if dialog.taken:
            then()
            context.work.say(f"Taken in: the work of {', '.join(dict.fromkeys(dialog.taken))}.")


def _colleagues(project: Project) -> list[str]:
    with Snapshot(project.path) as snapshot:
        return snapshot.colleagues()


class FolderDialog(QDialog):
    """Whose each file is. It closes by itself if every file was taken in without a remark."""

    def __init__(self, parent: QWidget, project: Project, folder: Path, found: Sequence[Submission]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Take in a folder")
        self.resize(960, 440)
        self._project, self._found = project, found
        self.taken: list[str] = []  # whose work
        self.table = QTableWidget(len(found), 3)
        self.table.setObjectName("results")
        self.table.setShowGrid(False)
        self.table.setAccessibleName("The files, and whose they are")
        self.table.setHorizontalHeaderLabels(["File", "Whose work", ""])
        self.table.verticalHeader().hide()
        header = self.table.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setDefaultSectionSize(200)
        header.setSectionResizeMode(RESULT, QHeaderView.ResizeMode.Stretch)
        known = _colleagues(project)
        for row, (path, name) in enumerate(found):
            self._put(row, FILE, str(path.relative_to(folder)))
            self.table.setItem(row, NAME, QTableWidgetItem(name))
            self._put(row, RESULT, "Adds to their earlier work." if name in known else "", "faint")
        self.go, self.cancel = dialog_button("Take in", is_default=True), dialog_button("Cancel")
        self.go.clicked.connect(self._take_in)
        self.cancel.clicked.connect(self.reject)
        buttons = widgets.row(None, self.cancel, self.go)
        self.setLayout(
            widgets.column(widgets.label(_ADVICE, "faint", wrap=True), self.table, buttons, gap=12, margin=18)
        )
        self.go.setFocus()

    def _put(self, row: int, column: int, text: str, ink: str = "ink") -> None:
        item = QTableWidgetItem(text)
        item.setFlags(Qt.ItemFlag.ItemIsEnabled)
        item.setForeground(QColor(getattr(theme.colours(), ink)))
        item.setToolTip(widgets.tooltip(text))
        self.table.setItem(row, column, item)

    def _take_in(self) -> None:
        self.go.setFocus()  # which ends the editing of a name
        has_remarks = False
        for row, (path, _) in enumerate(self._found):
            item = self.table.item(row, NAME)
            if not (item and item.text().strip() and item.flags() & Qt.ItemFlag.ItemIsEditable):
                continue
            try:
                importing = ColleagueImport(self._project, path, item.text())
                run_with_progress(self, f"Taking in {path.name}", importing.run)
            except CancelledError:
                has_remarks = True
                break
            except (InputError, OSError) as error:
                self._put(row, RESULT, str(error).removeprefix(f"{path}: "), "different")
                has_remarks = True
                continue
            remarks = [*importing.tokenised[:3], *map(str, importing.damage[:3])]
            has_remarks |= bool(remarks or importing.unknown_ids)
            self._put(row, RESULT, "\n".join([importing.finish(), *remarks]))
            self._put(row, NAME, importing.name)
            self.taken.append(importing.name)
        self.table.resizeRowsToContents()
        self.cancel.setText("Close")
        self.cancel.setFocus()
        if not has_remarks:
            self.accept()
