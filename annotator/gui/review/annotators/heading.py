"""The top of a dialog that goes from sentence to sentence."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from annotator.gui.common import widgets

_LONGEST_TEXT = 420  # characters


class SentenceHeading(QWidget):
    def __init__(self, go: Callable[[int], None]) -> None:
        super().__init__()
        self.title, self.text = widgets.label(style="heading"), widgets.label(wrap=True)
        self.text.setMinimumWidth(1)
        paging = (
            widgets.button(sign, partial(go, step), name=name)
            for sign, step, name in (("‹", -1, "Previous sentence"), ("›", 1, "Next sentence"))
        )
        self.setLayout(row := widgets.row(self.title, self.text, *paging, gap=10))
        row.setStretch(1, 1)

    def show_sentence(self, title: str, words: str) -> None:
        self.title.setText(title)
        self.text.setText(words if len(words) <= _LONGEST_TEXT else words[:_LONGEST_TEXT] + "…")
