from annotator.editing import commands, cursor
from tests.editing.helpers import ENGLISH, GERMAN, NEGRA, PENN, find, pick, shape, sweep


def chosen(editor, *names):
    return editor.chosen.nodes == tuple(find(editor.tree, name) for name in names)


def test_the_words_of_a_phrase_amount_to_the_phrase(edit):
    editor = edit(ENGLISH)
    sweep(editor, "telescope", "with")
    assert chosen(editor, "PP with")


def test_a_phrase_that_is_partly_selected_is_taken_whole(edit):
    editor = edit(ENGLISH)
    sweep(editor, "man", "with")
    assert chosen(editor, "NP a", "PP with")


def test_a_tentative_phrase_gives_way_to_a_selection_that_cuts_it(edit):
    editor = edit(ENGLISH)
    commands.release(editor)
    sweep(editor, "man", "with")
    commands.group(editor, "X")
    assert "saw a (X man with) (NP the telescope)" in shape(editor.tree)


def test_extending_passes_a_whole_phrase_with_one_key(edit):
    editor = edit(GERMAN, NEGRA)
    pick(editor, "hat")
    cursor.extend(editor, 1)
    assert chosen(editor, "hat", "NP der")
    cursor.extend(editor, -1)
    assert chosen(editor, "hat")


def test_marking_leaves_a_gap(edit):
    editor = edit("a b c d", NEGRA, "tokens")
    cursor.step(editor, 1)
    cursor.toggle_mark(editor)
    cursor.step(editor, 1)
    cursor.step(editor, 1)
    cursor.extend(editor, 1)
    assert chosen(editor, "a", "c", "d")


def test_the_arrow_keys_reach_every_node(edit):
    moves = [cursor.up, cursor.down, lambda e: cursor.step(e, 1), lambda e: cursor.step(e, -1)]
    for editor in (edit(GERMAN, NEGRA), edit(ENGLISH, PENN)):
        reached, pending = set(), [editor.selection]
        while pending:
            start = pending.pop()
            for move in moves:
                editor.select(start)
                move(editor)
                if editor.focus.id not in reached:
                    reached.add(editor.focus.id)
                    pending.append(editor.selection)
        assert reached == editor.tree.nodes.keys()
