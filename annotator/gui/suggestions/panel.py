"""The side panel: decisions and whole parses, the question, other labels, and the constraints in force."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QCheckBox, QFrame, QMenu, QSizePolicy, QTabWidget, QWidget

from annotator.editing import commands
from annotator.editing.completion import percent
from annotator.editing.draft import Constraint
from annotator.editing.nodes import quote
from annotator.gui.common import widgets
from annotator.gui.common.keymap import Keymap
from annotator.gui.common.widgets import Attempt
from annotator.gui.suggestions.alternatives_box import AlternativesBox
from annotator.gui.suggestions.card_lists import DecisionPage, ParsePage
from annotator.suggestions.doubts import chance_of_all
from annotator.suggestions.parse_cache import FASTEST_PARSER
from annotator.workers.model_client import PREPARING
from annotator.workspace.workspace import Workspace

AFTER_THE_CANVAS = 20
"""Milliseconds. The panel follows a change this much later, so that the edit is painted first."""
BETWEEN_CARDS = 1
LISTED_CONSTRAINTS = 2
NO_MODEL = (
    "There is no model yet. Annotate with your own labels: suggestions begin once you have marked a sentence "
    "done. In the Corpus menu, you can list your labels under Scheme, or choose a model."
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
        self.decisions = DecisionPage(work, keymap, attempt)
        self.parses = ParsePage(work.n_best, attempt)
        self.parses.menu_requested.connect(self.menu_requested)
        self.pages = QTabWidget(documentMode=True)
        self.pages.setAccessibleName("Decisions and whole parses")
        self.pages.tabBar().setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.pages.tabBar().setDrawBase(False)
        for page in (self.decisions, self.parses):
            self.pages.addTab(page, page.accessibleName())
        self.alternatives = AlternativesBox(work, keymap, attempt)
        self.question = widgets.label(wrap=True)
        self.yes = widgets.button("Yes", lambda: attempt(partial(work.n_best.answer, True)))
        self.no = widgets.button("No", lambda: attempt(partial(work.n_best.answer, False)))
        self._question_box = QFrame()
        self._question_box.setObjectName("question")
        self._question_box.setLayout(widgets.column(self.question, widgets.row(self.yes, self.no), margin=8))
        self._question_box.hide()
        self._question_box.installEventFilter(self)
        self.constraints = widgets.column(gap=0)
        self._listed: tuple[object, ...] = ()
        self._turned_back_to: QWidget | None = None  # once the keys have left the whole parses
        parts = (self.state, self.pages, self.constraints, self._question_box, self.alternatives)
        self.setLayout(widgets.column(self._switch_row, *parts, margin=10))
        self.timer = widgets.delayed(self, AFTER_THE_CANVAS, self.refresh)
        self.pages.currentChanged.connect(self.refresh_soon)

    def refresh_soon(self) -> None:
        self.timer.start(AFTER_THE_CANVAS)

    def refresh(self) -> None:
        n_best = self._work.n_best
        n_best.gather()
        self._work.alternatives.gather()
        self.timer.stop()
        self._show_switches()
        self._show_constraints()
        self.state.setText(self._state())
        self.state.setVisible(bool(self.state.text()))
        self.alternatives.refresh()
        self._show_question()
        self._show_page()

    def _show_page(self) -> None:
        n_best, pages = self._work.n_best, self.pages
        if n_best.pinned is not None and pages.currentWidget() is not self.parses:
            self._turned_back_to = pages.currentWidget()
            pages.setCurrentWidget(self.parses)
        elif n_best.pinned is None and self._turned_back_to:
            pages.setCurrentWidget(self._turned_back_to)
            self._turned_back_to = None
        pages.tabBar().setVisible(bool(n_best.entries))
        pages.setTabText(0, f"Decisions ({len(n_best.decisions)})")
        pages.setTabText(1, f"Whole parses ({len(n_best.entries)})")
        page = self.parses if pages.currentWidget() is self.parses else self.decisions
        if n_best.stale:
            page.verticalScrollBar().setValue(0)
        if page.refresh():
            self.timer.start(BETWEEN_CARDS)

    def turn_page(self) -> None:
        self._turned_back_to = None
        self.pages.setCurrentIndex(1 - self.pages.currentIndex())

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
            coming = ", ".join(parser for parser in n_best.parsers if parser != FASTEST_PARSER)
            return f"So far only {FASTEST_PARSER}." + (f" Still being prepared: {coming}." if coming else "")
        if len(n_best.entries) == 1 and n_best.entries[0].is_given:
            key = self._keymap.spelling("release")
            return f"Nothing is left open. {key} lets the parsers offer other phrases."
        if not n_best.entries:
            return n_best.problem
        first = n_best.entries[0]
        if first.is_taken:
            return first.note
        chance = percent(chance_of_all(first.draft.guessed, first.probability))
        offer = (
            f"{self._keymap.spelling('take_1')} takes the first parse, {chance} likely to be wholly right."
        )
        return f"{offer} {first.note}".strip()

    def _show_question(self) -> None:
        n_best = self._work.n_best
        if n_best.question:
            self.question.setText(n_best.question.text)
            for answer, action_id in ((self.yes, "yes"), (self.no, "no")):
                answer.setText(f"{action_id.capitalize()}  ({self._keymap.spelling(action_id)})")
        self._question_box.setEnabled(n_best.question is not None)
        if self._work.alternatives.slots:
            self._question_box.hide()
        elif n_best.question or not (n_best.stale and n_best.entries):
            self._question_box.setVisible(n_best.question is not None)

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        """The question points at its words while the pointer is on it."""
        if event.type() in (QEvent.Type.Enter, QEvent.Type.Leave):
            question, is_on = self._work.n_best.question, event.type() == QEvent.Type.Enter
            self._work.point_out(question.bracket.words if question and is_on else ())
        return False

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
        lines = self._constraint_lines()
        if len(lines) > LISTED_CONSTRAINTS:
            text = f"{len(lines)} brackets are required or forbidden…"
            self.constraints.addWidget(widgets.button(text, self._list_constraints, "link"))
            return
        for each, text in lines.items():
            line = widgets.button(f"✕  {text}", partial(self._withdraw, each), "link", f"Withdraw. {text}")
            line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            line.setToolTip(widgets.tooltip(f"{text}\nClick to withdraw."))
            self.constraints.addWidget(line)

    def _constraint_lines(self) -> dict[Constraint, str]:
        draft = self._work.editor.draft
        return {
            each: f"{verb}: {each.category or 'a phrase'} {quote(draft.tree, each.words)}"
            for verb, constraints in (("Required", draft.required), ("Forbidden", draft.forbidden))
            for each in constraints
        }

    def _list_constraints(self) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for each, text in self._constraint_lines().items():
            menu.addAction(widgets.without_mnemonic(f"✕  {text}"), partial(self._withdraw, each))
        menu.popup(self.mapToGlobal(self.constraints.geometry().bottomLeft()))

    def _withdraw(self, constraint: Constraint) -> None:
        self._attempt(partial(commands.drop_constraints, self._work.editor, constraint))

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self.refresh_soon()
