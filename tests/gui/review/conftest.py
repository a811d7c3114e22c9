import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from annotator.learning.learner import LEARNING
from tests.corpus import stubborn_model
from tests.corpus.helpers import ENGLISH
from tests.gui.user import LEFT, NO_KEY, User


class Reviewer(User):
    @property
    def drawer(self):
        return self.window.bench.drawer

    def settle(self):
        """Until the page's job has ended."""
        self.qtbot.waitUntil(lambda: not self.drawer.page.is_busy, timeout=60_000)
        self.wait()

    def search(self, query):
        self.press("/")
        self.type(query)
        self.settle()

    def click_cell(self, table, row, column=0):
        QTest.mouseClick(
            table.viewport(), LEFT, NO_KEY, table.visualRect(table.model().index(row, column)).center()
        )
        self.wait()

    def pick(self, box, text):
        self.click(box)
        view = box.view()
        place = view.visualRect(view.model().index(box.findText(text), 0)).center()
        self.hover(view.viewport(), place)
        QTest.keyClick(view, Qt.Key.Key_Return)
        self.return_to_window()

    @staticmethod
    def column(table, number):
        return [table.texts(row)[number] for row in range(len(table.items))]

    def through_dialog(self, action, steps):
        """A failed assertion closes the dialog, and is raised once it is closed."""
        failures = []

        def drive(dialog):
            try:
                dialog.activateWindow()
                self.qtbot.waitUntil(dialog.isActiveWindow)
                steps(dialog)
            except BaseException as error:
                failures.append(error)
                dialog.reject()
            failures.append(None)

        self.in_dialog(drive)
        action()
        self.qtbot.waitUntil(lambda: bool(failures), timeout=60_000)
        if failures[0]:
            raise failures[0]
        self.return_to_window()


@pytest.fixture
def review(launch):
    def start(text=ENGLISH, model=""):
        user = launch(stubborn_model.load)
        reviewer = Reviewer(user.window, user.qtbot, user.folder)
        reviewer.open(text.strip(), "penn", model)
        reviewer.window.work.project.set_setting(LEARNING, False)
        return reviewer

    return start


@pytest.fixture
def choose_file(monkeypatch):
    def choose(path, kind=""):
        for name in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, name, lambda *arguments: (str(path), kind))

    return choose
