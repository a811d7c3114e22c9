"""Search: the matches in their context, counted if wanted."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QFileDialog

from annotator.corpus import jobs
from annotator.corpus.context import Location
from annotator.corpus.query import MATCH, TALLIES, Query
from annotator.corpus.tables import save_csv
from annotator.editing.errors import EditError
from annotator.editing.nodes import counted
from annotator.gui.common import widgets
from annotator.gui.common.messages import disposing
from annotator.gui.review.change_dialog import ChangeDialog
from annotator.gui.review.context import ReviewContext
from annotator.gui.review.page import Page
from annotator.gui.review.query_field import QueryField, primer
from annotator.gui.review.table import CONTEXT, SENTENCE, Cell, Column, Table, location_cells
from annotator.project import Status, working_folder

MOST_LISTED = 250_000
"""Further matches are only counted, which bounds the memory."""
_FILES = "Matches as CSV (*.csv)", "Counts as CSV (*.csv)"


class SearchPage(Page):
    name = "search"

    def __init__(self, context: ReviewContext) -> None:
        super().__init__(context)
        self.query: Query | None = None  # of the results
        self._locations: list[Location] = []
        self._values: list[str] = []
        self._counts = Counter[str]()
        self._total = self._sentences = 0
        self._only: str | None = None  # the value whose matches are listed
        self.field = QueryField(self._on_key)
        self.any_case = self.switch("Any case", self._again)
        statuses = ["All sentences", *(status.capitalize() for status in Status)]
        self.status = self.choice("Which sentences", statuses, self._again)
        self.tally = self.choice(
            "Count", ["No counts", *(f"Count by {each}" for each in TALLIES)], self._again
        )
        self.node = self.choice("The node to count", [MATCH], self._again)
        self.hits = Table[Location](
            "Matches", (SENTENCE, Column("Label", 15, "faint"), *CONTEXT), self._cells
        )
        self.primer = primer()
        self.hits.chosen.connect(self.attempting(lambda row: context.go_to(self.hits.items[row])))
        columns = Column("Count", 9, "faint", right=True), Column("", 1)
        self.counts = Table[tuple[str, int]]("Counts", columns, lambda it: (f"{it[1]:,}", it[0] or "none"))
        self.counts.chosen.connect(self._narrow)
        for part in (self.node, self.hits, self.counts):
            part.hide()
        self.macros = self.button("Macros…", lambda: self.field.edit_macros(self.work.project))
        as_rule = self.button("As a rule…", partial(context.services.run, "save_rule"))
        buttons = (
            self.macros,
            as_rule,
            self.button("Export…", self.export),
            self.button("Change…", self.change),
        )
        top = widgets.row(self.field, self.any_case, self.status, self.tally, self.node, *buttons, gap=8)
        tables = widgets.row(self.hits, self.counts, self.primer, gap=8)
        tables.setStretch(0, 4)
        tables.setStretch(1, 1)
        self.setLayout(widgets.column(widgets.column(top, self.field.fault, gap=0), tables, gap=8))

    def open(self) -> None:
        super().open()
        self.field.setFocus()
        self.field.selectAll()

    def _on_key(self, key: int) -> bool:
        services, modifiers = self.context.services, QApplication.keyboardModifiers()
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            services.attempt(self.run)
        elif key in (Qt.Key.Key_Down, Qt.Key.Key_Up):
            services.attempt(partial(self.step, 1 if key == Qt.Key.Key_Down else -1))
            self.field.setFocus()
        elif key == Qt.Key.Key_Escape:
            self.stop() if self.is_busy else self.context.focus_tree()
        elif Qt.Key.Key_F1 <= key <= Qt.Key.Key_F35:
            pressed = QKeySequence(modifiers.value | key)
            for action_id in ("next_result", "previous_result", "drawer"):
                if pressed in services.keymap.keys(action_id):
                    services.run(action_id)
        else:
            return False
        return True

    # Searching

    @property
    def _status(self) -> Status | None:
        return [None, *Status][self.status.currentIndex()]

    def _again(self) -> None:
        if self.field.text().strip():
            self.run()

    def _typed_query(self) -> Query | None:
        return self.field.query(self.any_case.isChecked(), self.work.project, self.work.editor.scheme)

    def run(self) -> None:
        query = self._typed_query()
        self.primer.setVisible(query is None)
        self.hits.setVisible(query is not None)
        if query is None:
            self.counts.hide()
            return
        self.query, node = query, self.node.currentText()
        self.node.clear()
        self.node.addItems([MATCH, *([] if query.is_plain else query.names)])
        self.node.setCurrentText(node)
        tally = (
            (self.node.currentText(), TALLIES[index - 1]) if (index := self.tally.currentIndex()) else None
        )
        self.node.setVisible(bool(tally) and self.node.count() > 1)
        self.counts.setVisible(bool(tally))
        self._locations, self._values, self._counts, self._only = [], [], Counter(), None
        self._total = self._sentences = 0
        self.hits.placeholder = ""
        self.hits.set_items([])
        self.counts.set_items([])
        self.start(partial(jobs.find, query, self._status, tally), self._add)

    def _add(self, found: jobs.Found) -> None:
        if found.absent:
            self.field.remark(found.absent)
        self._total += len(found.locations)
        self._sentences += len({location.key for location in found.locations})
        self._counts.update(found.values)
        room = MOST_LISTED - len(self._locations)
        self._locations += found.locations[:room]
        self._values += found.values[:room]
        self.hits.extend(self._listed(found.locations[:room], found.values[:room]))
        if not self.counts.items:
            self._show_counts()
        self.state.tell(f"{self._total:,} so far", found.share)

    def finish(self, failure: str = "") -> None:
        self.hits.placeholder = failure or "Nothing matches."
        self.hits.refresh()
        self._show_counts()
        super().finish(failure)

    def summary(self) -> str:
        listed = f"; {len(self.hits.items):,} listed" * (len(self.hits.items) < self._total)
        return f"{counted(self._total, 'match', 'es')} in {counted(self._sentences, 'sentence')}{listed}"

    def _show_counts(self) -> None:
        rows = self._counts.most_common()
        self.counts.set_items(
            rows, next((n for n, (value, _) in enumerate(rows) if value == self._only), None)
        )

    def _narrow(self, row: int) -> None:
        """A second click lists all again."""
        value = self.counts.items[row][0]
        self._only = None if value == self._only else value
        if self._only is None:
            self.counts.clearSelection()
        self.hits.set_items(self._listed(self._locations, self._values))
        if not self.is_busy:
            self.state.tell(self.summary())

    def _listed(self, locations: list[Location], values: list[str]) -> list[Location]:
        return (
            locations
            if self._only is None
            else [s for s, v in zip(locations, values, strict=True) if v == self._only]
        )

    def _cells(self, location: Location) -> list[str | Cell]:
        return location_cells(self.context.tree(location.key), location)

    def step(self, direction: int) -> None:
        self.hits.step(direction)

    def on_edit(self, key: int | None) -> None:
        self.hits.refresh()

    # What can be done with the matches

    def export(self) -> None:
        if self.query is None or self.is_busy:
            raise EditError("Search first, and let the search end.")
        kinds, folder = ";;".join(_FILES[: 1 + bool(self._counts)]), working_folder(self.work.project.path)
        name, kind = QFileDialog.getSaveFileName(self, "Export", str(folder / "matches.csv"), kinds)
        if not name:
            return
        rows: list[Sequence[str | int]] = []

        def save() -> None:
            self.finish()
            save_csv(rows, Path(name), [path for path, _ in self.work.project.originals.files().values()])
            self.state.tell(f"{self.summary()}; exported to {name}")

        if kind == _FILES[1]:
            rows += [
                [TALLIES[self.tally.currentIndex() - 1], "count"],
                *self._counts.most_common(),
            ]
            save()
        else:
            self.open()
            self.start(partial(jobs.hit_rows, self.query, self._status), rows.extend, self.attempting(save))

    def change(self) -> None:
        self.open()
        if query := self._typed_query():
            with disposing(ChangeDialog(self, self.context, query, self._status)) as dialog:
                if dialog.exec():
                    self.run()
                    self.context.focus_tree()
                    self.work.say(dialog.report)
