"""Marking the words of the open sentence all at once, and saying when that has to be done."""

from PySide6.QtWidgets import QDialog, QFrame, QWidget

from annotator.editing import splitting
from annotator.editing.editor import Editor
from annotator.gui.common import widgets
from annotator.gui.common.boundary_editor import COUNTING_HELP, WORD_HELP, BoundaryEditor
from annotator.gui.common.messages import dialog_button, disposing
from annotator.gui.common.services import Services
from annotator.project import Status


class MarkingDialog(QDialog):
    def __init__(self, parent: QWidget, line: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Mark the words")
        self.resize(820, 300)
        self.words = BoundaryEditor(splits_sentences=False)
        self.words.set_lines([line])
        keep, cancel = dialog_button("Keep", is_default=True), dialog_button("Cancel")
        keep.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        advice = widgets.label(f"{WORD_HELP}\n{COUNTING_HELP}", "faint", wrap=True)
        self.setLayout(widgets.column(self.words, advice, widgets.row(None, cancel, keep), gap=10, margin=16))


def mark_words(parent: QWidget, editor: Editor) -> None:
    with disposing(MarkingDialog(parent, splitting.line_of(editor.tree))) as dialog:
        if dialog.exec():
            splitting.mark_words(editor, " ".join(dialog.words.lines()))


class MarkingNotice(QFrame):
    """It shows above an untouched sentence whose script has no spaces."""

    def __init__(self, editor: Editor, services: Services) -> None:
        super().__init__()
        self.setObjectName("notice")
        self._editor, self._keymap = editor, services.keymap
        self.button = widgets.button("Mark the words…", lambda: services.run("mark_words"))
        text = widgets.label("This script has no spaces between words, so they have to be marked.")
        self.setLayout(widgets.row(text, None, self.button))
        self.hide()

    def refresh(self) -> None:
        editor = self._editor
        is_due = editor.sentence.status is Status.UNTOUCHED and splitting.has_unmarked_words(editor.tree)
        if is_due:
            key = widgets.without_mnemonic(self._keymap.spelling("mark_words"))
            self.button.setText(f"Mark the words…  {key}".strip())
        self.setVisible(is_due)
