"""At the foot of the side panel: other labels for the selected node, a key each."""

from functools import partial

from PySide6.QtWidgets import QFrame, QSizePolicy

from annotator.editing.completion import percent
from annotator.editing.nodes import describe
from annotator.gui.common import widgets
from annotator.gui.common.keymap import Keymap
from annotator.gui.common.widgets import Attempt
from annotator.suggestions.alternatives import KEYS_PER_LABEL, Alternative
from annotator.workspace.workspace import Workspace


class AlternativesBox(QFrame):
    def __init__(self, work: Workspace, keymap: Keymap, attempt: Attempt) -> None:
        super().__init__()
        self._work, self._keymap = work, keymap
        self.setObjectName("question")
        self.setAccessibleName("Other labels")
        self.titles = [widgets.ElidedLabel(""), widgets.ElidedLabel("")]
        self.buttons = [
            widgets.button("", partial(attempt, partial(work.alternatives.choose, number + 1)))
            for number in range(len(self.titles) * KEYS_PER_LABEL)
        ]
        for button in self.buttons:
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        rows = widgets.row(*self.buttons[:KEYS_PER_LABEL]), widgets.row(*self.buttons[KEYS_PER_LABEL:])
        self.setLayout(widgets.column(self.titles[0], rows[0], self.titles[1], rows[1], gap=3, margin=6))
        self.hide()

    def refresh(self) -> None:
        work = self._work
        slots, keyed = work.alternatives.slots, work.alternatives.keyed()
        self.setVisible(bool(slots))
        self.titles[1].setVisible(len(slots) > 1)
        for title, slot in zip(self.titles, slots, strict=False):
            title.setText(f"Another {slot.field.noun} for {describe(work.editor.tree, slot.node)}")
        for number, button in enumerate(self.buttons, 1):
            button.setVisible(number <= len(slots) * KEYS_PER_LABEL)
            found, text, meaning = keyed.get(number), "\n", ""
            if isinstance(found, Alternative):
                label, probability = found.choice
                text = (
                    f"{label or 'none'}  {percent(probability)}\n{self._keymap.spelling(f'choose_{number}')}"
                )
                meaning = work.vocabulary.describe(found.slot.field, label)
            button.setEnabled(isinstance(found, Alternative))
            button.setText(widgets.without_mnemonic(text))
            button.setToolTip(widgets.tooltip(meaning))
