"""Smaller trees to draw: phrases collapsed to their words, and one part cut out."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import groupby

from parsers.trees import ROOT, Node, Phrase, Tree, Word

LONGEST_SUMMARY = 18
"""In characters. Beyond it, only the first and the last word of a collapsed phrase are shown."""


def summary(words: Sequence[str]) -> str:
    text = " ".join(words)
    return text if len(text) <= LONGEST_SUMMARY or len(words) < 3 else f"{words[0]} … {words[-1]}"


def fold(tree: Tree, phrase_ids: Collection[int]) -> tuple[Tree, frozenset[int]]:
    """Give each of these phrases one terminal for each unbroken run of its words.

    Returns the tree, and the ids of those terminals.
    """
    owners: dict[int, int] = {}
    for node in tree.walk() if phrase_ids else ():
        if node.parent in owners or node.parent in phrase_ids:
            owners[node.id] = owners.get(node.parent, node.parent)
    if not owners:
        return tree, frozenset()
    _take_in_punctuation(tree, owners)
    terminals: list[Word] = []
    for owner, group in groupby(tree.terminals, key=lambda word: owners.get(word.id)):
        run = list(group)
        if owner is None:
            terminals += run
        else:
            texts = [word.text for word in run if not word.empty] or [run[0].text]
            terminals.append(Word(run[0].id, summary(texts), parent=owner))
    phrases = tuple(phrase for phrase in tree.phrases if phrase.id not in owners)
    folded = replace(tree, terminals=tuple(terminals), phrases=phrases, excerpt=())
    return folded, frozenset(word.id for word in terminals if word.id in owners)


def _take_in_punctuation(tree: Tree, owners: dict[int, int]) -> None:
    """Unattached words between two words of a collapsed phrase would only break it in pieces."""
    owner: int | None = None
    between: list[int] = []
    for word in tree.terminals:
        if word.parent == ROOT:
            between.append(word.id)
            continue
        if owner is not None and owners.get(word.id) == owner:
            owners.update(dict.fromkeys(between, owner))
        owner, between = owners.get(word.id), []


def folds_to_fit(tree: Tree, fits: Callable[[frozenset[int]], bool]) -> frozenset[int]:
    """The phrases to fold so that the tree fits. The largest are opened first, as far as there is room."""
    by_size = sorted(tree.walk(), key=lambda node: -len(tree.positions(node.id)))
    phrases = [node.id for node in by_size if isinstance(node, Phrase) and len(tree.positions(node.id)) > 1]
    if fits(frozenset()):
        return frozenset()
    folded = frozenset(phrases)
    for phrase_id in phrases:
        if tree.nodes[phrase_id].parent not in folded and fits(folded - {phrase_id}):
            folded -= {phrase_id}
    return folded


def crop(tree: Tree, top: int) -> Tree:
    """Only this phrase and what is below it."""
    if top == ROOT:
        return tree
    nodes: dict[int, Node] = {node.id: node for node in tree.walk(top)}
    nodes[top] = tree.nodes[top]._replace(parent=ROOT, edge="")
    terminals = tuple(word for word in tree.terminals if word.id in nodes)
    return Tree(terminals, tuple(node for node in nodes.values() if isinstance(node, Phrase)), tree.id)
