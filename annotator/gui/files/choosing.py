"""Asking the user what to open. Each function returns the paths, or none if the user cancels."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from annotator.gui.common.messages import disposing
from annotator.gui.files.paste_dialog import NewProjectDialog


def choose_files(
    parent: QWidget, folder: str, title: str = "Open a treebank, a text or a project"
) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, folder)
    return [Path(name) for name in names]


def choose_folder(parent: QWidget, folder: str, title: str = "Open all files in a folder") -> list[Path]:
    name = QFileDialog.getExistingDirectory(parent, title, folder)
    return [Path(name)] if name else []


def paste_text(parent: QWidget, _folder: str) -> list[Path]:
    with disposing(NewProjectDialog(parent)) as dialog:
        dialog.exec()
        return [dialog.path] if dialog.path else []
