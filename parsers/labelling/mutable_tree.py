"""A tree while the models work on it: changing a label or a parent here makes no new tree."""

from __future__ import annotations

from parsers.trees import ROOT, Phrase, Tree
from parsers.trees.tree import new_phrase, new_word

_BARE_PHRASE = Phrase(ROOT, "")[4:]  # the fields after the edge label


class MutableTree:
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
            new_word(((i := word.id), word.text, labels[i], parents[i], edges.get(i, word.edge), *word[5:]))
            for word in old.terminals
        ]
        phrases = [
            new_phrase(((i := phrase.id), labels[i], parents[i], edges.get(i, phrase.edge), *phrase[4:]))
            for phrase in old.phrases
        ]
        phrases += [
            new_phrase((i, labels[i], parents[i], edges.get(i, ""), *_BARE_PHRASE))
            for i in self.phrase_ids[len(phrases) :]
        ]
        return Tree(
            tuple(terminals), tuple(phrases), old.id, old.comments, old.attributes, old.excerpt, old.source
        )
