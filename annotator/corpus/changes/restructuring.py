"""Changing the branches. The words of the text keep their order; only empty elements change their place."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from annotator.corpus.changes.operations import Place, Where
from annotator.corpus.changes.relabelling import relabelled
from annotator.corpus.changes.subtrees import Subtree
from annotator.editing import links, structure
from annotator.editing.errors import EditError
from annotator.editing.nodes import describe, terminals_below
from parsers.trees import ROOT, Node, Phrase, Tree, Word
from parsers.trees.scheme import Scheme


def wrapped(tree: Tree, nodes: Sequence[Node], label: str, scheme: Scheme) -> Tree:
    """Where branches may not cross, the sisters between the named ones come along."""
    sisters = tree.children(nodes[0].parent)
    if not scheme.crossing_branches and all(node in sisters for node in nodes):
        places = [sisters.index(node) for node in nodes]
        nodes = sisters[min(places) : max(places) + 1]
    grouped = structure.group(tree, [node.id for node in nodes], scheme)
    edges = {node.edge for node in nodes}
    edge = edges.pop() if scheme.edges_on_words and len(edges) == 1 else ""
    return grouped.with_nodes(relabelled(grouped.nodes[tree.next_id]._replace(edge=edge), label, scheme))


def with_phrase(tree: Tree, label: str, where: Where, anchors: Sequence[int], scheme: Scheme) -> Tree:
    """Above the anchors, or between the first and its children. The new id is `tree.next_id`."""
    if where is Where.BELOW:
        return wrapped(tree, tree.children(_phrase(tree, anchors[0])), label, scheme)
    if ROOT in anchors:
        raise EditError("Nothing can stand above the root.")
    return wrapped(tree, [tree.nodes[node_id] for node_id in anchors], label, scheme)


def inserted(tree: Tree, subtree: Subtree, place: Place, anchors: Sequence[int]) -> Tree:
    """The new ids begin at `tree.next_id`, in the order of the subtree's."""
    parent, left, right = _neighbours(tree, place, anchors, ())
    shift = tree.next_id - 1
    nodes = [
        node._replace(id=node.id + shift, parent=node.parent + shift if node.parent else parent)
        for node in subtree.nodes
    ]
    words = [node for node in nodes if isinstance(node, Word)]
    phrases = (node for node in nodes if isinstance(node, Phrase))
    return replace(
        tree, terminals=_with_terminals(tree, words, left, right), phrases=(*tree.phrases, *phrases)
    )


def moved(tree: Tree, nodes: Sequence[Node], place: Place, anchors: Sequence[int], scheme: Scheme) -> Tree:
    """A phrase that loses its last child goes."""
    node_ids = [node.id for node in nodes]
    if set(node_ids) & {*anchors, *(above.id for each in anchors if each for above in tree.ancestors(each))}:
        raise EditError("A node cannot be moved into or beside itself.")
    parent, left, right = _neighbours(tree, place, anchors, node_ids)
    own, after = terminals_below(tree, node_ids), tree
    if place.where is not Where.INTO and (left or right) and all(word.empty for word in own):
        after = replace(tree, terminals=_with_terminals(tree, own, left, right))
        after = structure.pruned(after.with_nodes(*(node._replace(parent=parent) for node in nodes)))
    elif any(node.parent != parent for node in nodes):
        after = structure.move(tree, node_ids, parent, scheme)
    if not _stand_at(after, node_ids, place, anchors):
        raise EditError(f"To move {describe(tree, node_ids[0])} there would change the order of the words.")
    return _without_orphans(tree, after)


def _stand_at(tree: Tree, sisters: Sequence[int], place: Place, anchors: Sequence[int]) -> bool:
    row = [child.id for child in tree.children(tree.nodes[sisters[0]].parent)]
    start, stop = min(map(row.index, sisters)), max(map(row.index, sisters)) + 1
    return {
        Where.BEFORE: row[stop : stop + 1] == [anchors[0]],
        Where.AFTER: row[:start][-1:] == [anchors[-1]],
        Where.FIRST: start == place.skipped,
        Where.LAST: len(row) - stop == place.skipped,
    }.get(place.where, True)


