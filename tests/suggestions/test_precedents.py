"""A correction counts at once: the same words, selected again, get the annotator's structure first."""

from annotator.editing import commands
from annotator.editing.fields import Field, Slot
from annotator.formats import read_string
from annotator.workspace.workspace import Workspace
from tests.editing.helpers import GERMAN, find, pick, shape, sweep, tree_of
from tests.workspace.test_workspace import settle

OWN = "(PP with (NML-TTL a telescope))"


def readings(work, first, last):
    sweep(work.editor, first, last)
    settle(work)
    return [shape(reading.draft.tree) for reading in work.readings.all]


def build(work):
    sweep(work.editor, "a", "telescope")
    commands.group(work.editor, "NML-TTL")
    commands.set_field(work.editor, Slot(find(work.editor.tree, "telescope"), Field.TAG), "NNP")
    sweep(work.editor, "with", "telescope")
    commands.group(work.editor, "PP")
    settle(work)


def go_on_to(work, text, format="tokens"):
    key = work.project.ids()[1]
    work.project.save(key, read_string(text, format)[0])
    work.editor.show(key)
    settle(work)


def test_structure_and_labels_come_first_in_another_sentence_and_after_a_restart(work):
    build(work)
    go_on_to(work, "With a telescope we see more")
    for restarted in (False, True):
        each = Workspace(work.project, work.client) if restarted else work
        own, *models = readings(each, "With", "telescope")
        assert own == "(PP With (NML-TTL a telescope)) we see more" and len(models) == 2
        assert each.readings.current.draft.tree.words[2].tag == "NNP"


def test_the_same_reading_from_the_model_is_not_listed_twice(work):
    sweep(work.editor, "the", "man")
    commands.group(work.editor, "ADJP")
    go_on_to(work, "Ask the man")
    assert readings(work, "the", "man") == ["Ask (ADJP the man)", "Ask (NP the man)"]


def test_it_outlasts_clearing_the_sentence_but_not_undo(work):
    build(work)
    commands.clear(work.editor)
    assert OWN in readings(work, "with", "telescope")[0]
    while work.editor.sentence.can_undo:
        work.editor.undo()
    assert not any("PP" in each for each in readings(work, "with", "telescope"))


def test_a_phrase_that_is_built_already_stays_inside_or_rules_the_precedent_out(work):
    build(work)
    for label, expected in (("NML", "(PP with (NML-TTL a telescope))"), ("QP", "(NP with (QP a telescope))")):
        go_on_to(work, "with a telescope")
        sweep(work.editor, "a", "telescope")
        commands.group(work.editor, label)
        assert readings(work, "with", "telescope")[0] == expected


def test_a_parse_that_was_merely_taken_counts_only_once_it_is_done(work):
    first = work.editor.key
    work.n_best.take(0)
    go_on_to(work, "Look with a telescope")
    assert "PP" not in readings(work, "with", "telescope")[0]
    work.editor.show(first)
    assert work.finish()
    go_on_to(work, "Look with a telescope")
    assert readings(work, "with", "telescope")[0] == "Look (PP with (NP a telescope))"


def test_a_phrase_with_a_gap_is_offered_with_its_edge_labels_and_needs_no_model(work):
    work.choose_model("")
    work.project.save(work.editor.key, tree_of(GERMAN))
    go_on_to(work, "Darüber wird oft gestritten")
    pick(work.editor, "Darüber", "gestritten")
    work.accept()
    words = work.editor.tree.words
    assert shape(work.editor.tree) == "(VP Darüber gestritten) wird oft"
    assert [(word.tag, word.edge) for word in words[::3]] == [("PROAV", "OP"), ("VVPP", "HD")]
