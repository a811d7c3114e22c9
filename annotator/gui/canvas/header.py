"""Above the canvas: the sentence between its neighbours, its status, and the buttons to move on."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from annotator.editing.completion import percent
from annotator.gui.common import widgets
from annotator.gui.common.keymap import Keymap
from annotator.project import Status
from annotator.workspace.workspace import Workspace


class Header(QFrame):
    def __init__(self, work: Workspace, overview: QWidget, run: Callable[[str], None]) -> None:
        super().__init__()
        self.setObjectName("header")
        self._work, self._editor = work, work.editor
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
        self.chance, self.comments = widgets.label(style="faint"), widgets.ElidedLabel("warning")
        self.chance.setToolTip(widgets.tooltip("Counts the brackets, tags and labels that the model chose."))
        top = widgets.row(self.title, self.chance, *self.buttons.values())
        top.setStretch(0, 1)
        self.setLayout(widgets.column(top, self.before, overview, self.after, self.comments, gap=3, margin=8))
        self._seen: tuple[object, ...] = ()

    def show_neighbours(self, is_on: bool) -> None:
        for line in (self.before, self.after):
            line.setVisible(is_on)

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
        if not (self._work.n_best.stale and self._work.n_best.entries):  # else it would flicker
            chance = self._work.chance
            self.chance.setText("" if chance is None else f"{percent(chance)} likely all right")
        seen = editor.key, status, text, editor.tree.comments, editor.sentence.is_agreed
        if seen == self._seen:
            return
        self._seen = seen
        name = project.summary(editor.key).name
        state = status.value + " · agreed version" * editor.sentence.is_agreed
        self.title.setText(f"Sentence {name}   {widgets.STATUS_SIGNS[status]} {state}")
        for line, step in ((self.before, -1), (self.after, 1)):
            key = project.neighbour(editor.key, step)
            line.setText("" if key is None else project.summary(key).text)
            line.setToolTip(widgets.tooltip(line.text()))
        self.comments.setText(" · ".join(editor.tree.comments))
        self.comments.setToolTip(widgets.tooltip("\n".join(editor.tree.comments)))
        self.comments.setVisible(bool(editor.tree.comments))
