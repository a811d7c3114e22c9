"""Two annotators: a colleague's work, how far it agrees with one's own, and the way to reconciling."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from annotator.corpus import jobs
from annotator.corpus.agreement.colleagues import ColleagueImport, agree, identical_trees, name_for
from annotator.corpus.agreement.scores import LABELS, Agreement, Outcome, SentenceComparison
from annotator.corpus.context import Location
from annotator.editing.completion import Offer, Prompt
from annotator.editing.errors import EditError
from annotator.editing.nodes import counted
from annotator.gui.common import widgets
from annotator.gui.common.messages import disposing
from annotator.gui.files.progress import CancelledError, run_with_progress
from annotator.gui.review.context import ReviewContext
from annotator.gui.review.page import Page
from annotator.gui.review.reconcile_dialog import ReconcileDialog
from annotator.gui.review.table import SENTENCE, Cell, Column, Table
from annotator.project import working_folder
from annotator.project.snapshot import Snapshot

CONFUSIONS = 60
_ORDER = Outcome.DIFFERENT, Outcome.TOKENISED, Outcome.SAME
_NOUNS = {"tags": "tag", "categories": "category", "edge_labels": "edge"}
_NOBODY = (
    "Take in a colleague’s project or exported file. It is kept beside your own work and changes none of it."
)


class AnnotatorsPage(Page):
    name = "annotators"

    def __init__(self, context: ReviewContext) -> None:
        super().__init__(context)
        self.agreement = Agreement()
        self.colleague = self.choice("Colleague", [], self._compare)
        self.only_done = self.switch("Only sentences that both marked done", self._compare)
        self.own_name = self.button("", self.rename, "link")
        self.agree_on_same = self.button("", self._agree_on_same)
        self.go = self.button("Reconcile…", self.reconcile, "primary")
        columns = Column("Agreement", 1), Column("%", 8, right=True), Column("", 9, "faint")
        self.figures = Table[tuple[str, ...]]("Agreement", columns, lambda row: row)
        columns = Column("Confused", 10, "faint"), Column("A", 0.5), Column("B", 0.5)
        self.confusions = Table[tuple[str, ...]](
            "Confusions", (*columns, Column("", 7, right=True)), lambda row: row
        )
        self.sentences = Table[SentenceComparison](
            "Sentences", (SENTENCE, Column("State", 19), Column("", 1)), self._cells
        )
        self.sentences.chosen.connect(self.attempting(self._go_to))
        self.sentences.doubleClicked.connect(lambda: context.attempt(self.reconcile))
        self._who = widgets.label("B:", "faint")
        left = self.own_name, self._who, self.colleague, self.button("Take in…", self.take_in), self.only_done
        top = widgets.row(*left, None, self.agree_on_same, self.go, gap=8)
        tables = widgets.row(self.figures, self.confusions, self.sentences, gap=8)
        for index, share in enumerate((28, 27, 45)):
            tables.setStretch(index, share)
        self.setLayout(widgets.column(top, tables, gap=8))

    def open(self, colleague: str = "") -> None:
        super().open()
        wanted = colleague or self.colleague.currentText()
        with Snapshot(self.work.project.path) as snapshot:
            self.colleague.clear()
            self.colleague.addItems(snapshot.colleagues())
        self.colleague.setCurrentText(wanted)
        self.own_name.setText(widgets.without_mnemonic(f"A: {self.work.project.annotator}"))
        for part in (self._who, self.colleague, self.only_done, self.figures, self.confusions, self.go):
            part.setVisible(self.colleague.count() > 0)
        self._compare()

    # Comparing

    def _compare(self) -> None:
        self._show(Agreement())
        self.sentences.placeholder = "" if self.colleague.count() else _NOBODY
        if name := self.colleague.currentText():
            self.start(partial(jobs.agreement_with, name, self.only_done.isChecked()), self._on_result)

    def _on_result(self, result: float | Agreement) -> None:
        if isinstance(result, Agreement):
            self.sentences.placeholder = "No sentence has a tree from both."
            self._show(result)
        else:
            self.state.tell("Comparing…", result)

    def _show(self, agreement: Agreement) -> None:
        self.agreement = agreement
        self.figures.set_items(agreement.rows() if agreement.comparisons else [])
        confusions = [
            (n, name, a, b) for name in LABELS for a, b, n in agreement.confusions(name, CONFUSIONS)
        ]
        confusions.sort(key=lambda each: -each[0])
        self.confusions.set_items(
            [(_NOUNS[name], a or "none", b or "none", f"{n:,}") for n, name, a, b in confusions]
        )
        comparisons = [compared for outcome in _ORDER for compared in agreement.with_outcome(outcome)]
        self.sentences.set_items(sorted(comparisons, key=lambda compared: compared.is_agreed))
        same = len(self._open(Outcome.SAME))
        self.agree_on_same.setText(f"Agree on the {same:,} without a difference")
        self.agree_on_same.setVisible(bool(same))

    def _open(self, outcome: Outcome) -> list[int]:
        return [compared.key for compared in self.agreement.with_outcome(outcome) if not compared.is_agreed]

    def summary(self) -> str:
        parts = {
            "to reconcile": len(self._open(Outcome.DIFFERENT)),
            "agreed": sum(compared.is_agreed for compared in self.agreement.comparisons),
            **{
                str(each): len(self.agreement.with_outcome(each))
                for each in (Outcome.TOKENISED, Outcome.UNFINISHED)
            },
        }
        compared = f"{counted(self.agreement.brackets['sentences'], 'sentence')} compared"
        return " · ".join([compared, *(f"{count:,} {what}" for what, count in parts.items() if count)])

    def _cells(self, compared: SentenceComparison) -> list[str | Cell]:
        if compared.is_agreed:
            state = Cell("✓ agreed", "secondary")
        elif compared.outcome is Outcome.DIFFERENT:
            state = Cell(counted(compared.differences, "difference"), "different")
        else:
            state = Cell(compared.outcome, "proposed" if compared.detail else "faint")
        return [compared.name, state, compared.detail or self.work.project.summary(compared.key).text]

    def _go_to(self, row: int) -> None:
        self.context.go_to(Location(self.sentences.items[row].key, ()))

    def step(self, direction: int) -> None:
        self.sentences.step(direction)

    def on_edit(self, key: int | None) -> None:
        if key is None and self.isVisible():
            self._compare()

    # Acting

    def take_in(self) -> None:
        project = self.work.project
        title = "Take in a colleague’s project or exported file"
        if name := QFileDialog.getOpenFileName(self, title, str(working_folder(project.path)))[0]:
            with Snapshot(project.path) as snapshot:
                offers = [Offer(each, "add to their earlier work") for each in snapshot.colleagues()]
            accept, usual = partial(self._take_in, Path(name)), name_for(project, Path(name))
            self.context.services.choose(Prompt("Whose work is this?", accept, offers, usual, free=True))

    def _take_in(self, path: Path, name: str) -> None:
        importing = ColleagueImport(self.work.project, path, name)
        self.colleague.clear()  # or the comparison would begin twice
        try:
            with self.context.changing_many():
                run_with_progress(self, "Taking in", importing.run)
                report = importing.finish()
        except CancelledError:
            report = "Cancelled. Nothing was taken in."
        finally:
            self.open(importing.name)
        self.work.say(report)

    def rename(self) -> None:
        def accept(name: str) -> None:
            self.work.project.rename_annotator(name)
            self.open()

        title, current = "Your name, as colleagues will see it", self.work.project.annotator
        self.context.services.choose(Prompt(title, accept, current=current, free=True))

    def reconcile(self) -> None:
        """From the sentence that is shown, if it differs; else from the first that does."""
        if not self.isVisible() or self.is_busy:
            if not self.is_busy:
                self.open()
            if name := self.colleague.currentText():
                job = partial(jobs.agreement_with, name, self.only_done.isChecked())
                self.start(job, self._on_result, self._reconcile_soon)
            return
        keys, shown = self._open(Outcome.DIFFERENT), self.work.editor.key
        if shown not in keys and any(
            each.key == shown for each in self.agreement.with_outcome(Outcome.DIFFERENT)
        ):
            keys.insert(0, shown)  # an agreement can be made anew
        if not keys:
            raise EditError("There is nothing to reconcile.")
        start = keys.index(shown) if shown in keys else 0
        with (
            self.context.changing_many(),
            disposing(
                ReconcileDialog(self, self.context, self.colleague.currentText(), keys, start)
            ) as dialog,
        ):
            dialog.exec()

    def _reconcile_soon(self) -> None:
        self.finish()
        widgets.delayed(self, 0, self.attempting(self.reconcile)).start()

    def _agree_on_same(self) -> None:
        project, keys, name = self.work.project, self._open(Outcome.SAME), self.colleague.currentText()
        with self.context.changing_many():
            writer, scheme = project.batch_writer(), self.work.editor.scheme

            def write(_progress: object) -> int:
                with Snapshot(project.path) as snapshot:
                    return agree(writer, identical_trees(snapshot, name, keys, scheme))

            count = run_with_progress(self, "Agreeing", write)
        self.work.say(f"Agreed on {counted(count, 'sentence')}.")
