"""The annotators of a project: how far they agree, on what they do not, and the way to curation."""

import time
from collections import Counter
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QGuiApplication

from annotator.corpus.agreement import jobs
from annotator.corpus.agreement.curation import SentenceState, State, agree, unanimous
from annotator.corpus.agreement.matrix import Matrix
from annotator.corpus.agreement.scores import LABELS, MEASURES
from annotator.corpus.agreement.versions import AGREED, Scope, all_versions, title_of
from annotator.corpus.context import Location
from annotator.editing.errors import EditError
from annotator.editing.nodes import counted
from annotator.gui.common import widgets
from annotator.gui.common.messages import disposing
from annotator.gui.files.progress import CancelledError, run_with_progress
from annotator.gui.review.annotators import taking_in
from annotator.gui.review.annotators.curation_dialog import CurationDialog
from annotator.gui.review.annotators.matrix_table import MatrixTable, Pair
from annotator.gui.review.annotators.menu_button import menu_button
from annotator.gui.review.annotators.versions_dialog import VersionsDialog
from annotator.gui.review.context import ReviewContext
from annotator.gui.review.page import Page
from annotator.gui.review.table import SENTENCE, Cell, Column, Table
from annotator.project.importing import Progress
from annotator.project.snapshot import Snapshot
from parsers.trees import Tree

HIDE_NAMES = "hide_names"
"""The project's setting that says whether curation shows who made each version."""
_CONFUSIONS = 60
LEAST_PAUSE = 3.0  # seconds between two comparisons that others' changes cause
_NOUNS = {"tags": "tag", "categories": "category", "edge_labels": "edge"}
_NOBODY = (
    "Take in colleagues’ projects or exported files. "
    "They are kept beside your own work and change none of it."
)


