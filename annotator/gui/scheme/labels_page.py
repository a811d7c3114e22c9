"""The labels of one kind: their documentation, how often each is used, and what the parsers take it for."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QApplication, QWidget

from annotator.gui.common import messages, widgets
from annotator.gui.scheme.grid import BLANK, Cell, Column, Grid
from annotator.gui.scheme.list_dialog import paste_list
from annotator.schemes import Label, LabelKind, SchemeError
from annotator.schemes.changing import query_for
from annotator.schemes.scheme import HEADS
from annotator.workspace.scheme_editing import LabelRow, SchemeEditing
from parsers.trees.labels import ROLES

Attempt = Callable[[Callable[[], str | None]], None]
"""Runs a change, and shows what it returns or why it was refused."""

_COLUMNS = (
    Column("Name", 12, "Typing another name renames the label in all trees, or merges it into that one."),
    Column("Description"),
    Column("Example", 16),
    Column("Link", 10, "A web address, or what follows the address of the guidelines, such as #nouns."),
    Column("Key", 4, "A letter or digit. Alt with it picks this label from the list of labels."),
    Column("Used", 8, "In all trees of the project.", right=True),
)
_ROLE_COLUMNS = {
    "punctuation": Column("Punctuation", 11, "It does not count when phrases are compared."),
    "commas": Column("Comma", 8, "The bigram parser takes it for a comma."),
    "verbs": Column("Verb", 6, "The bigram parser takes it for a verb."),
    "clauses": Column(
        "Clause", 7, "Left to the full parsers. The partial parser learns the other categories."
    ),
    "noun_phrases": Column("NP", 3, "The innermost of these are base noun phrases."),
    "verb_phrases": Column("VP", 3, "An auxiliary governs it."),
    "head_edges": Column("Marks the head", 14, "A phrase may have one child with this label."),
}
_HEAD_COLUMN = Column(
    "Head rules",
    tip="“right NN NNS; left” is the rightmost NN or NNS, and failing that the first child. "
    "Grey rules are derived from the trees.",
)


class LabelsPage(QWidget):
    def __init__(
        self, editing: SchemeEditing, kind: LabelKind, attempt: Attempt, search: Callable[[str], None]
    ) -> None:
        super().__init__()
        self._editing, self.kind, self._attempt, self._search = editing, kind, attempt, search
        self._rows: list[LabelRow] = []
        self._roles = ROLES.get(kind, ())
        columns = [*_COLUMNS, *(_ROLE_COLUMNS[role] for role in self._roles)]
        self.grid = Grid(kind.plural.capitalize(), [*columns, _HEAD_COLUMN] if self._has_heads else columns)
        self.grid.edited.connect(lambda *edit: attempt(partial(self._on_edit, *edit)))
        self.grid.removal_requested.connect(lambda: attempt(self._remove))
        self.grid.paste_requested.connect(lambda: attempt(self.paste))
        self.note = widgets.ElidedLabel("faint")
        self.adopt = widgets.button("", lambda: attempt(lambda: editing.add_used(kind)), "link")
        steps = {
            "Add": lambda: self.grid.go_to(len(self._rows), editing=True),
            "Paste a list…": self.paste,
            "Rename or merge": lambda: self.grid.go_to(self._rows.index(self._chosen()[0]), editing=True),
            "Remove": self._remove,
            "Find in the trees": lambda: search(query_for(kind, self._chosen()[0].name)),
        }
        self.buttons = {title: widgets.button(title, partial(attempt, step)) for title, step in steps.items()}
        foot = widgets.row(*self.buttons.values(), self.note, self.adopt, gap=8)
        foot.setStretchFactor(self.note, 1)
        self.setLayout(widgets.column(self.grid, foot, gap=8))

    @property
    def _has_heads(self) -> bool:
        return self.kind is LabelKind.CATEGORY

    @property
    def title(self) -> str:
        return f"{self.kind.plural.capitalize()} {len(self._editing.scheme.table(self.kind)) or ''}".strip()

    def refresh(self) -> None:
        self._rows = self._editing.rows(self.kind)
        last = [Cell(placeholder="add one…"), *[BLANK] * (len(self.grid.cells.columns) - 1)]
        self.grid.cells.show([*map(self._cells, self._rows), last])
        scheme = self._editing.scheme
        others = sum(row.name not in scheme.table(self.kind) for row in self._rows)
        self.adopt.setText(
            f"Add the {others:,} that only the trees have"
            if others > 1
            else "Add the one that only the trees have"
        )
        self.adopt.setVisible(bool(others))
        if scheme.table(self.kind):
            self.note.setText("")
        elif scheme.listed(self.kind):
            self.note.setText("None is listed, so the edge labels serve.")
        else:
            self.note.setText("None is listed, so any will do.")

    def _cells(self, row: LabelRow) -> list[Cell]:
        editing = self._editing
        is_listed = row.name in editing.scheme.table(self.kind)
        ink = "different" if row.is_unknown else "" if is_listed else "faint"
        description, *others = row.label
        cells = [
            Cell(row.name, ink=ink),
            Cell(description, placeholder="not in the scheme" if row.is_unknown else ""),
            *map(Cell, others),
            Cell(f"{row.uses:,}", editable=False, ink=ink or "faint"),
            *(Cell(editing.has_role(role, row.name)) for role in self._roles),
        ]
        if self._has_heads:
            is_stated = row.name in editing.scheme.structure.get(HEADS, {})
            cells.append(Cell(editing.head_rules(row.name), ink="" if is_stated else "faint"))
        return cells

    def _chosen(self) -> list[LabelRow]:
        if rows := [self._rows[row] for row in self.grid.selected_rows if row < len(self._rows)]:
            return rows
        raise SchemeError("Click a label first.")

    # Changes

    def _on_edit(self, number: int, column: int, value: str | bool) -> str | None:
        editing, text = self._editing, str(value)
        if number == len(self._rows):
            editing.add(self.kind, text)
            self.refresh()
            self.grid.go_to([row.name for row in self._rows].index(text), 1)
            return None
        name, role = self._rows[number].name, column - len(_COLUMNS)
        if column == 0:
            return self._rename(name, text)
        if column <= len(Label._fields):
            editing.document(self.kind, name, Label._fields[column - 1], text)
        elif role < len(self._roles):
            editing.set_role(self._roles[role], name, bool(value))
        else:
            editing.set_head_rules(name, text)
        return None

    def _rename(self, old: str, new: str) -> str | None:
        relabelling = self._editing.relabelling(self.kind, old, new)
        question = (
            f"There is a {self.kind.noun} {new} already. Merge {old} into it? "
            f"Uses in the trees: {relabelling.nodes:,}. This can be undone."
        )
        if relabelling.merges and not messages.ask(self, "Merge two labels", question, ["Merge"]):
            return None
        return self._editing.relabel(relabelling)

    def _remove(self) -> str | None:
        rows = self._chosen()
        self._editing.remove(self.kind, [row.name for row in rows])
        used = ", ".join(row.name for row in rows if row.uses)
        return (
            f"The trees still have {used}. To replace a label there, merge it into another." if used else None
        )

    def paste(self) -> None:
        paste_list(self, self._editing, self.kind, QApplication.clipboard().text())
