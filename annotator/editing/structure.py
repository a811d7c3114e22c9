"""Edits of the branches: grouping, moving and removing nodes."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise

from annotator.editing.errors import EditError
from annotator.editing.nodes import is_stray_punctuation, lineage, quote, wordless_path
from parsers.trees import ROOT, Phrase, Tree, Word
from parsers.trees.scheme import Scheme


def group(tree: Tree, node_ids: Sequence[int], scheme: Scheme, category: str = "") -> Tree:
    """Put siblings under a new phrase, whose id is `tree.next_id`."""
    nodes = [tree.nodes[node_id] for node_id in node_ids]
    nodes = [node for node in nodes if not is_stray_punctuation(node, scheme)] or nodes
    if len({node.parent for node in nodes}) != 1:
        raise EditError("Only nodes with the same parent can be grouped.")
    phrase = Phrase(tree.next_id, category, nodes[0].parent)
    grouped = tree.with_nodes(phrase, *(node._replace(parent=phrase.id) for node in nodes))
    return _without_new_gaps(tree, grouped, scheme)


def move(tree: Tree, node_ids: Collection[int], parent: int, scheme: Scheme) -> Tree:
    """Attach nodes to another phrase, or to the root. A phrase that loses its last child goes."""
    if parent != ROOT:
        if isinstance(tree.nodes[parent], Word):
            raise EditError("A word cannot be a parent. Choose a phrase.")
        if any(node.id in node_ids for node in (tree.nodes[parent], *tree.ancestors(parent))):
            raise EditError("A phrase cannot be moved into itself.")
    if all(tree.nodes[node_id].parent == parent for node_id in node_ids):
        raise EditError("That is unattached already." if parent == ROOT else "That is its parent already.")
    moved = tree.with_nodes(*(tree.nodes[node_id]._replace(parent=parent) for node_id in node_ids))
    return _without_new_gaps(tree, pruned(moved), scheme)


def without_doubles(tree: Tree, phrase_ids: Collection[int], keep: int) -> Tree:
    """Where one of these is now an NP over just a bare NP, the inner one goes. So for any category."""
    linked = {edge.parent for node in tree.nodes.values() for edge in node.secondary}
    doubles = [
        child.id
        for outer in tree.phrases
        if outer.id in phrase_ids and len(tree.children(outer.id)) == 1
        for child in tree.children(outer.id)
        if child == Phrase(child.id, outer.category, outer.id) and child.id not in (keep, *linked)
    ]
    return tree.without_phrases(doubles) if doubles else tree


def legal_parents(tree: Tree, node_ids: Collection[int], scheme: Scheme) -> list[int]:
    """Where `move` can take these nodes."""
    below = {*node_ids, *(node.id for node_id in node_ids for node in tree.walk(node_id))}
    present = {tree.nodes[node_id].parent for node_id in node_ids}
    everywhere = (*(phrase.id for phrase in tree.phrases), ROOT)
    candidates = [parent for parent in everywhere if parent not in below and {parent} != present]
    if scheme.crossing_branches:
        return candidates

    def is_legal(parent: int) -> bool:
        try:
            move(tree, node_ids, parent, scheme)
        except EditError:
            return False
        return True

    # Trying is slow in a long sentence, and only a phrase that touches the nodes can stay unbroken.
    row = [word.id for word in tree.terminals if word.id in below or not is_stray_punctuation(word, scheme)]
    near = {word_id for pair in pairwise(row) if below.intersection(pair) for word_id in pair}
    touching = {ROOT, *(parent for word_id in near for parent in lineage(tree, word_id))}
    return [parent for parent in candidates if parent in touching and is_legal(parent)]


def enclosing_empties(tree: Tree, scheme: Scheme) -> Tree:
    """Parsers see only words. Move each empty element into the lowest phrase that was built around it."""
    if scheme.crossing_branches or len(tree.words) == len(tree.terminals):
        return tree
    for phrase_id, skipped in _gaps(tree, scheme).items():
        for word in (tree.nodes[word_id] for word_id in skipped):
            wordless = wordless_path(tree, word)
            if wordless and tree.nodes[phrase_id] not in tree.ancestors(word.id):
                tree = tree.with_nodes(wordless[-1]._replace(parent=phrase_id))
    return tree


def keep_terminals(tree: Tree, terminals: Sequence[Word]) -> Tree:
    """The tree over only these terminals."""
    return pruned(replace(tree, terminals=tuple(terminals)))


def pruned(tree: Tree) -> Tree:
    """Without phrases that have no terminal below them, and without secondary edges that lead nowhere."""
    alive = {ROOT, *(node.id for node in tree.walk())}
    tree = replace(tree, phrases=tuple(phrase for phrase in tree.phrases if phrase.id in alive))
    mended = [
        node._replace(secondary=tuple(edge for edge in node.secondary if edge.parent in alive))
        for node in tree.nodes.values()
        if any(edge.parent not in alive for edge in node.secondary)
    ]
    return tree.with_nodes(*mended) if mended else tree


def _without_new_gaps(before: Tree, after: Tree, scheme: Scheme) -> Tree:
    """Gaps that an imported tree came with do not stop other edits."""
    if scheme.crossing_branches or not (gaps := _gaps(after, scheme)):
        return after
    old_gaps = _gaps(before, scheme)
    for phrase_id, skipped in gaps.items():
        if phrase_id not in old_gaps:
            name = after.nodes[phrase_id].label or "phrase"
            raise EditError(
                f"The {name} would leave out {quote(after, skipped)} in its middle,"
                " and this scheme has no crossing branches."
            )
    return after


def _gaps(tree: Tree, scheme: Scheme) -> dict[int, list[int]]:
    """The terminals that each discontinuous phrase skips, lower phrases first."""
    terminals = [word.id for word in tree.terminals if not is_stray_punctuation(word, scheme)]
    below = {word_id: [index] for index, word_id in enumerate(terminals)}
    gaps = {}
    for node in reversed(list(tree.walk())):
        if isinstance(node, Phrase):
            own = below[node.id] = [index for child in tree.children(node.id) for index in below[child.id]]
            if max(own) - min(own) >= len(own):
                gaps[node.id] = [terminals[i] for i in range(min(own), max(own)) if i not in own]
    return gaps
