"""Check: likely errors, the likeliest first."""

import time
from collections import Counter
from functools import partial

from annotator.corpus.checking.disagreements import Disagreement, disagreements
from annotator.corpus.checking.findings import DISMISSED, CheckKind, Finding, ranked
from annotator.corpus.checking.scan import CorpusScan, scan
from annotator.editing.errors import EditError
from annotator.editing.nodes import counted
from annotator.gui.common import widgets
from annotator.gui.review.context import ReviewContext
from annotator.gui.review.page import Page
from annotator.gui.review.table import SENTENCE, Cell, Column, Table
from annotator.workers.model_server import Priority

AT_ONCE = 8
"""Sentences in one question to the model."""
RANK_EVERY = 3.0
"""Seconds. The list is put in order afresh so often while the model is at work."""
_INKS = {CheckKind.SCHEME: "different", CheckKind.VARIATION: "secondary", CheckKind.MODEL: "proposed"}
_COLUMNS = SENTENCE, Column("Found by", 11), Column("Finding", 0.6), Column("", 0.4, "faint")


class CheckPage(Page):
    name = "check"

    def __init__(self, context: ReviewContext) -> None:
        super().__init__(context)
        self._scan: CorpusScan | None = None
        self._found: list[Finding] = []
        self._ranked: list[Finding] = []
        self._edited: set[int] = set()
        self._asked, self._ranked_at, self._example = 0, 0.0, 0
        self._model: str | None = None  # the one that is being asked
        self.source = self.choice(
            "Which findings", ["All findings", *map(str.capitalize, CheckKind)], self._show
        )
        self.ask_model = self.switch("Ask the model", lambda: None)
        self.ask_model.setChecked(True)
        self.table = Table[Finding]("Findings", _COLUMNS, self._cells)
        self.table.placeholder = (
            "A check lists violations of the scheme, the same words annotated differently, "
            "and nodes that the model disputes."
        )
        self.table.chosen.connect(self.attempting(self._go_to))
        self.elsewhere = self.button("Show the other way", self._show_elsewhere)
        self.no_error = self.button("Dismiss", self.dismiss)
        self.restore = self.button("", partial(self._set_dismissed, []), "link")
        left = self.button("Check", self.run, "primary"), self.ask_model, self.source
        top = widgets.row(*left, None, self.restore, self.elsewhere, self.no_error, gap=8)
        self.skipped = widgets.label(style="warning", wrap=True)
        self.setLayout(widgets.column(top, self.skipped, self.table, gap=8))
        self.work.client.changed.connect(self._on_model)
        self._show()

    # Checking

    def run(self) -> None:
        self.open()
        self._leave_model()
        self._scan, self._found, self._ranked, self._edited, self._asked = None, [], [], set(), 0
        self.table.placeholder = ""
        self._show()
        self.start(partial(scan, self.work.learner.base), self._on_scan, self._ask)

    def _on_scan(self, result: float | CorpusScan) -> None:
        if isinstance(result, CorpusScan):
            self._scan, self._found = result, list(result.findings)
            self._rank()
        else:
            self.state.tell("Reading…", result)

    def _ask(self) -> None:
        assert self._scan
        client, keys = self.work.client, self._scan.keys[self._asked : self._asked + AT_ONCE]
        if not (keys and client.available and self.ask_model.isChecked()):
            self.finish()
            return
        sentences = [(key, self.work.project.sentence(key).tree) for key in keys]
        question, self._model = partial(disagreements, sentences, self._scan.scheme), client.model
        client.ask(self.name, question, partial(self._add, len(keys)), self.finish, Priority.BACKGROUND)
        self.state.tell(self.summary(), self._asked / len(self._scan.keys))

    def _add(self, sentences: int, found: list[Disagreement]) -> None:
        assert self._scan
        self._asked += sentences
        self._found += (disagreement.finding(self._scan.fragment_counts) for disagreement in found)
        if time.monotonic() > self._ranked_at + RANK_EVERY:
            self._rank()
        self._ask()

    def _on_model(self) -> None:
        """Turning to another model drops the open question."""
        if self._model is not None:
            self._ask()

    def _leave_model(self) -> None:
        self._model = None
        self.work.client.cancel(self.name)

    def shut_down(self) -> None:
        self._leave_model()

    def finish(self, failure: str = "") -> None:
        self._leave_model()
        self.table.placeholder = failure or "Nothing was found."
        self._rank()
        super().finish(failure)

    def summary(self) -> str:
        counts, total = (
            Counter(each.source for each in self._ranked),
            len(self._scan.keys) if self._scan else 0,
        )
        listed = ", ".join(f"{source} {counts[source]:,}" for source in CheckKind)
        unasked = f"; the model has seen {self._asked:,}" * (self._asked < total)
        return f"{counted(len(self._ranked), 'finding')} ({listed}) in {counted(total, 'sentence')}{unasked}"

    # The list

    @property
    def _dismissed(self) -> list[str]:
        return list(self.work.project.setting(DISMISSED, []))

    def _rank(self) -> None:
        self._ranked, self._ranked_at = ranked(self._found, set(self._dismissed)), time.monotonic()
        self._show()

    def _show(self) -> None:
        """The finding that is being looked at stays selected, or else its successor."""
        source, current = [None, *CheckKind][self.source.currentIndex()], self.table.current
        listed = [finding for finding in self._ranked if source in (None, finding.source)]
        rows = (row for row, each in enumerate(listed) if current and each[:3] == current[:3])
        self.table.set_items(listed, next(rows, self.table.row))
        self.skipped.setText("\n".join(self._scan.skipped if self._scan else ()))
        self.skipped.setVisible(bool(self.skipped.text()))
        self.restore.setText(f"Bring back {len(self._dismissed):,} dismissed")
        self.restore.setVisible(bool(self._dismissed))
        self._show_buttons()

    def _show_buttons(self) -> None:
        current = self.table.current
        self.no_error.setEnabled(current is not None)
        self.elsewhere.setEnabled(bool(current and current.elsewhere))

    def _cells(self, finding: Finding) -> list[str | Cell]:
        (name, words, _), source = self.work.project.summary(finding.location.key), finding.source
        is_edited = finding.location.key in self._edited
        text = Cell(f"Edited since: {finding.text}", "faint") if is_edited else finding.text
        return [name, Cell(source, _INKS[source]), text, words]

    def _go_to(self, row: int) -> None:
        self._example = 0
        self._show_buttons()
        self.context.go_to(self.table.items[row].location._replace(others=()))

    def _show_elsewhere(self) -> None:
        """Each click shows the next place, and the last one leads back to the finding."""
        if finding := self.table.current:
            places = [finding.location._replace(others=()), *finding.elsewhere]
            self._example = (self._example + 1) % len(places)
            self.context.go_to(places[self._example])

    def dismiss(self) -> None:
        """It is no error, and later checks of this project leave it out."""
        if not (self.isVisible() and (finding := self.table.current)):
            raise EditError("Choose a finding of the check first.")
        self._set_dismissed([*self._dismissed, finding.mark])
        if (row := self.table.row) is not None:
            self.table.choose(row)

    def _set_dismissed(self, marks: list[str]) -> None:
        self.work.project.set_setting(DISMISSED, marks)
        self.work.violations.refresh(afresh=True)
        self._rank()
        if self._scan and not self.is_busy:
            self.state.tell(self.summary())

    def step(self, direction: int) -> None:
        self.table.step(direction)

    def on_edit(self, key: int | None) -> None:
        self._edited.update([key] if key else ())
        self.table.refresh()
