"""The tree type, annotation schemes and transforms of trees; free of NumPy and Numba."""

from parsers.trees.bracket import Bracket
from parsers.trees.tree import ROOT, Attributes, Node, Phrase, SecondaryEdge, Tree, Word

__all__ = ["ROOT", "Attributes", "Bracket", "Node", "Phrase", "SecondaryEdge", "Tree", "Word"]
