"""A tree made small enough for a side panel, by leaving out what does not matter there."""

from collections.abc import Collection, Iterator

from annotator.drawing import text
from annotator.drawing.folding import crop, fold
from annotator.drawing.layout import COLUMN_GAP, NARROWEST_COLUMN, Layout, Options, layout
from annotator.drawing.text import Measure
from annotator.editing.fields import Slot, edge_slot, label_slot
from annotator.editing.nodes import common_parent, lineage
from annotator.editing.structure import keep_terminals
from parsers.trees import ROOT, Node, Phrase, Tree, Word


def miniature(
    tree: Tree, measure: Measure, width: float, nodes: Collection[int] = (), inline_edges: bool = True
) -> Layout:
    """Fit a tree into `width` as far as can be, keeping `nodes` in view."""
    for part, collapsed in _reductions(tree, [node.id for node in tree.walk() if node.id in nodes]):
        shown = fold(part, collapsed)[0].terminals
        if sum(max(measure(word.text, text.WORD), NARROWEST_COLUMN) + COLUMN_GAP for word in shown) <= width:
            break
    tags = any(word.tag or word.edge for word in shown)
    right_to_left = text.runs_right_to_left(word.text for word in tree.words)
    return layout(part, measure, Options(inline_edges, tags, False, collapsed, right_to_left))


def only_labels(tree: Tree, labels: Collection[Slot]) -> Tree:
    """Without tags and edge labels, except these."""
    return tree.with_nodes(*(_bare(node, labels) for node in tree.nodes.values()))


def _bare(node: Node, labels: Collection[Slot]) -> Node:
    node = node._replace(edge=node.edge if edge_slot(node) in labels else "", secondary=(), comment="")
    return node._replace(tag="") if isinstance(node, Word) and label_slot(node) not in labels else node


def _reductions(tree: Tree, important: list[int]) -> Iterator[tuple[Tree, frozenset[int]]]:
    """Ever smaller views: cropped, then with other phrases collapsed, then of fewer important nodes."""
    yield tree, frozenset()
    while True:
        part = crop(tree, _top(tree, important))
        above = {parent for node in important if node in part.nodes for parent in lineage(part, node)}
        depths = {p.id: len(lineage(part, p.id)) for p in part.phrases if p.id not in above}
        yield part, frozenset()
        collapsed: frozenset[int] = frozenset()
        for depth in range(max(depths.values(), default=0), 1, -1):
            collapsed = frozenset(p for p in depths if depths[p] >= depth and len(part.positions(p)) > 1)
            yield part, collapsed
        if important:
            yield _elided(part, above.union(important)), collapsed
        if len(important) <= 1:
            return
        important = important[len(important) // 2 :]


def _top(tree: Tree, important: list[int]) -> int:
    """The lowest phrase that shows all these nodes with their parents."""
    parent = common_parent(tree, important) if important else ROOT
    tops = [node for node in tree.children() if isinstance(node, Phrase)]
    return tops[0].id if parent == ROOT and len(tops) == 1 and not important else parent


def _elided(tree: Tree, kept: Collection[int]) -> Tree:
    """Put dots for each run of children that neither are kept nor stand next to one that is."""
    dots: dict[int, Word] = {}
    gone: set[int] = set()
    for parent in kept:
        children = tree.children(parent)
        marked = [index for index, child in enumerate(children) if child.id in kept]
        previous_far = False
        for index, child in enumerate(children):
            far = bool(marked) and all(abs(index - other) > 1 for other in marked)
            if far:
                terminals = [n.id for n in (child, *tree.walk(child.id)) if isinstance(n, Word)]
                gone.update(terminals)
                if not previous_far:
                    dots[terminals[0]] = Word(terminals[0], "…", parent=parent)
            previous_far = far
    terminals_kept = [dots.get(w.id, w) for w in tree.terminals if w.id in dots or w.id not in gone]
    return keep_terminals(tree, terminals_kept)
