"""The strip above the canvas that speaks up when something is wrong with the project's files."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from annotator.editing.nodes import counted
from annotator.formats.reading import CorpusFile
from annotator.gui.common.messages import tell
from annotator.gui.common.widgets import button, column, label, row
from annotator.gui.files.damage_dialog import show_damage
from annotator.gui.files.housekeeping import add_files
from annotator.gui.files.opening import import_again
from annotator.gui.files.recovering import recover
from annotator.gui.files.saving import SAVE_ELSEWHERE, confirm_close, save_elsewhere, whereabouts
from annotator.project import DamagedProjectError, Project, ProjectError, folders
from annotator.project.safeguards import Safeguards
from parsers.errors import InputError

WATCH_INTERVAL = 1000
"""Milliseconds between two looks at the project file."""


def _first_of(files: Sequence[str]) -> str:
    return f"{files[0]} and {counted(len(files) - 1, 'more file')}" if files[1:] else files[0]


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
    sentences_changed = Signal()  # broken ones were repaired, or new files added
    saving_changed = Signal()  # saving has failed, works again, or goes to another file
    open_requested = Signal(Path)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._project: Project | None = None
        self.safeguards: Safeguards | None = None
        self._was_saved = True
        self._dismissed: set[str] = set()
        self._broken = 0
        self._changed: list[Path] = []
        self._new: list[CorpusFile] = []
        self.unsaved = Notice({"Try again": self._retry, SAVE_ELSEWHERE: self._save_elsewhere})
        self.unsaved.message.setObjectName("warning")
        self.damage = Notice({"Show them…": self._show_damage, "Dismiss": lambda: self._dismiss(self.damage)})
        self.source = Notice(
            {"Import again…": self._import_again, "Dismiss": lambda: self._dismiss(self.source)}
        )
        self.new_files = Notice({"Add…": self._add_new_files, "Ignore": self._ignore_new_files})
        self.backup = Notice({"Recover…": self._recover, "Dismiss": lambda: self._dismiss(self.backup)})
        self._watch = QTimer(self, interval=WATCH_INTERVAL)
        self._watch.timeout.connect(self._look_again)
        self.setLayout(column(self.unsaved, self.backup, self.damage, self.source, self.new_files, margin=6))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()
        if isinstance(application := QGuiApplication.instance(), QGuiApplication):
            application.applicationStateChanged.connect(self._on_application_state)

    def set_project(self, project: Project | None) -> None:
        """Set it to None before the project is closed."""
        if self.safeguards:
            self.safeguards.close()
        self._project, self.safeguards = project, Safeguards(project) if project is not None else None
        self._dismissed.clear()
        self._watch.start()
        self.check_files()

    def may_close(self) -> bool:
        return not self.safeguards or confirm_close(self, self.safeguards)

    def _look_again(self) -> None:
        """Not behind a dialog, whose thread may be changing the project."""
        if self._project is not None and self._project.is_open and not QGuiApplication.modalWindow():
            (self.refresh if self._was_saved else self._retry)()

    def check_files(self) -> None:
        """Look at the disk again, which `refresh` does not."""
        self._broken, self._changed, self._new = 0, [], []
        if self._project and self._project.is_open:
            with suppress(ProjectError):  # the window reports a damaged project where it matters
                self._broken = self._project.originals.broken_count()
                self._changed = self._project.changed_sources()
                if not (self._project.read_only or self._project.is_shared):
                    self._new = folders.new_files(self._project)
        self.refresh()

    def refresh(self) -> None:
        texts = dict.fromkeys((self.unsaved, self.backup, self.damage, self.source, self.new_files), "")
        if self.safeguards:
            self.safeguards.check()
            texts[self.unsaved] = self._unsaved_text(self.safeguards)
            texts[self.backup] = self._backup_text(self.safeguards.backup_error)
            if self._was_saved != (self.safeguards.project.save_error is None):
                self._was_saved = not self._was_saved
                self.saving_changed.emit()
        if self._broken:
            texts[self.damage] = f"{counted(self._broken, 'sentence')} could not be read. The text is kept."
        if self._changed:
            names = _first_of([path.name for path in self._changed])
            texts[self.source] = f"{names} changed after the import. This is the old text."
        if self._new:
            names = _first_of([file.relative_name for file in self._new])
            texts[self.new_files] = f"New in the imported folder: {names}."
        shown = {notice: "" if text in self._dismissed else text for notice, text in texts.items()}
        for notice, text in shown.items():
            notice.say(text)
        self.unsaved.buttons["Try again"].setVisible(not (self._project and self._project.read_only))
        self.setVisible(any(shown.values()))

    @staticmethod
    def _unsaved_text(safeguards: Safeguards) -> str:
        if error := safeguards.project.save_error:
            return f"NOT SAVED. {error} {whereabouts(safeguards)}"
        return (
            "Open for reading. Changes can only be saved in a copy." if safeguards.project.read_only else ""
        )

    def _backup_text(self, error: ProjectError | None) -> str:
        self.backup.buttons["Recover…"].setVisible(isinstance(error, DamagedProjectError))
        if isinstance(error, DamagedProjectError):
            return f"A part of this project’s file is damaged ({error.cause}). Do not go on working in it."
        return f"No backup could be made. {error}" if error else ""

    def _recover(self) -> None:
        error = self.safeguards and self.safeguards.backup_error
        if isinstance(error, DamagedProjectError) and (path := recover(self, error)):
            self.open_requested.emit(path)

    def _on_application_state(self, state: Qt.ApplicationState) -> None:
        """Files change while the user is in another program."""
        if state == Qt.ApplicationState.ApplicationActive:
            self.check_files()

    def _dismiss(self, notice: Notice) -> None:
        self._dismissed.add(notice.message.text())
        self.refresh()

    def _retry(self) -> None:
        if self._project:
            self._project.retry()
        self.refresh()

    def _save_elsewhere(self) -> None:
        if self._project and save_elsewhere(self, self._project):
            self.saving_changed.emit()
        self.refresh()

    def _show_damage(self) -> None:
        if self._project and show_damage(self, self._project):
            self.sentences_changed.emit()
        self.check_files()

    def _add_new_files(self) -> None:
        try:
            if self._project and add_files(self, self._project, self._new):
                self.sentences_changed.emit()
        except (InputError, OSError) as error:
            tell(self, "Cannot add", str(error))
        self.check_files()

    def _ignore_new_files(self) -> None:
        if self._project:
            folders.ignore(self._project, self._new)
        self.check_files()

    def _import_again(self) -> None:
        if self._project and self.may_close() and (path := import_again(self, self._project)):
            self.open_requested.emit(path)
