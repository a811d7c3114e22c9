"""A user who has only the mouse and the keys."""

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from annotator.editing.fields import Field, Slot
from annotator.formats import read_string
from annotator.project import Project, create_project
from tests.editing.helpers import find, shape

LEFT, NO_KEY = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
CONTROL = Qt.KeyboardModifier.ControlModifier


class User:
    def __init__(self, window, qtbot, folder):
        self.window, self.qtbot, self.folder = window, qtbot, folder

    def open(self, text, format=None, model="en"):
        path = self.folder / f"{len(list(self.folder.iterdir()))}.treebank"
        create_project(read_string(text, format), path)
        project = Project(path)
        project.set_setting("model", model)
        project.set_setting("empty_elements", False)
        project.set_setting("learning", False)
        self.window.show_project(project)
        self.wait()

    def wait(self):
        """Until the model has answered, and all is drawn."""
        while True:
            assert self.window.client.wait(300)
            QApplication.processEvents()
            if self.window.has_project and self.panel.timer.isActive():
                self.panel.refresh()
            elif self.window.client.wait(0):
                return

    # Looking

    @property
    def canvas(self):
        return self.window.bench.canvas

    @property
    def panel(self):
        return self.window.bench.panel

    @property
    def saved(self):
        return shape(self.window.work.project.sentence(self.window.editor.key).tree)

    @property
    def shown(self):
        return shape(self.canvas.tree_layout.tree)

    @property
    def notice(self):
        return self.canvas.notice.text() if self.canvas.notice.isVisible() else ""

    @property
    def cards(self):
        """Those of the whole parses, to whose page this turns."""
        panel = self.window.bench.panel
        panel.pages.setCurrentWidget(panel.parses)
        while panel.parses.refresh():
            QApplication.processEvents()
        return [card for card in self.panel.parses.cards if card.isVisible()]

    def place(self, name, field=Field.TEXT):
        layout = self.canvas.tree_layout
        return self.canvas.to_view(layout.rect_of(Slot(find(layout.tree, name), field))).center()

    # Acting

    def press(self, *keys):
        for name in keys:
            key = QKeySequence(name)[0]
            QTest.keyClick(QApplication.focusWidget() or self.window, key.key(), key.keyboardModifiers())
            self.wait()

    def type(self, text, then="Return"):
        QTest.keyClicks(QApplication.focusWidget() or self.window, text)
        self.press(then)

    def click(self, widget, at=None, keys=NO_KEY):
        QTest.mouseClick(widget, LEFT, keys, at or widget.rect().center())
        self.wait()

    def click_on(self, name, keys=NO_KEY):
        self.click(self.canvas.viewport(), self.place(name), keys)

    def double_click_on(self, name, field):
        QTest.mouseDClick(self.canvas.viewport(), LEFT, NO_KEY, self.place(name, field))
        self.wait()

    def hold(self, start, end):
        """Drag, and keep the button down. Places are names of nodes, or points."""
        start, end = (self.place(each) if isinstance(each, str) else each for each in (start, end))
        QTest.mousePress(self.canvas.viewport(), LEFT, NO_KEY, start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(self.canvas.viewport(), point)
            self.wait()
        self._held = end

    def release(self):
        QTest.mouseRelease(self.canvas.viewport(), LEFT, NO_KEY, self._held)
        self.wait()

    def drag(self, start, end):
        self.hold(start, end)
        self.release()

    def hover(self, widget, at):
        for point in (at + QPoint(1, 0), at):
            QTest.mouseMove(widget, point)
        self.wait()

    def choose_from_context_menu(self, widget, at, title):
        QApplication.sendEvent(
            widget, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, widget.mapToGlobal(at))
        )
        menu = self.window.menus.context_menu
        action = next(action for action in menu.actions() if action.text() == title)
        self.click(menu, menu.actionGeometry(action).center())

    def run(self, title):
        """Through the command palette."""
        self.press("Ctrl+K")
        self.type(title)

    def in_dialog(self, *steps):
        """Have each step called with the modal dialog that is open by then, while the next action runs."""
        pending, timer = list(steps), QTimer(self.window, interval=10)

        def poll():
            if dialog := QApplication.activeModalWidget():
                step = pending.pop(0)
                if not pending:
                    timer.stop()
                QTimer.singleShot(0, lambda: step(dialog))

        timer.timeout.connect(poll)
        timer.start()

    def return_to_window(self):
        """What a window manager does when a dialog has closed."""
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)
        self.wait()
