"""The side panel, driven by real events."""

from PySide6.QtCore import QEvent, QPoint
from PySide6.QtWidgets import QApplication

from annotator.drawing.figure import DOTTED
from annotator.drawing.palette import LIGHT
from tests.editing.helpers import find, shape
from tests.gui.user import CONTROL
from tests.workers.scripted_model import SENTENCE
from tests.workspace.test_workspace import AS_CLAUSE, ON_NOUN, ON_VERB

HEADER = QPoint(60, 14)


def offered(user):
    return [shape(card.entry.draft.tree) for card in user.cards]


def place(card, name):
    return card.position_of(find(card.entry.draft.tree, name))


def test_entries_name_their_probability_and_parsers(user):
    assert [card.accessibleName() for card in user.cards] == [
        "Parse 1, 60%, maxent, bigram, best-first",
        "Parse 2, 30%, maxent, bigram",
        "Parse 3, 10%, best-first",
    ]


def test_a_parser_can_be_switched_off(user):
    user.click(user.panel.switches["best-first"], QPoint(8, 8))
    assert offered(user) == [ON_VERB, ON_NOUN]
    user.run("switch a parser")
    user.type("best")
    assert len(user.cards) == 3 and user.panel.switches["best-first"].isChecked()


def test_hovering_previews_a_parse_with_its_differences_in_colour_and_line_style(user):
    user.hover(user.cards[1], HEADER)
    assert (user.shown, user.saved) == (ON_NOUN, SENTENCE)
    pens = [shape.pen for shape in user.canvas.figure.shapes if getattr(shape, "pen", None)]
    assert {pen.dashes for pen in pens if pen.colour == LIGHT.different} == {DOTTED}
    QApplication.sendEvent(user.cards[1], QEvent(QEvent.Type.Leave))
    assert user.shown == SENTENCE


def test_stepping_previews_and_enter_takes(user):
    user.press("J", "J", "J")
    assert user.shown == AS_CLAUSE
    user.press("K", "Return")
    assert user.saved == ON_NOUN


def test_a_digit_takes_a_whole_parse_in_one_undo_step(user):
    user.press("2")
    assert user.saved == ON_NOUN
    user.press("9")
    assert user.notice == "There is no parse 9."
    user.press("Ctrl+Z")
    assert user.saved == SENTENCE


def test_a_click_takes_just_one_phrase_in_one_undo_step(user):
    user.click(user.cards[1], place(user.cards[1], "NP the"))
    assert user.saved == "She saw (NP (NP the man) (PP with (NP a telescope))) ."
    assert offered(user) == [ON_NOUN]
    user.press("Ctrl+Z")
    assert user.saved == SENTENCE


def test_one_phrase_can_be_taken_with_the_keys(user):
    user.press("J", "Left", "Return")
    assert user.saved == "She saw the man with (NP a telescope) ."


def test_a_phrase_is_forbidden_from_its_context_menu_and_the_wish_withdrawn_by_a_click(user):
    user.choose_from_context_menu(user.cards[1], place(user.cards[1], "NP the"), "Forbid the phrase")
    assert offered(user) == [ON_VERB, AS_CLAUSE]
    constraint = user.panel.constraints.itemAt(0).widget()
    assert "Forbidden: NP “the man with a telescope”" in constraint.text()
    user.click(constraint)
    assert len(user.cards) == 3


def test_a_previewed_phrase_is_required_by_a_key(user):
    user.press("K", "Left", "Left", "Left", "Left", "+")
    assert (offered(user), user.saved) == ([AS_CLAUSE], SENTENCE)


def test_the_question_is_answered_with_one_key_or_click(user):
    assert user.panel.question.text() == "Is “with a telescope” inside the NP with “the man”?"
    user.press("N")
    assert user.panel.question.text() == "Is “the man with a telescope” an S?"
    user.click(user.panel.yes)
    assert offered(user) == [AS_CLAUSE]
    assert not user.panel.question.isVisible()


def test_two_parses_stand_side_by_side(user):
    comparison = user.window.bench.comparison
    user.press("J", "J")
    user.click(user.cards[2], HEADER, CONTROL)
    assert (
        user.window.childAt(comparison.mapTo(user.window, QPoint(60, 200))) is comparison.views[0].viewport()
    )
    assert [button.text() for button in comparison.buttons] == ["Take parse 2 (30%)", "Take parse 3 (10%)"]
    user.press("Esc")
    assert not comparison.isVisible()
    user.press("V")
    user.click(comparison.buttons[1])
    assert user.saved == ON_NOUN and not comparison.isVisible()


def test_suggestions_follow_an_edit_on_the_canvas(user):
    user.press("1")
    user.click_on("PP with")
    user.press("E")
    user.type("loc")
    assert offered(user) == [each.replace("PP", "PP-LOC") for each in (ON_VERB, ON_NOUN, AS_CLAUSE)]


def test_killing_the_worker_costs_nothing(user):
    user.drag("the", "man")
    user.press("Return")
    first = user.window.client.process
    first.kill()
    user.drag("a", "telescope")
    user.press("Return")
    assert user.saved == "She saw (NP the man) with (NP a telescope) ."
    assert len(user.cards) == 3 and user.window.client.process is not first


def test_the_doubts_of_a_parse_that_was_taken_are_marked_and_visited_by_one_key(user):
    def hint():
        return user.window.bench.hint_line.hints[0].text

    def marks():
        return sum(getattr(shape, "text", "") == "?" for shape in user.canvas.figure.shapes)

    user.press("2", "Q")
    assert (marks(), hint()) == (2, "The phrase is 30% sure")
    user.press("Q")
    assert hint() == "The tag is 50% sure"
    user.press("Shift+Q")
    assert user.window.editor.focus.id == find(user.window.editor.tree, "NP the")
    user.press("Tab")
    assert "(NP the man with a telescope)" in user.shown
    user.press("Esc", "Q", "Return")
    assert (marks(), hint(), offered(user)) == (1, "The tag is 50% sure", [ON_NOUN])
    user.press("T")
    user.type("vbz")
    assert marks() == 0
