"""Two parses side by side, in the canvas's place."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QFrame

from annotator.drawing.figure import Marks, figure
from annotator.drawing.geometry import Point, Rect
from annotator.drawing.layout import LEVEL_HEIGHT
from annotator.drawing.miniature import Room, miniature
from annotator.drawing.painting import measure
from annotator.editing.completion import percent
from annotator.editing.nodes import terminals_below
from annotator.gui.common import theme, widgets
from annotator.gui.common.tree_view import TreeView
from annotator.gui.common.widgets import Attempt
from annotator.suggestions.differences import differences
from annotator.workspace.workspace import Workspace

LEAST_SCALE = 0.75


class Comparison(QFrame):
    def __init__(self, work: Workspace, attempt: Attempt) -> None:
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
        rule.setMinimumSize(1, 1)
        self._halves = widgets.row(sides[0], rule, sides[1], gap=0)
        for half in sides:
            self._halves.setStretchFactor(half, 1)
        self.setLayout(self._halves)

    def _take(self, side: int) -> None:
        self._work.n_best.take(self._shown[side])

    def refresh(self) -> None:
        n_best, scheme = self._work.n_best, self._work.editor.scheme
        if n_best.compared is None or n_best.previewed is None:
            return
        self._shown = n_best.compared, n_best.previewed
        trees = [n_best.entries[index].draft.tree for index in self._shown]
        found = [differences(one, other, scheme) for one, other in (trees, trees[::-1])]
        context = {
            w.id for tree, each in zip(trees, found, strict=True) for w in terminals_below(tree, each.nodes)
        }
        for across, down in ((2, 1), (1, 2)):  # one above the other only if they would not fit side by side
            room = Room(
                (self.width() / across - 50) / LEAST_SCALE, round(self.height() / down / LEVEL_HEIGHT)
            )
            layouts = [
                miniature(tree, measure, room, sorted(each.nodes), context, not scheme.edges_on_words)
                for tree, each in zip(trees, found, strict=True)
            ]
            if all(each.nodes <= shown.boxes.keys() for each, shown in zip(found, layouts, strict=True)):
                break
        ways = QBoxLayout.Direction
        self._halves.setDirection(ways.LeftToRight if down == 1 else ways.TopToBottom)
        # In frames of one size, the two are zoomed alike and have their words on one line.
        both = Rect.enclosing(shown.bounds for shown in layouts)
        for side, (index, shown) in enumerate(zip(self._shown, layouts, strict=True)):
            marks = Marks(different=found[side].labels, reattached=found[side].reattached)
            frame = Rect.around(Point(shown.bounds.centre.x, both.centre.y), both.width, both.height)
            self.views[side].set_figure(
                figure(shown, theme.colours(), marks)._replace(bounds=frame), afresh=True
            )
            title = f"Take parse {index + 1} ({percent(n_best.entries[index].probability)})"
            self.buttons[side].setText(title)
            self.buttons[side].setAccessibleName(title)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self.refresh()
