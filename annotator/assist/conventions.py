"""How a project annotates, as its own trees and its models tell."""

from collections.abc import Sequence
from dataclasses import replace

from parsers import catalog
from parsers.trees import Tree
from parsers.trees.derive import scheme_for
from parsers.trees.scheme import Scheme

TELLING = 30
"""So many trees show what a treebank does without."""


def scheme_of(sample: Sequence[Tree], base: str | None, own: str | None) -> Scheme:
    """The base model's, unless the corpus has trees that show how it uses that same scheme.

    The project's own model adds its labels, and with no base model all that it has derived.
    """
    scheme, trees = scheme_for(sample), sum(bool(tree.phrases) for tree in sample)
    if base:
        trained = catalog.model_scheme(base)
        if trained.name != scheme.name or not trees:
            scheme = trained
    elif scheme.name == "derived" and trees < TELLING:
        scheme = replace(scheme, crossing_branches=True)
    if own is None:
        return scheme
    learnt = catalog.model_scheme(own)
    return replace(
        scheme if base or trees >= TELLING else learnt,
        crossing_branches=scheme.crossing_branches,
        tags={**learnt.tags, **scheme.tags},
        categories={**learnt.categories, **scheme.categories},
        edges={**learnt.edges, **scheme.edges},
    )


def may_have_empties(sample: Sequence[Tree]) -> bool:
    trees = [tree for tree in sample if tree.phrases]
    return len(trees) < TELLING or any(word.empty for tree in trees for word in tree.terminals)
