"""Choosing what to export, in which format and where; then saying what that format could not hold."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QRadioButton,
    QWidget,
)

from annotator.editing.nodes import counted
from annotator.formats.dialects import PLAIN
from annotator.formats.folders import usual_ending
from annotator.formats.registry import WRITABLE, ending_of
from annotator.formats.writing import Report, WriteOptions
from annotator.gui.common.messages import ask, dialog_button, disposing, tell
from annotator.gui.common.widgets import column, label, row
from annotator.gui.files.progress import CancelledError, run_with_progress
from annotator.project import Export, Project, Status, working_folder
from annotator.project.exporting import last_export, own_trees, remember_export
from annotator.project.snapshot import Snapshot
from parsers.errors import InputError

REPLACE = "Replace"


def export_with_dialog(
    parent: QWidget | None, project: Project, filtered: Sequence[int] | None = None
) -> None:
    """`filtered` are the sentences that the list shows, if a filter is set."""
    with disposing(ExportDialog(parent, project, filtered)) as dialog:
        dialog.exec()
        report, path = dialog.report, dialog.path()
    if report:
        notes = "".join(f"\n• {note}" for note in report.notes)
        text = f"Exported {counted(report.sentences, 'sentence')} to {path}."
        tell(parent, "Exported", f"{text}\n{notes}" if notes else text)


class ExportDialog(QDialog):
    """It stays open if the export fails, so that another place can be tried."""

    def __init__(self, parent: QWidget | None, project: Project, filtered: Sequence[int] | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self.setMinimumWidth(620)
        self._project, self._filtered = project, filtered
        self.report: Report | None = None
        self.all, self.done_only, self.filter_only = QRadioButton(), QRadioButton(), QRadioButton()
        self.all.setChecked(True)
        self.version = QComboBox()
        self.version.addItem("As shown: the agreed one, where there is one")
        with Snapshot(project.path) as snapshot:
            for name in snapshot.annotators() if snapshot.colleagues() else ():
                self.version.addItem(f"That of {name}", name)
        self.version.currentIndexChanged.connect(lambda _: self._fit_version())
        self._own: dict[int, str] | None = None  # the trees of the person chosen
        self._count_sentences()

        format, path = last_export(project)
        self._usual_stem = path.stem
        self.format = QComboBox()
        for name, each in WRITABLE.items():
            self.format.addItem(each.title, name)
        self.format.setCurrentIndex(self.format.findData(format))
        self.format.currentIndexChanged.connect(lambda _: self._fit_ending())
        self.target = QLineEdit(str(path))
        self.target.setAccessibleName("Where to export")
        self.target.textEdited.connect(lambda _: self._fit_format())
        self.separately = QCheckBox("A folder with one file for each source file")
        self.separately.setChecked(path.is_dir())
        self.separately.toggled.connect(lambda _: self._fit_ending())
        self.usual_dialect = QCheckBox("In the format's usual dialect, not in that of the source")
        self.problem = label("", "warning", wrap=True)
        self.problem.hide()
        self.export_button = dialog_button("Export", is_default=True)
        self._lay_out()

    def _lay_out(self) -> None:
        browse, cancel = dialog_button("Choose…"), dialog_button("Cancel")
        browse.clicked.connect(self._browse)
        cancel.clicked.connect(self.reject)
        self.export_button.clicked.connect(self._export)
        form = QFormLayout()
        form.setSpacing(12)
        form.addRow("Version", self.version)
        form.addRow("Sentences", row(self.all, self.done_only, self.filter_only, None, gap=16))
        form.addRow("Format", self.format)
        form.addRow("", self.usual_dialect)
        form.addRow("To", row(self.target, browse))
        form.addRow("", self.separately)
        self.setLayout(
            column(form, self.problem, None, row(None, cancel, self.export_button), gap=14, margin=18)
        )
        form.setRowVisible(self.separately, len(self._project.originals.formats()) > 1)
        form.setRowVisible(self.usual_dialect, self._project.originals.has_dialect())
        form.setRowVisible(self.version, self.version.count() > 1)
        self.export_button.setFocus()

    def _count_sentences(self) -> None:
        self._done, self._in_filter = self._project.ids(Status.DONE), self._filtered
        if (own := self._own) is not None:
            self._done = list(own_trees(self._project, self.version.currentData(), Status.DONE))
            self._in_filter = self._filtered and [key for key in self._filtered if key in own]
        self.all.setText(f"All ({len(self._project if own is None else own):,})")
        for button, title, keys in (
            (self.done_only, "Done", self._done),
            (self.filter_only, "Current filter", self._in_filter),
        ):
            button.setText(title if keys is None else f"{title} ({len(keys):,})")
            button.setEnabled(bool(keys))
            if button.isChecked() and not keys:
                self.all.setChecked(True)

    def _fit_version(self) -> None:
        """The file is named after the person, so that it does not replace the usual export."""
        name = self.version.currentData()
        self._own = None if name is None else own_trees(self._project, name)
        self._count_sentences()
        if (path := self.path()).stem.startswith(self._usual_stem):
            addition = "" if name is None else "-" + re.sub(r"\W+", "-", name)
            self.target.setText(str(path.with_stem(self._usual_stem + addition)))

    def path(self) -> Path:
        typed = os.path.expanduser(self.target.text().strip())  # noqa: PTH111 (Path.expanduser can raise)
        return working_folder(self._project.path) / typed

    def _fit_ending(self) -> None:
        path = self.path()
        ending = "" if self.separately.isChecked() else usual_ending(self.format.currentData())
        if ending_of(path) not in (WRITABLE[self.format.currentData()].endings if ending else ()):
            is_known = any(path.suffix in format.endings for format in WRITABLE.values())
            self.target.setText(str(path.with_suffix("") if is_known else path) + ending)

    def _fit_format(self) -> None:
        ending = ending_of(self.path())
        name = next((name for name, format in WRITABLE.items() if ending in format.endings), None)
        if name and ending != usual_ending(self.format.currentData()):
            with QSignalBlocker(self.format):
                self.format.setCurrentIndex(self.format.findData(name))

    def _browse(self) -> None:
        if self.separately.isChecked():
            name = QFileDialog.getExistingDirectory(self, "Export into", str(self.path().parent))
        else:
            unasked = QFileDialog.Option.DontConfirmOverwrite
            name, _ = QFileDialog.getSaveFileName(self, "Export to", str(self.path()), options=unasked)
        if name:
            self.target.setText(name)
            self._fit_format()

    def _keys(self) -> Sequence[int] | None:
        if self.done_only.isChecked():
            return self._done
        if self.filter_only.isChecked():
            return self._in_filter
        return None if self._own is None else list(self._own)

    def _export(self) -> None:
        path, format = self.path(), self.format.currentData()
        try:
            if path.is_dir() and not self.separately.isChecked():
                raise InputError(f"{path} is a folder. Add a file name.")
            if self.separately.isChecked():
                path.mkdir(parents=True, exist_ok=True)
            options = WriteOptions(f"{format}:{PLAIN}" if self.usual_dialect.isChecked() else format)
            export = Export(self._project, path, options, self._keys(), self._own)
            is_taken = any(path.iterdir()) if path.is_dir() else path.exists()
            question = (
                f"Files of the same name in {path.name} will be replaced."
                if path.is_dir()
                else f"{path.name} exists."
            )
            if is_taken and not ask(self, "Replace?", question, [REPLACE]):
                return
            self.report = run_with_progress(self, "Exporting", export.run)
        except CancelledError:
            return
        except (InputError, OSError) as error:
            self.problem.setText(f"{path}: {error.strerror}." if isinstance(error, OSError) else str(error))
            self.problem.show()
            return
        export.finish()
        if self._own is None:
            remember_export(self._project, format, path)
        self.accept()
