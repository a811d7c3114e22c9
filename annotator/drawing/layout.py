"""The layout of a tree, the NeGra way: words on one line, phrases above, labelled edges.

A pure function of the tree, the options and a measure of text. The top of the words is at y = 0.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import attrgetter
from typing import NamedTuple

from annotator.drawing import lines, text
from annotator.drawing.captions import EDGE_PADDING, PHRASE_HEIGHT, ROW_HEIGHT, UNSET, Style, caption
from annotator.drawing.folding import fold
from annotator.drawing.geometry import Path, Point, Rect, new_rect, point_on_curve
from annotator.drawing.placement import place
from annotator.drawing.text import Font, Measure
from annotator.editing.fields import Field, Slot
from parsers.trees import Node, Phrase, Tree, Word

EDGE_DROP = 22.0  # from a bar to the middle of the edge labels below it
LEVEL_HEIGHT = 50.0
PLAIN_LEVEL_HEIGHT = 33.0  # where edges carry no labels
MARGIN = 12.0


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
        details = tuple(f for f in (Field.MORPHOLOGY, Field.LEMMA) if any(map(attrgetter(f), words)))
        style = Style(measure, self.options.inline_edges, self.options.tags, details)
        self.captions = {node_id: caption(node, style) for node_id, node in self.tree.nodes.items()}
        self.x, self.level, self.gapped, width = place(
            self.tree, {node_id: each.room for node_id, each in self.captions.items()}
        )
        if result.right_to_left:
            self.x = {node: width - x for node, x in self.x.items()}

    def build(self) -> None:
        result = self.result
        for word in self.tree.terminals:
            self._add_node(word.id, 0.0)
        for phrase in self.tree.phrases:
            self._add_node(phrase.id, self._bar_y(phrase.id) - PHRASE_HEIGHT / 2)
        for phrase in self.tree.phrases:
            self._add_branches(phrase)
        reached = [
            rect for node in self.tree.nodes.values() if node.secondary for rect in self._add_arcs(node)
        ]
        drawn = (*result.boxes.values(), *[label.rect for label in result.labels], *reached)
        result.bounds = Rect.enclosing(drawn).grown(MARGIN, MARGIN)

    def _bar_y(self, phrase_id: int) -> float:
        return -self.level[phrase_id] * (PLAIN_LEVEL_HEIGHT if self.options.inline_edges else LEVEL_HEIGHT)

    def _add_node(self, node_id: int, y: float) -> None:
        x, (runs, width, height, _, _) = self.x[node_id], self.captions[node_id]
        self.result.boxes[node_id] = new_rect((x - width / 2, y, x + width / 2, y + height))
        for slot, content, font, left, top, right, bottom in runs:
            rect = new_rect((x + left, y + top, x + right, y + bottom))
            self.result.labels.append(Label(slot, content, font, rect))

    def _add_branches(self, phrase: Phrase) -> None:
        """Each child draws the bar as far as the next child inwards, so each edge can have its own style."""
        result, x, y = self.result, self.x[phrase.id], self._bar_y(phrase.id)
        children = sorted([(self.x[child.id], child.id) for child in self.tree.children(phrase.id)])
        last, is_gapped = len(children) - 1, phrase.id in self.gapped
        crossed = self._passing(self.level[phrase.id], children[0][0], children[-1][0]) if is_gapped else ()
        for index, (own, child) in enumerate(children):
            box = result.boxes[child]
            if not last and child in result.summaries:
                apex = Point(x, y + PHRASE_HEIGHT / 2)
                result.branches[child] = lines.triangle(apex, box.left, box.right, box.top)
                continue
            if own <= x:
                end = min(x, children[index + 1][0]) if index < last else x
            else:
                end = max(x, children[index - 1][0]) if index else x
            result.branches[child] = lines.branch(Point(own, box.top), y, end, crossed, index in (0, last))
            if width := self.captions[child].edge_width:
                rect = Rect.around(Point(own, y + EDGE_DROP), width, ROW_HEIGHT - 1)
                result.labels.append(
                    Label(Slot(child, Field.EDGE), self.tree.nodes[child].edge, text.EDGE, rect)
                )

    def _passing(self, level: int, left: float, right: float) -> tuple[float, ...]:
        """The x of each branch that runs up through a level."""
        nodes, levels = self.tree.nodes, self.level
        within = (node for node, x in self.x.items() if left < x < right and levels[node] < level)
        return tuple(self.x[node] for node in within if levels.get(nodes[node].parent, 0) > level)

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