class AnnotatorsPage(Page):
    """It shows everybody, or the one pair that was clicked in the matrix."""

    name = "annotators"

    def __init__(self, context: ReviewContext) -> None:
        super().__init__(context)
        self.matrix = Matrix([], None)
        self.pair: Pair | None = None
        self._names: list[str] = []
        self._left_out: set[str] = set()
        self._is_stale = False
        self._last_comparison = 0.0, 0.0  # its start and its end
        timer = QTimer(self, interval=500)
        timer.timeout.connect(self._compare_again)
        timer.start()
        self._make_controls()
        self._make_tables()
        left = self.take_button, self.people, self.measure, self.reference, self.only_done, self.everybody
        top = widgets.row(*left, None, self.agree_on_same, self.hide_names, self.go, gap=8)
        tables = widgets.row(self.table, self.figures, self.confusions, self.sentences, gap=8)
        for index, share in enumerate((28, 19, 16, 37)):
            tables.setStretch(index, share)
        self.setLayout(widgets.column(top, tables, gap=8))

    def _make_controls(self) -> None:
        self.take_button, self.people = menu_button("Take in"), menu_button("People")
        for title, action in (("A file…", "take_in"), ("A folder of files…", "take_in_folder")):
            self.take_button.menu().addAction(title, partial(self.context.services.run, action))
        self.measure = self.choice("Measure", list(MEASURES.values()), self._show_scores)
        self.reference = self.choice("Reference", [], self.compare)
        self.only_done = self.switch("Only done", self.compare)
        self.only_done.setChecked(self.work.project.is_shared)  # where others are at work on their trees
        self.everybody = self.button("Back to everybody", partial(self._choose_pair, None), "link")
        self.hide_names = self.switch(
            "Hide names", lambda: self.work.project.set_setting(HIDE_NAMES, self.hide_names.isChecked())
        )
        self.hide_names.setChecked(bool(self.work.project.setting(HIDE_NAMES)))
        self.agree_on_same = self.button("", self._agree_on_same)
        self.go = self.button("Reconcile…", self.reconcile, "primary")

    def _make_tables(self) -> None:
        self.table = MatrixTable()
        self.table.pair_chosen.connect(self.attempting(self._choose_pair))
        self.table.cellDoubleClicked.connect(lambda: self.context.attempt(self.reconcile))
        columns = Column("Agreement", 1), Column("%", 7, right=True), Column("", 8.5, "faint")
        self.figures = Table[tuple[str, ...]]("Agreement", columns, lambda row: row)
        columns = Column("", 9, "faint"), Column("Confused", 1), Column("", 5, right=True)
        self.confusions = Table[tuple[str, ...]]("Confusions", columns, lambda row: row)
        columns = SENTENCE, Column("State", 14), Column("Differences", 1)
        self.sentences = Table[SentenceState]("Sentences", columns, self._cells)
        self.sentences.chosen.connect(self.attempting(self._go_to))
        self.sentences.doubleClicked.connect(lambda: self.context.attempt(self.reconcile))

    def open(self) -> None:
        super().open()
        self.compare()

    # Comparing

    @property
    def scope(self) -> Scope:
        return self._everybody._replace(people=self.pair) if self.pair else self._everybody

    @property
    def _everybody(self) -> Scope:
        return Scope([name for name in self._names if name not in self._left_out], self.only_done.isChecked())

    def compare(self, then: Callable[[], None] | None = None) -> None:
        """`then` is called once the sentences are listed."""
        self._names = self._read_names()
        has_colleagues = any(name != self.work.project.annotator for name in self._names)
        self._is_stale = False
        self._offer_names()
        controls = self.people, self.measure, self.reference, self.only_done, self.hide_names, self.go
        for part in (*controls, self.table, self.figures, self.confusions):
            part.setVisible(has_colleagues)
        is_shared = self.work.project.is_shared
        self.take_button.setVisible(not is_shared)
        self.sentences.placeholder = (
            "" if has_colleagues else "Nobody has begun yet." if is_shared else _NOBODY
        )
        self._show_sentences([])
        if has_colleagues:
            job = partial(jobs.agreement_matrix, self._everybody, self.reference.currentData())
            self.start(job, self._on_matrix, partial(self._list_sentences, then))

    def follow_others(self) -> None:
        self._is_stale = True

    def _compare_again(self) -> None:
        """The old results stay until the new ones are complete. A long comparison is repeated seldom."""
        start, end = self._last_comparison
        self._is_stale |= self.work.project.annotator not in (*self._names, AGREED)  # the owner was renamed
        is_due = time.monotonic() > end + max(LEAST_PAUSE, 3 * (end - start))
        is_in_use = (
            self.is_busy
            or QGuiApplication.modalWindow()
            or self.people.menu().isVisible()
            or self.reference.view().isVisible()
        )
        if (
            not (self._is_stale and is_due and self.isVisible())
            or is_in_use
            or self.context.background.is_running(self.name)
        ):
            return
        if self._read_names() != self._names:
            self.compare()
            return
        self._is_stale, start = False, time.monotonic()
        results: list[tuple[Matrix, list[SentenceState]]] = []

        def show(_failure: str) -> None:
            self._last_comparison = start, time.monotonic()
            for matrix, sentences in results:
                self._on_matrix(matrix)
                self._show_sentences(sentences)
                self.finish()

        job = partial(jobs.all_results, self._everybody, self.reference.currentData(), self.pair)
        self.context.start(self.name, job, results.append, show)

    def _read_names(self) -> list[str]:
        with Snapshot(self.work.project.path) as snapshot:
            return snapshot.annotators()

    def _offer_names(self) -> None:
        reference, menu = self.reference.currentData(), self.people.menu()
        self.reference.clear()
        for name in (AGREED, *self._names):
            self.reference.addItem(f"Reference: {title_of(name)}", name)
        self.reference.setCurrentIndex(max(self.reference.findData(reference), 0))
        menu.clear()
        for name in self._names:
            item = menu.addAction(
                widgets.without_mnemonic(name), self.attempting(partial(self._toggle, name))
            )
            item.setCheckable(True)
            item.setChecked(name not in self._left_out)
            item.setEnabled([name] != self._everybody.people)

    def _toggle(self, name: str) -> None:
        self._left_out ^= {name}
        widgets.delayed(self, 0, self.attempting(self.compare)).start()  # once the menu is done with its item

    def _on_matrix(self, result: float | Matrix) -> None:
        if isinstance(result, Matrix):
            self.matrix = result
            self.pair = self.pair if self.pair in (*result.pairs(), *result.reference_pairs()) else None
            self._show_scores()
        else:
            self.state.tell("Comparing…", result)

    def _choose_pair(self, pair: Pair | None) -> None:
        self.pair = pair
        self._show_scores()
        self._list_sentences()

    def _show_scores(self) -> None:
        self.table.show_matrix(self.matrix, list(MEASURES)[self.measure.currentIndex()], self.pair)
        scores = self.matrix.scores(*self.pair) if self.pair else self.matrix.pooled()
        self.figures.set_items(scores.rows())
        confusions = Counter[tuple[str, ...]]()
        for name in LABELS:
            for a, b, count in scores.confusions(name, _CONFUSIONS):
                labels = [a or "none", b or "none"]
                confusions[_NOUNS[name], " / ".join(labels if self.pair else sorted(labels))] += count
        self.confusions.set_items([(*cells, f"{count:,}") for cells, count in confusions.most_common()])

    def _list_sentences(self, then: Callable[[], None] | None = None) -> None:
        self._show_sentences([])
        self.sentences.placeholder = ""
        self.start(partial(jobs.of_pair if self.pair else jobs.to_curate, self.scope), self._on_states, then)

    def _on_states(self, states: jobs.States) -> None:
        self.state.tell("Finding the differences…", states.share)
        self._show_sentences([*self.sentences.items, *states.sentences])

    def _show_sentences(self, sentences: list[SentenceState]) -> None:
        rank = {state: number for number, state in enumerate(State)}
        sentences.sort(key=lambda each: (each.is_agreed and not self.pair, rank[each.state]))
        chosen = self.sentences.current
        row = next((row for row, each in enumerate(sentences) if chosen and each.key == chosen.key), None)
        scrolled = self.sentences.verticalScrollBar().value()
        self.sentences.set_items(sentences, row)
        self.sentences.verticalScrollBar().setValue(scrolled)
        same = 0 if self.pair else len(self._open(State.SAME))
        self.agree_on_same.setText(f"Agree on the {same:,} without a difference")
        self.agree_on_same.setVisible(bool(same))
        self.everybody.setVisible(self.pair is not None)

    def finish(self, failure: str = "") -> None:
        super().finish(failure)
        self.sentences.placeholder = self.sentences.placeholder or "No sentence has versions to compare."

    def _open(self, *states: State) -> list[int]:
        return [each.key for each in self.sentences.items if each.state in states and not each.is_agreed]

    def summary(self) -> str:
        parts = {
            "to reconcile": len(self._open(State.DIFFERENT)),
            "tokenised differently": len(self._open(State.TOKENISED)),
            "with one version": len(self._open(State.SINGLE)),
            "agreed": sum(each.is_agreed for each in self.sentences.items),
        }
        who = " / ".join(map(title_of, self.pair)) if self.pair else "Everybody"
        first = f"{who}: {counted(len(self.sentences.items), 'sentence')}"
        return " · ".join([first, *(f"{count:,} {what}" for what, count in parts.items() if count)])

    def _cells(self, sentence: SentenceState) -> list[str | Cell]:
        if sentence.is_agreed and not self.pair:
            state = Cell("✓ agreed", "secondary")
        elif sentence.state is State.DIFFERENT:
            state = Cell(counted(sentence.differences, "difference"), "different")
        else:
            is_tokenised = sentence.state is State.TOKENISED
            state = Cell("other words", "proposed") if is_tokenised else Cell(sentence.state, "faint")
        return [sentence.name, state, sentence.detail or self.work.project.summary(sentence.key).text]

    def _go_to(self, row: int) -> None:
        self.context.go_to(Location(self.sentences.items[row].key, ()))

    def step(self, direction: int) -> None:
        self.sentences.step(direction)

    def on_edit(self, key: int | None) -> None:
        self._is_stale = True
        if key is None and self.isVisible():
            self.compare()

    # Acting

    def take_in(self) -> None:
        taking_in.take_in_file(self, self.context, self.open)

    def take_in_folder(self) -> None:
        taking_in.take_in_folder(self, self.context, self.open)

    def show_versions(self) -> None:
        with self.context.changing_many(), disposing(VersionsDialog(self, self.work.editor)) as dialog:
            dialog.exec()
            key = dialog.key
        self.context.show_sentence(key)

    def reconcile(self) -> None:
        """From the sentence that is shown, if it is among those to be decided; else from the first."""
        if self.isVisible() and not self.is_busy:
            self._curate()
        else:
            Page.open(self)
            self.compare(then=self._curate_soon)

    def _curate_soon(self) -> None:
        self.finish()
        widgets.delayed(self, 0, self.attempting(self._curate)).start()

    def _curate(self) -> None:
        keys, shown = self._open(State.DIFFERENT, State.TOKENISED, State.SINGLE), self.work.editor.key
        if self.pair:  # its differences are worth a look, agreed or not
            keys = [each.key for each in self.sentences.items if each.state is not State.SAME]
        if shown not in keys and (chosen := self.sentences.current) and chosen.key == shown:
            keys.insert(0, shown)  # an agreement can be made anew
        if not keys:
            raise EditError("There is nothing to reconcile.")
        start = keys.index(shown) if shown in keys else 0
        dialog = CurationDialog(self, self.work.editor, self.scope, keys, start, self.hide_names.isChecked())
        with self.context.changing_many(), disposing(dialog):
            dialog.exec()

    def _agree_on_same(self) -> None:
        project, scope, scheme = self.work.project, self.scope, self.work.editor.scheme

        def write(progress: Progress) -> int:
            with Snapshot(project.path) as snapshot:
                sentences = all_versions(snapshot, scope.names(snapshot))
            trees: list[tuple[int, Tree]] = []
            for start in range(0, len(sentences), 100):
                progress(start / len(sentences), start)
                trees += unanimous(sentences[start : start + 100], scope, scheme)
            return agree(writer, trees)

        with self.context.changing_many():
            writer = project.batch_writer()
            try:
                report = f"Agreed on {counted(run_with_progress(self, 'Agreeing', write), 'sentence')}."
            except CancelledError:
                report = "Cancelled. Nothing was changed."
        self.work.say(report)
