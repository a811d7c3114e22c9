"""What the annotator can do to the open sentence. Each edit is one undo step; a refusal is an EditError."""

from collections.abc import Collection
from dataclasses import replace

from annotator.editing import corrections, links, words
from annotator.editing.draft import Constraint, Draft
from annotator.editing.editor import Editor
from annotator.editing.errors import EditError
from annotator.editing.fields import Field, Slot
from annotator.editing.nodes import is_stray_punctuation, terminals_below
from annotator.editing.selection import Selection, terminal_beside
from parsers.trees import ROOT, Phrase, Tree


def split_label(editor: Editor, text: str) -> tuple[str, str]:
    """The category and the function tags of a label such as NP-SBJ, in schemes that write them so."""
    category, _, edge = text.partition("-")
    if editor.scheme.edges_on_words or text in editor.scheme.categories or not (category and edge):
        return text, ""
    return category, edge


def selected_phrases(editor: Editor) -> list[int]:
    """Those that were clicked, or else those that the selected words make up."""
    for node_ids in (editor.picked, editor.chosen.nodes):
        if phrases := [node_id for node_id in node_ids if isinstance(editor.tree.nodes[node_id], Phrase)]:
            return phrases
    return []


def movable(editor: Editor) -> list[int]:
    """The selected nodes, but for punctuation that only happened to lie among them."""
    nodes = editor.chosen.nodes
    return [id for id in nodes if not is_stray_punctuation(editor.tree.nodes[id], editor.scheme)] or [*nodes]


# Phrases


def group(editor: Editor, label: str = "") -> None:
    """One flat phrase over the selection."""
    category, edge = split_label(editor, label)
    draft, phrase_id = corrections.group(editor.draft, editor.chosen, editor.scheme, category)
    if edge:
        draft = corrections.relabel(draft, Slot(phrase_id, Field.EDGE), edge, editor.scheme)
    editor.commit(draft, "group", Selection(phrase_id))


def delete(editor: Editor) -> None:
    """Dissolve the selected phrases; or, if none is selected, remove the selected empty elements."""
    tree = editor.tree
    if phrases := selected_phrases(editor):
        below = terminals_below(tree, phrases)
        draft = corrections.dissolve(editor.draft, phrases, editor.scheme)
        editor.commit(draft, "dissolve", Selection(below[0].id))
    elif empties := [word.id for word in terminals_below(tree, editor.picked) if word.empty]:
        _commit_tree(editor, words.remove_terminals(tree, empties), "remove empty element", empties)
    else:
        raise EditError("Select a phrase to dissolve, or an empty element to remove.")


def move(editor: Editor, node_ids: Collection[int], parent: int) -> None:
    draft = corrections.move(editor.draft, node_ids, parent, editor.scheme)
    editor.commit(draft, "detach" if parent == ROOT else "move", Selection(next(iter(node_ids))))


def detach(editor: Editor) -> None:
    move(editor, movable(editor), ROOT)


def clear(editor: Editor) -> None:
    """Begin again from the words and their tags."""
    kept = [word._replace(parent=ROOT, edge="", secondary=(), coindex=None) for word in editor.tree.words]
    tree = replace(editor.tree, terminals=tuple(kept) or editor.tree.terminals, phrases=())
    tags = {slot: p for slot, p in editor.draft.guessed.items() if slot.field is Field.TAG}
    editor.commit(Draft(tree if kept else editor.tree, guessed=tags), "clear", Selection())


def release(editor: Editor) -> None:
    """Let the selected phrases, or all, give way to the parsers' suggestions."""
    tree = editor.tree
    tops = selected_phrases(editor) or [ROOT]
    below = {*tops, *(node.id for top in tops for node in tree.walk(top))}
    editor.commit(corrections.release(editor.draft, (p.id for p in tree.phrases if p.id in below)), "release")


def drop_constraints(editor: Editor, only: Constraint | None = None) -> None:
    draft = editor.draft
    required, forbidden = (
        tuple(each for each in constraints if only not in (None, each))
        for constraints in (draft.required, draft.forbidden)
    )
    editor.commit(replace(draft, required=required, forbidden=forbidden), "drop constraints")


