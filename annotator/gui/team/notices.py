"""The strips above the tree: the connection, the open sentence's questions, and its second version."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QLineEdit, QSizePolicy, QWidget

from annotator.gui.common import widgets
from annotator.gui.files.banner import Notice
from annotator.team import Question, SyncState, TeamProject

ANSWER, CHOOSE, DISMISS, CONNECT = "Answer…", "Choose…", "Dismiss", "Connect"
VERSIONS = "Show the versions…"
_QUESTIONS_SHOWN = 2  # the latest; the drawer lists all
_LONGEST_TEXT = 400  # characters


class TeamNotices(QWidget):
    done = Signal()  # the password field gives the keys back

    def __init__(self, project: TeamProject, run: Callable[[str], None]) -> None:
        super().__init__()
        self._project, self._dismissed = project, ""
        self.password = widgets.TextField("Password", self._on_key)
        self.password.setEchoMode(QLineEdit.EchoMode.Password)
        self.password.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.password.setPlaceholderText("Password")
        self.password.setFixedWidth(180)
        self.login = Notice({CONNECT: self._connect})
        row = self.login.layout()
        assert isinstance(row, QBoxLayout)
        row.insertWidget(1, self.password)
        self.connection = Notice({DISMISS: self._dismiss_problem})
        self.news = Notice({DISMISS: lambda: self._say(self.news, "")})
        self.conflict = Notice({CHOOSE: partial(run, "choose_version")})
        self.questions = Notice({VERSIONS: partial(run, "versions"), ANSWER: partial(run, "answer")})
        self.questions.buttons[VERSIONS].setVisible(project.is_curating)
        self._all = self.login, self.connection, self.news, self.conflict, self.questions
        self.setLayout(widgets.column(*self._all, margin=6))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.hide()

    def _say(self, notice: Notice, text: str) -> None:
        if text != notice.message.text():
            notice.say(text)
            self.setVisible(any(each.message.text() for each in self._all))

    # The connection

    def show_state(self, state: SyncState) -> None:
        safe = "You can work on: your edits are safe on this computer."
        wanted = f"The server needs the password of {self._project.login}."
        if "password" in self._project.address.secrets:
            wanted = "The server did not accept that password."
        self._say(self.login, f"{wanted} {safe}" if state.needs_password else "")
        if state.is_online:
            self._dismissed = ""
        problem = f"{state.problem} {safe}" if state.problem and not state.needs_password else ""
        self._say(self.connection, "" if self._dismissed else problem)

    def _dismiss_problem(self) -> None:
        """Until the connection has worked again."""
        self._dismissed = self.connection.message.text()
        self._say(self.connection, "")

    def _on_key(self, key: int) -> bool:
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._connect()
        elif key == Qt.Key.Key_Escape:
            self.done.emit()
        else:
            return False
        return True

    def _connect(self) -> None:
        if not self.password.text():
            self.password.setFocus()
            return
        self._project.set_password(self.password.text())
        self.password.setText("")  # unlike `clear`, this cannot be undone
        self.done.emit()

    def add_news(self, notices: Sequence[str]) -> None:
        lines = dict.fromkeys([*self.news.message.text().splitlines(), *notices])
        self._say(self.news, "\n".join(lines))

    # The open sentence

    def show_sentence(self, questions: Sequence[Question], has_conflict: bool) -> None:
        who = (
            "Two curators, or you on two computers," if self._project.is_curating else "On two computers, you"
        )
        text = f"{who} edited this sentence at the same time. Both versions are kept."
        self._say(self.conflict, text if has_conflict else "")
        lines = [line for question in questions[-_QUESTIONS_SHOWN:] for line in self._lines(question)]
        self._say(self.questions, "\n".join(lines))
        is_open = any(question.answer is None for question in questions)
        self.questions.buttons[ANSWER].setVisible(is_open and self._project.role.curates)

    def _lines(self, question: Question) -> list[str]:
        asker = "You" if question.asker == self._project.login else question.asker
        answer = (
            "No answer yet."
            if question.answer is None
            else f"{question.answerer} answered: {question.answer}"
        )
        return [_shortened(f"{asker} asked: {question.text}"), _shortened(answer)]


def _shortened(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…"
