"""A tree as indented brackets. The result is a `Layout` too, so that marks and the mouse work alike."""

from itertools import pairwise

from annotator.drawing import text
from annotator.drawing.captions import UNSET
from annotator.drawing.folding import fold
from annotator.drawing.geometry import Rect
from annotator.drawing.layout import MARGIN, Label, Layout, Options, Parenthesis
from annotator.drawing.text import Font, Measure
from annotator.editing.fields import Field, Slot, index_text
from parsers.trees import Node, Phrase, Tree, Word

LINE_HEIGHT = 25.0
BOX_HEIGHT = 20.0
INDENT = 20.0
SPACE = 7.0
PADDING = 3.0


def indented(tree: Tree, measure: Measure, options: Options, width: float) -> Layout:
    """A phrase that fits into the width stands on one line; else each phrase in it begins a line."""
    right_to_left = text.runs_right_to_left(word.text for word in tree.words)
    tree, summaries = fold(tree, options.collapsed)
    result = Layout(tree, options, right_to_left, summaries, is_indented=True)
    _Builder(result, measure, width).build()
    return result


class _Builder:
    def __init__(self, result: Layout, measure: Measure, width: float) -> None:
        self.result, self.tree, self.measure, self.width = result, result.tree, measure, width
        self.x = self.y = 0.0
        self.parenthesis = measure("(", text.CATEGORY_SUFFIX)
        # Crossing branches take words out of their order. After a jump, a word shows its place.
        places = {word.id: place for place, word in enumerate(self.tree.terminals, 1)}
        walked = [node.id for node in self.tree.walk() if isinstance(node, Word)]
        self.numbers = {
            word: places[word]
            for before, word in pairwise([0, *walked])
            if places[word] != places.get(before, 0) + 1
        }
        self.lengths: dict[int, float] = {}
        for node in reversed(list(self.tree.walk())):
            own = sum(measure(content, font) + PADDING for _, content, font in self._labels(node))
            below = sum(self.lengths[child.id] + SPACE for child in self.tree.children(node.id))
            self.lengths[node.id] = own + below + 2 * self.parenthesis + PADDING

    def _labels(self, node: Node) -> list[tuple[Field, str, Font]]:
        edge = f"-{node.edge}" if node.edge else ""
        if isinstance(node, Phrase):
            found = [(Field.CATEGORY, node.category or UNSET, text.CATEGORY), (Field.EDGE, edge, text.TAG)]
        else:
            word = f"{self.numbers[node.id]}={node.text}" if node.id in self.numbers else node.text
            found = [(Field.TAG, "" if node.empty else node.tag, text.TAG), (Field.EDGE, edge, text.TAG)]
            found.append((Field.TEXT, f" {word}", text.EMPTY_ELEMENT if node.empty else text.WORD))
        found.append((Field.INDEX, index_text(node), text.CATEGORY_SUFFIX))
        found += [(Field.SECONDARY, f"→{each.label}", text.EDGE) for each in node.secondary]
        return [each for each in found if each[1]]

    def build(self) -> None:
        open_phrases: list[tuple[int, float]] = []  # each with the indentation of its children
        previous: Node | None = None  # the sibling before
        for node in self.tree.walk():
            while open_phrases and open_phrases[-1][0] != node.parent:
                previous = self.tree.nodes[open_phrases.pop()[0]]
                self._add_parenthesis(")", previous)
            margin = open_phrases[-1][1] if open_phrases else 0.0
            is_split = not open_phrases or margin - INDENT + self.lengths[node.parent] > self.width
            is_apart = isinstance(node, Phrase) or isinstance(previous, Phrase)
            is_too_long = self.x + self.lengths[node.id] > self.width
            if self.x and is_split and (is_too_long or (is_apart and previous is not None)):
                self.x, self.y = margin, self.y + LINE_HEIGHT
            elif self.x:
                self.x += SPACE
            if isinstance(node, Phrase):
                open_phrases.append((node.id, min(self.x + INDENT, self.width / 2)))
            self._add_node(node)
            previous = None if isinstance(node, Phrase) else node
        for phrase_id, _ in reversed(open_phrases):
            self._add_parenthesis(")", self.tree.nodes[phrase_id])
        drawn = [self._rect(0, self.width)._replace(top=0), *(each.rect for each in self.result.parentheses)]
        self.result.bounds = Rect.enclosing(drawn).grown(MARGIN, MARGIN)

    def _add_node(self, node: Node) -> None:
        self._add_parenthesis("(", node)
        start = self.x
        for field, content, font in self._labels(node):
            length = self.measure(content, font) + PADDING
            self.result.labels.append(Label(Slot(node.id, field), content, font, self._advance(length)))
        self.result.boxes[node.id] = self._rect(start, self.x).grown(1, 0)
        if isinstance(node, Word):
            self._add_parenthesis(")", node)

    def _add_parenthesis(self, sign: str, node: Node) -> None:
        sign = {"(": ")", ")": "("}[sign] if self.result.right_to_left else sign
        self.result.parentheses.append(Parenthesis(node.id, sign, self._advance(self.parenthesis)))

    def _advance(self, length: float) -> Rect:
        self.x += length
        return self._rect(self.x - length, self.x)

    def _rect(self, start: float, stop: float) -> Rect:
        if self.result.right_to_left:
            start, stop = self.width - stop, self.width - start
        return Rect(start, self.y, stop, self.y + BOX_HEIGHT)
