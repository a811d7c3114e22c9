"""A tree with a title, cut down to the place that matters."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame

from annotator.drawing.figure import Marks, figure
from annotator.drawing.geometry import Rect
from annotator.drawing.layout import LEVEL_HEIGHT, PLAIN_LEVEL_HEIGHT, Options, layout
from annotator.drawing.miniature import Room, miniature
from annotator.drawing.painting import measure
from annotator.drawing.shapes import Figure
from annotator.gui.common import theme, widgets
from annotator.gui.common.tree_view import TreeView
from parsers.trees import Tree
from parsers.trees.scheme import Scheme

LEAST_SCALE = 0.8
_BELOW_THE_PHRASES = 70  # the height of the words, tags and margins


@dataclass
class Excerpt:
    tree: Tree
    marks: Marks
    nodes: Sequence[int] = ()  # to keep in view, the last above all
    words: Collection[int] = ()  # not to be cropped away
    is_whole: bool = False


class ExcerptView(QFrame):
    def __init__(self, title: str, scheme: Scheme) -> None:
        super().__init__()
        self.setObjectName("card")
        self._inline_edges = not scheme.edges_on_words
        self.excerpt: Excerpt | None = None
        self.title, self.view = widgets.ElidedLabel("heading"), TreeView()
        self.title.setText(title)
        self.view.setAccessibleName(title)
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setLayout(column := widgets.column(self.title, self.view, gap=0))
        column.setContentsMargins(10, 7, 10, 2)

    def show_excerpt(self, excerpt: Excerpt | None) -> None:
        self.excerpt, palette = excerpt, theme.colours()
        if excerpt is None:
            self.view.set_figure(Figure([], Rect(0, 0, 1, 1), palette.paper))
            return
        if excerpt.is_whole:
            shown = layout(excerpt.tree, measure, Options(self._inline_edges, details=True))
        else:
            size, level = (
                self.view.size() / LEAST_SCALE,
                PLAIN_LEVEL_HEIGHT if self._inline_edges else LEVEL_HEIGHT,
            )
            room = Room(size.width() - 60, int((size.height() - _BELOW_THE_PHRASES) / level))
            shown = miniature(excerpt.tree, measure, room, excerpt.nodes, excerpt.words, self._inline_edges)
        self.view.set_figure(figure(shown, palette, excerpt.marks))
        self.view.fit(whole=not excerpt.is_whole)
        if excerpt.nodes and (box := shown.boxes.get(excerpt.nodes[-1])):
            self.view.reveal(box)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self.show_excerpt(self.excerpt)
