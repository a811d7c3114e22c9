"""Asking for a project's name and folder."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QFileDialog, QLineEdit, QSizePolicy, QWidget

from annotator.gui.common.messages import dialog_button
from annotator.gui.common.widgets import ElidedLabel, column, label, row, tooltip
from annotator.project import ProjectError
from annotator.project.locations import is_same_file, path_named


class NameField(QWidget):
    changed = Signal()

    def __init__(self, folder: Path, own: Path | None = None) -> None:
        """`own` is the one existing file that may be named."""
        super().__init__()
        self._own = own
        self.name = QLineEdit()
        self.name.setAccessibleName("Name of the project")
        self.name.textChanged.connect(self.changed)
        self._place = ElidedLabel("faint")
        self._place.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self._place.setMinimumWidth(100)
        self.browse = dialog_button("Folder…")
        self.browse.clicked.connect(self._choose_folder)
        self.setLayout(row(label("Name"), self.name, self._place, self.browse, gap=10))
        self.set_folder(folder)

    def set_folder(self, folder: Path) -> None:
        self.folder = folder
        is_at_home = Path.home() in folder.parents
        self._place.setText(f"in {Path('~', folder.relative_to(Path.home())) if is_at_home else folder}")
        self._place.setToolTip(tooltip(str(folder)))
        self.changed.emit()

    def path(self) -> Path:
        path = path_named(self.name.text(), self.folder)
        if path.exists() and not (self._own and is_same_file(path, self._own)):
            raise ProjectError(
                f"There is a project called “{path.stem}” in that folder. Choose another name."
            )
        return path

    def problem(self) -> str:
        """Why `path` would fail."""
        try:
            self.path()
        except (ProjectError, OSError) as error:
            return str(error)
        return ""

    def _choose_folder(self) -> None:
        start = self.folder if self.folder.is_dir() else self.folder.parent
        if name := QFileDialog.getExistingDirectory(self, "The project’s folder", str(start)):
            self.set_folder(Path(name))


class RenameDialog(QDialog):
    def __init__(self, parent: QWidget, project: Path, folder: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle("Rename or move the project")
        self.setMinimumWidth(720)
        self.field = NameField(folder, project)
        self.problem = label("", "warning", wrap=True)
        self.rename, cancel = dialog_button("Rename", is_default=True), dialog_button("Cancel")
        self.rename.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        remark = label(
            "Its history, model and backups go with it. Opening its source still finds it.", "faint"
        )
        self.setLayout(
            column(self.field, remark, self.problem, row(None, cancel, self.rename), gap=12, margin=18)
        )
        self.field.changed.connect(self._check)
        self.field.name.setText(project.stem)
        self.field.name.selectAll()
        self.field.name.setFocus()

    def _check(self) -> None:
        self.problem.setText(problem := self.field.problem())
        self.rename.setEnabled(not problem)
