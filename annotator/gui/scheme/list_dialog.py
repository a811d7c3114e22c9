"""Pasting labels out of a spreadsheet, with a preview of how they are understood."""

from PySide6.QtWidgets import QComboBox, QDialog, QPlainTextEdit, QWidget

from annotator.gui.common import widgets
from annotator.gui.common.messages import dialog_button, disposing
from annotator.gui.scheme.grid import Cell, Column, Grid
from annotator.schemes import Label, LabelKind, ProjectScheme, SchemeError
from annotator.schemes.files import LONGEST
from annotator.schemes.label_lists import read_list
from annotator.workspace.scheme_editing import SchemeEditing

_EXPLANATION = (
    "One label in each row. The columns are name, description, example, link and key, "
    "unless the first row names them. A row such as “Categories” begins another kind."
)
_COLUMNS = (
    Column("Kind", 14),
    Column("Name", 10),
    Column("Description"),
    Column("Example"),
    Column("Link", 12),
    Column("Key", 4),
)


def paste_list(parent: QWidget, editing: SchemeEditing, kind: LabelKind, text: str) -> None:
    with disposing(ListDialog(parent, editing.scheme, kind, text)) as dialog:
        if dialog.exec():
            editing.take_list(dialog.tables, dialog.is_replacing)


class ListDialog(QDialog):
    def __init__(self, parent: QWidget, scheme: ProjectScheme, kind: LabelKind, text: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Paste a list of labels")
        self._scheme = scheme
        self.tables: dict[LabelKind, dict[str, Label]] = {}
        self.is_replacing = False
        self.text = QPlainTextEdit()
        self.text.setPlainText(text if len(text) <= LONGEST else "")
        self.text.setAccessibleName("The list")
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.kind = QComboBox()
        self.kind.setAccessibleName("Kind of label")
        self.kind.addItems([each.plural for each in LabelKind])
        self.kind.setCurrentText(kind.plural)
        self.preview = Grid("As understood", _COLUMNS)
        self.state = widgets.label(wrap=True)
        self.add, self.replace = (
            dialog_button("Add", is_default=True),
            dialog_button("Replace the present ones"),
        )
        cancel = dialog_button("Cancel")
        self.add.clicked.connect(self.accept)
        self.replace.clicked.connect(self._replace)
        cancel.clicked.connect(self.reject)
        self.text.textChanged.connect(self._read)
        self.kind.currentIndexChanged.connect(self._read)
        foot = widgets.row(widgets.label("These are"), self.kind, None, cancel, self.replace, self.add)
        explanation = widgets.label(_EXPLANATION, "faint", wrap=True)
        self.setLayout(
            widgets.column(explanation, self.text, self.preview, self.state, foot, gap=10, margin=14)
        )
        self.resize(820, 560)
        self._read()
        (self.add if self.tables else self.text).setFocus()

    def _read(self) -> None:
        try:
            self.tables = read_list(self.text.toPlainText(), list(LabelKind)[self.kind.currentIndex()])
            self.state.setText(f"Found: {ProjectScheme(labels=self.tables).summary}.")
        except SchemeError as error:
            self.tables = {}
            self.state.setText(str(error))
        rows = (
            (kind.noun, name, *label) for kind, table in self.tables.items() for name, label in table.items()
        )
        self.preview.cells.show([[Cell(text, editable=False) for text in row] for row in rows])
        self.add.setEnabled(bool(self.tables))
        self.replace.setVisible(any(map(self._scheme.table, self.tables)))

    def _replace(self) -> None:
        self.is_replacing = True
        self.accept()
