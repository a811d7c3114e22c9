import pytest

from annotator.editing import commands
from annotator.editing.errors import EditError
from annotator.editing.fields import Field, Slot
from annotator.project import Status
from annotator.suggestions.adoption import answered
from annotator.workspace.workspace import Workspace
from parsers.suggestion import Suggestion
from tests.editing.helpers import find, pick, shape, sweep
from tests.workers.scripted_model import grouped

ON_VERB = "(S (NP She) (VP saw (NP the man) (PP with (NP a telescope))) .)"
ON_NOUN = "(S (NP She) (VP saw (NP (NP the man) (PP with (NP a telescope)))) .)"
AS_CLAUSE = "(S (NP She) (VP saw (S (NP the man) (PP with (NP a telescope)))) .)"


def settle(work):
    for _ in ("labels", "parses"):
        assert work.client.wait(30)
        work.n_best.gather()


def offered(work):
    settle(work)
    return [shape(entry.draft.tree) for entry in work.n_best.entries]


def test_guessed_tags_are_shown_but_leave_the_sentence_untouched(work):
    assert work.editor.tree.words[0].tag == "PRP"
    assert work.editor.draft.doubtful == {Slot(2, Field.TAG)}
    assert work.project.sentence(work.editor.key).status is Status.UNTOUCHED


def test_a_reading_is_kept_even_if_enter_comes_before_it(work):
    sweep(work.editor, "the", "man")
    work.accept()
    settle(work)
    assert shape(work.editor.tree) == "She saw (NP the man) with a telescope ."


def test_a_phrase_can_be_read_anew(work):
    sweep(work.editor, "the", "man")
    commands.group(work.editor, "NP")
    settle(work)
    work.cycle(1)
    settle(work)
    work.accept()
    assert "(ADJP the man)" in shape(work.editor.tree)


def test_a_guessed_category_belongs_to_the_undo_step_of_the_grouping(work):
    sweep(work.editor, "the", "man")
    commands.group(work.editor)
    settle(work)
    assert "(QP the man)" in shape(work.project.sentence(work.editor.key).tree)
    work.editor.undo()
    assert not work.editor.tree.phrases


def test_a_late_guess_does_not_overwrite_what_was_typed(work):
    sweep(work.editor, "the", "man")
    commands.group(work.editor)
    commands.set_field(work.editor, Slot(work.editor.focus.id, Field.CATEGORY), "NML")
    settle(work)
    assert "(NML the man)" in shape(work.editor.tree)


def test_equal_parses_are_merged_with_their_parsers(work):
    assert offered(work) == [ON_VERB, ON_NOUN, AS_CLAUSE]
    assert [(round(entry.probability, 2), entry.parsers) for entry in work.n_best.entries] == [
        (0.6, ("maxent", "bigram", "best-first")),
        (0.3, ("maxent", "bigram")),
        (0.1, ("best-first",)),
    ]


def test_an_entry_marks_only_where_it_differs_from_the_first(work):
    settle(work)
    first, second, _ = work.n_best.entries
    tree = second.draft.tree
    outer = find(tree, "NP the")
    assert first.differences.nodes == set()
    assert second.differences.labels == {Slot(outer, Field.CATEGORY)}
    assert second.differences.reattached == {child.id for child in tree.children(outer)}


def test_the_question_splits_the_parses_and_its_answer_binds(work):
    settle(work)
    assert work.n_best.question.text == "Is “with a telescope” inside the NP with “the man”?"
    work.n_best.answer(False)
    assert offered(work) == [ON_VERB, AS_CLAUSE]
    work.editor.undo()
    settle(work)
    work.n_best.answer(True)
    assert offered(work) == [ON_NOUN]
    assert work.n_best.question is None


def test_a_parse_that_was_taken_does_not_bind(work):
    work.n_best.take(0)
    assert offered(work) == [ON_VERB, ON_NOUN, AS_CLAUSE]
    work.n_best.take(1)
    assert shape(work.editor.tree) == ON_NOUN


def test_a_corrected_label_binds_and_the_rest_is_offered_afresh_around_and_inside_it(work):
    work.n_best.take(0)
    verb_phrase = find(work.editor.tree, "VP saw")
    commands.set_field(work.editor, Slot(verb_phrase, Field.EDGE), "TPC")
    assert offered(work) == [each.replace("VP", "VP-TPC") for each in (ON_VERB, ON_NOUN, AS_CLAUSE)]
    work.n_best.take(1)
    assert verb_phrase in work.editor.tree.nodes.keys() - work.editor.draft.tentative


