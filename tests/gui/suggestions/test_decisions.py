"""Decisions and other labels in the side panel, driven by real events."""

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from tests.editing.helpers import find
from tests.workers.scripted_model import SENTENCE
from tests.workspace.test_workspace import ON_NOUN, ON_VERB


def options(user):
    while user.panel.decisions.refresh():
        QApplication.processEvents()
    return [card for group in user.panel.decisions.groups for card in group if card.isVisible()]


def test_readings_show_the_real_words_with_a_probability_and_a_key(user):
    first, second, *_ = options(user)
    assert [card.heading[:2] for card in (first, second)] == [("Alt+1", "60%"), ("Alt+2", "30%")]
    for card in (first, second):
        assert [word.text for word in card.tree.terminals] == ["saw", "the man", "with a telescope"]
    assert [{phrase.label for phrase in card.tree.phrases} for card in (first, second)] == [
        {"VP"},
        {"NP", "VP"},
    ]


def test_a_key_settles_a_place_in_one_undo_step(user):
    user.press("Alt+2")
    assert user.saved == ON_NOUN and not options(user)
    user.press("Ctrl+Z")
    assert user.saved == SENTENCE and options(user)


def test_deciding_a_place_binds_nothing_else(user):
    card = options(user)[1]
    disputed = card.option.disputed
    user.click(card)
    draft = user.window.editor.draft
    assert user.saved == ON_NOUN and draft.required and {*draft.required, *draft.forbidden} <= disputed
    assert find(draft.tree, "PP with") in draft.tentative


def test_hovering_over_a_reading_previews_it_and_changes_nothing(user):
    card = options(user)[1]
    user.hover(card, card.rect().center())
    assert (user.shown, user.saved) == (ON_NOUN, SENTENCE)


def test_a_parse_follows_a_required_phrase_within_the_same_undo_step(user):
    user.press("1")
    overview, tree = user.window.bench.overview, user.window.editor.tree
    user.click(overview.viewport(), overview.position_of(find(tree, "the")))
    user.press(*["Shift+Right"] * 4, "+")
    assert user.saved == ON_NOUN
    user.press("Ctrl+Z")
    assert user.saved == ON_VERB


def test_each_whole_parse_says_how_it_differs(user):
    texts = [card.text for card in user.cards]
    assert texts[:2] == ["", "Adds NP “the man with a telescope”"] and len(set(texts)) == 3


def test_an_imported_tree_gets_no_probability_and_no_parsers(user):
    user.open(
        "(S (NP (PRP She)) (VP (VBD saw) (NP (DT the) (NN man) (IN with) (DT a) (NN telescope))) (. .))"
    )
    assert [card.heading[1:3] for card in user.cards] == [("The tree as it stands  ✓", "")]
    assert not user.window.bench.header.chance.text()


def test_the_question_points_at_its_words(user):
    question, work = user.panel.question.parentWidget(), user.window.work
    QApplication.sendEvent(question, QEvent(QEvent.Type.Enter))
    assert set(user.canvas.scene.marks.partners) == work.n_best.question.bracket.words
    QApplication.sendEvent(question, QEvent(QEvent.Type.Leave))
    assert not user.canvas.scene.marks.partners


def test_a_doubtful_tag_is_corrected_with_two_keys(user):
    user.press("1", "Q")
    word = user.window.editor.focus
    offered = user.panel.alternatives.buttons[0].text().split()[0]
    user.press("Alt+1")
    assert user.window.editor.sentence.tree.nodes[word.id].tag == offered != word.tag


def test_the_chance_of_the_sentence_rises_as_doubts_are_settled(user):
    user.press("1")
    before = user.window.work.chance
    assert user.window.bench.header.chance.text().endswith("likely all right")
    user.press("Q", "Return")
    assert 0 < before < user.window.work.chance


def test_a_sentence_may_begin_with_its_first_parse_and_is_untouched_until_done(user):
    user.window.prefer("first_parse", True)
    user.wait()
    assert (user.shown, user.saved) == (ON_VERB, SENTENCE)
    user.press("Ctrl+Return", "PgUp")
    assert user.saved == ON_VERB and user.window.editor.is_done
