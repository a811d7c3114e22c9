"""The strip above the canvas that speaks up when something is wrong with the project's files."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from annotator.editing.nodes import counted
from annotator.gui.common.widgets import button, column, label, row
from annotator.gui.files.damage_dialog import show_damage
from annotator.gui.files.opening import import_again
from annotator.gui.files.saving import SAVE_ELSEWHERE, confirm_close, save_elsewhere
from annotator.project import Project, ProjectError


class Notice(QFrame):
    """One message with its remedies. It is hidden while it has no text."""

    def __init__(self, actions: dict[str, Callable[[], object]]) -> None:
        super().__init__()
        self.setObjectName("notice")
        self.message = label(wrap=True)
        self.message.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.buttons = {text: button(text, action) for text, action in actions.items()}
        self.setLayout(row(self.message, *self.buttons.values()))
        self.hide()

    def say(self, text: str) -> None:
        self.message.setText(text)
        self.setVisible(bool(text))


class FileBanner(QWidget):
    sentences_changed = Signal()  # broken ones were repaired
    project_moved = Signal()  # or was saved at last where it is
    open_requested = Signal(Path)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._project: Project | None = None
        self._dismissed: set[str] = set()
        self._broken = 0
        self._changed: list[Path] = []
        self.unsaved = Notice({"Try again": self._retry, SAVE_ELSEWHERE: self._save_elsewhere})
        self.unsaved.message.setObjectName("warning")
        self.damage = Notice({"Show them…": self._show_damage, "Dismiss": lambda: self._dismiss(self.damage)})
        self.source = Notice(
            {"Import again…": self._import_again, "Dismiss": lambda: self._dismiss(self.source)}
        )
        self.setLayout(column(self.unsaved, self.damage, self.source, margin=6))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()
        if isinstance(application := QGuiApplication.instance(), QGuiApplication):
            application.applicationStateChanged.connect(self._on_application_state)

    def set_project(self, project: Project | None) -> None:
        self._project = project
        self._dismissed.clear()
        self.check_files()

    def check_files(self) -> None:
        """Look at the disk again, which `refresh` does not."""
        self._broken, self._changed = 0, []
        if self._project and self._project.is_open:
            with suppress(ProjectError):  # the window reports a damaged project where it matters
                self._broken = self._project.originals.broken_count()
                self._changed = self._project.changed_sources()
        self.refresh()

    def refresh(self) -> None:
        texts = {self.unsaved: self._unsaved_text(), self.damage: "", self.source: ""}
        if self._broken:
            texts[self.damage] = f"{counted(self._broken, 'sentence')} could not be read. The text is kept."
        if self._changed:
            others = f" and {counted(len(self._changed) - 1, 'more file')}" if len(self._changed) > 1 else ""
            texts[self.source] = (
                f"{self._changed[0].name}{others} changed after the import. This is the old text."
            )
        shown = {notice: "" if text in self._dismissed else text for notice, text in texts.items()}
        for notice, text in shown.items():
            notice.say(text)
        self.unsaved.buttons["Try again"].setVisible(not (self._project and self._project.read_only))
        self.setVisible(any(shown.values()))

    def _unsaved_text(self) -> str:
        if self._project and self._project.save_error:
            return f"NOT SAVED. {self._project.save_error} Your changes are kept while this window is open."
        if self._project and self._project.read_only:
            return "Open for reading. Changes can only be saved in a copy."
        return ""

    def _on_application_state(self, state: Qt.ApplicationState) -> None:
        """Files change while the user is in another program."""
        if state == Qt.ApplicationState.ApplicationActive:
            self.check_files()

    def _dismiss(self, notice: Notice) -> None:
        self._dismissed.add(notice.message.text())
        self.refresh()

    def _retry(self) -> None:
        if self._project and self._project.retry():
            self.project_moved.emit()
        self.refresh()

    def _save_elsewhere(self) -> None:
        if self._project and save_elsewhere(self, self._project):
            self.project_moved.emit()
        self.refresh()

    def _show_damage(self) -> None:
        if self._project and show_damage(self, self._project):
            self.sentences_changed.emit()
        self.check_files()

    def _import_again(self) -> None:
        if (
            self._project
            and confirm_close(self, self._project)
            and (path := import_again(self, self._project))
        ):
            self.open_requested.emit(path)
