"""A tree made small enough for a side panel, by leaving out what does not matter there."""

from collections.abc import Collection, Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from annotator.drawing import text
from annotator.drawing.captions import COLUMN_GAP, NARROWEST_COLUMN
from annotator.drawing.folding import crop, fold
from annotator.drawing.layout import Layout, Options, layout
from annotator.drawing.text import Measure
from annotator.editing.nodes import common_parent, lineage
from annotator.editing.structure import keep_terminals
from parsers.trees import ROOT, Phrase, Tree, Word


class Room(NamedTuple):
    width: float
    levels: int


class _View(NamedTuple):
    tree: Tree
    collapsed: frozenset[int] = frozenset()


def miniature(
    tree: Tree,
    measure: Measure,
    room: Room,
    nodes: Iterable[int] = (),
    context: Collection[int] = (),
    inline_edges: bool = True,
) -> Layout:
    """Fit a tree into the room as far as can be, keeping `nodes` in view and not cropping `context` away.

    For its width, the first of those nodes may have to go; for its height, none does.
    """
    important = list(nodes)
    needed, view = _smallest(chain([_View(tree)], _reductions(tree, important, context)), measure, room)
    while needed.width > room.width and (context or len(important) > 1):
        important, context = important if context else important[len(important) // 2 :], ()
        needed, view = _smallest(_reductions(tree, important, context), measure, room)
    tags = any(word.tag or word.edge for word in fold(*view)[0].terminals)
    right_to_left = text.runs_right_to_left(word.text for word in tree.words)
    return layout(view.tree, measure, Options(inline_edges, tags, False, view.collapsed, right_to_left))


def _smallest(views: Iterable[_View], measure: Measure, room: Room) -> tuple[Room, _View]:
    """The first view that fits; else the one that comes nearest, with the room that it needs."""
    tried = []
    for view in views:
        shown = fold(*view)[0]
        widths = (
            max(measure(word.text, text.WORD), NARROWEST_COLUMN) + COLUMN_GAP for word in shown.terminals
        )
        needed = Room(max(sum(widths), room.width), max(*_depths(shown).values(), room.levels))
        if needed == room:
            return needed, view
        tried.append((needed, view))
    return min(tried, key=lambda pair: pair[0])


def _depths(tree: Tree) -> dict[int, int]:
    """How many phrases each node has above it."""
    depths: dict[int, int] = {}
    for node in tree.walk():
        depths[node.id] = depths.get(node.parent, -1) + 1
    return depths


def _reductions(tree: Tree, important: list[int], context: Collection[int]) -> Iterator[_View]:
    """Ever smaller views: cropped, then with ever more of the other phrases collapsed, then with dots."""
    part = crop(tree, _top(tree, [*important, *context]))
    yield _View(part)
    above = {parent for node in important for parent in lineage(part, node)}
    depths = _depths(part)
    others = [
        phrase.id for phrase in part.phrases if phrase.id not in above and len(part.positions(phrase.id)) > 1
    ]
    collapsed: frozenset[int] = frozenset()
    for least in sorted({depths[phrase_id] for phrase_id in others}, reverse=True):
        if least > 0 or len(part.children()) > 1:
            collapsed = frozenset(phrase_id for phrase_id in others if depths[phrase_id] >= least)
            yield _View(part, collapsed)
    if important:
        yield _View(_elided(part, above.union(important)), collapsed)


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
