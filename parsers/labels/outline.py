"""A tree while the models work on it: changing a label or a parent here makes no new tree."""

from __future__ import annotations

from dataclasses import replace

from parsers.trees import Phrase, Tree, Word


class Outline:
    """Three fields of each node, by its id. New phrases need no more than a label and a parent."""

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.labels = {word.id: word.tag for word in tree.terminals}
        self.labels.update({phrase.id: phrase.category for phrase in tree.phrases})
        self.parents = {node.id: node.parent for node in tree.nodes.values()}
        self.edges: dict[int, str] = {}  # only those that change

    @property
    def phrase_ids(self) -> list[int]:
        return list(self.labels)[len(self.tree.terminals) :]

    def finished(self) -> Tree:
        labels, parents, edges, old = self.labels, self.parents, self.edges, self.tree
        terminals = [
            Word._make((i, text, labels[i], parents[i], edges.get(i, edge), *rest))
            for i, text, _, _, edge, *rest in old.terminals
        ]
        phrases = [
            Phrase._make((i, labels[i], parents[i], edges.get(i, edge), *rest))
            for i, _, _, edge, *rest in old.phrases
        ]
        phrases += [
            Phrase(i, labels[i], parents[i], edges.get(i, "")) for i in self.phrase_ids[len(phrases) :]
        ]
        return replace(old, terminals=tuple(terminals), phrases=tuple(phrases))
