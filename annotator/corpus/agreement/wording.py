"""A few words that say what one side has in a difference."""

from collections.abc import Collection

from annotator.corpus.agreement.matching import A, Alignment, MatchedNode
from annotator.corpus.context import brackets_of, label_of
from annotator.editing.fields import Field, index_text
from annotator.editing.nodes import quote
from parsers.trees import ROOT, Node, Phrase, Tree

_LISTED = 3


def words_of(alignment: Alignment, nodes: Collection[MatchedNode]) -> str:
    """Quoted. Empty elements are known by the phrase that they stand in."""
    positions = {p for matched in nodes for p in alignment.extent(matched, matched.sides[0]) or ()}
    if not positions:
        matched = next(iter(nodes))
        tree, node_id = alignment.trees[matched.sides[0]], matched[matched.sides[0]]
        above = (tree.positions(phrase.id) for phrase in tree.ancestors(node_id))
        positions = set(next(filter(None, above), tree.positions()))
    tree = alignment.trees[A]
    return quote(tree, [tree.words[position].id for position in positions])


def places(alignment: Alignment, nodes: Collection[MatchedNode], side: int) -> str:
    """Where these nodes are attached."""
    tree = alignment.trees[side]
    texts = (
        "unattached" if node.parent == ROOT else f"{node.edge} in {_named(tree, node.parent)}".strip()
        for node in _present(alignment, nodes, side)
    )
    return _listed(dict.fromkeys(texts))


def phrases(alignment: Alignment, nodes: Collection[MatchedNode], side: int) -> str:
    """The words of each are given, unless all sides speak of the same ones."""
    own = _present(alignment, nodes, side)
    if not own:
        return "no phrase"
    if len(nodes) == 1 and len(alignment.extents(*nodes)) == 1:
        return label_of(own[0])
    return _listed([f"{label_of(each)} {quote(alignment.trees[side], [each.id])}" for each in own])


def empties(alignment: Alignment, nodes: Collection[MatchedNode], side: int) -> str:
    return _listed([brackets_of(alignment.trees[side], each.id) for each in _present(alignment, nodes, side)])


def indices(alignment: Alignment, nodes: Collection[MatchedNode], side: int) -> str:
    own = _present(alignment, nodes, side)
    return _listed(
        [(each.category if isinstance(each, Phrase) else each.text) + index_text(each) for each in own]
    )


def in_detail(alignment: Alignment, nodes: Collection[MatchedNode], side: int) -> str:
    """Each node with its children and its parent, for where the shorter texts would be the same."""
    tree, texts = alignment.trees[side], []
    for node in _present(alignment, nodes, side):
        index = f" with the index {index_text(node)}" if index_text(node) else ""
        texts.append(f"{brackets_of(tree, node.id, depth=1)}{index} in {_named(tree, node.parent)}")
    return _listed(texts)


def field_text(alignment: Alignment, matched: MatchedNode, side: int, field: Field) -> str:
    tree, node = alignment.trees[side], alignment.node(matched, side)
    if field is Field.SECONDARY:
        return _listed([f"{edge.label} to {_named(tree, edge.parent)}".strip() for edge in node.secondary])
    return getattr(node, field) or "none"


def _present(alignment: Alignment, nodes: Collection[MatchedNode], side: int) -> list[Node]:
    return [alignment.node(matched, side) for matched in nodes if side in matched.sides]


def _named(tree: Tree, node_id: int) -> str:
    return "the root" if node_id == ROOT else f"{tree.nodes[node_id].label} {quote(tree, [node_id])}"


def _listed(texts: Collection[str]) -> str:
    return ", ".join([*texts][:_LISTED] + ["…"] * (len(texts) > _LISTED)) or "none"
