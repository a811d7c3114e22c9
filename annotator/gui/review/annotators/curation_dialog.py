"""Curation: what the annotators have at each difference, a key to take one, and the agreed tree."""

from collections.abc import Callable, Sequence
from functools import partial
from string import ascii_uppercase

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QCheckBox, QDialog, QWidget

from annotator.corpus.agreement.curation import (
    Curation,
    agree,
    curation_of,
    require_same_sentence,
    trees_in_scope,
)
from annotator.corpus.agreement.differences import Difference
from annotator.corpus.agreement.matching import A
from annotator.corpus.agreement.versions import Scope, title_of
from annotator.drawing.figure import Marks
from annotator.editing.editor import Editor
from annotator.editing.nodes import counted
from annotator.gui.common import widgets
from annotator.gui.review.annotators.cards import Alternative, Cards
from annotator.gui.review.annotators.heading import SentenceHeading
from annotator.gui.review.annotators.marks import Highlight, marks_of
from annotator.gui.review.annotators.menu_button import menu_button
from annotator.gui.review.excerpt_view import Excerpt, ExcerptView
from annotator.gui.review.table import Cell, Column, Table
from annotator.project.snapshot import Snapshot
from parsers.errors import InputError

_COLUMNS = Column("Difference", 14, "faint"), Column("Words", 0.4), Column("Votes", 10), Column("Taken", 0.6)
_KEYS = "1, 2 … or a letter takes that · Shift+letter in all that are open · ↑ ↓"


