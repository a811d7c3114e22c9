"""Empty elements that the model proposes. The scripted one gives an inner clause a subject."""

import pytest

from annotator.editing import commands
from annotator.editing.fields import Field, Slot
from annotator.formats import read_string
from annotator.workspace.workspace import Workspace
from tests.editing.helpers import find, pick, shape
from tests.workspace.test_workspace import AS_CLAUSE, ON_NOUN, ON_VERB, offered, settle

TRACED = "(S (NP-1 She) (VP saw (S (NP *-1) (NP the man) (PP with (NP a telescope)))) .)"


def saved(work):
    settle(work)
    return shape(work.project.sentence(work.editor.key).tree)


@pytest.fixture
def traced(work):
    work.toggle_empties()
    work.n_best.take(2)
    settle(work)
    return work


def test_they_come_with_the_parse_in_the_same_undo_step(traced):
    assert saved(traced) == TRACED
    assert Slot(find(traced.editor.tree, "*"), Field.TEXT) in traced.doubts.ranked
    traced.editor.undo()
    assert not traced.editor.tree.phrases


def test_they_do_not_bind_the_parsers_even_after_a_restart(traced):
    resumed = Workspace(traced.project, traced.client)
    assert offered(resumed) == [ON_VERB, ON_NOUN, AS_CLAUSE]
    assert [entry.is_taken for entry in resumed.n_best.entries] == [False, False, True]
    resumed.n_best.take(1)
    assert saved(resumed) == ON_NOUN


def test_they_follow_a_correction(traced):
    clause = Slot(find(traced.editor.tree, "S *"), Field.CATEGORY)
    commands.set_field(traced.editor, clause, "NP")
    assert "*" not in saved(traced)
    commands.set_field(traced.editor, clause, "S")
    assert "(NP-1 She) (VP saw (S (NP *-1)" in saved(traced)


def test_an_incomplete_tree_has_none(traced):
    pick(traced.editor, "S She")
    commands.delete(traced.editor)
    assert "*" not in saved(traced)


def test_one_that_was_removed_stays_away_until_it_is_asked_for(traced):
    pick(traced.editor, "*")
    commands.delete(traced.editor)
    commands.set_field(traced.editor, Slot(find(traced.editor.tree, "man"), Field.TAG), "NNS")
    assert saved(traced) == AS_CLAUSE
    traced.empties.propose_afresh()
    assert saved(traced) == TRACED


def test_an_antecedent_that_the_annotator_chose_stays(traced):
    tree = traced.editor.tree
    commands.coindex(traced.editor, find(tree, "*"), find(tree, "NP the"))
    commands.set_field(traced.editor, Slot(find(tree, "PP with"), Field.EDGE), "MNR")
    assert "(NP She) (VP saw (S (NP *-1) (NP-1 the man)" in saved(traced)


def test_an_imported_tree_gains_none_by_a_corrected_lemma(work):
    [tree] = read_string("(S (NP (PRP She)) (VP (VBD tried) (S (VP (VBG running)))))")
    work.toggle_empties()
    work.project.save(work.editor.key, tree)
    work.editor.show(work.editor.key)
    commands.set_field(work.editor, Slot(find(tree, "tried"), Field.LEMMA), "try")
    assert saved(work) == shape(tree)
