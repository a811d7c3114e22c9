"""Above the canvas: the sentence's name and status, the buttons to move on, and its neighbours as context."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from annotator.editing.editor import Editor
from annotator.gui.common import widgets
from annotator.gui.common.keymap import Keymap
from annotator.project import Status

LONGEST_TEXT = 420
"""Characters of the open sentence; the canvas has the rest."""


class Header(QFrame):
    def __init__(self, editor: Editor, run: Callable[[str], None]) -> None:
        super().__init__()
        self.setObjectName("header")
        self._editor = editor
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.title = widgets.ElidedLabel("heading")
        self.buttons = {
            action_id: widgets.button(text, partial(run, action_id), "primary" * (action_id == "done"), name)
            for action_id, text, name in (
                ("previous", "‹", "Previous sentence"),
                ("next", "›", "Next sentence"),
                ("undo", "Undo", ""),
                ("flag", "⚑ Flag", "Flag"),
                ("done", "✓ Done", "Mark done and go on"),
                ("reopen", "Reopen", "Reopen this done sentence"),
            )
        }
        self.buttons["flag"].setCheckable(True)
        self.before, self.after = widgets.ElidedLabel("faint"), widgets.ElidedLabel("faint")
        self.text, self.comments = widgets.label(wrap=True), widgets.ElidedLabel("warning")
        self.text.setMinimumWidth(1)
        self.context = QWidget()
        self.context.setAccessibleName("The sentence in its context")
        self.context.setLayout(widgets.column(self.before, self.text, self.after, gap=3))
        top = widgets.row(self.title, *self.buttons.values())
        top.setStretch(0, 1)
        self.setLayout(widgets.column(top, self.context, self.comments, margin=10))
        self._seen: tuple[object, ...] = ()

    def show_keys(self, keymap: Keymap) -> None:
        for action_id, button in self.buttons.items():
            button.setToolTip(widgets.tooltip(f"{button.accessibleName()}  {keymap.spelling(action_id)}"))

    def refresh(self) -> None:
        editor, project = self._editor, self._editor.project
        status, text = editor.sentence.status, " ".join(word.text for word in editor.tree.words)
        self.buttons["undo"].setEnabled(editor.sentence.can_undo and not editor.is_done)
        self.buttons["done"].setVisible(not editor.is_done)
        self.buttons["reopen"].setVisible(editor.is_done)
        self.buttons["flag"].setChecked(status is Status.FLAGGED)
        seen = editor.key, status, text, editor.tree.comments, editor.sentence.is_agreed
        if seen == self._seen:
            return
        self._seen = seen
        name = project.summary(editor.key).name
        state = status.value + " · agreed version" * editor.sentence.is_agreed
        self.title.setText(f"Sentence {name}   {widgets.STATUS_SIGNS[status]} {state}")
        self.text.setText(text if len(text) <= LONGEST_TEXT else text[:LONGEST_TEXT] + "…")
        for line, step in ((self.before, -1), (self.after, 1)):
            key = project.neighbour(editor.key, step)
            line.setText("" if key is None else project.summary(key).text)
            line.setToolTip(widgets.tooltip(line.text()))
        self.comments.setText(" · ".join(editor.tree.comments))
        self.comments.setToolTip(widgets.tooltip("\n".join(editor.tree.comments)))
        self.comments.setVisible(bool(editor.tree.comments))
