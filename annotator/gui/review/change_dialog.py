"""Change everywhere: what to do to which node, and a preview of each match."""

from functools import partial

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QWidget

from annotator.corpus import jobs
from annotator.corpus.changes import Preview
from annotator.corpus.context import context_in
from annotator.corpus.pending_change import PendingChange, changed_nodes
from annotator.corpus.query import MATCH, Query
from annotator.drawing.figure import Marks
from annotator.editing.nodes import terminals_below
from annotator.gui.common import widgets
from annotator.gui.common.messages import dialog_button
from annotator.gui.files.progress import CancelledError, run_with_progress
from annotator.gui.review.context import ReviewContext
from annotator.gui.review.excerpt_view import Excerpt, ExcerptView
from annotator.gui.review.operation_controls import OperationControls
from annotator.gui.review.table import CONTEXT, SENTENCE, Cell, Column, Table
from annotator.project import Status
from parsers.errors import InputError

_TOPIC = "change"
_COLUMNS = (Column("", 3, "proposed"), SENTENCE, CONTEXT[1]._replace(width=0.3), Column("Change", 0.64))


class ChangeDialog(QDialog):
    def __init__(self, parent: QWidget, context: ReviewContext, query: Query, status: Status | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Change everywhere")
        self._context, self._query, self._status = context, query, status
        self._pending = PendingChange(context.work.project, query, context.work.vocabulary)
        self.report, self._is_complete, scheme = "", False, context.work.editor.scheme
        self._absent = ""
        self.controls = OperationControls([MATCH, *([] if query.is_plain else query.names)], self._update)
        self.table = Table[int]("Matches", _COLUMNS, self._cells)
        self.table.chosen.connect(self._show_preview)
        self.table.pressed.connect(self._on_click)
        self.views = ExcerptView("Before", scheme), ExcerptView("After", scheme)
        self.state = widgets.ElidedLabel("faint")
        self.apply, cancel = dialog_button("Change", is_default=True), dialog_button("Cancel")
        self.apply.clicked.connect(self._apply)
        cancel.clicked.connect(self.reject)
        (pattern := widgets.ElidedLabel("heading")).setText(query.text)
        title = widgets.row(widgets.label("In each match of", "faint"), pattern, gap=8)
        title.setStretchFactor(pattern, 1)
        top = widgets.column(title, self.controls, gap=8)
        bottom = widgets.row(self.state, cancel, self.apply, gap=8)
        bottom.setStretch(0, 1)
        self.setLayout(
            column := widgets.column(
                top, self.table, widgets.row(*self.views, gap=10), bottom, gap=10, margin=14
            )
        )
        column.setStretch(1, 4)
        column.setStretch(2, 5)
        self.resize(parent.window().size() * 0.85)
        self.finished.connect(lambda: context.background.cancel(_TOPIC))
        self.controls.label.setFocus()
        self._update()

    # Keeping up with the controls

    def _update(self) -> None:
        if self._pending.set_operations(self.controls.operations()):
            self._is_complete = False
            self.table.set_items([])
            job = partial(jobs.matches_to_change, self._query, self._pending.names, self._status)
            self._context.start(_TOPIC, job, self._add, self._on_end)
        self._refresh()

    def _add(self, found: jobs.ToChange) -> None:
        self._pending.matches += found.matches
        self._absent = found.absent
        self.table.extend(range(len(self.table.items), len(self._pending.matches)))
        if self.table.row is None and self._pending.matches:
            self.table.choose(0)

    def _on_end(self, failure: str) -> None:
        self._is_complete, self.table.placeholder = (
            not failure,
            failure or f"Nothing matches. {self._absent}".strip(),
        )
        self._refresh()

    def _refresh(self) -> None:
        count = len(self._pending.matches) - len(self._pending.left_out)
        self.apply.setEnabled(bool(self._pending.change and self._is_complete and count))
        self.apply.setText(
            f"Change {count:,} of {len(self._pending.matches):,}" if self._is_complete else "Searching…"
        )
        self.state.setText(self._pending.warning or self._absent or "A click on its tick leaves a match out.")
        self.table.refresh()
        self._show_preview(self.table.row)

    # Previews

    def _preview(self, row: int) -> Preview:
        match = self._pending.matches[row]
        return self._pending.preview(self._context.tree(match.key), match)

    def _cells(self, row: int) -> list[str | Cell]:
        preview, is_out = self._preview(row), row in self._pending.left_out
        ink = "faint" if is_out else "different" if preview.refusal else "ink"
        words = context_in(preview.before, preview.nodes).words
        return ["☐" if is_out else "☑", preview.before.id, words, Cell(preview.summary, ink)]

    def _show_preview(self, row: int | None) -> None:
        if row is None:
            for view in self.views:
                view.show_excerpt(None)
            return
        before, after, nodes, _ = self._preview(row)
        words = {word.id for word in terminals_below(before, nodes)}
        for view, tree, other in zip(self.views, (before, after), (after, before), strict=True):
            labels, moved = changed_nodes(tree, other)
            marks = Marks(different=labels, covered=words)
            view.show_excerpt(Excerpt(tree, marks, [*moved, *tree.nodes.keys() & nodes], words))

    def _on_click(self, index: QModelIndex) -> None:
        if index.column() == 0:
            self._toggle(index.row())

    def _toggle(self, row: int) -> None:
        self._pending.left_out ^= {row}
        self._refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The arrows step through the matches, and Insert leaves one out."""
        steps: dict[int, int] = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}
        if event.key() in steps and self._pending.matches:
            self.table.step(steps[event.key()])
        elif event.key() == Qt.Key.Key_Insert and self.table.row is not None:
            self._toggle(self.table.row)
        else:
            super().keyPressEvent(event)

    # Changing

    def _apply(self) -> None:
        try:
            with self._context.changing_many():
                write = partial(self._pending.write, self._context.work.project.batch_writer())
                self.report = run_with_progress(self, "Changing", write)
        except InputError as error:
            self.state.setText(str(error))
        except CancelledError:
            self.state.setText("Cancelled. Nothing was changed.")
        else:
            self.accept()
