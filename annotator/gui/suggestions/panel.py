"""The side panel: the parsers' suggestions, the question, and the constraints in force."""

from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QApplication, QCheckBox, QFrame, QScrollArea, QSizePolicy, QWidget

from annotator.editing import commands
from annotator.editing.draft import Constraint
from annotator.editing.nodes import quote
from annotator.gui.common import widgets
from annotator.gui.common.keymap import Keymap
from annotator.gui.common.widgets import Attempt
from annotator.gui.suggestions.cards import Card
from annotator.suggestions.n_best import ENTRIES
from annotator.suggestions.parse_cache import FASTEST_PARSER
from annotator.workers.model_client import PREPARING
from annotator.workspace.workspace import Workspace

AFTER_THE_CANVAS = 20
"""Milliseconds. The panel follows a change this much later, so that the edit is painted first."""
BETWEEN_CARDS = 1
NO_MODEL = (
    "There is no model yet. Annotate with your own labels: suggestions begin once you have marked a sentence "
    "done. Or choose a model in the Corpus menu."
)


class Panel(QWidget):
    menu_requested = Signal(QPoint)

    def __init__(self, work: Workspace, keymap: Keymap, attempt: Attempt) -> None:
        super().__init__()
        self._work, self._keymap, self._attempt = work, keymap, attempt
        self.setAccessibleName("Suggestions")
        self.setMinimumWidth(270)
        self.switches: dict[str, QCheckBox] = {}
        self._switch_row = widgets.row(gap=10)
        self.state = widgets.label(style="faint", wrap=True)
        self.cards = [Card(work.n_best, index) for index in range(ENTRIES)]
        for card in self.cards:
            card.clicked.connect(self._on_click)
            card.menu_requested.connect(self.menu_requested)
            card.hide()
        self._scroll = self._scrolling(self.cards)
        self.question = widgets.label(wrap=True)
        self.yes = widgets.button("Yes", lambda: attempt(partial(work.n_best.answer, True)))
        self.no = widgets.button("No", lambda: attempt(partial(work.n_best.answer, False)))
        self._question_box = QFrame()
        self._question_box.setObjectName("question")
        self._question_box.setLayout(widgets.column(self.question, widgets.row(self.yes, self.no), margin=8))
        self._question_box.hide()
        self.constraints = widgets.column(gap=0)
        self._listed: tuple[object, ...] = ()
        self._pinned: int | None = None
        heading = widgets.label("Suggestions", "heading")
        parts = (self._switch_row, self.state, self._scroll, self.constraints, self._question_box)
        self.setLayout(widgets.column(heading, *parts, margin=10))
        self.timer = widgets.delayed(self, AFTER_THE_CANVAS, self.refresh)

    def refresh_soon(self) -> None:
        self.timer.start(AFTER_THE_CANVAS)

    def _scrolling(self, cards: list[Card]) -> QScrollArea:
        sheet = QWidget()
        sheet.setLayout(widgets.column(*cards, None))
        area = QScrollArea(widgetResizable=True)
        area.setAccessibleName("Parses")
        area.setWidget(sheet)
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        return area

    def refresh(self) -> None:
        n_best = self._work.n_best
        n_best.gather()
        self.timer.stop()
        self._show_switches()
        self._show_constraints()
        self.state.setText(self._state())
        self.state.setVisible(bool(self.state.text()))
        self._show_cards()
        if n_best.pinned != self._pinned and n_best.pinned is not None:
            self._scroll.ensureWidgetVisible(self.cards[n_best.pinned], 0, 8)
        if n_best.stale:
            self._scroll.verticalScrollBar().setValue(0)
        self._pinned = n_best.pinned
        self._show_question()

    def _show_cards(self) -> None:
        """Lay out one new card in each turn of the event loop, so that keys get through."""
        entries, width = self._work.n_best.entries, self._scroll.viewport().width()
        outdated = [
            card for card, entry in zip(self.cards, entries, strict=False) if not card.shows(entry, width)
        ]
        for card in outdated[:1]:
            card.show_entry(entries[card.index], width)
        for card in self.cards:
            card.setVisible(card.index < len(entries) and card.entry is not None)
            if card.entry and not card.isHidden():
                card.refresh(card.entry.is_taken)
        if outdated[1:]:
            self.timer.start(BETWEEN_CARDS)

    def _state(self) -> str:
        client, n_best = self._work.client, self._work.n_best
        if self._work.editor.is_done:
            return f"This sentence is done. {self._keymap.spelling('reopen')} reopens it."
        if not client.available:
            return client.problem or NO_MODEL
        if not client.ready:
            return PREPARING
        if not n_best.parsers:
            return "No parser is switched on."
        if n_best.waiting and not (n_best.stale and n_best.entries):
            return "Waiting for the parsers…"
        if n_best.is_preliminary:
            return f"So far only {FASTEST_PARSER}. The others take longer on the very first start."
        if len(n_best.entries) == 1 and n_best.entries[0].is_taken:
            key = self._keymap.spelling("release")
            return f"Nothing is left open. {key} lets the parsers offer other phrases."
        return n_best.entries[0].note if n_best.entries else n_best.problem

    def _show_question(self) -> None:
        n_best = self._work.n_best
        if n_best.question:
            self.question.setText(n_best.question.text)
            for answer, action_id in ((self.yes, "yes"), (self.no, "no")):
                answer.setText(f"{action_id.capitalize()}  ({self._keymap.spelling(action_id)})")
        self._question_box.setEnabled(n_best.question is not None)
        if n_best.question or not (n_best.stale and n_best.entries):
            self._question_box.setVisible(n_best.question is not None)

    def _show_switches(self) -> None:
        work = self._work
        if list(self.switches) != work.parsers:
            widgets.empty(self._switch_row)
            self.switches = {parser: QCheckBox(parser) for parser in work.parsers}
            for parser, switch in self.switches.items():
                switch.setAccessibleName(f"Use the {parser} parser")
                switch.setFocusPolicy(Qt.FocusPolicy.NoFocus)
                switch.clicked.connect(partial(self._switch, parser))
                self._switch_row.addWidget(switch)
        for parser, switch in self.switches.items():
            switch.setChecked(parser in work.n_best.parsers)

    def _switch(self, parser: str, _checked: bool = False) -> None:
        self._work.switch_parser(parser, self.switches[parser].isChecked())

    def _show_constraints(self) -> None:
        editor = self._work.editor
        listed = (editor.key, editor.draft.required, editor.draft.forbidden)
        if listed == self._listed:
            return
        self._listed = listed
        widgets.empty(self.constraints)
        for verb, constraints in (("Required", editor.draft.required), ("Forbidden", editor.draft.forbidden)):
            for each in constraints:
                text = f"{verb}: {each.category or 'a phrase'} {quote(editor.tree, each.words)}"
                line = widgets.button(
                    f"✕  {text}", partial(self._withdraw, each), "link", f"Withdraw. {text}"
                )
                line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
                line.setToolTip(widgets.tooltip(f"{text}\nClick to withdraw."))
                self.constraints.addWidget(line)

    def _withdraw(self, constraint: Constraint) -> None:
        self._attempt(partial(commands.drop_constraints, self._work.editor, constraint))

    def _on_click(self, index: int, phrase: int | None) -> None:
        n_best = self._work.n_best
        if QApplication.keyboardModifiers() & Qt.KeyboardModifier.ControlModifier:
            self._attempt(partial(n_best.compare, index))
        elif phrase is not None:
            self._attempt(partial(n_best.take_phrase, index, phrase))
        else:
            self._attempt(partial(n_best.take, index))

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self.refresh_soon()
