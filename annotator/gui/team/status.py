"""The corner of the window that says what is still to be sent, and what waits for this member."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QFrame

from annotator.editing.nodes import counted
from annotator.gui.common import theme, widgets
from annotator.team import SyncState, TeamProject

_WIDEST_USUAL = "88 edits to send"


class TeamStatus(QFrame):
    def __init__(self, project: TeamProject, run: Callable[[str], None]) -> None:
        super().__init__()
        self.setObjectName("hints")
        self._project = project
        self.questions = widgets.button("", partial(run, "questions"), "link")
        self.conflicts = widgets.button("", partial(run, "choose_version"), "link")
        self.state = widgets.label(style="faint")
        self.state.setAccessibleName("Connection")
        self.state.setMinimumWidth(
            self.fontMetrics().horizontalAdvance(_WIDEST_USUAL)
        )  # so that nothing jumps
        self.setLayout(row := widgets.row(self.questions, self.conflicts, self.state, gap=4))
        row.setContentsMargins(4, 1, 10, 0)

    def show_state(self, state: SyncState) -> None:
        project = self._project
        self.state.setText(str(state))
        style = "" if state.is_online else f"QLabel {{ color: {theme.colours().different}; }}"
        if style != self.state.styleSheet():
            self.state.setStyleSheet(style)
        safe = "Every edit is safe on this computer, and is sent when the server can be reached."
        lines = f"{project.login}, {project.role}", str(project.address), state.problem, safe
        self.state.setToolTip(widgets.tooltip("\n".join(filter(None, lines))))

    def show_waiting(self, questions: int, answers: int, conflicts: int) -> None:
        parts = [counted(n, noun) for n, noun in ((questions, "open question"), (answers, "answer")) if n]
        self.questions.setText(" · ".join(parts))
        self.questions.setVisible(bool(parts))
        self.conflicts.setText(f"{counted(conflicts, 'sentence')} with two versions")
        self.conflicts.setVisible(bool(conflicts))
