"""What keeps a sentence from being complete."""

from typing import NamedTuple

from annotator.editing.nodes import is_stray_punctuation, quote
from parsers.trees import ROOT, Tree, Word
from parsers.trees.scheme import Scheme


class Omission(NamedTuple):
    kind: str  # such as "without a tag"
    nodes: list[int]
    text: str


def omissions(tree: Tree, scheme: Scheme) -> list[Omission]:
    nodes = list(tree.walk())
    edges = [node for node in nodes if scheme.edges_on_words and node.parent != ROOT]
    kinds = {
        "unattached": _unattached(tree, scheme),
        "without a tag": [word.id for word in tree.words if not word.tag],
        "without a category": [phrase.id for phrase in tree.phrases if not phrase.category],
        "without an edge label": [
            node.id
            for node in edges
            if not node.edge and not (isinstance(node, Word) and node.tag in scheme.punctuation)
        ],
    }
    return [Omission(kind, ids, f"{_subject(tree, ids)} {kind}") for kind, ids in kinds.items() if ids]


def _subject(tree: Tree, node_ids: list[int]) -> str:
    return f"{quote(tree, node_ids)} is" if len(node_ids) == 1 else f"{len(node_ids)} nodes are"


def _unattached(tree: Tree, scheme: Scheme) -> list[int]:
    """All that hangs from the root, except the largest phrase or a lone word."""
    tops = [node for node in tree.children() if not is_stray_punctuation(node, scheme)]
    if len(tops) <= 1:
        return []
    phrases = [node for node in tops if not isinstance(node, Word)]
    main = max(phrases, key=lambda phrase: len(tree.positions(phrase.id)), default=None)
    return [node.id for node in tops if node is not main]
