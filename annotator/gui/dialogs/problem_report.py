"""Help → Report a problem: a text for the user to read, complete and pass on. Nothing is sent from here."""

import os
import platform
import re
import sqlite3
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import qVersion
from PySide6.QtGui import QFontDatabase, QGuiApplication
from PySide6.QtWidgets import QDialog, QFileDialog, QPlainTextEdit, QWidget

from annotator import log
from annotator.formats.output import atomic_output
from annotator.formats.registry import FORMATS
from annotator.gui.common import widgets
from annotator.gui.common.messages import dialog_button, disposing
from annotator.workspace.workspace import Workspace
from parsers.errors import InputError
from parsers.storage import catalog

_DISTRIBUTION = "treebank-annotator"
_EXPLANATION = (
    "Say at the top what went wrong, read the rest, and pass it on to the maintainers. "
    "It holds no text of your corpus, no names of your files and no password. Nothing is sent from here."
)


def report(work: Workspace | None) -> str:
    sections = {
        "What I did, what happened, and what I expected": "\n",
        "Versions": "\n".join(_versions()),
        "Project": _project(work) if work else "None is open.",
        "Last actions": log.last_actions() or "None.",
        "Log": log.recent() or "Empty.",
    }
    return "\n".join(f"## {title}\n{text}\n" for title, text in sections.items())


def _versions() -> list[str]:
    from importlib import metadata  # slow to import

    names, packages = [_DISTRIBUTION], []
    with suppress(metadata.PackageNotFoundError):
        needed = (each for each in metadata.requires(_DISTRIBUTION) or () if "extra" not in each)
        names += [re.split(r"[^\w.-]", each)[0] for each in needed]
    for name in names:
        try:
            packages.append(f"{name} {metadata.version(name)}")
        except metadata.PackageNotFoundError:
            packages.append(f"{name} missing")
    screen = QGuiApplication.primaryScreen()
    size = f"{screen.size().width()}×{screen.size().height()} at scale {screen.devicePixelRatio():g}"
    return [
        packages[0],
        f"{platform.system()} {platform.release()} on {platform.machine()}, {os.cpu_count()} cores",
        f"Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}",
        f"Qt {qVersion()} on {QGuiApplication.platformName()}, {size}",
        ", ".join(packages[1:]),
    ]


def _project(work: Workspace) -> str:
    project, base = work.project, work.learner.base
    try:
        formats = ", ".join(sorted(FORMATS.keys() & project.originals.formats())) or "unknown"
        lines = [f"Sentences: {len(project):,}. Words in the open one: {len(work.editor.tree.words)}."]
        lines.append(f"Formats: {formats}.")
    except InputError:
        lines = ["It cannot be read."]
    lines.append(f"Model: {base if base in catalog.bundled_models() else 'a file' if base else 'none'}.")
    states = {
        "shared": project.is_shared,
        "read-only": project.read_only,
        "not saved": project.save_error,
        "has learnt a model": work.learner.in_use,
        "model not ready": base and not work.client.ready,
    }
    return "\n".join(
        [*lines, f"State: {', '.join(name for name, holds in states.items() if holds) or 'usual'}."]
    )


class ReportDialog(QDialog):
    def __init__(self, parent: QWidget, text: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Report a problem")
        self.resize(820, 600)
        self.text = QPlainTextEdit(tabChangesFocus=True)
        self.text.setAccessibleName("The report")
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.text.setPlainText(text)
        self.text.moveCursor(self.text.textCursor().MoveOperation.NextBlock)
        self.state = widgets.ElidedLabel("faint")
        self.copy, self.save = dialog_button("Copy", is_default=True), dialog_button("Save as a file…")
        close = dialog_button("Close")
        self.copy.clicked.connect(self._copy)
        self.save.clicked.connect(self._save)
        close.clicked.connect(self.reject)
        buttons = widgets.row(self.state, self.save, self.copy, close)
        buttons.setStretch(0, 1)
        self.setLayout(
            widgets.column(widgets.label(_EXPLANATION, wrap=True), self.text, buttons, gap=10, margin=16)
        )

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(self.text.toPlainText())
        self.state.setText("Copied.")

    def _save(self) -> None:
        if name := QFileDialog.getSaveFileName(self, "Save the report", str(Path.home() / "problem.txt"))[0]:
            try:
                with atomic_output(Path(name)) as stream:
                    stream.write(self.text.toPlainText().encode(errors="replace"))
            except InputError as error:
                self.state.setText(str(error))
            else:
                self.state.setText(f"Saved {name}.")


def report_problem(parent: QWidget, work: Workspace | None) -> None:
    with disposing(ReportDialog(parent, report(work))) as dialog:
        dialog.exec()
