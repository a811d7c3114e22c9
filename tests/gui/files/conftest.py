import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog


class User:
    """Answers modal dialogs: each step is called with the next one that is shown and of its kind."""

    def __init__(self, qtbot):
        self.qtbot = qtbot
        self.steps = []
        self.errors = []
        self.patience = 0
        self.timer = QTimer(interval=5)
        self.timer.timeout.connect(self._look)
        self.timer.start()

    def on(self, kind, step):
        self.steps.append((kind, step))

    def click(self, parent, text):
        button = next(
            each for each in parent.findChildren(QAbstractButton) if each.text().replace("&", "") == text
        )
        assert button.isEnabled() and button.isVisible()
        self.qtbot.mouseClick(button, Qt.MouseButton.LeftButton)

    def _look(self):
        dialog = QApplication.activeModalWidget()
        if self.steps and isinstance(dialog, self.steps[0][0]):
            step, self.patience = self.steps.pop(0)[1], 0
            QTimer.singleShot(0, lambda: self._run(step, dialog))
        elif dialog:
            self.patience += 1
            if self.patience > 4000:
                self.errors.append(AssertionError(f"Nobody answers {dialog.windowTitle()}"))
                dialog.done(0)

    def _run(self, step, dialog):
        try:
            step(dialog)
        except Exception as error:
            self.errors.append(error)
            dialog.done(0)


@pytest.fixture
def user(qtbot):
    user = User(qtbot)
    yield user
    user.timer.stop()
    if user.errors:
        raise user.errors[0]
    assert not user.steps


@pytest.fixture
def chosen_file(monkeypatch, tmp_path):
    """What the user picks in the system's file chooser."""
    path = tmp_path / "chosen.treebank"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *arguments, **options: (str(path), ""))
    return path
