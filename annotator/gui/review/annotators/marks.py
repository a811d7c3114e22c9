"""How differences are pointed out in a tree."""

from collections.abc import Sequence
from dataclasses import replace

from annotator.corpus.agreement.differences import ATTACHMENT, Difference
from annotator.drawing.figure import Marks
from annotator.editing.fields import Field, Slot, label_slot
from annotator.editing.nodes import terminals_below
from annotator.gui.review.excerpt_view import Excerpt
from parsers.trees import Tree


def marks_of(tree: Tree, side: int, differences: Sequence[Difference]) -> Marks:
    different, reattached = set(), set()
    for difference in differences:
        for node in (tree.nodes[node_id] for node_id in difference.ids(side)):
            if difference.kind == ATTACHMENT:
                reattached.add(node.id)
            elif difference.field in (Field.EDGE, Field.SECONDARY) and getattr(node, difference.field):
                different.add(Slot(node.id, difference.field))
            else:
                different.add(label_slot(node))
    return Marks(different=different, reattached=reattached)


class Highlight:
    """The words that one difference is about, and those around them, which every tree is to show."""

    def __init__(self, trees: Sequence[Tree], difference: Difference) -> None:
        nodes = [(tree, tree.nodes[i]) for side, tree in enumerate(trees) for i in difference.ids(side)]
        self._lit = sorted({p for tree, node in nodes for p in tree.positions(node.id)})
        self._around = sorted({p for tree, node in nodes for p in tree.positions(node.parent)})

    def excerpt(self, tree: Tree, marks: Marks, nodes: Sequence[int], is_whole: bool) -> Excerpt:
        words, context = ([tree.words[p].id for p in positions] for positions in (self._lit, self._around))
        covered = {*words, *(word.id for word in terminals_below(tree, nodes))}
        return Excerpt(tree, replace(marks, covered=covered), nodes or words, context, is_whole)
