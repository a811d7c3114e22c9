"""Message boxes whose text, which holds file names and words, is never taken for mark-up."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QMessageBox, QPushButton, QWidget

from annotator.gui.common.widgets import without_mnemonic

AnyDialog = TypeVar("AnyDialog", bound=QDialog)


@contextmanager
def disposing(dialog: AnyDialog) -> Iterator[AnyDialog]:
    """A dialog would otherwise live as long as its parent."""
    try:
        yield dialog
    finally:
        dialog.deleteLater()


def dialog_button(text: str, is_default: bool = False) -> QPushButton:
    result = QPushButton(without_mnemonic(text))
    result.setObjectName("primary" if is_default else "")
    result.setAutoDefault(is_default)
    result.setDefault(is_default)
    return result


def tell(parent: QWidget | None, title: str, text: str) -> None:
    with disposing(_box(parent, title, text)) as box:
        box.exec()


def ask(parent: QWidget | None, title: str, text: str, choices: Sequence[str]) -> str | None:
    """The choice that was clicked, or None for Cancel. The first is the default."""
    with disposing(_box(parent, title, text)) as box:
        buttons = [box.addButton(choice, QMessageBox.ButtonRole.AcceptRole) for choice in choices]
        box.setEscapeButton(box.addButton("Cancel", QMessageBox.ButtonRole.RejectRole))
        box.setDefaultButton(buttons[0])
        box.exec()
        return next((c for c, b in zip(choices, buttons, strict=True) if b is box.clickedButton()), None)


def _box(parent: QWidget | None, title: str, text: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setWindowTitle(title)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setText(text)
    return box
