"""Which phrase an empty element refers to: one above it, a sibling of one of those, or none."""

from collections import Counter
from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

from parsers.loglinear.spelling import spelling
from parsers.loglinear.templates import Layout
from parsers.trees import Node, Phrase, Tree, Word

_HIGHEST = 12  # levels above the empty element


class Link(NamedTuple):
    element: str  # its text, with the category and edge label above it
    clause: str  # the edge label of the clause that it stands in, and the category above that
    governor: str  # the first word of the phrase around that clause
    candidate: str  # its category; empty for "no antecedent"
    edge: str
    side: str
    parent: str  # the candidate's
    clauses: str  # between the two
    rank: str  # among the candidates of its category and side, nearest first
    rivals: str  # whether a nearer candidate has the same category and edge label


LAYOUT = Layout(("link",), Link._fields)
TEMPLATES = """
    link.element link.candidate link.edge link.side | link.element link.candidate link.side link.rank
    link.element link.candidate link.edge link.side link.rivals link.parent
    link.element link.candidate link.edge link.side link.clauses
    link.element link.candidate link.edge link.clause
    link.element link.candidate link.parent link.rivals link.governor link.side
    link.element link.candidate link.parent link.rivals link.clause link.side
"""


def links(tree: Tree, element: Word, clauses: Collection[str]) -> list[tuple[Phrase | None, Link]]:
    path: list[Node] = list(tree.ancestors(element.id))[:_HIGHEST]
    if len(path) < 2:
        return []
    name = f"{element.text} {path[0].label} {path[0].edge}"
    around = path[min(2, len(path) - 1)]
    first = next((node.text for node in tree.children(around.id) if isinstance(node, Word)), "")
    common = name, f"{path[1].label} {path[1].edge} {around.label}", spelling(first).lower()
    found: list[tuple[Phrase | None, Link]] = [(None, Link(*common, *[""] * 7))]
    seen: Counter[tuple[str, ...]] = Counter()
    crossed = 0
    for below, parent in pairwise(path):
        siblings = tree.children(parent.id)
        at = siblings.index(below)
        sides = (("left", siblings[:at][::-1]), ("right", siblings[at + 1 :]), ("above", [parent]))
        for side, node in ((side, node) for side, nodes in sides for node in nodes):
            if isinstance(node, Phrase):
                counts = crossed, seen[side, node.label], seen[side, node.label, node.edge]
                capped = (str(min(count, 4)) for count in counts)
                found.append((node, Link(*common, node.label, node.edge, side, parent.label, *capped)))
                seen.update([(side, node.label), (side, node.label, node.edge)])
        crossed += parent.label in clauses
    return found
