"""The list of backups, by date and progress. One is restored as a new file."""

import time
from pathlib import Path

from PySide6.QtWidgets import QDialog, QTreeWidgetItem, QWidget

from annotator.gui.common.messages import dialog_button, disposing
from annotator.gui.common.widgets import column, label, row, tooltip
from annotator.gui.files.progress import run_with_progress
from annotator.gui.files.saving import choose_project_path
from annotator.gui.files.tables import table
from annotator.project import ProjectError, backups


def restore_backup(parent: QWidget | None, project: Path | None = None) -> Path | None:
    """The new project, if one was made. The backups of `project` come first."""
    with disposing(BackupsDialog(parent, project)) as dialog:
        dialog.exec()
        return dialog.restored


def moment(seconds: float) -> str:
    return time.strftime("%a %d %b %Y, %H:%M", time.localtime(seconds))


class BackupsDialog(QDialog):
    def __init__(self, parent: QWidget | None, project: Path | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Backups")
        self.resize(760, 440)
        self.restored: Path | None = None
        own = project.resolve() if project else None
        self._backups = sorted(backups.backups(), key=lambda backup: backup.project != own)
        self.list = table("Backups", ["Project", "State of", "Done", "Begun", "Edits"], wide_column=0)
        for backup in self._backups:
            progress = f"{backup.done:,} of {backup.sentences:,}", f"{backup.begun:,}", f"{backup.edits:,}"
            item = QTreeWidgetItem(self.list, [backup.project.stem, moment(backup.time), *progress])
            item.setToolTip(0, tooltip(str(backup.project)))
        self.restore, close = dialog_button("Restore as a new file…", is_default=True), dialog_button("Close")
        self.restore.setEnabled(bool(self._backups))
        self.restore.clicked.connect(self._restore)
        self.list.itemDoubleClicked.connect(self._restore)
        close.clicked.connect(self.reject)
        if first := self.list.topLevelItem(0):
            self.list.setCurrentItem(first)
        text = "Restoring makes a new project, and changes no other." if first else "There is no backup yet."
        self.note = label(f"{text} Backups are kept in {backups.backups_folder()}.", "faint", wrap=True)
        self.setLayout(column(self.list, self.note, row(None, close, self.restore), gap=10, margin=18))

    def _restore(self) -> None:
        backup = self._backups[self.list.currentIndex().row()]
        if path := choose_project_path(self, backup.project):
            try:
                run_with_progress(self, "Restoring", lambda _: backups.restore(backup.path, path))
            except ProjectError as error:
                self.note.setText(str(error))
            else:
                self.restored = path
                self.accept()
