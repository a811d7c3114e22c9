"""Which child is the head of a phrase.

A scheme gives each category a list of rules such as "right NN NNS": the rightmost child with one of
these labels. The first rule that finds a child decides. A rule without labels takes any child.
"""

from collections.abc import Sequence

from parsers.trees.scheme import Scheme
from parsers.trees.tree import Tree, Word

_LAST_RESORT = 1 << 10


class Heads:
    def __init__(self, scheme: Scheme) -> None:
        self._scheme = scheme
        self._known: dict[tuple[str, str], int] = {}

    def rank(self, category: str, child: str) -> int:
        """Lower is better. It is odd if, of two equal children, the left one wins."""
        if (category, child) not in self._known:
            self._known[category, child] = self._rank(category, child)
        return self._known[category, child]

    def _rank(self, category: str, child: str) -> int:
        if child in self._scheme.punctuation:
            return _LAST_RESORT + 1
        for number, rule in enumerate([*self._scheme.heads.get(category, ()), "left"]):
            side, *labels = rule.split()
            if child in labels or not labels:
                return 2 * number + (side == "left")
        raise AssertionError("the last rule takes any child")

    def among(self, category: str, children: Sequence[str]) -> int:
        """The index of the head among the labels of the children."""
        head, best = 0, self.rank(category, children[0])
        for number in range(1, len(children)):
            rank = self.rank(category, children[number])
            if rank <= best & ~1:
                head, best = number, rank
        return head

    def word(self, tree: Tree, node_id: int) -> Word:
        """The head word of a node that has a word below it."""
        node = tree.nodes[node_id]
        while not isinstance(node, Word):
            children = [child for child in tree.children(node.id) if tree.positions(child.id)]
            node = children[self.among(node.category, [child.label for child in children])]
        return node
