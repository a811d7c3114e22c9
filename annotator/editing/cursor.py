"""Moving the selection with the keys."""

from annotator.editing.editor import Editor
from annotator.editing.nodes import common_parent
from annotator.editing.selection import Selection, node_beside, terminal_beside
from parsers.trees import ROOT


def _origin(editor: Editor) -> int | None:
    """Words that make up a phrase act as that phrase."""
    focus = editor.focus
    return focus.id if focus and not editor.selection.marked else editor.selection.cursor


def step(editor: Editor, direction: int) -> None:
    """Forwards (1) or backwards (-1) in the text."""
    origin = _origin(editor)
    if target := node_beside(editor.tree, origin, direction) or origin:
        editor.select(editor.selection.moved_to(target))


def extend(editor: Editor, direction: int) -> None:
    """By one word, or by as many as it takes to pass a phrase."""
    selection = editor.selection
    cursor = selection.cursor
    while (cursor := terminal_beside(editor.tree, cursor, direction)) is not None:
        extended = selection.extended_to(cursor)
        if editor.siblings(extended) != editor.chosen:
            editor.select(extended)
            return


def to_end(editor: Editor, direction: int, extending: bool = False) -> None:
    last = editor.tree.terminals[-1 if direction > 0 else 0].id
    editor.select(editor.selection.extended_to(last) if extending else editor.selection.moved_to(last))


def up(editor: Editor) -> None:
    tree, origin = editor.tree, _origin(editor)
    if origin is None:
        editor.select(Selection(tree.children()[0].id))
        return
    below = [origin] if editor.selection.marked else editor.chosen.nodes
    if (parent := common_parent(tree, below)) != ROOT:
        editor.select(editor.selection.moved_to(parent))


def down(editor: Editor) -> None:
    if children := editor.tree.children(_origin(editor) or ROOT):
        editor.select(editor.selection.moved_to(children[0].id))


def toggle_mark(editor: Editor) -> None:
    editor.select(editor.selection.with_mark_toggled(editor.tree))


def select_all(editor: Editor) -> None:
    terminals = editor.tree.terminals
    editor.select(Selection(terminals[-1].id, terminals[0].id))
