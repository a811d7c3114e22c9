"""How a project annotates, as its own trees and its models tell."""

from collections.abc import Sequence
from dataclasses import replace

from parsers.storage import catalog
from parsers.trees import Tree
from parsers.trees.derive import scheme_for
from parsers.trees.scheme import Scheme

ENOUGH_TREES = 30
"""So many trees show what a treebank does without."""


class Conventions:
    def __init__(self, sample: Sequence[Tree]) -> None:
        self._shown = scheme_for(sample)
        self._trees = sum(bool(tree.phrases) for tree in sample)
        self.may_have_empties = self._trees < ENOUGH_TREES or any(
            tree.words != tree.terminals for tree in sample
        )

    def scheme(self, base: str | None, own: str | None) -> Scheme:
        """The base model's, unless the corpus has trees that show how it uses that same scheme.

        The project's own model adds its labels, and in a young project with no base all that it has derived.
        """
        scheme, is_young = self._shown, self._trees < ENOUGH_TREES
        if base:
            trained = catalog.model_scheme(base)
            if trained.name != scheme.name or not self._trees:
                scheme = trained
        elif scheme.name == "derived" and is_young:
            scheme = replace(scheme, crossing_branches=True)
        if own is None:
            return scheme
        learnt = catalog.model_scheme(own)
        return replace(
            learnt if is_young and not base else scheme,
            crossing_branches=scheme.crossing_branches,
            tags={**learnt.tags, **scheme.tags},
            categories={**learnt.categories, **scheme.categories},
            edges={**learnt.edges, **scheme.edges},
        )
