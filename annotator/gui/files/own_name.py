"""The annotator's name: asked for once, in a strip that holds nobody up, and given to new projects."""

from contextlib import suppress

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame

from annotator.editing.completion import Prompt
from annotator.gui.common import widgets
from annotator.gui.settings import Settings
from annotator.project import Project, ProjectError, Status
from annotator.project.importing import login_name
from annotator.project.snapshot import Snapshot

NAME, IS_ASKED = "annotator", "name_asked"


class NameStrip(QFrame):
    answered = Signal()

    def __init__(self, project: Project, settings: Settings, attempt: widgets.Attempt) -> None:
        super().__init__()
        self.setObjectName("header")
        self._project, self._settings, self._attempt = project, settings, attempt
        self.field = widgets.TextField("Your name", self._on_key)
        self.field.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.field.setPlaceholderText("Your name")
        self.field.setFixedWidth(180)
        question = widgets.ElidedLabel()
        question.setText("Under which name do you annotate?")
        self.keep = widgets.button("Keep", self._keep)
        self.decline = widgets.button("✕", self._end, "tab", "Go on under the login name")
        self.setLayout(row := widgets.row(question, self.field, self.keep, self.decline))
        row.setContentsMargins(10, 4, 10, 4)
        row.setStretch(0, 1)
        is_own = not (project.read_only or project.is_shared)  # in a team, the name is the login
        is_unnamed = is_own and _is_unnamed(project)
        if is_unnamed and settings[NAME] not in ("", project.annotator):
            with suppress(ProjectError):  # a colleague has that name here
                project.rename_annotator(settings[NAME])
        if settings[IS_ASKED] or not (is_unnamed or (is_own and _has_login_name(project))):
            self.hide()

    def prompt(self) -> Prompt:
        """For changing the name later."""
        title = "Your name, as colleagues will see it"
        return Prompt(title, self._rename, current=self._project.annotator, free=True)

    def _on_key(self, key: int) -> bool:
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._keep()
        elif key == Qt.Key.Key_Escape:
            self.answered.emit()
        else:
            return False
        return True

    def _keep(self) -> None:
        if self.field.text().strip():
            self._attempt(lambda: self._rename(self.field.text()))
        else:
            self.field.setFocus()

    def _rename(self, name: str) -> None:
        self._project.rename_annotator(name)
        self._settings[NAME] = self._project.annotator
        self._end()

    def _end(self) -> None:
        self._settings[IS_ASKED] = True
        self.answered.emit()
        self.hide()


def _is_unnamed(project: Project) -> bool:
    """Whether nobody has worked in it yet. Whoever opens a project that was handed out becomes its owner."""
    if project.counts()[Status.UNTOUCHED] < len(project):
        return False
    with Snapshot(project.path) as snapshot:
        return not snapshot.colleagues() or _has_login_name(project)


def _has_login_name(project: Project) -> bool:
    return project.annotator == login_name()
