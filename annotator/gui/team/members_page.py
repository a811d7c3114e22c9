"""The manager's page: each person's progress, pace and agreement, and the way to members and assignment."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer

from annotator.corpus.agreement import jobs
from annotator.corpus.agreement.scores import share_text
from annotator.editing.errors import EditError
from annotator.editing.nodes import counted
from annotator.gui.common import widgets
from annotator.gui.common.messages import disposing
from annotator.gui.files.backups_dialog import moment
from annotator.gui.review.context import ReviewContext
from annotator.gui.review.page import Page
from annotator.gui.review.table import Cell, Column, Table
from annotator.gui.team.forms import ServerForm
from annotator.gui.team.member_forms import AssignForm, MemberForm, RemoveForm
from annotator.gui.team.server_call import ServerCall
from annotator.team import Address, PersonProgress, Team, TeamProject, Totals

ASK_INTERVAL = 10_000
"""Milliseconds between two questions to the server, while the page is shown."""
_FIGURES = {
    "Assigned": 10,
    "Done": 9,
    "Begun": 8,
    "Flagged": 9,
    "Questions": 11,
    "In 7 days": 10,
    "Seconds each": 14,
}
_COLUMNS = (
    Column("Name", 1),
    Column("Role", 12, "faint"),
    *(Column(title, width, right=True) for title, width in _FIGURES.items()),
    Column("F1 with others", 15, right=True),
    Column("F1 with agreed", 15, right=True),
    Column("Last edit", 23, "faint"),
)


class MembersPage(Page):
    """The server gives an annotator only their own row."""

    name = "team"

    def __init__(self, context: ReviewContext, project: TeamProject) -> None:
        super().__init__(context)
        self._project = project
        self.totals: Totals | None = None
        self._agreement: dict[str, jobs.PersonAgreement] = {}
        self._is_stale = True
        self._when_known: Callable[[], None] | None = None
        self.call = ServerCall(self)
        self.table = Table[PersonProgress]("Members", _COLUMNS, self._cells)
        self.note = widgets.ElidedLabel("faint")
        self.add = self.button("Add a member…", self.add_member)
        self.change = self.button("Role and password…", self._change_member)
        self.remove = self.button("Remove…", self._remove_member)
        self.deal = self.button("Assign sentences…", self.assign, "primary")
        self.table.doubleClicked.connect(lambda: self.change.click())
        top = widgets.row(self.note, self.add, self.change, self.remove, self.deal, gap=8)
        top.setStretch(0, 1)
        self.setLayout(widgets.column(top, self.table, gap=8))
        timer = QTimer(self, interval=ASK_INTERVAL)
        timer.timeout.connect(self._ask_again)
        timer.start()

    def open(self) -> None:
        super().open()
        self.follow_role()
        self.state.tell("Asking the server…")
        self._ask_server()

    def follow_role(self) -> None:
        role = self._project.role
        for button in (self.add, self.change, self.remove, self.deal):
            button.setEnabled(role.manages)
            button.setToolTip("" if role.manages else "Only a manager can do this.")
        is_blind = role.curates and not self._project.is_curating
        self.note.setText("Agreement is shown in curation: Team → Curate." if is_blind else "")

    def follow_others(self) -> None:
        """Somebody's version has changed. Agreement is measured again with the next figures."""
        self._is_stale = True

    def on_edit(self, key: int | None) -> None:
        self._is_stale = True

    # The figures

    def _ask_again(self) -> None:
        if self.isVisible() and not self.call.is_running:
            self._ask_server()

    def _ask_server(self) -> None:
        self.call.start(partial(_progress, self._project.address), self._show, self._show_failure)
        if self._project.is_curating and self._is_stale and not self.context.background.is_running(self.name):
            self._is_stale = False
            self.context.start(self.name, jobs.agreement_by_person, self._on_agreement, self._on_measured)

    def _show(self, figures: tuple[list[PersonProgress], Totals]) -> None:
        (people, self.totals), chosen = figures, self.table.current
        row = next((row for row, each in enumerate(people) if chosen and each.name == chosen.name), None)
        self.table.set_items(people, row)
        self.finish()
        if then := self._when_known:
            self._when_known = None
            self.context.attempt(then)

    def _show_failure(self, error: Exception) -> None:
        self._when_known = None
        self.finish(f"{'These are the last figures. ' if self.table.items else ''}{error}")

    def _on_agreement(self, agreement: dict[str, jobs.PersonAgreement]) -> None:
        self._agreement = agreement
        self.table.refresh()

    def _on_measured(self, failure: str) -> None:
        if failure:
            self.finish(failure)

    def summary(self) -> str:
        if self.totals is None or not self._project.role.curates:
            return ""
        sentences, assigned, agreed = self.totals
        return f"{counted(sentences, 'sentence')} · {assigned:,} assigned · {agreed:,} agreed"

    def step(self, direction: int) -> None:
        self.table.step(direction)

    def _cells(self, person: PersonProgress) -> list[str | Cell]:
        counts = person.assigned, person.done, person.in_progress, person.flagged, person.open_questions
        return [
            person.name,
            person.role or "no member",
            *(Cell(f"{count:,}", "ink" if count else "faint") for count in (*counts, person.done_last_week)),
            share_text(person.seconds_per_sentence, digits=0),
            *(
                share_text(share, digits=1)
                for share in self._agreement.get(person.name, jobs.PersonAgreement())
            ),
            moment(person.last_edit) if person.last_edit else "–",
        ]

    # Managing

    def add_member(self) -> None:
        self._send(MemberForm(self, self._project.address))

    def assign(self) -> None:
        if self.totals is None or not self.isVisible() or self.call.is_running:
            self._when_known = self._assign
            self.open()
        else:
            self._assign()

    def _assign(self) -> None:
        assert self.totals
        members = [person for person in self.table.items if person.role]
        self._send(AssignForm(self, self._project.address, members, self.totals))

    def _change_member(self) -> None:
        form = MemberForm(self, self._project.address, self._chosen())
        if self._send(form) and form.name.text() == self._project.login and form.password.text():
            self._project.set_password(form.password.text())
            self._ask_server()

    def _remove_member(self) -> None:
        self._send(RemoveForm(self, self._project.address, self._chosen().name))

    def _chosen(self) -> PersonProgress:
        if (person := self.table.current) is None:
            raise EditError("Click a member first.")
        return person

    def _send(self, form: ServerForm) -> bool:
        with disposing(form):
            is_done = bool(form.exec())
        if is_done or form.call.is_running:
            self.open()
            self.work.say(
                form.outcome if is_done else "The server had not answered yet. It may still make the change."
            )
        return is_done


def _progress(address: Address) -> tuple[list[PersonProgress], Totals]:
    with Team(address) as team:
        return team.progress(), team.totals()
