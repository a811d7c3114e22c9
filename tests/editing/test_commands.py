from contextlib import suppress

import pytest

from annotator.editing import commands
from annotator.editing.checks import omissions
from annotator.editing.editor import Editor
from annotator.editing.errors import EditError
from annotator.editing.fields import Field, Slot
from annotator.editing.structure import legal_parents, move
from annotator.project import Project, Status
from tests.editing.helpers import ENGLISH, GERMAN, NEGRA, PENN, find, pick, shape, sweep, tree_of

PASSIVE = "(S (NP-SBJ (DT The) (NN gate)) (VP (VBD was) (VP (VBN shut) (PP (IN at) (NP (CD six))))))"


def test_a_gap_is_allowed_in_negra_and_explained_in_penn(edit):
    german, english = edit("a b c", NEGRA, "tokens"), edit("a b c", PENN, "tokens")
    pick(german, "a", "c")
    commands.group(german, "VP")
    assert shape(german.tree) == "(VP a c) b"
    pick(english, "a", "c")
    with pytest.raises(EditError, match=r"leave out “b”.*no crossing branches"):
        commands.group(english, "VP")
    assert not english.sentence.can_undo


def test_punctuation_stays_at_the_root_where_the_scheme_has_it(edit):
    editor = edit("Äpfel/NN ,/$, Birnen/NN", NEGRA, "tagged")
    sweep(editor, "Äpfel", "Birnen")
    commands.group(editor, "CNP")
    assert shape(editor.tree) == "(CNP Äpfel Birnen) ,"


def test_only_parents_that_keep_phrases_unbroken_are_legal_in_penn(edit):
    editor = edit(ENGLISH)
    tree = editor.tree
    legal = legal_parents(tree, [find(tree, "PP with")], PENN)
    assert set(legal) == {find(tree, "NP a"), find(tree, "S She")}


@pytest.mark.parametrize(("text", "scheme"), [(ENGLISH, PENN), (PASSIVE, PENN), (GERMAN, NEGRA)])
def test_the_legal_parents_are_those_that_a_move_accepts(text, scheme):
    tree = tree_of(text)
    for node in tree.nodes:
        accepted = set()
        for parent in (0, *tree.nodes):
            with suppress(EditError):
                move(tree, [node], parent, scheme)
                accepted.add(parent)
        assert set(legal_parents(tree, [node], scheme)) == accepted


def test_a_phrase_goes_with_its_last_child(edit):
    editor = edit(ENGLISH)
    commands.move(editor, [find(editor.tree, "She")], find(editor.tree, "VP saw"))
    assert shape(editor.tree).startswith("(S (VP She saw")


@pytest.mark.parametrize(("inner", "left"), [("NP", "(NP-PRD a map)"), ("NP-TTL", "(NP-PRD (NP-TTL a map))")])
def test_moving_an_adjunct_away_leaves_no_needless_layer(edit, inner, left):
    editor = edit(f"(VP (VBZ is) (NP-PRD ({inner} (DT a) (NN map)) (PP (IN in) (NP (NN town)))))")
    commands.move(editor, [find(editor.tree, "PP in")], find(editor.tree, "VP is"))
    assert shape(editor.tree) == f"(VP is {left} (PP in (NP town)))"


def test_a_phrase_cannot_move_into_itself(edit):
    editor = edit(GERMAN, NEGRA)
    with pytest.raises(EditError, match="into itself"):
        commands.move(editor, [find(editor.tree, "S Darüber")], find(editor.tree, "NP der"))


def test_a_detached_node_loses_its_edge_label_and_a_moved_one_wants_a_new_one(edit):
    editor = edit(GERMAN, NEGRA)
    noun_phrase = find(editor.tree, "NP der")
    commands.move(editor, [noun_phrase], find(editor.tree, "VP Darüber"))
    assert editor.draft.wanted == {Slot(noun_phrase, Field.EDGE)}
    commands.detach(editor)
    assert (editor.focus.parent, editor.focus.edge, editor.draft.wanted) == (0, "", set())


def test_a_function_tag_can_be_typed_with_the_category(edit):
    editor = edit(ENGLISH)
    commands.set_field(editor, Slot(find(editor.tree, "PP with"), Field.CATEGORY), "ADVP-MNR-CLR")
    assert "(ADVP-MNR-CLR with" in shape(editor.tree)


