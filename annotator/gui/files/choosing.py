"""Asking the user what to open. Each function returns the paths, or none if the user cancels."""

from pathlib import Path

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QWidget

from annotator.gui.dialogs.text import ask_for_text
from annotator.gui.files.samples import project_of_text


def choose_files(parent: QWidget, folder: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, "Open a treebank, a text or a project", folder)
    return [Path(name) for name in names]


def choose_folder(parent: QWidget, folder: str) -> list[Path]:
    name = QFileDialog.getExistingDirectory(parent, "Open all files in a folder", folder)
    return [Path(name)] if name else []


def paste_text(parent: QWidget, _folder: str) -> list[Path]:
    explanation = "Paste or type running text, tagged text or trees. They become a new project."
    text = ask_for_text(parent, "Paste text", explanation, QGuiApplication.clipboard().text())
    return [project_of_text(text)] if text and text.strip() else []