class CurationDialog(QDialog):
    def __init__(
        self, parent: QWidget, editor: Editor, scope: Scope, keys: Sequence[int], start: int, hide_names: bool
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Reconcile")
        self._project, self._scheme, self._scope = editor.project, editor.scheme, scope
        self._keys, self._index, self._hides_names = keys, start, hide_names
        self._begun: dict[int, Curation] = {}  # by key, so that paging loses no choice
        self._stored: set[int] = set()
        self.task: Curation | None = None
        self.heading = SentenceHeading(self._go)
        self.left_out = widgets.ElidedLabel("warning")
        self.cards = Cards(self._scheme)
        self.cards.taken.connect(self._take_card)
        self.result_view = ExcerptView("Agreed", self._scheme)
        self.table = Table[int]("Differences", _COLUMNS, self._cells)
        self.table.chosen.connect(self._refresh)
        self.whole = QCheckBox("Whole trees")
        self.whole.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.whole.clicked.connect(self._refresh)
        self.state = widgets.ElidedLabel("faint")
        self.majority = widgets.button("Majority  (Space)", self._take_majority)
        self.adopt = menu_button("Adopt a whole tree")
        self.store = widgets.button("Store as agreed  (Enter)", self._store, "primary")
        self._arrange()
        self._bind_keys()
        self.resize(parent.window().size() * 0.94)
        self._go(0)

    def _arrange(self) -> None:
        top = widgets.row(self.heading, self.whole, gap=14)
        top.setStretch(0, 1)
        close = widgets.button("Close", self.reject)
        bottom = widgets.row(self.state, self.majority, self.adopt, close, self.store, gap=8)
        bottom.setStretch(0, 1)
        below = widgets.row(self.table, self.result_view, gap=10)
        self.setLayout(
            column := widgets.column(top, self.left_out, self.cards, below, bottom, gap=10, margin=14)
        )
        for box, index, share in ((column, 2, 11), (column, 3, 9), (below, 0, 1), (below, 1, 1)):
            box.setStretch(index, share)
        self.store.setAutoDefault(False)

    def _bind_keys(self) -> None:
        steps: dict[str, Callable[[], None]] = {
            "Left": partial(self._take_card, 0),
            "Right": partial(self._take_card, 1),
            "Space": self._take_majority,
            "Up": partial(self._step, -1),
            "Down": partial(self._step, 1),
            "PgUp": partial(self._go, -1),
            "PgDown": partial(self._go, 1),
            "Return": self._store,
            "Enter": self._store,
        }
        steps |= {str(number + 1): partial(self._take_card, number) for number in range(9)}
        for side, letter in enumerate(ascii_uppercase):
            steps |= {letter: partial(self._take, side), f"Shift+{letter}": partial(self._take_in_open, side)}
        for key, step in steps.items():
            shortcut = QShortcut(QKeySequence(key), self)
            shortcut.setAutoRepeat(key in ("Up", "Down", "PgUp", "PgDown"))
            shortcut.activated.connect(step)

    # Getting about

    def _go(self, step: int) -> None:
        self._index = (self._index + step) % len(self._keys)
        key = self._keys[self._index]
        name, words, _ = self._project.summary(key)
        agreed = " · agreed already" if self._project.sentence(key).is_agreed else ""
        place = f"{self._index + 1:,} of {len(self._keys):,}"
        self.heading.show_sentence(f"Sentence {name} · {place}{agreed}", words)
        if key not in self._begun:
            with Snapshot(self._project.path) as snapshot:
                if trees := trees_in_scope(snapshot, key, self._scope):
                    self._begun[key] = curation_of(trees, shuffled=self._hides_names)
        task = self.task = self._begun.get(key)
        self.table.placeholder = "There is no difference." if task else "No version has a tree any more."
        self.table.set_items(range(len(task.differences)) if task else [], 0)
        left_out = [f"{self._who(each)}: {where}" for each, where in task.left_out.items()] if task else []
        self.left_out.setText(f"Tokenised differently, and left out. {'; '.join(left_out)}")
        self.left_out.setVisible(bool(left_out))
        self.adopt.menu().clear()
        for each in (*task.names, *task.left_out) if task else ():
            self.adopt.menu().addAction(widgets.without_mnemonic(self._who(each)), partial(self._adopt, each))
        self._refresh()

    def _step(self, direction: int) -> None:
        if self.table.items:
            self.table.step(direction)

    @property
    def _difference(self) -> Difference | None:
        return self.task.differences[row] if self.task and (row := self.table.row) is not None else None

    # Deciding

    def _take_card(self, number: int) -> None:
        if (difference := self._difference) and number < len(difference.alternatives):
            self._take(difference.alternatives[number][0])

    def _take(self, side: int) -> None:
        if self.task and (row := self.table.row) is not None and side < len(self.task.names):
            self.task.take(row, side)
            self._go_to_open()

    def _take_in_open(self, side: int) -> None:
        if self.task and side < len(self.task.names):
            self.task.take_in_open(side)
            self._refresh()

    def _take_majority(self) -> None:
        if self.task:
            self.task.take_majority()
            self._go_to_open()

    def _go_to_open(self) -> None:
        if self.task and (row := self.table.row) is not None:
            self.table.choose(min(self.task.open, key=lambda other: (other < row, other), default=row))

    def _adopt(self, name: str) -> None:
        assert self.task
        self.task.adopt(name)
        self._refresh()

    def _store(self) -> None:
        if self.task is None or self.task.open:
            return
        key, tree = self._keys[self._index], self.task.result(self._scheme)
        try:
            require_same_sentence(self._project.sentence(key).tree, tree)
            agree(self._project.batch_writer(), [(key, tree)])
        except InputError as error:
            self.left_out.setText(str(error))
            self.left_out.show()
            return
        self._project.reload()
        self._stored.add(key)
        count = len(self._keys)
        later = (n for n in range(count) if self._keys[(self._index + n) % count] not in self._stored)
        self.accept() if (step := next(later, None)) is None else self._go(step)

    # Showing

    def _who(self, name: str) -> str:
        assert self.task
        return self.task.letter(name) + ("" if self._hides_names else f" {title_of(name)}")

    def _holders(self, sides: Sequence[int]) -> str:
        assert self.task
        return " · ".join(self._who(self.task.names[side]) for side in sides)

    def _cells(self, row: int) -> list[str | Cell]:
        assert self.task
        difference, side = self.task.differences[row], self.task.sides[row]
        votes = " : ".join(str(len(sides)) for sides in difference.alternatives)
        taken = Cell("○ open", "faint") if side is None else Cell(f"● {difference.texts[side]}", "secondary")
        return [difference.kind, difference.words, votes, taken]

    def _refresh(self) -> None:
        task = self.task
        left = len(task.open) if task else 0
        self.table.refresh()
        self.store.setEnabled(task is not None and not left)
        self.majority.setVisible(task is not None and len(task.names) > 2)
        self.state.setText(f"{counted(left, 'difference')} open · {_KEYS}" if left else "All is decided.")
        self.result_view.title.setText("Agreed so far; what is open is as most have it" if left else "Agreed")
        if task is None:
            self.cards.show_alternatives([], can_take=False)
            self.result_view.show_excerpt(None)
        elif (difference := self._difference) and task.adopted is None:
            self._show_difference(task, difference)
        else:
            name = task.names[A] if task.adopted is None else task.adopted
            holders = self._holders(task.alignment.sides) if task.adopted is None else self._who(name)
            whole = Excerpt(task.versions[name], Marks(), is_whole=True)
            self.cards.show_alternatives(
                [Alternative("The whole tree", holders, whole, False)], can_take=False
            )
            self.result_view.show_excerpt(Excerpt(task.result(self._scheme), Marks(), is_whole=True))

    def _show_difference(self, task: Curation, difference: Difference) -> None:
        """Each card has the tree of the first person who has that alternative."""
        trees, is_whole, taken = task.alignment.trees, self.whole.isChecked(), task.sides[self.table.row or 0]
        highlight, alternatives = Highlight(trees, difference), []
        for sides in difference.alternatives:
            side, tree = sides[0], trees[sides[0]]
            excerpt = highlight.excerpt(
                tree, marks_of(tree, side, [difference]), difference.ids(side), is_whole
            )
            alternatives.append(
                Alternative(difference.texts[side], self._holders(sides), excerpt, taken in sides)
            )
        self.cards.show_alternatives(alternatives, can_take=True)
        result = task.result(self._scheme)
        nodes = [node_id for node_id in difference.ids(A) if node_id in result.nodes]
        self.result_view.show_excerpt(highlight.excerpt(result, Marks(), nodes, is_whole))
