"""The drawer and its dialogs, driven by real events."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from annotator.formats import read
from annotator.project import Status
from tests.corpus.helpers import ENGLISH
from tests.corpus.test_agreement import SECOND
from tests.editing.helpers import find, shape


def test_a_match_opens_highlighted_and_matches_are_counted_and_exported(review, choose_file, tmp_path):
    user = review()
    user.search("PP < IN=p")
    page, work = user.drawer.search, user.window.work
    assert user.column(page.hits, 3) == ["with the hat", "in town", "at noon"]
    assert page.state.label.text() == "3 matches in 3 sentences"
    user.click_cell(page.hits, 1)
    tree = work.editor.tree
    assert (tree.id, work.editor.focus.id, work.found) == ("2", find(tree, "PP in"), {find(tree, "in")})
    user.press("F3")
    assert work.editor.tree.id == "3"
    user.pick(page.tally, "Count by label")
    user.settle()
    assert user.column(page.counts, 1) == ["PP", "PP-LOC", "PP-TMP"]
    user.click_cell(page.counts, 2)
    assert user.column(page.hits, 3) == ["at noon"]
    choose_file(tmp_path / "out.csv")
    user.run("export the matches")
    user.settle()
    assert '"2","PP-LOC","The man was seen","in town",".","in"' in (tmp_path / "out.csv").read_text()
    user.press("F6")
    assert not user.drawer.isVisible()


def test_a_faulty_query_gets_a_caret_and_an_endless_one_can_be_stopped(review):
    user = review(f"(S (NN {'a' * 60}!))")
    user.search("NP < (PP")
    page = user.drawer.search
    assert page.field.fault.isVisible() and page.field.cursorPosition() == 5
    user.press("/")  # typed into the field, as any letter is
    assert page.field.text() == "NP < /(PP"
    page.field.clear()
    user.type("/^(a|a)*$/")
    user.qtbot.wait(500)
    assert page.is_busy
    user.press("Esc")
    assert not page.is_busy and page.state.label.text().startswith("Stopped")
    page.field.clear()
    user.type("NN")
    user.settle()
    assert len(page.hits.items) == 1


def test_one_key_shows_precedents_of_the_words_and_again_of_the_tags(review):
    user = review()
    for key in (2, 3):
        user.window.work.project.set_status(key, Status.DONE)
    user.drag("the", "man")
    page = user.drawer.precedents
    for expected in (["2 times (NP DT NN)"], ["2 times (NP DT NN)"]):
        user.press("H")
        user.settle()
        assert [card.accessibleName() for card in page.cards if card.isVisible()] == expected
    assert page.modes[1].isChecked() and user.column(page.hits, 2) == ["The man", "the man"]
    user.click_cell(page.hits, 1)
    assert user.window.editor.tree.id == "3"
    user.click(page.back)
    assert user.window.editor.tree.id == "1"


def test_a_change_everywhere_is_previewed_and_undone_in_one_step(review):
    user = review()
    project = user.window.work.project
    before = list(project.trees())
    user.search("PP=p")

    def change(dialog):
        QTest.keyClicks(dialog.controls.label, "ADVP")
        user.qtbot.waitUntil(dialog.apply.isEnabled, timeout=60_000)
        assert user.column(dialog.table, 3) == ["PP → ADVP", "PP-LOC → ADVP-LOC", "PP-TMP → ADVP-TMP"]
        user.click_cell(dialog.table, 1)
        assert "ADVP-LOC" in shape(dialog.views[1].excerpt.tree) and dialog.apply.text() == "Change 2 of 3"
        QTest.keyClick(dialog.controls.label, Qt.Key.Key_Return)

    user.through_dialog(lambda: user.press("Ctrl+Shift+H"), change)
    assert ["ADVP" in shape(tree) for tree in project.trees()] == [True, False, True]
    assert "ADVP" in user.shown and user.notice.startswith("Changed 2 sentences")
    user.press("Ctrl+Z")
    assert list(project.trees()) == before and "ADVP" not in user.shown and "Sentences: 2" in user.notice


def test_the_check_leads_to_each_finding_and_remembers_what_is_dismissed(review):
    user = review(ENGLISH.replace("PP-TMP", "PP-LOC").replace("PRP She", "PRO She"), "en")
    user.press("F7")
    user.settle()
    page, editor = user.drawer.check, user.window.editor
    assert user.column(page.table, 1) == ["scheme", "model"]
    user.press("F3", "F3")
    assert (editor.tree.id, editor.focus.id) == ("3", find(editor.tree, "PP at"))
    user.press("F4", "F7")
    user.settle()
    assert user.column(page.table, 1) == ["scheme"]
    user.click(page.restore)
    assert len(page.table.items) == 2


def test_from_taking_in_to_the_agreed_version_and_its_statistics(review, choose_file, tmp_path):
    user = review()
    (tmp_path / "second.mrg").write_text(SECOND)
    choose_file(tmp_path / "second.mrg")
    user.run("take in")
    user.press("Return")
    user.settle()
    page, project = user.drawer.annotators, user.window.work.project
    assert user.column(page.sentences, 1) == ["1 difference", "2 differences", "same"]
    assert page.confusions.texts(0) == ["tag", "VBD / VBN", "1"]

    def reconcile(dialog):
        assert dialog.cards.shown[0].excerpt.marks.different and not dialog.store.isEnabled()
        for key in (Qt.Key.Key_Return, Qt.Key.Key_A, Qt.Key.Key_Return, Qt.Key.Key_A):
            QTest.keyClick(dialog, key)
        user.click(dialog.cards.shown[1].take)
        assert "PP-LOC" in shape(dialog.result_view.excerpt.tree)
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    user.through_dialog(lambda: user.click(page.go), reconcile)
    user.settle()
    user.click(page.agree_on_same)
    user.settle()
    assert user.column(page.sentences, 1) == ["✓ agreed"] * 3
    third = list(read(project.path))[2]
    assert "PP-LOC" in shape(third) and third.words[2].tag == "VBD"

    def look(dialog):
        user.qtbot.waitUntil(dialog.save.isEnabled, timeout=60_000)
        assert "100% done 3 agreed" in dialog.view.accessibleDescription()
        choose_file(tmp_path / "plots.png")
        QTest.mouseClick(dialog.save, Qt.MouseButton.LeftButton)
        dialog.reject()

    user.through_dialog(lambda: user.run("statistics"), look)
    assert (tmp_path / "plots.png").read_bytes().startswith(b"\x89PNG")
