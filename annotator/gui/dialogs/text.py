"""Asking for several lines of text."""

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QWidget

from annotator.editing import commands
from annotator.editing.editor import Editor
from annotator.gui.common import widgets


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


def edit_comments(parent: QWidget, editor: Editor) -> None:
    present = "\n".join(editor.tree.comments)
    text = ask_for_text(parent, "Comment", "A comment on this sentence. Ctrl+Enter keeps it.", present)
    if text is not None and text != present:
        commands.set_comments(editor, text)