def test_a_trace_and_its_index_are_one_undo_step(edit):
    editor = edit(PASSIVE)
    start = editor.tree
    pick(editor, "shut")
    commands.insert_empty(editor, "NP *", after=True)
    commands.coindex(editor, editor.focus.id, find(editor.tree, "NP The"), amend=True)
    assert shape(editor.tree) == "(S (NP-SBJ-1 The gate) (VP was (VP shut (NP *-1) (PP at (NP six)))))"
    editor.undo()
    assert editor.tree == start


def test_indices_are_renumbered_and_go_with_their_partner(edit):
    editor = edit("(S (NP-7 (NN a)) (NP (-NONE- *-7)) (PP-3 (IN b)) (PP=3 (IN c)) (ADVP (RB d)))")
    commands.coindex(editor, find(editor.tree, "ADVP d"), find(editor.tree, "PP b"), gapping=True)
    assert shape(editor.tree) == "(S (NP-1 a) (NP *-1) (PP-2 b) (PP=2 c) (ADVP=2 d))"
    pick(editor, "*")
    commands.delete(editor)
    assert shape(editor.tree) == "(S (NP a) (PP-1 b) (PP=1 c) (ADVP=1 d))"


def test_other_edits_leave_the_numbers_of_a_corpus_alone(edit):
    editor = edit("(S (NP-7 (NN a)) (NP (-NONE- *-7)) (ADVP (RB d)))")
    pick(editor, "ADVP d")
    commands.delete(editor)
    assert shape(editor.tree) == "(S (NP-7 a) (NP *-7) d)"


def test_a_secondary_edge_goes_with_its_target(edit):
    editor = edit(GERMAN, NEGRA)
    subject, verb_phrase = find(editor.tree, "NP der"), find(editor.tree, "VP Darüber")
    commands.set_secondary(editor, subject, verb_phrase, "OA")
    commands.set_secondary(editor, subject, verb_phrase, "SB")
    assert editor.tree.nodes[subject].secondary == (("SB", verb_phrase),)
    pick(editor, "VP Darüber")
    commands.delete(editor)
    assert editor.tree.nodes[subject].secondary == ()


def test_words_are_split_at_spaces_and_joined_again(edit):
    editor = edit(ENGLISH)
    commands.set_field(editor, Slot(find(editor.tree, "telescope"), Field.TEXT), "tele scope")
    assert "(NP the tele scope)" in shape(editor.tree)
    pick(editor, "tele")
    commands.join_words(editor)
    assert "(NP the telescope)" in shape(editor.tree)


def test_splitting_a_sentence_keeps_the_phrases_on_each_side_and_can_be_undone(edit):
    editor = edit(ENGLISH)
    start = editor.tree
    pick(editor, "with")
    commands.split_sentence(editor)
    assert [shape(tree) for tree in editor.project.trees()] == [
        "(NP-SBJ She) saw (NP a man)",
        "(PP with (NP the telescope)) .",
    ]
    editor.undo()
    assert list(editor.project.trees()) == [start]


def test_joined_sentences_keep_their_indices_apart(edit):
    editor = edit("(S (NP-1 (NN a)) (NP (-NONE- *-1)))\n(S (NP-1 (NN b)) (NP (-NONE- *-1)))")
    editor.join_next()
    assert shape(editor.tree) == "(S (NP-1 a) (NP *-1)) (S (NP-2 b) (NP *-2))"
    with pytest.raises(EditError, match="last sentence"):
        editor.join_next()


def test_undo_stays_within_the_sentence_and_survives_a_restart(edit):
    editor = edit("a b\nc d", PENN, "tokens")
    first, second = editor.project.ids()
    for key, words in ((first, "ab"), (second, "cd")):
        editor.show(key)
        sweep(editor, *words)
        commands.group(editor, "NP")
    editor.project.close()

    with Project(editor.project.path) as project:
        resumed = Editor(project, PENN)
        assert resumed.key == second
        resumed.show(first)
        resumed.undo()
        assert [shape(tree) for tree in project.trees()] == ["a b", "(NP c d)"]
        assert resumed.sentence.status is Status.UNTOUCHED


def test_omissions_name_what_is_unattached_or_unlabelled(edit):
    editor = edit(GERMAN, NEGRA)
    assert omissions(editor.tree, NEGRA) == []
    pick(editor, "hat")
    commands.detach(editor)
    commands.set_field(editor, Slot(find(editor.tree, "Rat"), Field.EDGE), "")
    assert [each.text for each in omissions(editor.tree, NEGRA)] == [
        "“hat” is unattached",
        "“Rat” is without an edge label",
    ]
