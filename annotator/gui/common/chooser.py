"""A text field with a list of completions, which opens in place over the window."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QFrame, QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from annotator.editing.completion import Offer, Prompt, joined_features
from annotator.gui.common import theme, widgets
from annotator.gui.common.links import open_link
from annotator.gui.common.placement import place_beside
from annotator.gui.common.widgets import Attempt

VISIBLE_ROWS = 9
_ROWS_AROUND = 5  # the title, the field, a question and an example take the room of so many
_TOP = 70


class Chooser(QFrame):
    def __init__(self, window: QWidget, attempt: Attempt) -> None:
        super().__init__(window)
        self.setObjectName("chooser")
        self._attempt = attempt
        self.prompt: Prompt | None = None
        self._questioned: str | None = None
        self._rows: list[Offer] = []
        self._has_stepped = False  # to another row than the first, since the text last changed
        self._corner, self._return_focus = QPoint(), window
        self._title = widgets.ElidedLabel("faint")
        self.field = widgets.TextField("Text to complete", self._on_key)
        self.list = QTreeWidget()
        self.question = widgets.label(style="warning", wrap=True)
        self.example = widgets.ElidedLabel("faint")
        self.guidelines = widgets.button("Guidelines (F1)", self._show_guidelines, "link")
        self._set_up_list()
        foot = widgets.row(self.example, self.guidelines)
        foot.setStretch(0, 1)
        self.setLayout(
            widgets.column(self._title, self.field, self.question, self.list, foot, gap=4, margin=7)
        )
        self.field.installEventFilter(self)
        self.field.textEdited.connect(self._fill)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._on_focus)
        self.hide()

    def _set_up_list(self) -> None:
        view = self.list
        view.setAccessibleName("Completions")
        view.setColumnCount(5)
        view.setHeaderHidden(True)
        view.setRootIsDecorated(False)
        view.setUniformRowHeights(True)
        view.setFrameShape(QFrame.Shape.NoFrame)
        view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        view.setStyleSheet("QTreeView::item { padding: 3px 4px; }")
        view.header().setStretchLastSection(False)
        view.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        view.header().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        view.itemClicked.connect(self._accept)
        view.itemSelectionChanged.connect(self._show_documentation)

    def open(self, prompt: Prompt, node: QRect, context: QRect, return_focus: QWidget) -> None:
        """Open beside these rectangles of the window, with room for the list to grow."""
        rows = min(len(prompt.offers) + 1, VISIBLE_ROWS) + _ROWS_AROUND
        size = QSize(prompt.width, rows * (self.fontMetrics().height() + 6))
        self._open(prompt, place_beside(size, node, context, self.window().rect()), return_focus)

    def open_at_top(self, prompt: Prompt, return_focus: QWidget) -> None:
        """For a prompt that belongs to no node."""
        self._open(prompt, QPoint(max(0, self.window().width() - prompt.width) // 2, _TOP), return_focus)

    def _open(self, prompt: Prompt, corner: QPoint, return_focus: QWidget) -> None:
        self.dismiss()
        self.prompt, self._corner, self._return_focus = prompt, corner, return_focus
        self._title.setText(prompt.title)
        self.field.setAccessibleName(prompt.title)
        self.field.setText(prompt.current or "" if prompt.free else "")
        self.field.setPlaceholderText(prompt.current or "")
        self.field.selectAll()
        self._fill()
        self.show()
        self.raise_()
        self.field.setFocus()

    def update_offers(self, prompt: Prompt, offers: Sequence[Offer]) -> None:
        """A row that the annotator has gone to stays highlighted, and a question stays open."""
        prompt.offers = offers
        if prompt is self.prompt:
            chosen, questioned = self._highlighted() if self._has_stepped else None, self._questioned
            self._fill()
            if chosen in (values := [row.value for row in self._rows]):
                self._highlight(values.index(chosen))
                self._has_stepped = True
            self._ask(questioned)

    def dismiss(self) -> None:
        if self.prompt:
            self.prompt = None
            if self.field.hasFocus():
                self._return_focus.setFocus()
            self.hide()

    def _on_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        if new is not None and not self.isAncestorOf(new):
            self.dismiss()

    def _fill(self) -> None:
        if (prompt := self.prompt) is None:
            return
        typed = self.field.text().strip()
        self.list.clear()
        self._rows = rows = prompt.rows(typed)
        self._has_stepped = False
        for row in rows:
            uses, key = "" if row.uses is None else f"{row.uses:,}×", row.key and _spelling(row.key)
            item = QTreeWidgetItem(self.list, [row.value, row.description, row.aside, uses, key])
            for column in range(1, item.columnCount()):
                item.setForeground(column, QColor(theme.colours().faint))
                if column > 1:
                    item.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        if rows and not prompt.free:
            values = [row.value for row in rows]
            self._highlight(values.index(prompt.current) if not typed and prompt.current in values else 0)
        self.list.setVisible(bool(rows))
        self.list.setFixedHeight(max(0, self.list.sizeHintForRow(0)) * min(len(rows), VISIBLE_ROWS) + 2)
        self.list.setColumnHidden(3, all(row.uses is None for row in rows))
        self.list.setColumnHidden(4, not any(row.key for row in rows))
        self.example.setVisible(any(row.example for row in prompt.offers))
        self.guidelines.setVisible(any(row.link for row in prompt.offers))
        self._show_documentation()
        self._ask(None)

    def _ask(self, value: str | None) -> None:
        """Show why this value is refused, or what is to be confirmed about it."""
        prompt, box = self.prompt, self.layout()
        assert prompt is not None and box is not None
        self._questioned = value
        self.question.setText("" if value is None else prompt.refusal(value) or prompt.warning(value))
        self.question.setVisible(value is not None)
        box.invalidate()
        height = box.heightForWidth(prompt.width) if box.hasHeightForWidth() else box.sizeHint().height()
        self.setGeometry(QRect(self._corner, QSize(prompt.width, height + 2)))

    def _show_documentation(self) -> None:
        row = self._highlighted_row() or Offer("")
        self.example.setText(row.example and f"Example: {row.example}")
        self.guidelines.setEnabled(bool(row.link))

    def _show_guidelines(self) -> None:
        if (row := self._highlighted_row()) and row.link:
            self._attempt(partial(open_link, row.link))

    def _highlight(self, row: int) -> None:
        if item := self.list.topLevelItem(max(0, min(row, self.list.topLevelItemCount() - 1))):
            self.list.setCurrentItem(item)

    def _highlighted_row(self) -> Offer | None:
        return next((self._rows[index.row()] for index in self.list.selectedIndexes()), None)

    def _highlighted(self) -> str | None:
        return row.value if (row := self._highlighted_row()) else None

    def _on_key(self, key: int) -> bool:
        steps: dict[int, int] = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}
        steps |= {Qt.Key.Key_PageDown: VISIBLE_ROWS, Qt.Key.Key_PageUp: -VISIBLE_ROWS}
        if key in steps:
            self._highlight(self.list.currentIndex().row() + steps[key])
            self._has_stepped = True
        elif key == Qt.Key.Key_Tab:  # what is typed already needs no completing, so then it is the next row
            self._highlight(
                self.list.currentIndex().row() + (self._highlighted() == self.field.text().strip())
            )
            self.field.setText(self._highlighted() or self.field.text())
            self._fill()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._accept()
        elif key == Qt.Key.Key_Escape:
            self.dismiss()
        elif key == Qt.Key.Key_F1:
            self._show_guidelines()
        else:
            return False
        return True

    def eventFilter(self, _watched: QObject, event: QEvent) -> bool:
        """Alt with a label's key picks that label."""
        if not (isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and self.prompt):
            return False
        has_alt = event.modifiers() & ~Qt.KeyboardModifier.ShiftModifier == Qt.KeyboardModifier.AltModifier
        keyed = (
            row for row in self.prompt.offers if has_alt and len(row.key) == 1 and ord(row.key) == event.key()
        )
        if (row := next(keyed, None)) and self.prompt.free:  # a morphology is made of several
            self.field.del_()
            self.field.setText(joined_features(self.field.text().strip(), row.value))
            self._fill()
        elif row:
            self._take(row.value)
        return row is not None

    def _accept(self) -> None:
        value = self._highlighted()
        if self.prompt and (value is not None or self.prompt.free):
            self._take(self.field.text().strip() if value is None else value)

    def _take(self, value: str) -> None:
        prompt = self.prompt
        assert prompt is not None
        if prompt.refusal(value) or (prompt.warning(value) and self._questioned != value):
            self._ask(value)
            return
        self.dismiss()
        self._attempt(lambda: prompt.accept(value))


def _spelling(key: str) -> str:
    return QKeySequence(f"Alt+{key}").toString(QKeySequence.SequenceFormat.NativeText)
