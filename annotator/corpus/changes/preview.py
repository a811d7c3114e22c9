"""A change in one sentence, summed up on one line."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from annotator.corpus.context import label_of
from annotator.editing.fields import index_text
from annotator.editing.nodes import lineage
from parsers.trees import ROOT, Node, Tree, Word


class Preview(NamedTuple):
    before: Tree
    after: Tree
    nodes: Sequence[int]  # those that are named or new
    refusal: str = ""

    @property
    def summary(self) -> str:
        """The place of the change, before and after; or why there is none."""
        before, after = self.before, self.after
        if before == after:
            return self.refusal or "no change"
        kept = before.nodes.keys() & after.nodes.keys()
        changed = {each for each in kept if before.nodes[each] != after.nodes[each]}
        is_moved = any(before.nodes[each].parent != after.nodes[each].parent for each in changed)
        if not is_moved and _order(before) == _order(after) and before.nodes.keys() == after.nodes.keys():
            shown = [each for each in dict.fromkeys([*self.nodes, *before.nodes]) if each in changed]
            texts = (
                ", ".join(_differing(one.nodes[each], other.nodes[each]) for each in shown)
                for one, other in ((before, after), (after, before))
            )
        else:
            touched = changed | (before.nodes.keys() ^ after.nodes.keys()) or set(self.nodes) - {ROOT}
            lineages = [lineage(t, each) for t in (before, after) for each in touched if each in t.nodes]
            top = [ids[0] for ids in zip(*lineages, strict=False) if len(set(ids)) == 1][-1]
            opened = {above for ids in lineages for above in ids}
            texts = (_outline(tree, top, opened, touched, kept) for tree in (before, after))
        return " → ".join(texts)


def _order(tree: Tree) -> list[int]:
    return [word.id for word in tree.terminals]


def _differing(node: Node, other: Node) -> str:
    """What the other version of this node has otherwise."""
    index = index_text(node) if index_text(node) != index_text(other) else ""
    is_trace = isinstance(node, Word) and node.empty
    parts = []
    if label_of(node) != label_of(other) or (index_text(node) != index_text(other) and not is_trace):
        parts.append(label_of(node) + ("" if is_trace else index))
    if isinstance(node, Word) and isinstance(other, Word):
        if node.text != other.text or (is_trace and node.coindex != other.coindex):
            parts.append(node.text + (index if is_trace else ""))
        if node.lemma != other.lemma:
            parts.append(node.lemma or "no lemma")
    return " ".join(parts)


def _outline(
    tree: Tree, top: int, opened: Collection[int], touched: Collection[int], kept: Collection[int]
) -> str:
    """Brackets that open only as far as the touched nodes, and those that just this tree has."""
    texts: dict[int, str] = {}
    for node in reversed(list(tree.walk(top))):
        index = index_text(node) if node.id in touched else ""
        if isinstance(node, Word) and node.empty:
            texts[node.id] = node.text + index
        elif isinstance(node, Word):
            texts[node.id] = label_of(node) if node.id in kept else f"({label_of(node)} {node.text})"
        elif node.id in opened or node.id not in kept:
            inner = " ".join(texts[child.id] for child in tree.children(node.id))
            texts[node.id] = f"({label_of(node)}{index} {inner})"
        else:
            texts[node.id] = label_of(node) + index
    inner = " ".join(texts[child.id] for child in tree.children(top))
    return inner if top == ROOT else f"({tree.nodes[top].label} {inner})"