def test_no_suggestion_undoes_a_move(work):
    work.n_best.take(1)
    commands.move(work.editor, [find(work.editor.tree, "PP with")], find(work.editor.tree, "VP saw"))
    assert offered(work) == [ON_VERB]


def test_a_dissolved_phrase_is_not_offered_again(work):
    work.n_best.take(1)
    pick(work.editor, "NP the")
    commands.delete(work.editor)
    assert offered(work) == [ON_VERB, AS_CLAUSE]


def test_traces_survive_taking_another_parse(work):
    work.n_best.take(0)
    pick(work.editor, "telescope")
    commands.insert_empty(work.editor, "NP *", after=True)
    commands.coindex(work.editor, work.editor.focus.id, find(work.editor.tree, "NP She"))
    assert all("(NP-1 She)" in each and "(NP a telescope (NP *-1))" in each for each in offered(work))
    assert len(work.n_best.entries) == 3


def test_one_phrase_is_grafted_into_the_parse_that_was_taken_before(work):
    work.n_best.take(2)
    settle(work)
    work.n_best.take_phrase(1, find(work.n_best.entries[1].draft.tree, "NP the"))
    assert shape(work.editor.tree) == ON_NOUN
    assert offered(work) == [ON_NOUN]
    work.editor.undo()
    assert shape(work.editor.tree) == AS_CLAUSE


def test_a_wish_that_cuts_a_built_phrase_is_refused(work):
    settle(work)
    constraint = work.n_best.question.bracket
    sweep(work.editor, "saw", "the")
    commands.group(work.editor, "X")
    with pytest.raises(EditError, match="cut through the X “saw the”"):
        work.n_best.constrain(constraint, wanted=True)


def test_what_binds_is_remembered_in_the_project(work):
    work.n_best.take(0)
    settle(work)
    work.n_best.answer(False)
    resumed = Workspace(work.project, work.client)
    assert resumed.editor.draft == work.editor.draft
    assert offered(resumed) == [ON_VERB, AS_CLAUSE]


def test_the_next_sentence_has_its_parses_on_arrival(work):
    following = work.project.neighbour(work.editor.key, 1)
    work.n_best.look_ahead(following)
    settle(work)
    work.editor.show(following)
    work.n_best.gather()
    assert len(work.n_best.entries) == 3 and not work.n_best.stale


def test_a_refusal_of_the_parsers_is_passed_on_and_spans_still_work(work):
    work.editor.show(work.project.ids()[-1])
    assert offered(work) == []
    assert work.n_best.problem == "The script has only sentences of eight words."
    sweep(work.editor, "Too", "short")
    settle(work)
    assert work.readings.current


def test_finishing_points_out_omissions_once(work):
    assert not work.finish()
    assert "8 nodes are unattached" in work.notice
    assert work.finish()
    assert work.project.sentence(work.editor.key).tree.words[0].tag == "PRP"


def test_a_model_file_that_has_gone_leaves_the_project_usable(work, tmp_path):
    work.project.set_setting("model", str(tmp_path / "gone.model"))
    resumed = Workspace(work.project, work.client)
    assert "gone.model" in resumed.notice
    sweep(resumed.editor, "the", "man")
    commands.group(resumed.editor, "NP")
    assert "(NP the man)" in shape(resumed.editor.tree)


def test_an_unattached_empty_element_ends_up_inside_the_phrase_that_is_built_around_it(work):
    pick(work.editor, "man")
    commands.insert_empty(work.editor, "0", after=False)
    tree = work.editor.tree
    parsed = grouped(tree, [find(tree, "the"), find(tree, "man")], "NP")
    assert "(NP the 0 man)" in shape(
        answered(work.editor.draft, Suggestion(parsed, 1), work.editor.scheme).tree
    )


def test_building_what_was_forbidden_withdraws_the_ban(work):
    settle(work)
    work.n_best.answer(False)
    sweep(work.editor, "the", "telescope")
    commands.group(work.editor, "NP")
    assert work.editor.draft.forbidden == ()
    assert offered(work) == ["(S (NP She) (VP saw (NP the man with a telescope)) .)"]
