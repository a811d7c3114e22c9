"""A manager's dialogs: a member with role and password, removing one, and dealing out sentences."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QListWidget, QListWidgetItem, QSpinBox, QWidget

from annotator.editing.nodes import counted
from annotator.gui.common import widgets
from annotator.gui.team.forms import ServerForm, password_field
from annotator.team import Address, PersonProgress, Role, Team, Totals
from parsers.errors import InputError

_ROLES = {
    Role.ANNOTATOR: "Annotator: sees only their own versions",
    Role.CURATOR: "Curator: sees all, and makes the agreed version",
    Role.MANAGER: "Manager: also sets members, assignments and the scheme",
}


class MemberForm(ServerForm):
    """For a new member, or for changing one. Each job here returns what to tell the manager."""

    def __init__(self, parent: QWidget, address: Address, member: PersonProgress | None = None) -> None:
        super().__init__(
            parent, "Change a member" if member else "Add a member", "Change" if member else "Add"
        )
        self._address, self._member = address, member
        self.name = QLineEdit(member.name if member else "", readOnly=member is not None)
        self.name.setAccessibleName("Login")
        self.role = QComboBox()
        self.role.addItems(list(_ROLES.values()))
        self.role.setCurrentText(_ROLES[Role(member.role) if member and member.role else Role.ANNOTATOR])
        self.password = password_field(
            "Empty leaves it as it is" if member else "Only for a login that is new on the server"
        )
        self.again = password_field()
        for title, field in (
            ("Login", self.name),
            ("Role", self.role),
            ("Password", self.password),
            ("Again", self.again),
        ):
            self.form.addRow(title, field)

    def job(self) -> Callable[[], str]:
        name, role, password = (
            self.name.text().strip(),
            list(_ROLES)[self.role.currentIndex()],
            self.password.text(),
        )
        address, member = self._address, self._member
        if not name:
            raise InputError("Give the member’s login.")
        if password != self.again.text():
            raise InputError("The two passwords differ.")

        def run() -> str:
            with Team(address) as team:
                if member and member.role and password:
                    team.set_password(name, password)
                if member and member.role == role:
                    return f"The password of {name} is changed." if password else "Nothing was changed."
                is_new = team.add(name, role, password or None)
            report = f"The role of {name} is {role}."
            if is_new and not password:
                return f"{report} The new login has no password yet."
            if password and not is_new and not (member and member.role):
                return f"{report} The login was there already, and keeps its password."
            return report

        return run


class RemoveForm(ServerForm):
    def __init__(self, parent: QWidget, address: Address, name: str) -> None:
        super().__init__(parent, "Remove a member", "Remove")
        self._address, self._name = address, name
        self.form.addRow(
            widgets.label(f"{name} will no longer reach this project. Their work is kept.", wrap=True)
        )

    def job(self) -> Callable[[], str]:
        address, name = self._address, self._name

        def run() -> str:
            with Team(address) as team:
                unfinished = team.remove(name)
            rest = f" They had not done {counted(unfinished, 'sentence')}." if unfinished else ""
            return f"{name} is removed.{rest}"

        return run


class AssignForm(ServerForm):
    def __init__(
        self, parent: QWidget, address: Address, members: Sequence[PersonProgress], totals: Totals
    ) -> None:
        super().__init__(parent, "Assign sentences", "Assign")
        self._address = address
        self.people = QListWidget()
        self.people.setAccessibleName("Who gets sentences")
        for member in members:
            is_usual = member.role == Role.ANNOTATOR or member.assigned
            item = QListWidgetItem(member.name, self.people)
            item.setCheckState(Qt.CheckState.Checked if is_usual else Qt.CheckState.Unchecked)
        sentences = totals.sentences
        present_overlap = round(sum(member.assigned for member in members) / max(totals.assigned, 1))
        self.overlap = _number("People for each sentence", max(len(members), 1), present_overlap)
        self.first, self.last = (
            _number("First sentence", sentences, 1),
            _number("Last sentence", sentences, sentences),
        )
        self.by_document = QCheckBox("Keep each file together")
        self.remaining = QCheckBox("Count what people who are not ticked have done")
        self.agreed_too = QCheckBox("Deal out agreed sentences too")
        advice = (
            "This replaces the assignment of these sentences. "
            "Those ticked keep what they have begun, and no work is lost."
        )
        self.form.addRow(widgets.label(advice, "faint", wrap=True))
        self.form.addRow("To", self.people)
        self.form.addRow("Each goes to", widgets.row(self.overlap, widgets.label("of them"), None))
        self.form.addRow("Sentences", widgets.row(self.first, widgets.label("to"), self.last, None))
        self.form.addRow("", widgets.column(self.by_document, self.remaining, self.agreed_too))

    def job(self) -> Callable[[], str]:
        items = (self.people.item(row) for row in range(self.people.count()))
        names = [item.text() for item in items if item.checkState() is Qt.CheckState.Checked]
        address, overlap, span = (
            self._address,
            self.overlap.value(),
            slice(self.first.value() - 1, self.last.value()),
        )
        is_all = span == slice(0, self.last.maximum())
        by_document, remaining, agreed_too = (
            box.isChecked() for box in (self.by_document, self.remaining, self.agreed_too)
        )
        if not names:
            raise InputError("Tick at least one member.")
        if self.first.value() > self.last.value():
            raise InputError("The first sentence comes after the last.")

        def run() -> str:
            with Team(address) as team:
                keys = None if is_all else team.keys()[span]
                counts = team.assign(names, overlap, by_document, keys, remaining, agreed_too).values()
            least = f"{min(counts):,} to " if min(counts) < max(counts) else ""
            return f"Each has got {least}{counted(max(counts), 'sentence')}."

        return run


def _number(name: str, highest: int, value: int) -> QSpinBox:
    box = QSpinBox(minimum=1, maximum=highest)
    box.setValue(value)
    box.setAccessibleName(name)
    return box
