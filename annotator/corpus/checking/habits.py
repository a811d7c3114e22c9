"""How often a corpus has each small piece of tree. A repair is believable if it replaces a rare piece."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from parsers.trees import ROOT, Tree
from parsers.trees.scheme import Scheme

Piece = tuple[str, ...]
Habits = Counter[Piece]


def pieces(tree: Tree, scheme: Scheme) -> Iterator[Piece]:
    """Each edge with the labels at its ends, and each two neighbours with their parent."""
    for parent in (ROOT, *(phrase.id for phrase in tree.phrases)):
        label = tree.nodes[parent].label if parent != ROOT else ""
        children = [
            c for c in tree.children(parent) if c.label not in scheme.punctuation and tree.positions(c.id)
        ]
        if children:
            yield from (("edge", label, child.edge, child.label) for child in children)
            yield from (("row", label, *pair) for pair in pairwise(["", *(c.label for c in children), ""]))
