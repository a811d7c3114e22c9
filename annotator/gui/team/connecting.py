"""From a URL to an open project. A password is held in memory only, and is never shown."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLineEdit, QWidget

from annotator.gui.common import widgets
from annotator.gui.common.messages import disposing
from annotator.gui.settings import Settings
from annotator.gui.team.forms import ServerForm, password_field
from annotator.project import Project, ProjectError
from annotator.team import Address, PasswordError, TeamProject, open_team

LAST_URL = "team_url"


def connect(
    parent: QWidget, settings: Settings, address: Address | None = None, curating: bool | None = None
) -> TeamProject | None:
    """With an address, the dialog only waits for the server, unless something goes wrong."""
    with disposing(ConnectDialog(parent, address or settings[LAST_URL], curating)) as dialog:
        if address:
            QTimer.singleShot(0, dialog, dialog.submit)
        if not dialog.exec():
            dialog.call.abandon(TeamProject.close)
            return None
        project: TeamProject = dialog.outcome
    settings[LAST_URL] = str(project.address)
    return project


def connected(parent: QWidget, settings: Settings, copy: Project) -> Project | None:
    """In place of a working copy that was opened as a file, such as from the list of recent projects."""
    if isinstance(copy, TeamProject) or copy.read_only:
        return copy
    copy.close()
    project = TeamProject(copy.path)
    if len(project):
        return project
    project.close()
    return connect(parent, settings, project.address)


class ConnectDialog(ServerForm):
    def __init__(self, parent: QWidget, address: Address | str, curating: bool | None) -> None:
        super().__init__(parent, "Connect to a team", "Connect")
        self._curating = curating
        self._secrets = dict(address.secrets) if isinstance(address, Address) else {}
        self.url = QLineEdit(str(address), placeholderText="postgresql://user@host:port/database")
        self.url.setAccessibleName("URL")
        self.url.textEdited.connect(self._take_secrets_out)
        self.password = password_field("Leave it empty if your password file has it")
        self.password.setText(self._secrets.pop("password", ""))
        self.form.addRow(widgets.label("Your team’s manager has the URL and your password.", "faint"))
        self.form.addRow("URL", self.url)
        self.form.addRow("Password", self.password)
        (self.password if address else self.url).setFocus()

    def _take_secrets_out(self) -> None:
        with suppress(ProjectError):  # it is still being typed
            address = Address.parse(self.url.text())
            if address.secrets:
                self._secrets |= address.secrets
                self.password.setText(self._secrets.pop("password", self.password.text()))
                self.url.setText(str(address))

    def job(self) -> Callable[[], TeamProject]:
        address = Address(str(Address.parse(self.url.text())), self._secrets)
        if password := self.password.text():
            address = address.with_password(password)
        return partial(open_team, address, self._curating)

    def fail(self, error: Exception) -> None:
        super().fail(error)
        if isinstance(error, PasswordError):
            self.password.setFocus()
            self.password.selectAll()
