"""A first start of the installed program: open the German sample, select two words and keep their phrase.

scripts/check-install runs this where there is nothing but the program and what it depends on.
"""

import os
import sys
import traceback
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from annotator.cli import main
from annotator.gui import startup
from parsers.resources import RESOURCES

WAIT_SECONDS = 600  # seconds, for the kernels are compiled first


def fill_a_phrase():
    [window] = (widget for widget in QApplication.topLevelWidgets() if widget.isVisible())
    assert QTest.qWaitForWindowActive(window)
    QTest.mouseClick(window.welcome.buttons["German sample"], Qt.MouseButton.LeftButton)
    for name in ("Home", "Shift+Right", "Return"):
        assert window.client.wait(WAIT_SECONDS)
        QApplication.processEvents()
        key = QKeySequence(name)[0]
        QTest.keyClick(QApplication.focusWidget(), key.key(), key.keyboardModifiers())
    tree = window.work.project.sentence(window.editor.key).tree
    assert [(phrase.category, tree.positions(phrase.id)) for phrase in tree.phrases] == [("NP", {0, 1})], tree
    print("The installed window filled a phrase.")
    window.close()


def act_or_fail():
    try:
        fill_a_phrase()
    except Exception:  # the window would show it in a dialog, and wait
        traceback.print_exc()
        os._exit(1)


def start_with_a_user(start=startup.start_application):
    application = start()
    QTimer.singleShot(0, act_or_fail)
    return application


if __name__ == "__main__":
    assert RESOURCES.is_relative_to(Path(sys.prefix).resolve()), f"{RESOURCES} is not in the installation"
    startup.start_application = start_with_a_user
    main([])
