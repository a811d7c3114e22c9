"""Reconciling: both trees with their differences marked, a side for each, and the agreed tree."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QCheckBox, QDialog, QWidget

from annotator.corpus.agreement.colleagues import Reconciliation, agree
from annotator.corpus.agreement.differences import ATTACHMENT, Difference
from annotator.corpus.agreement.matching import SIDES, A, B
from annotator.drawing.figure import Marks
from annotator.editing.fields import Field, Slot, label_slot
from annotator.editing.nodes import counted, terminals_below
from annotator.gui.common import widgets
from annotator.gui.review.context import ReviewContext
from annotator.gui.review.excerpt_view import Excerpt, ExcerptView
from annotator.gui.review.table import Cell, Column, Table
from annotator.project.snapshot import Snapshot
from parsers.errors import InputError
from parsers.trees import Tree

_COLUMNS = Column("Difference", 14, "faint"), Column("Words", 0.28), Column("A", 0.36), Column("B", 0.36)
_KEYS = "A or B takes a side · Shift+A, Shift+B for all that are open · ↑ ↓ another difference"


class ReconcileDialog(QDialog):
    def __init__(
        self, parent: QWidget, context: ReviewContext, colleague: str, keys: Sequence[int], start: int
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Reconcile")
        self._project, self._scheme = context.work.project, context.work.editor.scheme
        self._colleague, self._keys, self._index = colleague, keys, start
        self._begun: dict[int, Reconciliation] = {}  # by key, so that paging loses no choice
        self._stored: set[int] = set()
        self.task: Reconciliation | None = None
        self.heading, self.text = widgets.label(style="heading"), widgets.ElidedLabel()
        self.views = [
            ExcerptView(f"A · {self._project.annotator}", self._scheme),
            ExcerptView(f"B · {colleague}", self._scheme),
        ]
        self.result_view = ExcerptView("Agreed", self._scheme)
        self.table = Table[int]("Differences", _COLUMNS, self._cells)
        self.table.chosen.connect(self._refresh)
        self.table.clicked.connect(self._on_click)
        self.whole = QCheckBox("Whole trees")
        self.whole.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.whole.clicked.connect(self._refresh)
        self.state = widgets.ElidedLabel("faint")
        self.store = widgets.button("Store as agreed  (Enter)", self._store, "primary")
        self._arrange()
        self._bind_keys()
        self.resize(parent.window().size() * 0.94)
        self._go(0)

    def _arrange(self) -> None:
        paging = (
            widgets.button(sign, partial(self._go, step), name=name)
            for sign, step, name in (("‹", -1, "Previous sentence"), ("›", 1, "Next sentence"))
        )
        top = widgets.row(self.heading, self.text, self.whole, *paging, gap=10)
        top.setStretch(1, 1)
        takers = [widgets.button(f"Take {name}", partial(self._take, side)) for side, name in enumerate("AB")]
        bottom = widgets.row(self.state, *takers, widgets.button("Close", self.reject), self.store, gap=8)
        bottom.setStretch(0, 1)
        rows = widgets.row(*self.views, gap=10), widgets.row(self.table, self.result_view, gap=10)
        self.setLayout(column := widgets.column(top, *rows, bottom, gap=10, margin=14))
        for index, row in enumerate(rows, 1):
            column.setStretch(index, 1)
            row.setStretch(0, 1)
            row.setStretch(1, 1)
        self.store.setAutoDefault(False)

    def _bind_keys(self) -> None:
        for keys, step in {
            "A Left": partial(self._take, A),
            "B Right": partial(self._take, B),
            "Shift+A": partial(self._take_rest, A),
            "Shift+B": partial(self._take_rest, B),
            "Up": partial(self._step, -1),
            "Down": partial(self._step, 1),
            "PgUp": partial(self._go, -1),
            "PgDown": partial(self._go, 1),
            "Return Enter": self._store,
        }.items():
            for key in keys.split():
                QShortcut(QKeySequence(key), self).activated.connect(step)

    # Getting about

    def _go(self, step: int) -> None:
        self._index = (self._index + step) % len(self._keys)
        key, self.task = self._keys[self._index], None
        name, words, _ = self._project.summary(key)
        self.heading.setText(f"Sentence {name} · {self._index + 1:,} of {len(self._keys):,}")
        self.text.setText(words)
        try:
            if key not in self._begun:
                with Snapshot(self._project.path) as snapshot:
                    trees = [snapshot.record(key, name).tree for name in (snapshot.owner, self._colleague)]
                self._begun[key] = Reconciliation(trees[A], trees[B], self._scheme)
            self.task, self.table.placeholder = self._begun[key], "There is no difference."
        except InputError as error:  # it was edited after the comparison
            self.table.placeholder = str(error)
        self.table.set_items(range(len(self.task.differences)) if self.task else [], 0)
        self._refresh()

    def _step(self, direction: int) -> None:
        if self.table.items:
            self.table.step(direction)

    # Deciding

    def _on_click(self, index: QModelIndex) -> None:
        if self.task and (side := index.column() - 2) in SIDES:
            self.task.sides[index.row()] = side
            self._refresh()

    def _take(self, side: int) -> None:
        """And go on to the next that is open."""
        if self.task and (row := self.table.row) is not None:
            self.task.sides[row] = side
            self.table.choose(min(self.task.open, key=lambda other: (other < row, other), default=row))

    def _take_rest(self, side: int) -> None:
        if self.task:
            self.task.sides = [side if taken is None else taken for taken in self.task.sides]
            self._refresh()

    def _store(self) -> None:
        if self.task is None or self.task.open:
            return
        key = self._keys[self._index]
        try:
            agree(self._project.batch_writer(), [(key, self.task.result())])
        except InputError as error:
            self.state.setText(str(error))
            return
        self._project.reload()
        self._stored.add(key)
        later = (
            n
            for n in range(len(self._keys))
            if self._keys[(self._index + n) % len(self._keys)] not in self._stored
        )
        self.accept() if (step := next(later, None)) is None else self._go(step)

    # Showing

    def _cells(self, row: int) -> list[str | Cell]:
        assert self.task
        difference, taken = self.task.differences[row], self.task.sides[row]
        inks = ["ink" if taken is None else "secondary" if side == taken else "faint" for side in SIDES]
        sides = [
            Cell(f"{'●' if side == taken else '○'} {difference.texts[side]}", inks[side]) for side in SIDES
        ]
        return [difference.kind, difference.words, *sides]

    def _refresh(self) -> None:
        task, row, is_whole = self.task, self.table.row, self.whole.isChecked()
        self.table.refresh()
        self.store.setEnabled(bool(task and not task.open))
        left = len(task.open) if task else 0
        self.state.setText(f"{counted(left, 'difference')} open · {_KEYS}" if left else "All is decided.")
        self.result_view.title.setText("Agreed so far; what is open is as in A" if left else "Agreed")
        if task is None:
            for view in (*self.views, self.result_view):
                view.show_excerpt(None)
            return
        current = [] if row is None else [task.differences[row]]
        trees, result = task.both.trees, task.result()
        nodes = [[node_id for each in current for node_id in each.ids(side)] for side in SIDES]
        lit = {position for side in SIDES for i in nodes[side] for position in trees[side].positions(i)}
        around = {
            p
            for side in SIDES
            for i in nodes[side]
            for p in trees[side].positions(trees[side].nodes[i].parent)
        }
        marks = [*(_marks(trees[side], side, task.differences) for side in SIDES), Marks()]
        nodes.append([node_id for node_id in nodes[A] if node_id in result.nodes])
        shown = zip((*self.views, self.result_view), (*trees, result), marks, nodes, strict=True)
        for view, tree, own_marks, own_nodes in shown:
            words, context = ([tree.words[p].id for p in sorted(positions)] for positions in (lit, around))
            covered = {*words, *(word.id for word in terminals_below(tree, own_nodes))}
            own_marks = replace(own_marks, covered=covered)
            view.show_excerpt(Excerpt(tree, own_marks, own_nodes or words, context, is_whole))


def _marks(tree: Tree, side: int, differences: Sequence[Difference]) -> Marks:
    different, reattached = set(), set()
    for difference in differences:
        for node in (tree.nodes[node_id] for node_id in difference.ids(side)):
            if difference.kind == ATTACHMENT:
                reattached.add(node.id)
            elif difference.field in (Field.EDGE, Field.SECONDARY) and getattr(node, difference.field):
                different.add(Slot(node.id, difference.field))
            else:
                different.add(label_slot(node))
    return Marks(different=different, reattached=reattached)
