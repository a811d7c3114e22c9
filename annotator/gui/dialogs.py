"""Actions that ask for a file, a text or a choice."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QPlainTextEdit, QWidget

from annotator.assist.settings import MODEL
from annotator.editing import commands
from annotator.editing.completion import Offer
from annotator.editing.errors import EditError
from annotator.gui import files, widgets
from annotator.gui.chooser import Prompt
from annotator.gui.samples import project_of_text
from annotator.project import working_folder
from parsers.storage import catalog

if TYPE_CHECKING:
    from annotator.gui.window import MainWindow


def ask_for_text(parent: QWidget, title: str, explanation: str, text: str) -> str | None:
    """Several lines; None if the user cancels."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    field = QPlainTextEdit(tabChangesFocus=True)
    field.setAccessibleName(title)
    field.setPlainText(text)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    QShortcut(QKeySequence("Ctrl+Return"), dialog).activated.connect(dialog.accept)
    dialog.setLayout(widgets.column(widgets.label(explanation, wrap=True), field, buttons, gap=10, margin=14))
    dialog.resize(620, 340)
    answer = field.toPlainText() if dialog.exec() else None
    dialog.deleteLater()
    return answer


# Files


def _folder(window: MainWindow) -> str:
    return str(working_folder(window.work.project.path)) if window.has_project else ""


def open_files(window: MainWindow) -> None:
    names, _ = QFileDialog.getOpenFileNames(window, "Open a treebank, a text or a project", _folder(window))
    if names:
        window.open_paths([Path(name) for name in names])


def open_folder(window: MainWindow) -> None:
    if name := QFileDialog.getExistingDirectory(window, "Open all files in a folder", _folder(window)):
        window.open_paths([Path(name)])


def open_recent(window: MainWindow) -> None:
    offers = [Offer(str(path)) for path in window.settings.recent_projects()]
    window.choose(Prompt("Recent projects", lambda name: window.open_paths([Path(name)]), offers, width=680))


def paste_text(window: MainWindow) -> None:
    explanation = "Paste or type running text, tagged text or trees. They become a new project."
    text = ask_for_text(window, "Paste text", explanation, QGuiApplication.clipboard().text())
    if text and text.strip():
        window.open_paths([project_of_text(text)])


def save(window: MainWindow) -> None:
    """For the habit's sake, and to try again after the disk has refused."""
    if window.work.project.retry():
        window.work.say(f"Every edit is saved at once, in {window.work.project.path}.")
    window.bench.banner.refresh()


def export(window: MainWindow) -> None:
    files.export_with_dialog(window, window.work.project, window.bench.sentences.filtered_keys)


def show_damage(window: MainWindow) -> None:
    if not window.work.project.damage(limit=1):
        raise EditError("This project has no broken sentences.")
    if files.show_damage(window, window.work.project):
        window.bench.sentences.reload()
    window.bench.banner.refresh()


# Sentences and the model


def edit_comments(window: MainWindow) -> None:
    present = "\n".join(window.editor.tree.comments)
    text = ask_for_text(window, "Comment", "A comment on this sentence. Ctrl+Enter keeps it.", present)
    if text is not None and text != present:
        commands.set_comments(window.editor, text)


def filter_by_status(window: MainWindow) -> None:
    box = window.bench.sentences.status
    offers = [Offer(box.itemText(index)) for index in range(box.count())]
    window.choose(Prompt("List the sentences that are", box.setCurrentText, offers, box.currentText()))


def go_to(window: MainWindow) -> None:
    window.choose(Prompt("Go to the sentence with this id", window.editor.show_named, current="", free=True))


def choose_model(window: MainWindow) -> None:
    work, setting = window.work, window.work.project.setting(MODEL)
    choices: dict[str, str | None] = {
        "Automatic": None,
        **{name: name for name in catalog.bundled_models()},
        "None": "",
    }
    if setting not in choices.values():
        choices[setting] = setting

    def accept(title: str) -> None:
        if title in choices:
            work.choose_model(choices[title])
        elif name := QFileDialog.getOpenFileName(window, "Choose a model", _folder(window))[0]:
            work.choose_model(name)

    meanings = {
        "Automatic": "by the tags, or else by the text",
        "None": "begin from nothing, with your own labels",
    }
    offers = [Offer(title, meanings.get(title, "")) for title in (*choices, "From a file…")]
    current = next(title for title, choice in choices.items() if choice == setting)
    window.choose(Prompt("The model that this project begins with", accept, offers, current))


def switch_parser(window: MainWindow) -> None:
    work = window.work
    offers = [
        Offer(parser, "is on" if parser in work.review.parsers else "is off") for parser in work.parsers
    ]
    window.choose(
        Prompt("Switch", lambda name: work.switch_parser(name, name not in work.review.parsers), offers)
    )
