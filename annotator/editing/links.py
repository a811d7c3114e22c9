"""Edits of what ties nodes together apart from branches: secondary edges, empty elements and indices."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

from annotator.editing.errors import EditError
from annotator.editing.nodes import terminals_below
from parsers.trees import Node, Phrase, SecondaryEdge, Tree, Word
from parsers.trees.notation import EMPTY_TAG

_INDICES = re.compile(r"(?:-?(?P<coindex>[0-9]{1,6}))?(?:=(?P<gap>[0-9]{1,6}))?")


def secondary_parents(tree: Tree, node_id: int) -> list[int]:
    """Any phrase but the node itself: treebanks have secondary edges that lead downwards, too."""
    return [phrase.id for phrase in tree.phrases if phrase.id != node_id]


def set_secondary(tree: Tree, node_id: int, parent: int, label: str) -> Tree:
    """Add a secondary edge, or relabel the one to this parent."""
    if parent not in secondary_parents(tree, node_id):
        raise EditError("A secondary edge must lead to another phrase.")
    node = tree.nodes[node_id]
    edges = {edge.parent: edge for edge in (*node.secondary, SecondaryEdge(label, parent))}
    return tree.with_nodes(node._replace(secondary=tuple(edges.values())))


def remove_secondary(tree: Tree, node_id: int, parent: int) -> Tree:
    node = tree.nodes[node_id]
    return tree.with_nodes(node._replace(secondary=tuple(e for e in node.secondary if e.parent != parent)))


def insert_empty(tree: Tree, beside: int, after: bool, text: str, category: str = "", edge: str = "") -> Tree:
    """Add an empty element, with id `tree.next_id`, as a node's sibling; with a category, inside a phrase."""
    parent, neighbours = tree.nodes[beside].parent, terminals_below(tree, [beside])
    place = tree.terminals.index(neighbours[-1]) + 1 if after else tree.terminals.index(neighbours[0])
    phrases = (Phrase(tree.next_id + 1, category, parent, edge),) if category else ()
    element = Word(tree.next_id, text, EMPTY_TAG, phrases[0].id if phrases else parent, empty=True)
    terminals = (*tree.terminals[:place], element, *tree.terminals[place:])
    return replace(tree, terminals=terminals, phrases=tree.phrases + phrases)


def index_bearer(tree: Tree, node_id: int) -> Node:
    """In a phrase over nothing but a trace, it is the trace that points to the antecedent."""
    first, *others = terminals_below(tree, [node_id])
    return first if first.empty and not others else tree.nodes[node_id]


def coindex(tree: Tree, node_id: int, antecedent_id: int, gapping: bool = False) -> Tree:
    """Give a node the index of its antecedent: as `-1`, or for a remnant of gapping as `=1`."""
    node = tree.nodes[node_id] if gapping else index_bearer(tree, node_id)
    antecedent = tree.nodes[antecedent_id]
    if isinstance(antecedent, Word) or antecedent_id in (node_id, node.id):
        raise EditError("The antecedent must be another phrase.")
    number = antecedent.coindex if antecedent.coindex is not None else max(_index_uses(tree), default=0) + 1
    if not gapping:
        node = node._replace(coindex=number)
    elif isinstance(node, Phrase):
        node = node._replace(gap_index=number)
    else:
        raise EditError("Only a phrase can have a gapping index.")
    return renumbered(tree, tree.with_nodes(node, antecedent._replace(coindex=number)))


def set_indices(tree: Tree, node_id: int, text: str) -> Tree:
    """Set indices as typed ("1", "-1", "=2", "-1=2"). Nothing is renumbered unless they are taken away."""
    node, match = tree.nodes[node_id], _INDICES.fullmatch(text)
    if not match or (match["gap"] and isinstance(node, Word)):
        raise EditError("Write an index as -1, or for a phrase also as =2 or -1=2.")
    number, gap = (int(digits) if digits else None for digits in match.groups())
    changed = tree.with_nodes(_with_indices(node, number, gap))
    return changed if text else renumbered(tree, changed)


def partners(tree: Tree, node_id: int) -> set[int]:
    """The other nodes that share an index with this one."""
    own = {*_indices(tree.nodes[node_id])}
    if not own:
        return set()
    return {
        n.id for n in tree.nodes.values() if n.id != node_id and (n.coindex in own or _gap_index(n) in own)
    }


def renumbered(before: Tree, after: Tree) -> Tree:
    """If an edit has touched the indices, drop those that lost their partner and count the rest from 1."""
    old_uses, uses = _index_uses(before), _index_uses(after)
    if old_uses == uses:
        return after
    kept = (number for number, count in uses.items() if count > 1 or old_uses[number] == 1)
    numbers: Mapping[int | None, int] = {number: new for new, number in enumerate(kept, 1)}
    return after.with_nodes(
        *(
            _with_indices(node, numbers.get(node.coindex), numbers.get(_gap_index(node)))
            for node in after.nodes.values()
        )
    )


def _gap_index(node: Node) -> int | None:
    return node.gap_index if isinstance(node, Phrase) else None


def _indices(node: Node) -> Iterator[int]:
    return (number for number in (node.coindex, _gap_index(node)) if number is not None)


def _index_uses(tree: Tree) -> Counter[int]:
    """In the order of the text."""
    indexed = (node for node in tree.walk() if node.coindex is not None or _gap_index(node) is not None)
    return Counter(number for node in indexed for number in _indices(node))


def _with_indices(node: Node, number: int | None, gap: int | None) -> Node:
    if isinstance(node, Word):
        return node._replace(coindex=number)
    return node._replace(coindex=number, gap_index=gap)
