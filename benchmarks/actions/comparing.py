"""What is still wrong in a tree. Punctuation may hang anywhere, and PRT counts as ADVP, as in PARSEVAL."""

from collections import Counter
from typing import NamedTuple

from parsers.evaluation.parseval import ignored_positions
from parsers.trees import ROOT, Word

WRAPPERS = "TOP", "ROOT", "VROOT"


class Name(NamedTuple):
    """What a node is called in any tree of the sentence."""

    category: str  # "" for a word
    positions: frozenset[int]


class Goal:
    def __init__(self, gold):
        self.gold, self.punctuation = gold, ignored_positions(gold)
        self.brackets = self.brackets_of(gold)

    def name(self, tree, node):
        category = "" if isinstance(node, Word) else node.category.replace("PRT", "ADVP")
        return Name(category, tree.positions(node.id) - self.punctuation)

    def named(self, tree):
        """Each node that has words, with its name."""
        pairs = [(self.name(tree, node), node) for node in tree.walk()]
        return [(name, node) for name, node in pairs if name.positions and node.label not in WRAPPERS]

    def find(self, tree, name):
        return next((node for own, node in self.named(tree) if own == name), None)

    def brackets_of(self, tree):
        return Counter(name for name, _ in self.named(tree) if name.category)

    def bracket_errors(self, tree):
        own = self.brackets_of(tree)
        return (own - self.brackets).total() + (self.brackets - own).total()

    def wrong_tags(self, tree):
        pairs = zip(tree.words, self.gold.words, strict=True)
        return [(word, right.tag) for word, right in pairs if word.tag != right.tag]

    def wrong_edges(self, tree):
        """A bracket that occurs twice is paired from the top."""
        right = self.named(self.gold)
        for name, node in self.named(tree):
            if pair := next((each for each in right if each[0] == name), None):
                right.remove(pair)
                if set(node.edge.split("-")) != set(pair[1].edge.split("-")):
                    yield node, pair[1].edge

    def empties(self, tree):
        """Each empty element with its text, its parent's category, its place and its antecedent."""
        antecedents = {p.coindex: self.name(tree, p) for p in tree.phrases if p.coindex is not None}
        found, position = [], 0
        for word in tree.terminals:
            if not word.empty:
                position += 1
            elif word.parent != ROOT:
                place = len(set(range(position)) - self.punctuation)
                parent = tree.nodes[word.parent].label
                found.append((word, (word.text, parent, place, antecedents.get(word.coindex))))
        return found

    def unmatched_empties(self, tree, other):
        theirs = [key for _, key in self.empties(other)]
        for word, key in self.empties(tree):
            if key in theirs:
                theirs.remove(key)
            else:
                yield word, key

    def is_reached(self, tree):
        empties = [*self.unmatched_empties(tree, self.gold), *self.unmatched_empties(self.gold, tree)]
        return not (
            self.bracket_errors(tree) or self.wrong_tags(tree) or [*self.wrong_edges(tree)] or empties
        )