def _neighbours(
    tree: Tree, place: Place, anchors: Sequence[int], moving: Sequence[int]
) -> tuple[int, int | None, int | None]:
    """The parent of a place; and the sister that it follows, or else the one that it precedes."""
    if place.where in (Where.BEFORE, Where.AFTER):
        if ROOT in anchors:
            raise EditError("The root has no sisters.")
        if place.where is Where.BEFORE:
            return tree.nodes[anchors[0]].parent, None, anchors[0]
        return tree.nodes[anchors[-1]].parent, anchors[-1], None
    parent = _phrase(tree, anchors[0])
    row = [child.id for child in tree.children(parent) if child.id not in moving]
    if place.skipped > len(row):
        raise EditError(f"There are not so many children in {describe(tree, parent)}.")
    number = place.skipped if place.where is Where.FIRST else len(row) - place.skipped
    if number < len(row):
        return parent, None, row[number]
    return parent, max(row, key=lambda each: _end(tree, each), default=None), None


def _end(tree: Tree, node_id: int) -> int:
    return tree.terminals.index(terminals_below(tree, [node_id])[-1])


def _with_terminals(
    tree: Tree, words: Sequence[Word], left: int | None, right: int | None
) -> tuple[Word, ...]:
    """The tree's terminals, with these just after the node `left` or just before `right`."""
    beside = terminals_below(tree, [left or right or ROOT])
    place = tree.terminals.index(beside[-1]) + 1 if left else tree.terminals.index(beside[0])
    before, after = (
        [w for w in side if w not in words] for side in (tree.terminals[:place], tree.terminals[place:])
    )
    return *before, *words, *after


def _phrase(tree: Tree, node_id: int) -> int:
    if isinstance(tree.nodes.get(node_id), Word):
        raise EditError(f"Nothing can go into the word {describe(tree, node_id)}.")
    return node_id


def coindexed(tree: Tree, nodes: Sequence[Node]) -> Tree:
    """The antecedent is a phrase with words, or else with a null word such as 0; among equals, the last."""

    def fitness(node: Node) -> tuple[bool, bool, bool]:
        is_trace = terminals_below(tree, [node.id])[0].text.startswith("*")
        return isinstance(node, Phrase), bool(tree.positions(node.id)), not is_trace

    antecedent = max(reversed(nodes), key=fitness)
    number = max(_index_uses(tree), default=0) + 1 if antecedent.coindex is None else antecedent.coindex
    bearers = [links.index_bearer(tree, node.id) for node in nodes if node is not antecedent]
    if not bearers:
        raise EditError(f"To be co-indexed, {describe(tree, antecedent.id)} needs a second node.")
    return _without_orphans(
        tree, tree.with_nodes(*(n._replace(coindex=number) for n in (antecedent, *bearers)))
    )


def dissolved(tree: Tree, node: Node, scheme: Scheme) -> Tree:
    """Where every edge has a label, an only child takes over its parent's."""
    if not isinstance(node, Phrase):
        raise EditError(f"Only a phrase can be dissolved, and {describe(tree, node.id)} is a word.")
    if scheme.edges_on_words and len(children := tree.children(node.id)) == 1:
        tree = tree.with_nodes(children[0]._replace(edge=node.edge))
    return links.renumbered(tree, tree.without_phrases([node.id]))


def pruned(tree: Tree, nodes: Sequence[Node]) -> Tree:
    """Without the nodes, all below them, and the phrases and indices that this leaves without purpose."""
    gone = {word.id for word in terminals_below(tree, [node.id for node in nodes])}
    kept = [word for word in tree.terminals if word.id not in gone]
    if not kept or (tree.words and all(word.empty for word in kept)):
        raise EditError("A sentence needs at least one word.")
    return _without_orphans(tree, structure.keep_terminals(tree, kept))


def _index_uses(tree: Tree) -> Counter[int]:
    numbers = [*(node.coindex for node in tree.nodes.values()), *(each.gap_index for each in tree.phrases)]
    return Counter(number for number in numbers if number is not None)


def _without_orphans(before: Tree, after: Tree) -> Tree:
    """An index that has lost its last partner goes. The others keep their numbers, so diffs stay small."""
    old_uses = _index_uses(before)
    orphans = {number for number, count in _index_uses(after).items() if count == 1 < old_uses[number]}
    after = after.with_nodes(
        *(n._replace(coindex=None) for n in after.nodes.values() if n.coindex in orphans)
    )
    return after.with_nodes(*(n._replace(gap_index=None) for n in after.phrases if n.gap_index in orphans))
