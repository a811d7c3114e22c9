"""A text field with a list of completions, which opens in place over the window."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication, QFrame, QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from annotator.editing.completion import Offer, Prompt
from annotator.gui.common import theme, widgets
from annotator.gui.common.widgets import Attempt

VISIBLE_ROWS = 9


class Chooser(QFrame):
    def __init__(self, window: QWidget, attempt: Attempt) -> None:
        super().__init__(window)
        self.setObjectName("chooser")
        self._attempt = attempt
        self.prompt: Prompt | None = None
        self._questioned: str | None = None
        self._at, self._return_focus = QRect(), window
        self._title = widgets.ElidedLabel("faint")
        self.field = widgets.TextField("Text to complete", self._on_key)
        self.list = QTreeWidget()
        self.question = widgets.label(style="warning", wrap=True)
        self._set_up_list()
        self.setLayout(widgets.column(self._title, self.field, self.question, self.list, gap=4, margin=7))
        self.field.textEdited.connect(self._fill)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._on_focus)
        self.hide()

    def _set_up_list(self) -> None:
        view = self.list
        view.setAccessibleName("Completions")
        view.setColumnCount(3)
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

    def open(self, prompt: Prompt, at: QRect, return_focus: QWidget) -> None:
        """Open below or above the rectangle `at` of the window."""
        self.dismiss()
        self.prompt, self._at, self._return_focus = prompt, at, return_focus
        self._title.setText(prompt.title)
        self.field.setAccessibleName(prompt.title)
        self.field.setText(prompt.current or "" if prompt.free else "")
        self.field.setPlaceholderText(prompt.current or "")
        self.field.selectAll()
        self._fill()
        self.show()
        self.raise_()
        self.field.setFocus()

    def open_at_top(self, prompt: Prompt, return_focus: QWidget) -> None:
        """For a prompt that belongs to no node."""
        self.open(prompt, QRect((self.window().width() - prompt.width) // 2, 70, 0, 0), return_focus)

    def update_offers(self, prompt: Prompt, offers: Sequence[Offer]) -> None:
        prompt.offers = offers
        if prompt is self.prompt:
            self._fill()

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
        rows = prompt.rows(typed)
        self.list.clear()
        for row in rows:
            item = QTreeWidgetItem(self.list, list(row))
            item.setTextAlignment(2, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            for column in (1, 2):
                item.setForeground(column, QColor(theme.colours().faint))
        if rows and not prompt.free:
            values = [row.value for row in rows]
            self._highlight(values.index(prompt.current) if not typed and prompt.current in values else 0)
        self.list.setVisible(bool(rows))
        self.list.setFixedHeight(max(0, self.list.sizeHintForRow(0)) * min(len(rows), VISIBLE_ROWS) + 2)
        self._ask(None)

    def _ask(self, value: str | None) -> None:
        assert self.prompt is not None
        self._questioned = value
        self.question.setText("" if value is None else self.prompt.warning(value))
        self.question.setVisible(value is not None)
        window, box = self.window().rect(), self.layout()
        assert box is not None
        box.invalidate()
        width = self.prompt.width
        height = box.heightForWidth(width) if box.hasHeightForWidth() else box.sizeHint().height()
        above, below = self._at.top() - height - 8, self._at.bottom() + 6
        if self.isVisible():  # the field stays where it is while the list below it changes
            top = self.y()
        elif above >= 0 and (self.prompt.above or below + height > window.bottom()):
            top = above
        else:
            top = below
        left = max(4, min(self._at.left() - 14, window.right() - width - 4))
        self.setGeometry(left, top, width, height + 2)

    def _highlight(self, row: int) -> None:
        if item := self.list.topLevelItem(max(0, min(row, self.list.topLevelItemCount() - 1))):
            self.list.setCurrentItem(item)

    def _highlighted(self) -> str | None:
        return next((item.text(0) for item in self.list.selectedItems()), None)

    def _on_key(self, key: int) -> bool:
        steps: dict[int, int] = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}
        steps |= {Qt.Key.Key_PageDown: VISIBLE_ROWS, Qt.Key.Key_PageUp: -VISIBLE_ROWS}
        if key in steps:
            self._highlight(self.list.currentIndex().row() + steps[key])
        elif key == Qt.Key.Key_Tab:
            self._highlight(self.list.currentIndex().row())
            self.field.setText(self._highlighted() or self.field.text())
            self._fill()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._accept()
        elif key == Qt.Key.Key_Escape:
            self.dismiss()
        else:
            return False
        return True

    def _accept(self) -> None:
        if (prompt := self.prompt) is None:
            return
        value = self._highlighted()
        if value is None and not prompt.free:
            return
        chosen = self.field.text().strip() if value is None else value
        if prompt.warning(chosen) and self._questioned != chosen:
            self._ask(chosen)
            return
        self.dismiss()
        self._attempt(lambda: prompt.accept(chosen))
