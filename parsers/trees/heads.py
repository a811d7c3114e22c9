"""Which child is the head of a phrase.

A scheme gives each category a list of rules such as "right NN NNS": the rightmost child with one of
these labels. The first rule that finds a child decides. A rule without labels takes any child.
"""

from collections.abc import Iterable, Sequence

from parsers.trees.scheme import Scheme
from parsers.trees.tree import Tree, Word

_LAST_RESORT = 1 << 10


class Heads:
    def __init__(self, scheme: Scheme) -> None:
        self._scheme = scheme
        self._known: dict[str, tuple[dict[str, int], int]] = {}

    def rank(self, category: str, child: str) -> int:
        """Lower is better. It is odd if, of two equal children, the left one wins."""
        return self.ranks(category, [child])[0]

    def ranks(self, category: str, children: Iterable[str]) -> list[int]:
        named, others = self._known.get(category) or self._known.setdefault(category, self._read(category))
        return [named.get(child, others) for child in children]

    def _read(self, category: str) -> tuple[dict[str, int], int]:
        """The ranks of the labels that the rules name, and that of all others."""
        named = dict.fromkeys(self._scheme.punctuation, _LAST_RESORT + 1)
        for number, rule in enumerate([*self._scheme.heads.get(category, ()), "left"]):
            side, *labels = rule.split()
            rank = 2 * number + (side == "left")
            if not labels:
                break
            named = dict.fromkeys(labels, rank) | named
        return named, rank

    def among(self, category: str, children: Sequence[str]) -> int:
        """The index of the head among the labels of the children."""
        head, best = 0, 2 * _LAST_RESORT
        for number, rank in enumerate(self.ranks(category, children)):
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