# Labels


def set_field(editor: Editor, slot: Slot, value: str) -> None:
    """Anything that is typed for one node, except a secondary edge."""
    tree = editor.tree
    if slot.field is Field.TEXT:
        _commit_tree(editor, words.correct_word(tree, slot.node, value), "correct word", [slot.node])
    elif slot.field is Field.INDEX:
        touched = [slot.node, *links.partners(tree, slot.node)]
        _commit_tree(editor, links.set_indices(tree, slot.node, value), "set index", touched)
    elif slot.field is Field.CATEGORY:
        category, edge = split_label(editor, value)
        draft = corrections.relabel(editor.draft, slot, category, editor.scheme)
        if edge:
            draft = corrections.relabel(draft, Slot(slot.node, Field.EDGE), edge, editor.scheme)
        editor.commit(draft, "set category")
    else:
        editor.commit(corrections.relabel(editor.draft, slot, value, editor.scheme), f"set {slot.field.noun}")


def set_comments(editor: Editor, text: str) -> None:
    comments = tuple(line.strip() for line in text.splitlines() if line.strip())
    _commit_tree(editor, replace(editor.tree, comments=comments), "comment")


# Links


def set_secondary(editor: Editor, node_id: int, parent: int, label: str) -> None:
    linked = links.set_secondary(editor.tree, node_id, parent, label)
    _commit_tree(editor, linked, "secondary edge", [node_id, parent])


def remove_secondary(editor: Editor, node_id: int, parent: int) -> None:
    _commit_tree(editor, links.remove_secondary(editor.tree, node_id, parent), "remove secondary edge")


def insert_empty(editor: Editor, spelling: str, after: bool) -> int:
    """Add an element such as "0" or "NP-SBJ *PRO*" before or after the selection, and return its id."""
    if not 1 <= len(spelling.split()) <= 2:
        raise EditError("Write an empty element as *T*, or with its phrase as NP-SBJ *T*.")
    *label, text = spelling.split()
    category, edge = split_label(editor, "".join(label))
    element, beside = editor.tree.next_id, editor.chosen.nodes[-1 if after else 0]
    tree = links.insert_empty(editor.tree, beside, after, text, category, edge)
    draft = editor.draft.with_tree(tree).binding([element, tree.nodes[beside].parent])
    editor.commit(draft, "insert empty element", Selection(tree.nodes[element].parent if label else element))
    return element


def coindex(
    editor: Editor, node_id: int, antecedent: int, gapping: bool = False, amend: bool = False
) -> None:
    """With `amend`, in the same undo step as the insertion of the trace."""
    tree = links.coindex(editor.tree, node_id, antecedent, gapping)
    draft = editor.draft.with_tree(tree).binding([node_id, antecedent])
    if amend:
        editor.amend(draft)
    else:
        editor.commit(draft, "co-index")


# Words


def join_words(editor: Editor) -> None:
    """Join the selected words; or one word with the next."""
    tree = editor.tree
    selected = terminals_below(tree, editor.picked)
    if tree.terminals.index(selected[-1]) - tree.terminals.index(selected[0]) >= len(selected):
        raise EditError("Only words that stand side by side can be joined.")
    joined = words.join_words(tree, selected[0].id, max(2, len(selected)))
    editor.commit(editor.draft.with_tree(joined), "join words", Selection(selected[0].id))


def remove_words(editor: Editor) -> None:
    tree = editor.tree
    gone = [word.id for word in terminals_below(tree, editor.picked)]
    draft = editor.draft.binding(gone).with_tree(words.remove_terminals(tree, gone))
    editor.commit(draft, "remove words", Selection(terminal_beside(tree, gone[-1], 1)))


def split_sentence(editor: Editor) -> None:
    first = terminals_below(editor.tree, editor.picked)[0]
    editor.split_before(first.id)


def _commit_tree(editor: Editor, tree: Tree, action: str, binding: Collection[int] = ()) -> None:
    editor.commit(editor.draft.binding(binding).with_tree(tree), action)
