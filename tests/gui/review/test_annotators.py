"""A course leader with three students' files."""

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QLabel

from annotator.formats import read
from annotator.gui.files.export_dialog import ExportDialog
from annotator.gui.settings import Settings
from tests.corpus.helpers import trees_of
from tests.corpus.test_agreement import SECOND, take
from tests.corpus.test_curation import STUDENTS, THIRD, WORDS
from tests.editing.helpers import shape


@pytest.fixture
def leader(review, tmp_path):
    (tmp_path / "in").mkdir()
    for name, text in STUDENTS.items():
        (tmp_path / "in" / f"{name}.mrg").write_text(text)
    user = review()
    user.open(WORDS, "tokens", "")
    return user


def keys(dialog, *names):
    for name in names:
        QTest.keySequence(dialog, name)


def test_from_a_folder_through_the_matrix_to_blind_curation(leader, tmp_path, monkeypatch):
    user, project = leader, leader.window.work.project
    (tmp_path / "in" / "other.mrg").write_text("(X (UH Oh))")
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path / "in"))

    def take_in(dialog):
        user.click(dialog.go)
        assert dialog.taken == ["one", "three", "two"]
        assert dialog.table.item(1, 2).text().startswith("None of its sentences")
        user.click(dialog.cancel)

    user.through_dialog(lambda: user.run("take in a folder"), take_in)
    user.settle()
    page = user.drawer.annotators
    assert user.column(page.sentences, 1) == ["1 difference", "2 differences", "same"]
    user.click_cell(page.table, 2, 1)
    user.settle()
    assert page.pair == ("three", "two") and page.sentences.texts(1)[2] == "“saw” VBD / VBN"
    user.click(page.everybody)
    user.settle()
    user.click(page.hide_names)

    def curate(dialog):
        texts = [card.title.text() for card in dialog.cards.shown]
        assert sorted(texts) == ["NP", "NX", "no phrase"]
        assert not any(
            name in label.text().split() for label in dialog.findChildren(QLabel) for name in STUDENTS
        )
        keys(dialog, str(texts.index("NX") + 1), "Return", "Return")
        assert dialog.task.open == [0, 1]
        keys(dialog, "Space", "Return")

    user.through_dialog(lambda: user.click(page.go), curate)
    user.settle()
    user.click(page.agree_on_same)
    user.settle()
    assert list(map(shape, project.trees())) == list(map(shape, trees_of(THIRD)))
    assert [page.table.item(row, 3).text() == "100.0" for row in range(3)] == [False, True, False]


def test_anyones_version_is_viewed_adopted_and_exported(leader, tmp_path):
    user, project = leader, leader.window.work.project
    for name in STUDENTS:
        take(project, tmp_path / "in" / f"{name}.mrg")

    def look(dialog):
        keys(dialog, "Down", "Down", "PgDown", "PgDown")
        assert shape(dialog.view.excerpt.tree) == shape(trees_of(SECOND)[2])
        assert dialog.steps.texts(0)[1:3] == ["two", "taken in from two.mrg"]
        user.click(dialog.adopt)
        assert dialog.versions.texts(0)[0] == "agreed"
        dialog.reject()

    user.through_dialog(lambda: user.press("Ctrl+L"), look)
    assert user.window.editor.key == 3 and user.saved == shape(trees_of(SECOND)[2])
    dialog = ExportDialog(user.window, project, None)
    dialog.show()
    user.pick(dialog.version, "That of three")
    user.click(dialog.export_button)
    assert dialog.path().stem.endswith("-three")
    assert list(map(shape, read(dialog.path()))) == list(map(shape, trees_of(THIRD)))


def test_the_name_is_asked_once_and_never_put_on_anothers_work(leader, tmp_path):
    user = leader
    strip = user.window.bench.name_strip
    user.click(strip.field)
    user.type("annotator1")
    assert (
        user.window.work.project.annotator
        == Settings(tmp_path / "settings.json")["annotator"]
        == "annotator1"
    )
    assert strip.isHidden() and user.canvas.hasFocus()
    user.open(WORDS, "tokens", "")
    project = user.window.work.project
    assert project.annotator == "annotator1" and user.window.bench.name_strip.isHidden()
    project.rename_annotator("annotator2")
    project.set_status(1, "done")
    assert user.window.close_project()
    user.window.open_paths([project.path])
    assert user.window.work.project.annotator == "annotator2"
