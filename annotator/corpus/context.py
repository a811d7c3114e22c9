"""A match in the words around it."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from annotator.editing.nodes import terminals_below
from parsers.trees import Node, Phrase, Tree

GAP = "…"
WIDTH = 8
"""Words of context on either side."""


class Location(NamedTuple):
    """A place in a corpus."""

    key: int  # of the sentence
    nodes: tuple[int, ...]
    others: tuple[int, ...] = ()  # nodes that have to do with it


class Context(NamedTuple):
    before: str
    words: str
    after: str


def context(texts: Sequence[str], is_empty: Sequence[bool], places: Collection[int]) -> Context:
    """Of a sentence's terminals, those at `places`. Empty elements show only if there is nothing else."""
    inside = {place for place in places if not is_empty[place]} or set(places)
    if not inside:
        return Context("", "", " ".join(texts[:WIDTH]))
    first, last = min(inside), max(inside)
    words: list[str] = []
    for place in range(first, last + 1):
        if place in inside:
            words.append(texts[place])
        elif not is_empty[place] and words[-1] != GAP:
            words.append(GAP)
    before = [texts[place] for place in range(max(0, first - 2 * WIDTH), first) if not is_empty[place]]
    stop = min(len(texts), last + 2 * WIDTH)
    after = [texts[place] for place in range(last + 1, stop) if not is_empty[place]]
    return Context(" ".join(before[-WIDTH:]), " ".join(words), " ".join(after[:WIDTH]))


def context_in(tree: Tree, node_ids: Iterable[int]) -> Context:
    """Nodes that the tree no longer has are passed over."""
    below = {word.id for word in terminals_below(tree, node_ids)}
    places = [place for place, word in enumerate(tree.terminals) if word.id in below]
    return context([word.text for word in tree.terminals], [word.empty for word in tree.terminals], places)


def label_of(node: Node) -> str:
    """With its edge label, but without indices."""
    return f"{node.label or '?'}-{node.edge}" if node.edge else node.label or "?"


def brackets_of(tree: Tree, node_id: int, depth: int = 1000, words: bool = True) -> str:
    """A node on one line. Below `depth`, a phrase shows only its label."""
    texts: dict[int, str] = {}
    levels = {node_id: 0}
    nodes = [tree.nodes[node_id], *tree.walk(node_id)]
    for node in nodes[1:]:
        levels[node.id] = levels[node.parent] + 1
    for node in reversed(nodes):
        label = label_of(node)
        if not isinstance(node, Phrase):
            is_spelt = words or node.empty
            texts[node.id] = (
                GAP if node.text == GAP and not node.tag else f"({label} {node.text})" if is_spelt else label
            )
        elif levels[node.id] < depth:
            texts[node.id] = f"({label} {' '.join(texts[child.id] for child in tree.children(node.id))})"
        else:
            texts[node.id] = label
    return texts[node_id]
