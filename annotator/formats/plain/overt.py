"""A tree as the formats can hold it that have phrases, but neither gaps nor empty elements."""

from dataclasses import replace

from annotator.formats.brackets.raising import make_continuous
from annotator.formats.losses import Loss, Losses
from parsers.trees import Tree


def overt_tree(tree: Tree, losses: Losses) -> Tree:
    losses[Loss.EMPTY] += len(tree.terminals) - len(tree.words)
    losses[Loss.EDGE] += sum(bool(word.edge) for word in tree.words)
    raising = Losses()
    tree = _without_empties(make_continuous(_without_empties(tree), raising))
    losses[Loss.RAISED] += raising[Loss.CROSSING]
    losses[Loss.PUNCTUATION] += raising[Loss.PUNCTUATION]
    return tree


def _without_empties(tree: Tree) -> Tree:
    if len(tree.words) == len(tree.terminals):
        return tree
    phrases = tuple(phrase for phrase in tree.phrases if tree.positions(phrase.id))
    return replace(tree, terminals=tree.words, phrases=phrases)
