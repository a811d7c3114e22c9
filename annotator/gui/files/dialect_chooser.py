"""In the import preview: the dialect that was recognised, and a list for each of its conventions."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from annotator.formats.dialects import Conventions, answers_of, describe, name_of
from annotator.formats.registry import FORMATS
from annotator.gui.common.messages import dialog_button
from annotator.gui.common.widgets import column, empty, label, row

_COLUMNS = 2


class DialectChooser(QWidget):
    """The lists stay folded away until the user asks for them, or has to choose."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.format = ""
        self.boxes: dict[str, QComboBox] = {}
        self._conventions: Conventions = {}
        self.summary = label("", wrap=True)
        self._unfold = dialog_button("Change dialect…")
        self._unfold.clicked.connect(self.unfold)
        self._lists, self._grid = QWidget(), QGridLayout()
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._lists.setLayout(self._grid)
        self._lists.hide()
        heading = row(self.summary, self._unfold, gap=10)
        heading.setStretch(0, 1)
        self.setLayout(column(heading, self._lists))

    def chosen(self) -> str:
        """The answers that the user gave, as `--from` takes them after its colon."""
        return ",".join(filter(None, (box.currentData() for box in self.boxes.values())))

    def show_dialect(self, format: str, dialect: str | None) -> None:
        """`dialect` is None if it could not be recognised."""
        self.set_format(format)
        answers = answers_of(dialect or "", self._conventions)
        for key, box in self.boxes.items():
            convention = self._conventions[key]
            if box.currentIndex() == 0:
                recognised = convention.answers[name_of(answers.get(key, convention.usual))]
                box.setItemText(
                    0, "Automatic" if dialect is None else f"{_capitalised(recognised)} (automatic)"
                )
        description = (
            "not clear" if dialect is None else describe(dialect, self._conventions) or "the usual one"
        )
        self.summary.setText(f"Dialect: {description}")

    def set_format(self, format: str) -> None:
        """The user's answers stay as long as the questions do."""
        self.format = format
        conventions = FORMATS[format].conventions if format else {}
        self.setVisible(bool(conventions))
        if conventions == self._conventions:
            return
        self._conventions, self.boxes = conventions, {}
        empty(self._grid)
        for index, (key, convention) in enumerate(conventions.items()):
            box = self.boxes[key] = QComboBox(minimumContentsLength=24)
            box.setAccessibleName(convention.title)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.addItem("Automatic", None)
            for name, description in convention.answers.items():
                box.addItem(_capitalised(description), name)
            box.currentIndexChanged.connect(lambda _: self.changed.emit())
            line, place = divmod(index, _COLUMNS)
            self._grid.addWidget(label(convention.title), line, 2 * place)
            self._grid.addWidget(box, line, 2 * place + 1)
            self._grid.setColumnStretch(2 * place + 1, 1)

    def unfold(self) -> None:
        self._lists.show()
        next(iter(self.boxes.values())).setFocus()
        self._unfold.hide()


def _capitalised(text: str) -> str:
    return text[0].upper() + text[1:]
