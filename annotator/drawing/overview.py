"""The whole sentence as wrapped lines of words, with its top brackets beneath them."""

from collections.abc import Collection, Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple

from annotator.drawing import text
from annotator.drawing.figure import DOTTED, Marks
from annotator.drawing.geometry import Point, Rect
from annotator.drawing.palette import Palette
from annotator.drawing.shapes import Box, Figure, Line, Pen, Shape, Text
from annotator.drawing.text import Font, Measure
from parsers.trees import ROOT, Phrase, Tree

WORDS = Font(14)
LABEL = Font(9, bold=True)
WORD_HEIGHT = 19.0
LINE_HEIGHT = 30.0
SPACE = 6.0
MARGIN = 4.0


def top_phrases(tree: Tree) -> list[Phrase]:
    """The highest phrases that hold at most half of the sentence, or else are flat."""
    found: list[Phrase] = []
    passed = {ROOT}
    for node in tree.walk():
        if isinstance(node, Phrase) and node.parent in passed and tree.positions(node.id):
            is_large = 2 * len(tree.positions(node.id)) > len(tree.words)
            if is_large and any(isinstance(child, Phrase) for child in tree.children(node.id)):
                passed.add(node.id)
            else:
                found.append(node)
    return found


class Bar(NamedTuple):
    """A phrase's bracket, under those of its words that stand together on one line."""

    phrase: Phrase
    rect: Rect


@lru_cache(maxsize=1)  # most edits leave the words as they were
def _wrapped(
    words: tuple[tuple[int, str], ...], measure: Measure, width: float
) -> tuple[Mapping[int, Rect], float]:
    """The box of each word by its id, and the height of all lines."""
    right_to_left = text.runs_right_to_left(content for _, content in words)
    boxes, x, y = {}, MARGIN, 0.0
    for word_id, content in words:
        length = measure(content, WORDS)
        if x > MARGIN and x + length > width - MARGIN:
            x, y = MARGIN, y + LINE_HEIGHT
        left = width - x - length if right_to_left else x
        boxes[word_id] = Rect(left, y, left + length, y + WORD_HEIGHT)
        x += length + SPACE
    return boxes, y + LINE_HEIGHT


class OverviewLayout:
    def __init__(self, tree: Tree, measure: Measure, width: float) -> None:
        self.tree, self.width, self._measure = tree, width, measure
        self.boxes, self.height = _wrapped(
            tuple([(word.id, word.text) for word in tree.words]), measure, width
        )

    @cached_property
    def bars(self) -> list[Bar]:
        return [
            Bar(phrase, run._replace(top=run.bottom, bottom=run.top + LINE_HEIGHT))
            for phrase in top_phrases(self.tree)
            for run in self._runs(self._words_of(phrase))
        ]

    def _words_of(self, phrase: Phrase) -> set[int]:
        """With any unattached words between them, which would only break the bracket in pieces."""
        own, words = self.tree.positions(phrase.id), self.tree.words
        between = [each for each in range(min(own), max(own)) if words[each].parent == ROOT]
        return {words[each].id for each in (*own, *(each for each in between if {each - 1, each + 1} <= own))}

    def _runs(self, word_ids: Collection[int]) -> Iterator[Rect]:
        for (is_in, _), run in groupby(self.boxes.items(), lambda pair: (pair[0] in word_ids, pair[1].top)):
            if is_in:
                yield Rect.enclosing(box for _, box in run)

    def word_near(self, point: Point) -> int:
        line = max(0, min(point.y, self.height - 1)) // LINE_HEIGHT * LINE_HEIGHT
        boxes = {word_id: box for word_id, box in self.boxes.items() if box.top == line} or self.boxes
        return min(boxes, key=lambda id: max(boxes[id].left - point.x, point.x - boxes[id].right))

    def phrase_at(self, point: Point) -> int | None:
        return next((bar.phrase.id for bar in self.bars if bar.rect.contains(point)), None)

    def figure(self, palette: Palette, marks: Marks, in_view: Collection[int]) -> Figure:
        """`in_view` are the words that the canvas shows."""
        shapes: list[Shape] = []
        if not self.boxes.keys() <= set(in_view):
            shapes += [Box(run.grown(3, 0), 4, palette.border) for run in self._runs(in_view)]
        shapes += [Box(run.grown(2, 0), 4, palette.secondary_tint) for run in self._runs(marks.partners)]
        shapes += [Box(run.grown(2, 0), 4, palette.selected_tint) for run in self._runs(marks.covered)]
        shapes += [Text(word.text, self.boxes[word.id], WORDS, palette.ink) for word in self.tree.words]
        shapes += [shape for bar in self.bars for shape in self._bar(bar, palette, marks)]
        for node_id in {slot.node for slot in marks.doubtful}:
            shapes += self._underline(node_id, Pen(palette.doubt, 2.5, DOTTED))
        return Figure(shapes, Rect(0, 0, self.width, self.height), palette.paper)

    def _underline(self, node_id: int, pen: Pen) -> Iterator[Shape]:
        """A long phrase is underlined at its ends."""
        positions = sorted(self.tree.positions(node_id))
        for run in self._runs({self.tree.words[each].id for each in (*positions[:1], *positions[-1:])}):
            yield Line(((Point(run.left, run.bottom - 1),), (Point(run.right, run.bottom - 1),)), pen)

    def _bar(self, bar: Bar, palette: Palette, marks: Marks) -> Iterator[Shape]:
        phrase, rect = bar
        colour = (
            palette.proposed if phrase.id in marks.proposed or phrase.id in marks.selected else palette.faint
        )
        y = rect.centre.y
        corners = (rect.left, y - 4), (rect.left, y), (rect.right, y), (rect.right, y - 4)
        yield Line(tuple((Point(*corner),) for corner in corners), Pen(colour, 1))
        label = Rect.around(rect.centre, self._measure(phrase.category, LABEL) + 4, 9)
        yield Box(label, 0, palette.paper)
        yield Text(phrase.category, label, LABEL, colour)
