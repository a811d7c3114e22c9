"""What the team's dialogs share: a form that is sent to the server, and stays open if that fails."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from annotator.gui.common import widgets
from annotator.gui.common.messages import dialog_button
from annotator.gui.team.server_call import ServerCall
from parsers.errors import InputError


def password_field(placeholder: str = "") -> QLineEdit:
    field = QLineEdit(echoMode=QLineEdit.EchoMode.Password, placeholderText=placeholder)
    field.setAccessibleName("Password")
    return field


class ServerForm(QDialog):
    """It can be left at any moment, however long the server takes."""

    def __init__(self, parent: QWidget | None, title: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(560)
        self.call = ServerCall(self)
        self.outcome: Any = None  # what the job returned
        self.form = QFormLayout()
        self.form.setSpacing(12)
        self.problem = widgets.label("", "warning", wrap=True)
        self.problem.hide()
        self.state = widgets.label("", "faint")
        self.send, self.cancel = dialog_button(verb, is_default=True), dialog_button("Cancel")
        self.send.clicked.connect(self.submit)
        self.cancel.clicked.connect(self.reject)
        buttons = widgets.row(self.state, None, self.cancel, self.send)
        self.setLayout(widgets.column(self.form, self.problem, None, buttons, gap=14, margin=18))

    def job(self) -> Callable[[], Any]:
        """What is to run in the thread. It raises InputError if the form is not filled in properly."""
        raise NotImplementedError

    def submit(self) -> None:
        try:
            job = self.job()
        except InputError as error:
            self.fail(error)
            return
        self.problem.hide()
        self.send.setEnabled(False)
        self.state.setText("Waiting for the server…")
        self.call.start(job, self._succeed, self.fail)

    def _succeed(self, outcome: Any) -> None:
        self.outcome = outcome
        self.accept()

    def fail(self, error: Exception) -> None:
        self.send.setEnabled(True)
        self.state.clear()
        self.problem.setText(str(error))
        self.problem.show()
        self.adjustSize()
