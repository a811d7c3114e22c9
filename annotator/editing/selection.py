"""What the annotator has pointed at, how the keys move it, and which siblings it amounts to."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from annotator.editing.nodes import common_parent, is_stray_punctuation, lineage, terminals_below
from parsers.trees import ROOT, Tree, Word
from parsers.trees.scheme import Scheme


@dataclass(frozen=True)
class Selection:
    """A range from `anchor` to `cursor`, and nodes that were marked before it. All are node ids."""

    cursor: int | None = None
    anchor: int | None = None
    marked: frozenset[int] = frozenset()

    def __bool__(self) -> bool:
        return self.cursor is not None or bool(self.marked)

    def picked(self, tree: Tree) -> frozenset[int]:
        if self.cursor is None:
            return self.marked
        if self.anchor is None or self.anchor == self.cursor:
            return self.marked | {self.cursor}
        one, other = _extent(tree, self.anchor), _extent(tree, self.cursor)
        between = tree.terminals[min(one.stop, other.stop) : max(one.start, other.start)]
        return self.marked | {self.anchor, self.cursor, *(word.id for word in between)}

    def moved_to(self, node_id: int) -> Selection:
        return Selection(node_id, None, self.marked)

    def extended_to(self, node_id: int) -> Selection:
        return Selection(node_id, self.anchor or self.cursor, self.marked)

    def adding(self, tree: Tree, node_id: int) -> Selection:
        """Begin another range here; or, if the node is selected, take it out."""
        picked = self.picked(tree)
        return Selection(marked=picked - {node_id}) if node_id in picked else Selection(node_id, None, picked)

    def with_mark_toggled(self, tree: Tree) -> Selection:
        """Marked nodes stay selected while the cursor moves on, which leaves a gap."""
        current = Selection(self.cursor, self.anchor).picked(tree)
        marked = self.marked - current if current <= self.marked else self.marked | current
        return Selection(self.cursor, None, marked)

    def within(self, tree: Tree) -> Selection:
        """Without the nodes that are gone."""
        cursor, anchor = (node if node in tree.nodes else None for node in (self.cursor, self.anchor))
        return Selection(cursor, anchor if cursor else None, self.marked.intersection(tree.nodes))


class Siblings(NamedTuple):
    """The nodes that a selection amounts to."""

    nodes: tuple[int, ...] = ()  # in the order of the text; with any punctuation that hangs from the root
    cut: frozenset[int] = frozenset()  # phrases that must give way before these have one parent


def siblings(tree: Tree, picked: Collection[int], tentative: Collection[int], scheme: Scheme) -> Siblings:
    """A phrase that is partly selected is taken whole, unless it is only tentative: then it is cut."""
    if len(picked) <= 1:
        return Siblings(tuple(picked))
    terminals = terminals_below(tree, picked)
    stray = {word.id for word in terminals if is_stray_punctuation(word, scheme)}
    core = {word.id for word in terminals} - stray or stray
    tops = _whole_nodes(tree, core)
    parent = common_parent(tree, tops)
    lifted, cut = set(), set()
    for top in tops:
        above = lineage(tree, top)
        path = [*above[above.index(parent) + 1 :], top]
        kept = next(node for node in path if node == top or node not in tentative)
        lifted.add(kept)
        cut.update(path[: path.index(kept)])
    if not cut and len(lifted) > 1 and parent != ROOT and len(lifted) == len(tree.children(parent)):
        return Siblings((parent,))
    if len(lifted) > 1:
        lifted |= stray
    return Siblings(tuple(node.id for node in tree.walk() if node.id in lifted), frozenset(cut))


def _whole_nodes(tree: Tree, terminals: set[int]) -> list[int]:
    """The highest nodes that have only these terminals below them."""
    whole = set(terminals)
    for node in reversed(list(tree.walk())):
        if not isinstance(node, Word) and all(child.id in whole for child in tree.children(node.id)):
            whole.add(node.id)
    return [node_id for node_id in whole if tree.nodes[node_id].parent not in whole]


def _extent(tree: Tree, node_id: int) -> range:
    """From a node's first terminal to its last, as indices."""
    below = terminals_below(tree, [node_id])
    return range(tree.terminals.index(below[0]), tree.terminals.index(below[-1]) + 1)


def terminal_beside(tree: Tree, node_id: int | None, step: int) -> int | None:
    """The terminal after a node (step 1) or before it (-1). From nowhere, the first or the last."""
    if node_id is None:
        return tree.terminals[0 if step > 0 else -1].id
    extent = _extent(tree, node_id)
    index = extent.stop if step > 0 else extent.start - 1
    return tree.terminals[index].id if 0 <= index < len(tree.terminals) else None


def node_beside(tree: Tree, node_id: int | None, step: int) -> int | None:
    """From a phrase its sibling, if it has one on that side; else the next terminal."""
    if node_id is not None and not isinstance(node := tree.nodes[node_id], Word):
        family = tree.children(node.parent)
        index = family.index(node) + step
        if 0 <= index < len(family):
            return family[index].id
    return terminal_beside(tree, node_id, step)
