"""The layout of a tree, the NeGra way: words on one line, phrases above, labelled edges.

A pure function of the tree, the options and a measure of text. The top of the words is at y = 0.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from annotator.drawing import lines, text
from annotator.drawing.folding import fold
from annotator.drawing.geometry import Path, Point, Rect, point_on_curve
from annotator.drawing.placement import place
from annotator.drawing.text import Font, Measure
from annotator.editing.fields import Field, Slot, index_text
from parsers.trees import ROOT, Node, Phrase, Tree, Word

WORD_HEIGHT = 26.0
ROW_HEIGHT = 16.0  # of a tag, a lemma or an edge label
PHRASE_HEIGHT = 22.0
PHRASE_PADDING = 8.0
EDGE_PADDING = 3.0
EDGE_DROP = 22.0  # from a bar to the middle of the edge labels below it
LEVEL_HEIGHT = 50.0
PLAIN_LEVEL_HEIGHT = 33.0  # where edges carry no labels
COLUMN_GAP = 12.0
NARROWEST_COLUMN = 26.0  # takes the usual edge label, so that words stay put when a phrase is previewed
MARGIN = 12.0
UNSET = "?"


@dataclass(frozen=True)
class Options:
    inline_edges: bool = False  # write NP-SBJ, as Penn does, rather than label the edge
    tags: bool = True
    details: bool = False  # morphology and lemma
    collapsed: frozenset[int] = frozenset()
    right_to_left: bool | None = None  # by default the words tell


class Label(NamedTuple):
    slot: Slot
    text: str
    font: Font
    rect: Rect


class Arc(NamedTuple):
    """A secondary edge."""

    child: int
    parent: int
    path: Path
    head: Path


class Parenthesis(NamedTuple):
    node: int
    sign: str
    rect: Rect


@dataclass
class Layout:
    tree: Tree  # as drawn, that is, with phrases collapsed
    options: Options
    right_to_left: bool
    summaries: frozenset[int]  # terminals that stand for the words of a collapsed phrase
    boxes: dict[int, Rect] = field(default_factory=dict)  # a phrase's oval; a word with the rows below it
    labels: list[Label] = field(default_factory=list)
    branches: dict[int, Path] = field(default_factory=dict)  # by child
    arcs: list[Arc] = field(default_factory=list)
    bounds: Rect = Rect(0, 0, 0, 0)  # noqa: RUF009 (immutable)
    is_indented: bool = False  # brackets in lines, which have parentheses in place of branches
    parentheses: list[Parenthesis] = field(default_factory=list)

    def slot_at(self, point: Point) -> Slot | None:
        """The label under a point, or else the node."""
        hit = next((label.slot for label in self.labels if label.rect.contains(point)), None)
        if hit is None:
            places = [*self.boxes.items(), *((each.node, each.rect) for each in self.parentheses)]
            node = next((node for node, box in places if box.grown(3, 2).contains(point)), None)
            if node is None:
                return None
            hit = Slot(node, Field.TEXT if isinstance(self.tree.nodes[node], Word) else Field.CATEGORY)
        return Slot(self.tree.nodes[hit.node].parent, Field.CATEGORY) if hit.node in self.summaries else hit

    def terminal_near(self, point: Point) -> int:
        def distance(word: Word) -> tuple[float, float]:
            box = self.boxes[word.id]
            return abs(box.centre.y - point.y) * self.is_indented, max(
                box.left - point.x, point.x - box.right
            )

        return min(self.tree.terminals, key=distance).id

    def rect_of(self, slot: Slot) -> Rect | None:
        """Where a label stands; for one that is not drawn, its node."""
        return next((label.rect for label in self.labels if label.slot == slot), self.boxes.get(slot.node))


class _Run(NamedTuple):
    """A label before it has a place."""

    field: Field
    text: str
    font: Font
    width: float


def _length(row: Sequence[_Run]) -> float:
    return sum([run.width for run in row])


def layout(tree: Tree, measure: Measure, options: Options = Options()) -> Layout:
    right_to_left = options.right_to_left
    if right_to_left is None:
        right_to_left = text.runs_right_to_left(word.text for word in tree.words)
    tree, summaries = fold(tree, options.collapsed)
    result = Layout(tree, options, right_to_left, summaries)
    if tree.terminals:
        _Builder(result, measure).build()
    return result


class _Builder:
    def __init__(self, result: Layout, measure: Measure) -> None:
        self.result, self.measure = result, measure
        self.tree, self.options = result.tree, result.options
        words = self.tree.terminals if self.options.details else ()
        self.details = [f for f in (Field.MORPHOLOGY, Field.LEMMA) if any(getattr(w, f) for w in words)]
        self.rows = {node.id: self._rows(node) for node in self.tree.nodes.values()}
        self.widths = {node.id: self._width(node) for node in self.tree.nodes.values()}
        self.x, self.level, self.gapped, width = place(
            self.tree, {n.id: self._room(n) for n in self.tree.nodes.values()}
        )
        if result.right_to_left:
            self.x = {node: width - x for node, x in self.x.items()}

    def build(self) -> None:
        result = self.result
        for node in self.tree.nodes.values():
            self._add_node(node)
        for phrase in self.tree.phrases:
            self._add_branches(phrase)
        reached = [
            rect for node in self.tree.nodes.values() if node.secondary for rect in self._add_arcs(node)
        ]
        drawn = (*result.boxes.values(), *(label.rect for label in result.labels), *reached)
        result.bounds = Rect.enclosing(drawn).grown(MARGIN, MARGIN)

    # What is written

    def _run(self, field: Field, content: str, font: Font) -> list[_Run]:
        return [_Run(field, content, font, self.measure(content, font))] if content else []

    def _rows(self, node: Node) -> list[list[_Run]]:
        """The labels in a node's box, row by row."""
        inline = f"-{node.edge}" if node.edge and self._is_inline(node) else ""
        if isinstance(node, Phrase):
            category = self._run(Field.CATEGORY, node.category or UNSET, text.CATEGORY)
            edge = self._run(Field.EDGE, inline, text.CATEGORY_SUFFIX)
            return [category + edge + self._run(Field.INDEX, index_text(node), text.CATEGORY_SUFFIX)]
        font = text.EMPTY_ELEMENT if node.empty else text.WORD
        rows = [self._run(Field.TEXT, node.text, font) + self._run(Field.INDEX, index_text(node), font)]
        if self.options.tags:
            tag = "" if node.empty else node.tag
            rows.append(self._run(Field.TAG, tag, text.TAG) + self._run(Field.EDGE, inline, text.TAG))
        return rows + [self._run(detail, getattr(node, detail), text.DETAIL) for detail in self.details]

    def _is_inline(self, node: Node) -> bool:
        return self.options.inline_edges or node.parent == ROOT

    def _width(self, node: Node) -> float:
        widest = max(map(_length, self.rows[node.id]))
        return max(widest + 2 * PHRASE_PADDING, 30.0) if isinstance(node, Phrase) else widest

    def _edge_width(self, node: Node) -> float:
        drawn = node.edge and not self._is_inline(node)
        return self.measure(node.edge, text.EDGE) + 2 * EDGE_PADDING if drawn else 0.0

    def _room(self, node: Node) -> float:
        if isinstance(node, Phrase):
            return max(self.widths[node.id], self._edge_width(node)) + COLUMN_GAP / 2
        return (
            max(self.widths[node.id], self._edge_width(node) - COLUMN_GAP / 2, NARROWEST_COLUMN) + COLUMN_GAP
        )

    # Where it stands

    def _bar_y(self, phrase_id: int) -> float:
        return -self.level[phrase_id] * (PLAIN_LEVEL_HEIGHT if self.options.inline_edges else LEVEL_HEIGHT)

    def _add_node(self, node: Node) -> None:
        x, rows = self.x[node.id], self.rows[node.id]
        if isinstance(node, Phrase):
            top, heights = self._bar_y(node.id) - PHRASE_HEIGHT / 2, [PHRASE_HEIGHT]
            width = self.widths[node.id]
        else:
            top, heights = 0.0, [WORD_HEIGHT] + [ROW_HEIGHT] * (len(rows) - 1)
            width = max(self.widths[node.id], NARROWEST_COLUMN / 2)
        self.result.boxes[node.id] = Rect(x - width / 2, top, x + width / 2, top + sum(heights))
        for row, height in zip(rows, heights, strict=True):
            left = x - _length(row) / 2
            for run in row:
                rect = Rect(left, top, left + run.width, top + height)
                self.result.labels.append(Label(Slot(node.id, run.field), run.text, run.font, rect))
                left = rect.right
            top += height

    def _add_branches(self, phrase: Phrase) -> None:
        """Each child draws the bar as far as the next child inwards, so each edge can have its own style."""
        x, y = self.x[phrase.id], self._bar_y(phrase.id)
        children = sorted(self.tree.children(phrase.id), key=lambda child: self.x[child.id])
        xs = [self.x[child.id] for child in children]
        crossed = self._passing(self.level[phrase.id], xs[0], xs[-1]) if phrase.id in self.gapped else ()
        for index, child in enumerate(children):
            own, box = xs[index], self.result.boxes[child.id]
            if child.id in self.result.summaries and len(children) == 1:
                apex = Point(x, y + PHRASE_HEIGHT / 2)
                self.result.branches[child.id] = lines.triangle(apex, box.left, box.right, box.top)
                continue
            end = min([x, *xs[index + 1 : index + 2]]) if own <= x else max([x, *xs[:index][-1:]])
            outermost = index in (0, len(xs) - 1)
            self.result.branches[child.id] = lines.branch(Point(own, box.top), y, end, crossed, outermost)
            if width := self._edge_width(child):
                rect = Rect.around(Point(own, y + EDGE_DROP), width, ROW_HEIGHT - 1)
                self.result.labels.append(Label(Slot(child.id, Field.EDGE), child.edge, text.EDGE, rect))

    def _passing(self, level: int, left: float, right: float) -> Sequence[float]:
        """The x of each branch that runs up through a level."""
        nodes, levels = self.tree.nodes, self.level
        within = (node for node, x in self.x.items() if left < x < right and levels[node] < level)
        return [self.x[node] for node in within if levels.get(nodes[node].parent, 0) > level]

    def _add_arcs(self, node: Node) -> Iterator[Rect]:
        """Yields the room that the arcs take."""
        boxes, labels = self.result.boxes, self.result.labels
        for edge in node.secondary:
            if edge.parent not in boxes:
                continue
            curve = lines.arc(boxes[node.id], boxes[edge.parent])
            head = lines.arrowhead(point_on_curve(*curve, 0.95), curve[-1])
            self.result.arcs.append(Arc(node.id, edge.parent, (curve[:1], curve[1:]), head))
            content = edge.label or UNSET
            width = self.measure(content, text.EDGE) + 2 * EDGE_PADDING
            taken = [*boxes.values(), *(label.rect for label in labels)]
            spot = lines.free_spot(curve, width, ROW_HEIGHT - 1, taken)
            labels.append(Label(Slot(node.id, Field.SECONDARY), content, text.EDGE, spot))
            yield from (Rect.around(point_on_curve(*curve, step / 8), 0, 0) for step in range(9))
