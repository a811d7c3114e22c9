"""How often a corpus has each small tree fragment. A repair is likely if it replaces a rare fragment."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from parsers.trees import ROOT, Tree
from parsers.trees.scheme import Scheme

Fragment = tuple[str, ...]
FragmentCounts = Counter[Fragment]


def fragments(tree: Tree, scheme: Scheme) -> Iterator[Fragment]:
    """Each edge with the labels at its ends, and each two neighbours with their parent."""
    for parent in (ROOT, *(phrase.id for phrase in tree.phrases)):
        label = tree.nodes[parent].label if parent != ROOT else ""
        children = [
            c for c in tree.children(parent) if c.label not in scheme.punctuation and tree.positions(c.id)
        ]
        if children:
            yield from (("edge", label, child.edge, child.label) for child in children)
            yield from (("row", label, *pair) for pair in pairwise(["", *(c.label for c in children), ""]))
