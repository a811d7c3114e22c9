"""Where one parse of a sentence differs from another."""

from collections import Counter
from typing import NamedTuple

from annotator.editing.fields import Slot, edge_slot, label_slot
from annotator.editing.nodes import contents
from parsers.trees import ROOT, Phrase, Tree
from parsers.trees.scheme import Scheme


class Differences(NamedTuple):
    labels: frozenset[Slot] = frozenset()  # with the category of each phrase that the other lacks
    reattached: frozenset[int] = frozenset()

    @property
    def nodes(self) -> set[int]:
        return {slot.node for slot in self.labels} | self.reattached


def differences(tree: Tree, other: Tree, scheme: Scheme) -> Differences:
    """What to mark in `tree`. Both trees have the same terminals."""
    words, other_words = contents(tree, scheme), contents(other, scheme)
    matched = {ROOT: ROOT} | {word.id: word.id for word in tree.terminals}
    theirs = _phrases_by_bracket(other, other_words)
    matched |= {own: theirs[key] for key, own in _phrases_by_bracket(tree, words).items() if key in theirs}
    shared = set(matched.values())

    def is_same_parent(own: int, their: int) -> bool:
        """A phrase that only grew or shrank is still the parent of the children it kept."""
        if own in matched or their in shared:
            return matched.get(own) == their
        return tree.nodes[own].label == other.nodes[their].label or words[own] == other_words[their]

    labels, reattached = set(), set()
    for node in tree.nodes.values():
        counterpart = other.nodes.get(matched.get(node.id, ROOT))
        if counterpart is None or counterpart.label != node.label:
            labels.add(label_slot(node))
        if counterpart is None:
            continue
        if not is_same_parent(node.parent, counterpart.parent):
            reattached.add(node.id)
        elif (
            counterpart.edge != node.edge and counterpart.label == node.label
        ):  # else it follows from what is marked
            labels.add(edge_slot(node) if node.edge else label_slot(node))
    return Differences(frozenset(labels), frozenset(reattached))


def _phrases_by_bracket(tree: Tree, words: dict[int, frozenset[int]]) -> dict[tuple[object, ...], int]:
    """A bracket that occurs twice, as in a unary chain, is counted from below."""
    seen: Counter[tuple[str, frozenset[int]]] = Counter()
    found: dict[tuple[object, ...], int] = {}
    for node in reversed(list(tree.walk())):
        if isinstance(node, Phrase):
            bracket = node.category, words[node.id]
            seen[bracket] += 1
            found[*bracket, seen[bracket]] = node.id
    return found
