"""Change everywhere: what to do to which node, and a preview of each match."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QDialog, QLineEdit

from annotator.corpus import jobs
from annotator.corpus.changes import Change, Match, Operation, Preview, Verb
from annotator.corpus.context import context_in
from annotator.corpus.query import MATCH, Query
from annotator.drawing.figure import Marks
from annotator.editing.fields import Field, edge_slot, label_slot
from annotator.editing.nodes import terminals_below
from annotator.gui import widgets
from annotator.gui.corpus.excerpt_view import Excerpt, ExcerptView
from annotator.gui.corpus.table import CONTEXT, SENTENCE, Cell, Column, Table
from annotator.gui.files.progress import CancelledError, run_with_progress
from annotator.gui.messages import counted, dialog_button
from annotator.project import Status
from annotator.project.batches import BatchWriter
from annotator.project.importing import Progress
from annotator.project.snapshot import Snapshot
from parsers.errors import InputError
from parsers.trees import Tree

if TYPE_CHECKING:
    from annotator.gui.corpus.drawer import Drawer

_TOPIC = "change"
_COLUMNS = (Column("", 3, "proposed"), SENTENCE, CONTEXT[1]._replace(width=0.3), Column("Change", 0.64))


class ChangeDialog(QDialog):
    def __init__(self, drawer: Drawer, query: Query, status: Status | None) -> None:
        super().__init__(drawer.main)
        self.setWindowTitle("Change everywhere")
        self._drawer, self._query, self._status, self._scheme = (
            drawer,
            query,
            status,
            drawer.work.editor.scheme,
        )
        self.report = ""
        self._change: Change | None = None  # None while the controls do not amount to one
        self._sought: tuple[str, ...] = ()
        self._is_complete = False
        self._left_out: set[int] = set()
        self._problem = ""
        self._set_up_controls()
        self.table = Table[int]("Matches", _COLUMNS, self._cells)
        self._matches: list[Match] = []
        self.table.chosen.connect(self._show_preview)
        self.table.pressed.connect(self._on_click)
        self.views = ExcerptView("Before", self._scheme), ExcerptView("After", self._scheme)
        self.state = widgets.ElidedLabel("faint")
        self.apply, cancel = dialog_button("Change", is_default=True), dialog_button("Cancel")
        self.apply.clicked.connect(self._apply)
        cancel.clicked.connect(self.reject)
        (pattern := widgets.ElidedLabel("heading")).setText(query.text)
        top = widgets.row(self.verb, self.node, self._to, self.last, self._joint, self.label, pattern, gap=8)
        top.insertWidget(6, widgets.label("  in each match of", "faint"))
        top.setStretchFactor(pattern, 1)
        bottom = widgets.row(self.state, cancel, self.apply, gap=8)
        bottom.setStretch(0, 1)
        self.setLayout(
            column := widgets.column(
                top, self.table, widgets.row(*self.views, gap=10), bottom, gap=10, margin=14
            )
        )
        column.setStretch(1, 4)
        column.setStretch(2, 5)
        self.resize(drawer.main.size() * 0.85)
        self.finished.connect(lambda: drawer.background.cancel(_TOPIC))
        self.label.setFocus()
        self._update()

    def _set_up_controls(self) -> None:
        names = [MATCH, *([] if self._query.is_plain else self._query.names)]
        self.verb, self.node, self.last = QComboBox(), QComboBox(), QComboBox()
        for box, name, items in (
            (self.verb, "What to do", [verb.capitalize() for verb in Verb]),
            (self.node, "The node", names),
            (self.last, "The last node to wrap", ["nothing else", *names]),
        ):
            box.setAccessibleName(name)
            box.addItems(items)
        self.node.setCurrentIndex(min(1, len(names) - 1))
        self._to, self._joint, self.label = widgets.label("and"), widgets.label(), QLineEdit()
        self.label.setAccessibleName("The label")
        self.label.setFixedWidth(130)
        self.label.textChanged.connect(self._update)
        for box in (self.verb, self.node, self.last):
            box.currentIndexChanged.connect(self._update)

    # Keeping up with the controls

    def _update(self) -> None:
        verb = list(Verb)[self.verb.currentIndex()]
        has_last = verb is Verb.WRAP and self.node.count() > 1
        names = (
            self.node.currentText(),
            *[self.last.currentText()] * (has_last and self.last.currentIndex() > 0),
        )
        for part, is_needed in ((self._to, has_last), (self.last, has_last), (self.label, verb.joint)):
            part.setVisible(bool(is_needed))
        self._joint.setText(verb.joint)
        operation = Operation(verb, names, self.label.text().strip() * bool(verb.joint))
        try:
            self._change, self._problem = Change(self._query, [operation], self._scheme), ""
        except InputError as error:
            self._change, self._problem = None, str(error)
        if names != self._sought:
            self._sought, self._matches, self._left_out, self._is_complete = names, [], set(), False
            self.table.set_items([])
            job = partial(jobs.matches_to_change, self._query, names, self._status)
            self._drawer.start(_TOPIC, job, self._add, self._on_end)
        self._refresh()

    def _add(self, matches: list[Match]) -> None:
        self._matches += matches
        self.table.extend(range(len(self.table.items), len(self._matches)))
        if self.table.row is None and self._matches:
            self.table.choose(0)

    def _on_end(self, failure: str) -> None:
        self._is_complete, self.table.placeholder = not failure, failure or "Nothing matches."
        self._refresh()

    def _refresh(self) -> None:
        count = len(self._matches) - len(self._left_out)
        self.apply.setEnabled(bool(self._change and self._is_complete and count))
        self.apply.setText(
            f"Change {count:,} of {len(self._matches):,}" if self._is_complete else "Searching…"
        )
        self.state.setText(self._problem or self._doubt() or "A click on its tick leaves a match out.")
        self.table.refresh()
        self._show_preview(self.table.row)

    def _doubt(self) -> str:
        assert self._change
        verb, _, label = self._change.operations[0]
        fields = {Verb.EDGE: [Field.EDGE], Verb.WRAP: [Field.CATEGORY]}.get(verb, [Field.CATEGORY, Field.TAG])
        spellings = [label, *[label.partition("-")[0]] * (verb is not Verb.EDGE)]
        is_known = any(self._drawer.work.vocabulary.knows(f, text) for f in fields for text in spellings)
        return "" if is_known else f"{label} is not a label of this scheme. It would be a new one."

    # Previews

    def _preview(self, row: int) -> Preview:
        match = self._matches[row]
        tree = self._drawer.tree(match.key)
        if self._change:
            return self._change.preview(tree, match)
        return Preview(tree, tree, [node_id for name in self._sought for node_id in match.nodes[name]], " ")

    def _cells(self, row: int) -> list[str | Cell]:
        preview, is_out = self._preview(row), row in self._left_out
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
            moved = [
                i
                for i, node in tree.nodes.items()
                if i in other.nodes and other.nodes[i].parent != node.parent
            ]
            view.show_excerpt(
                Excerpt(tree, _marks(tree, other, words), [*moved, *tree.nodes.keys() & nodes], words)
            )

    def _on_click(self, index: QModelIndex) -> None:
        if index.column() == 0:
            self._toggle(index.row())

    def _toggle(self, row: int) -> None:
        self._left_out ^= {row}
        self._refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The arrows step through the matches, and Insert leaves one out."""
        steps: dict[int, int] = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}
        if event.key() in steps and self._matches:
            self.table.step(steps[event.key()])
        elif event.key() == Qt.Key.Key_Insert and self.table.row is not None:
            self._toggle(self.table.row)
        else:
            super().keyPressEvent(event)

    # Changing

    def _apply(self) -> None:
        assert self._change
        drawer, change = self._drawer, self._change
        change.refusals.clear()
        try:
            with drawer.changing_many():
                work = partial(self._write, change, drawer.work.project.batch_writer())
                count = run_with_progress(self, "Changing", work)
        except InputError as error:
            self.state.setText(str(error))
        except CancelledError:
            self.state.setText("Cancelled. Nothing was changed.")
        else:
            refused = f" {change.refusals.total():,} could not be changed." * bool(change.refusals)
            undo = " “Undo the change everywhere” takes it back." * bool(count)
            self.report = f"Changed {counted(count, 'sentence')}.{refused}{undo}"
            self.accept()

    def _write(self, change: Change, writer: BatchWriter, progress: Progress) -> int:
        def wanted() -> Iterator[Match]:
            for row, match in enumerate(self._matches):
                progress(row / len(self._matches), row)
                yield from [match] * (row not in self._left_out)

        with Snapshot(self._drawer.work.project.path) as snapshot:
            return writer.write(change.edits(wanted(), snapshot.record), str(change))


def _marks(tree: Tree, other: Tree, words: set[int]) -> Marks:
    different = set()
    for node in tree.nodes.values():
        twin = other.nodes.get(node.id)
        different |= {label_slot(node)} if twin is None or twin.label != node.label else set()
        different |= {edge_slot(node)} if twin and twin.edge != node.edge else set()
    return Marks(different=different, covered=words)
