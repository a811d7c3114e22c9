"""The scheme's rules, each with how often the corpus breaks it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from annotator.corpus.checking.rule_runner import fault_of
from annotator.corpus.checking.rules import RuleCounts, rule_counts
from annotator.gui.common import widgets
from annotator.gui.review.context import ReviewContext
from annotator.gui.scheme.grid import BLANK, Cell, Column, Grid
from annotator.gui.scheme.labels_page import Attempt
from annotator.schemes import Rule, SchemeError
from annotator.workspace.scheme_editing import SchemeEditing

_COLUMNS = (
    Column("Query", tip="Each match is one violation."),
    Column("Message", tip="What the annotator is told."),
    Column("Any case", 9),
    Column("Violations", 10, "In all trees of the project.", right=True),
)
_TOPIC = "rule counts"


class RulesPage(QWidget):
    def __init__(
        self,
        editing: SchemeEditing,
        context: ReviewContext,
        attempt: Attempt,
        search: Callable[[str, bool], None],
    ) -> None:
        super().__init__()
        self._editing, self._context, self._search = editing, context, search
        self._counted: tuple[Rule, ...] = ()  # those that the counts are of, or are being made of
        self._counts = RuleCounts({}, {})
        self.grid = Grid("Rules", _COLUMNS)
        self.grid.edited.connect(lambda *edit: attempt(partial(self._on_edit, *edit)))
        self.grid.removal_requested.connect(lambda: attempt(self._remove))
        self.skipped = widgets.label(style="warning", wrap=True)
        steps = {
            "Add": lambda: self.grid.go_to(len(self._rules), editing=True),
            "Remove": self._remove,
            "Find in the trees": self._find,
        }
        self.buttons = {title: widgets.button(title, partial(attempt, step)) for title, step in steps.items()}
        note = widgets.label("Any search can be saved as a rule, too.", "faint")
        self.setLayout(
            widgets.column(
                self.grid, self.skipped, widgets.row(*self.buttons.values(), note, None, gap=8), gap=8
            )
        )

    @property
    def _rules(self) -> tuple[Rule, ...]:
        return self._editing.scheme.rules

    @property
    def title(self) -> str:
        return f"Rules {len(self._rules) or ''}".strip()

    def refresh(self) -> None:
        if self._counted != self._rules:
            self._counted = self._rules
            job = partial(rule_counts, self._rules, self._context.work.editor.scheme)
            self._context.start(_TOPIC, job, self._on_counts, lambda _: None)
        known = self._context.work.violations.skipped | self._counts.skipped
        reasons = [known.get(rule) or fault_of(rule) for rule in self._rules]
        rows = list(map(self._cells, self._rules, reasons))
        self.grid.cells.show(
            [*rows, [Cell(placeholder="add a query, such as  S !< VP"), BLANK, BLANK, BLANK]]
        )
        notes = (f"Rule {number} is skipped. {reason}" for number, reason in enumerate(reasons, 1) if reason)
        self.skipped.setText("\n".join(notes))
        self.skipped.setVisible(any(reasons))

    def stop(self) -> None:
        self._context.background.cancel(_TOPIC)

    def _on_counts(self, counts: RuleCounts) -> None:
        self._counts = counts
        self.refresh()

    def _cells(self, rule: Rule, reason: str) -> list[Cell]:
        count = self._counts.matches.get(rule)
        shown = "skipped" if reason else "…" if count is None else f"{count:,}"
        ink = "different" if reason else ""
        return [
            Cell(rule.query, ink=ink, tip=reason),
            Cell(rule.message),
            Cell(rule.ignore_case),
            Cell(shown, False, ink or "faint"),
        ]

    def _chosen(self) -> list[int]:
        if rows := [row for row in self.grid.selected_rows if row < len(self._rules)]:
            return rows
        raise SchemeError("Click a rule first.")

    def _on_edit(self, number: int, column: int, value: str | bool) -> None:
        if value == "":
            raise SchemeError(f"A rule needs a {Rule._fields[column]}.")
        if number == len(self._rules):
            self._editing.set_rule(number, Rule.unexplained(str(value)))
            self.refresh()
            self.grid.go_to(number, 1, editing=True)
        elif isinstance(value, bool):
            self._editing.set_rule(number, self._rules[number]._replace(ignore_case=value))
        else:
            rule = self._rules[number]
            self._editing.set_rule(
                number, rule._replace(message=value) if column else rule._replace(query=value)
            )

    def _remove(self) -> None:
        self._editing.remove_rules(self._chosen())

    def _find(self) -> None:
        rule = self._rules[self._chosen()[0]]
        self._search(rule.query, rule.ignore_case)
