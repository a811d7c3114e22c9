"""Editing on the canvas, by mouse and by keys."""

from PySide6.QtCore import QPoint

from annotator.editing.fields import Field
from annotator.gui.canvas.gestures import root_box
from annotator.project import Status
from tests.editing.helpers import ENGLISH, GERMAN, find, tree_of
from tests.gui.user import CONTROL
from tests.workers.scripted_model import SENTENCE
from tests.workspace.test_workspace import ON_VERB


def completions(user):
    rows = user.window.chooser.list
    return [
        [rows.topLevelItem(i).text(column) for column in range(3)] for i in range(rows.topLevelItemCount())
    ]


def test_the_preview_follows_the_drag_tab_cycles_and_enter_keeps(user):
    user.hold("the", "man")
    assert user.shown == "She saw (NP the man) with a telescope ."
    user.release()
    user.press("Tab")
    assert user.saved == SENTENCE
    user.press("Return")
    assert user.saved == "She saw (ADJP the man) with a telescope ."
    user.press("Del")
    assert user.saved == SENTENCE
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Shift+Z")
    assert "(ADJP the man)" in user.saved


def test_the_mouse_alone_keeps_and_groups(user):
    user.drag(user.place("the") + QPoint(0, 80), user.place("man") + QPoint(0, 90))
    user.click_on("NP the")
    user.drag("a", "telescope")
    hints = user.window.bench.hint_line
    user.click(hints, hints.places["group"].center().toPoint())
    assert user.saved == "She saw (NP the man) with (QP a telescope) ."


def test_a_selection_with_a_gap_crosses_or_gets_a_reason(user):
    user.click_on("She")
    user.click_on("man", CONTROL)
    assert "no crossing branches" in user.notice
    user.run("allow crossing")
    user.press("Return")
    assert user.saved.startswith("(NP She man) saw the")


def test_dragging_shows_the_legal_parents_and_moves(user):
    user.open(ENGLISH)
    tree = user.window.editor.tree
    user.hold("PP with", "NP a")
    assert set(user.window.work.picking.targets) == {find(tree, "NP a"), find(tree, "S She")}
    user.release()
    assert "(NP a man (PP-MNR with" in user.saved
    user.drag("She", "NP the")
    assert "no crossing branches" in user.notice


def test_a_word_is_detached_by_dragging_it_to_the_top(user):
    user.press("1")
    user.drag(".", user.canvas.to_view(root_box(user.canvas.tree_layout)).center())
    assert user.saved == ON_VERB.replace(" .)", ") .")


def test_labels_complete_with_the_ranking_first_and_the_descriptions_beside(user):
    user.double_click_on("saw", Field.TAG)
    assert completions(user)[:2] == [
        ["VBD", "verb, past tense", "50%"],
        ["NN", "singular or mass noun", "40%"],
    ]
    user.type("vbp")
    assert user.window.editor.focus.tag == "VBP"
    assert not user.window.editor.draft.doubtful


def test_an_unknown_label_is_questioned_once(user):
    user.click_on("man")
    user.press("T")
    user.type("ZZZ")
    assert "“ZZZ” is no tag of this scheme" in user.window.chooser.question.text()
    assert user.window.editor.focus.tag == "NN"
    user.press("Return", "Right", "T")
    user.type("ZZZ")
    assert [word.tag for word in user.window.editor.tree.words[3:5]] == ["ZZZ", "ZZZ"]


def test_a_doubtful_label_is_confirmed_with_two_keys(user):
    user.press("Q", "Return", "Q")
    assert user.notice == "Nothing in this sentence is doubtful."


def test_a_crossing_tree_is_built_with_the_keys_alone_and_no_model(user):
    user.open("Darüber/PROAV hat/VAFIN der/ART Rat/NN gestritten/VVPP ./$.", "tagged", model="")
    user.press("Home", "Space", "End", "Left", "G")
    user.type("vp")
    user.press("Home", "Right", "Right", "Shift+Right", "G")
    user.type("np")
    user.press("Ctrl+A", "G")
    user.type("s")
    user.press("Home")
    for edge in ("op", "hd", "nk", "nk", "hd"):
        user.press("E")
        user.type(edge)
        user.press("Right")
    for keys, edge in ((["Home", "Up"], "oc"), (["Right", "Right", "Up"], "sb")):
        user.press(*keys, "E")
        user.type(edge)
    assert user.window.editor.tree.canonical().nodes == tree_of(GERMAN).canonical().nodes


