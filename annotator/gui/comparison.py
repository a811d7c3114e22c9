"""Two parses side by side, in the canvas's place."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame

from annotator.assist.differences import differences
from annotator.assist.workspace import Workspace
from annotator.drawing.figure import Marks, figure
from annotator.drawing.miniature import miniature
from annotator.drawing.painting import measure
from annotator.gui import theme, widgets
from annotator.gui.cards import percent
from annotator.gui.tree_view import TreeView

LEAST_SCALE = 0.75


class Comparison(QFrame):
    def __init__(self, work: Workspace, attempt: Callable[[Callable[[], object]], None]) -> None:
        super().__init__()
        self.setObjectName("sheet")
        self._work = work
        self._shown: tuple[int, ...] = ()
        self.views = TreeView(), TreeView()
        self.buttons = [widgets.button("", partial(attempt, partial(self._take, side))) for side in (0, 1)]
        sides = []
        for view, button, name in zip(self.views, self.buttons, ("Left parse", "Right parse"), strict=True):
            view.setAccessibleName(name)
            view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            view.fit(whole=True)
            sides.append(widgets.column(widgets.row(None, button, None), view, margin=8))
        rule = QFrame()
        rule.setObjectName("rule")
        rule.setFixedWidth(1)
        self.setLayout(widgets.row(sides[0], rule, sides[1], gap=0))

    def _take(self, side: int) -> None:
        self._work.review.take(self._shown[side])

    def refresh(self) -> None:
        review, scheme = self._work.review, self._work.editor.scheme
        if review.compared is None or review.previewed is None:
            return
        self._shown = review.compared, review.previewed
        entries = [review.entries[index] for index in self._shown]
        for side, (entry, other) in enumerate((entries, entries[::-1])):
            found = differences(entry.draft.tree, other.draft.tree, scheme)
            width = (self.width() / 2 - 50) / LEAST_SCALE
            shown = miniature(entry.draft.tree, measure, width, found.nodes, not scheme.edges_on_words)
            marks = Marks(different=found.labels, reattached=found.reattached)
            self.views[side].set_figure(figure(shown, theme.colours(), marks), afresh=True)
            title = f"Take parse {self._shown[side] + 1} ({percent(entry.probability)})"
            self.buttons[side].setText(title)
            self.buttons[side].setAccessibleName(title)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self.refresh()
