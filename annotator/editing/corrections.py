"""Edits of a draft: an edit of its tree, and what follows from it for the suggestions.

A phrase that the annotator corrects binds from then on, and labels that an edit makes stale are
wanted afresh from the model.
"""

from collections.abc import Collection, Iterable
from dataclasses import replace

from annotator.editing import structure
from annotator.editing.draft import Constraint, Draft
from annotator.editing.errors import EditError
from annotator.editing.fields import Field, Slot, edge_slot
from annotator.editing.links import renumbered
from annotator.editing.nodes import contents, describe
from annotator.editing.selection import Siblings
from parsers.trees import ROOT, Node, Tree
from parsers.trees.scheme import Scheme


def with_field(node: Node, field: Field, value: str) -> Node:
    return node._replace(**{field.value: value})  # type: ignore[arg-type]  # these fields are all text


def relabel(draft: Draft, slot: Slot, value: str, scheme: Scheme) -> Draft:
    """Set a tag, category, edge label, morphology, lemma or comment."""
    tree, node = draft.tree, draft.tree.nodes[slot.node]
    result = draft.with_tree(tree.with_nodes(with_field(node, slot.field, value))).decided([slot])
    # Unlike a function tag, a label on the edge itself says something about both of its ends.
    is_edge = slot.field is Field.EDGE and scheme.edges_on_words
    result = result.attaching([node.id]) if is_edge else result.binding([node.id])
    if slot.field in (Field.TAG, Field.CATEGORY) and value != node.label:
        near = map(edge_slot, (node, *tree.children(node.id)))
        result = result.wanting(edge for edge in near if edge in draft.guessed)
    return result


def group(draft: Draft, chosen: Siblings, scheme: Scheme, category: str = "") -> tuple[Draft, int]:
    """Returns the new phrase's id too. Without a category, the model is to guess one."""
    draft = without_phrases(draft, chosen.cut, scheme)
    phrase_id = draft.tree.next_id
    result = reshaped(draft, structure.group(draft.tree, chosen.nodes, scheme, category), scheme)
    return result if category else result.wanting([Slot(phrase_id, Field.CATEGORY)]), phrase_id


def move(draft: Draft, node_ids: Collection[int], parent: int, scheme: Scheme) -> Draft:
    moved = renumbered(draft.tree, structure.move(draft.tree, node_ids, parent, scheme))
    if parent != ROOT:
        former = {draft.tree.nodes[node_id].parent for node_id in node_ids} - {parent}
        moved = structure.without_doubles(moved, former, keep=parent)
    return reshaped(draft, moved, scheme).attaching(node_ids)


def dissolve(draft: Draft, phrase_ids: Collection[int], scheme: Scheme) -> Draft:
    """A parser's phrase that is dissolved was wrong, so it is not offered again."""
    words = contents(draft.tree, scheme)
    rejected = [
        Constraint(draft.tree.nodes[phrase_id].label, words[phrase_id])
        for phrase_id in phrase_ids
        if phrase_id in draft.tentative and words[phrase_id]
    ]
    result = without_phrases(draft.binding(phrase_ids), phrase_ids, scheme)
    return replace(result, forbidden=(*result.forbidden, *rejected))


def without_phrases(draft: Draft, phrase_ids: Collection[int], scheme: Scheme) -> Draft:
    if not phrase_ids:
        return draft
    return reshaped(draft, renumbered(draft.tree, draft.tree.without_phrases(phrase_ids)), scheme)


def reshaped(draft: Draft, tree: Tree, scheme: Scheme) -> Draft:
    """Take a tree in which nodes have new parents, and see to their edge labels."""
    old = draft.tree.nodes

    def is_stale(node: Node) -> bool:
        was = old.get(node.id)
        if was is not None and was.parent == node.parent:
            return False
        if was is None or not node.edge or edge_slot(node) in draft.guessed:
            return True
        # A function tag, or a label chosen before the node was attached, is the annotator's and stays.
        return scheme.edges_on_words and was.parent != ROOT

    stale = [node for node in tree.nodes.values() if is_stale(node)]
    unattached = [node._replace(edge="") for node in stale if node.parent == ROOT]
    result = draft.with_tree(tree.with_nodes(*unattached)).decided(map(edge_slot, unattached))
    return result.wanting(edge_slot(node) for node in stale if node.parent != ROOT)


def release(draft: Draft, phrase_ids: Iterable[int]) -> Draft:
    """Let the parsers propose something else in place of these phrases."""
    return replace(draft, tentative=draft.tentative.union(phrase_ids))


def require(draft: Draft, constraint: Constraint, scheme: Scheme) -> Draft:
    """The newest constraint wins over older ones that contradict it, but not over what is built."""
    for phrase_id, words in _binding_contents(draft, scheme).items():
        if constraint.crosses(words):
            raise EditError(f"That would cut through {describe(draft.tree, phrase_id)}.")
    required = [each for each in draft.required if each != constraint and not each.crosses(constraint.words)]
    forbidden = [each for each in draft.forbidden if not each.matches(*constraint)]
    return replace(draft, required=(*required, constraint), forbidden=tuple(forbidden))


def forbid(draft: Draft, constraint: Constraint, scheme: Scheme) -> Draft:
    """A phrase that is already there is dissolved."""
    words = contents(draft.tree, scheme)
    present = [
        phrase.id for phrase in draft.tree.phrases if constraint.matches(phrase.category, words[phrase.id])
    ]
    draft = without_phrases(draft, present, scheme)
    required = [each for each in draft.required if not each.matches(*constraint)]
    forbidden = [each for each in draft.forbidden if each != constraint]
    return replace(draft, required=tuple(required), forbidden=(*forbidden, constraint))


def consistent(draft: Draft, scheme: Scheme) -> Draft:
    """Without the constraints that the annotator has since overruled by building otherwise."""
    if not draft.required and not draft.forbidden:
        return draft
    built = [(draft.tree.nodes[id].label, words) for id, words in _binding_contents(draft, scheme).items()]
    required = [each for each in draft.required if not any(each.crosses(words) for _, words in built)]
    taken = [*built, *required]
    forbidden = [each for each in draft.forbidden if not any(each.matches(*bracket) for bracket in taken)]
    return replace(draft, required=tuple(required), forbidden=tuple(dict.fromkeys(forbidden)))


def _binding_contents(draft: Draft, scheme: Scheme) -> dict[int, frozenset[int]]:
    words = contents(draft.tree, scheme)
    return {phrase.id: words[phrase.id] for phrase in draft.tree.phrases if phrase.id not in draft.tentative}
