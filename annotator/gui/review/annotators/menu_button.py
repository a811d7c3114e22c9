"""A button that opens a menu."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QPushButton


def menu_button(text: str) -> QPushButton:
    button = QPushButton(f"{text} ▾")
    button.setAccessibleName(text)
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    button.setAutoDefault(False)
    button.setStyleSheet("QPushButton::menu-indicator { width: 0; }")
    button.setMenu(QMenu(button))
    return button