def test_a_secondary_edge_is_added_and_removed(user):
    user.open(GERMAN, model="de")
    user.click_on("NP der")
    user.press("S")
    user.click_on("VP Darüber")
    user.press("Return")
    assert user.window.editor.focus.secondary == (("SB", find(user.window.editor.tree, "VP Darüber")),)
    assert len(user.canvas.tree_layout.arcs) == 1
    user.press("Shift+S")
    assert not user.canvas.tree_layout.arcs


def test_one_command_makes_a_trace_with_its_index(user):
    user.open("(S (NP-SBJ (PRP It)) (VP (VBD was) (VP (VBN shut))))")
    user.press("End", "Shift+X")
    user.type("passive")
    user.press("Return")
    assert user.saved == "(S (NP-SBJ-1 It) (VP was (VP shut (NP *-1))))"
    user.press("Ctrl+Z")
    assert not user.window.editor.sentence.can_undo


def test_a_phrase_is_moved_with_the_keys(user):
    user.open(ENGLISH)
    user.press("End", "Left", "Up", "Up", "M")
    while user.window.work.picking.at != find(user.window.editor.tree, "NP a"):
        user.press("Right")
    user.press("Return")
    assert "(NP a man (PP" in user.saved


def test_words_lemmas_and_morphology_are_typed_in_place(user):
    user.double_click_on("telescope", Field.TEXT)
    user.type("spy glass")
    assert user.saved.endswith("a spy glass .")
    user.press("Shift+J", "L")
    user.type("spy-glass")
    user.press("F")
    user.type("Sg")
    assert {"spyglass", "spy-glass", "Sg"} <= {label.text for label in user.canvas.tree_layout.labels}


def test_sentences_are_split_and_joined_and_the_list_follows(user):
    rows = user.window.bench.sentences.model
    user.click_on("with")
    user.press("Ctrl+Shift+S")
    assert (user.saved, rows.rowCount()) == ("She saw the man", 4)
    user.press("Ctrl+J")
    assert (user.saved, rows.rowCount()) == (SENTENCE, 3)


def test_marking_done_points_out_what_is_missing_and_then_moves_on(user):
    first = user.window.editor.key
    user.press("Ctrl+Return")
    assert "unattached" in user.notice and user.window.editor.key == first
    user.press("1", "Ctrl+Return")
    assert user.window.work.project.sentence(first).status is Status.DONE
    assert user.window.editor.key != first
    assert user.window.bench.sentences.progress.text() == "1 of 3 done"


def test_arrow_keys_follow_the_screen_in_a_right_to_left_sentence(user):
    user.open("הכלב ישן בגן", "tokens", model="")
    user.press("Home", "Left")
    assert user.window.editor.focus.text == "ישן"
    assert user.place("הכלב").x() > user.place("ישן").x()


def test_correcting_a_previewed_phrase_keeps_it(user):
    user.drag("the", "man")
    user.press("C")
    user.type("nml")
    assert "(NML the man)" in user.saved


def test_the_mouse_alone_leaves_a_gap(user):
    user.open("a b c d", "tokens", model="de")
    user.drag("a", "b")
    hints = user.window.bench.hint_line
    user.click(hints, hints.places["mark"].center().toPoint())
    user.click_on("d")
    assert user.shown == "(NP a b d) c"


def test_a_done_sentence_changes_only_after_it_is_reopened(user):
    user.press("1", "Ctrl+Return", "PgUp")
    done = user.saved
    assert not user.cards
    user.click_on("PP with")
    for key in ("2", "Y", "Del", "Ctrl+Z", "Ctrl+Del", "C", "Tab", "Ctrl+J"):
        user.press(key)
        assert (user.saved, user.notice) == (done, "This sentence is done. Reopen it to change it."), key
    user.drag("PP with", "NP the")
    user.double_click_on("man", Field.TAG)
    assert user.saved == user.shown == done and not user.window.chooser.isVisible()
    user.press("U", "2")
    assert user.saved != done and user.window.editor.sentence.status is Status.IN_PROGRESS


def test_a_done_sentence_is_not_joined_to_the_one_before(user):
    user.press("PgDown", "1", "Ctrl+Return", "Ctrl+Return")  # twice, for its VP has no verb
    user.press("PgUp", "PgUp", "Ctrl+J")
    assert "next sentence is done" in user.notice and len(user.window.work.project) == 3


def test_without_a_model_enter_asks_for_the_category(launch):
    user = launch()
    user.open("ka mate ka ora", "tokens", model="")
    user.drag("ka", "mate")
    user.press("Return")
    user.type("VP")
    if user.window.chooser.question.isVisible():
        user.press("Return")
    assert user.saved == "(VP ka mate) ka ora"
