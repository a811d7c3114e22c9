"""Pasting, marking words, adding, removing, renaming and copying, by mouse and keys."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QMessageBox

from annotator import log
from annotator.gui.common.boundary_editor import BoundaryEditor
from annotator.gui.dialogs.problem_report import ReportDialog
from annotator.gui.files.import_dialog import ImportDialog
from annotator.gui.files.naming import RenameDialog
from annotator.gui.files.paste_dialog import NewProjectDialog, PasteDialog
from annotator.gui.sentences.marking import MarkingDialog
from annotator.project import Project, Status
from tests.project.helpers import texts
from tests.workers import scripted_model

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton


@pytest.fixture
def annotator(launch, monkeypatch):
    scripted_model.list_parsers(monkeypatch)
    annotator = launch(scripted_model.load)
    annotator.open("a b .\nc d .\ne f .", "tokens", model="")
    return annotator


def press(widget, *keys):
    for key in (QKeySequence(name)[0] for name in keys):
        QTest.keyClick(widget, key.key(), key.keyboardModifiers())


def click_before(editor, text, button=LEFT):
    cursor = editor.document().find(text)
    cursor.setPosition(cursor.selectionStart())
    QTest.mouseClick(editor.viewport(), button, pos=editor.cursorRect(cursor).center())


def through(annotator, user, command, kind, step):
    user.on(kind, step)
    annotator.run(command)
    annotator.return_to_window()
    return annotator.window.work.project


@pytest.fixture
def editor(qtbot):
    editor = BoundaryEditor(splits_sentences=True)
    qtbot.addWidget(editor)
    editor.resize(700, 300)
    editor.show()
    return editor


def test_the_mouse_splits_and_joins_words_and_sentences(editor):
    editor.set_lines(["Ask Dr .", "Who why not . Itis late ."])
    click_before(editor, ".")
    click_before(editor, "Who", RIGHT)
    click_before(editor, "Itis", RIGHT)
    click_before(editor, "is late")
    assert editor.lines() == ["Ask Dr. Who why not .", "It is late ."]
    press(editor, "Ctrl+Z", "Ctrl+Z")
    assert editor.lines() == ["Ask Dr. Who why not . Itis late ."]


def test_keys_move_boundaries_and_never_change_a_letter(editor):
    editor.set_lines(["abcd ef", "gh"])
    press(editor, "Backspace", "Return", "Right", "Right", "Space", "Space", "X", "End", "Del", "Ctrl+V")
    assert editor.lines() == ["ab cd ef gh"]
    press(editor, "Home", "Right", "Right", "Return", "Ctrl+End", "Del", "Space", "Return")
    assert editor.lines() == ["ab", "cd ef gh"]


@pytest.mark.parametrize(
    ("lines", "keys", "marked"),
    [
        (["“ 我们去北京 ， 好吗 ？", "𠮷田来了"], "2121121", ["“ 我们 去 北京 ， 好 吗 ？", "𠮷田 来 了"]),
        (["ฉันกินข้าว"], "22", ["ฉัน กิน ข้าว"]),
    ],
)
def test_one_digit_marks_each_word(editor, lines, keys, marked):
    editor.set_lines(lines)
    QTest.keyClicks(editor, keys)
    assert editor.lines() == marked


def test_a_wrong_length_is_taken_back(editor):
    editor.set_lines(["我们去北京"])
    press(editor, "3", "Backspace", "2", "1")
    assert editor.lines() == ["我们 去 北京"]


def test_pasted_text_gets_its_corrections_its_name_and_its_model(annotator, user, data_folder):
    def correct(dialog):
        assert dialog.language.currentText() == "English (automatic)" == dialog.model.currentText()
        assert dialog.field.name.text() == "The cat is on the" and dialog.unmarked.isHidden()
        click_before(dialog.words, "mat")
        dialog.text.appendPlainText("\nIt is late.")
        dialog.model.setCurrentText("None")
        dialog.field.name.selectAll()
        QTest.keyClicks(dialog.field.name, "a/b")
        assert "cannot hold" in dialog.problem.text() and not dialog.confirm.isEnabled()
        dialog.field.name.selectAll()
        QTest.keyClicks(dialog.field.name, "Cats")
        press(dialog.field.name, "Return")

    QGuiApplication.clipboard().setText("The cat is on the door mat. It is not hungry.")
    project = through(annotator, user, "paste text", NewProjectDialog, correct)
    assert project.path == data_folder / "Treebanks" / "Cats.treebank" and project.setting("model") == ""
    assert texts(project) == ["The cat is on the doormat .", "It is not hungry .", "It is late ."]


def test_the_language_decides_the_splitting_and_the_model(qtbot):
    qtbot.addWidget(dialog := NewProjectDialog(None))
    dialog.text.setPlainText("Am 3. Mai bellt Bello.")
    dialog.language.setCurrentText("German")
    assert dialog.words.lines() == ["Am 3. Mai bellt Bello ."]
    assert dialog.model.currentText() == "German (automatic)"
    dialog.accept()
    with Project(dialog.path) as project:
        assert project.setting("model") == "de"


def test_pasted_trees_keep_their_annotation_and_their_broken_sentences(qtbot):
    qtbot.addWidget(dialog := NewProjectDialog(None))
    dialog.text.setPlainText("(S (X ab) (X c))\n(S (X d)\n(S (X e))\n")
    dialog.split()
    press(dialog.words, "Right", "Space")
    assert dialog.words.lines() == ["ab c", "e"] and "1 sentence cannot be read" in dialog.problem.text()
    dialog.accept()
    with Project(dialog.path) as project:
        assert project.sentence(1).tree.phrases and len(project.damage()) == 1


def test_neither_a_failure_nor_escape_costs_the_corrections(annotator, user, tmp_path):
    def mark(dialog):
        assert dialog.unmarked.isVisible()
        press(dialog.words, "2", "2")
        (tmp_path / "file").touch()
        dialog.field.set_folder(tmp_path / "file")
        user.click(dialog, "Create the project")
        assert dialog.problem.isVisible()
        user.on(QMessageBox, lambda box: user.click(box, "Cancel"))
        press(dialog.words, "Esc")
        dialog.field.set_folder(tmp_path)
        user.click(dialog, "Create the project")

    QGuiApplication.clipboard().setText("我们今天休息。")
    assert texts(through(annotator, user, "paste text", NewProjectDialog, mark)) == ["我们 今天 休息 。"]


def test_the_words_of_an_open_sentence_are_marked_in_one_edit(annotator, user):
    annotator.open("我们今天去北京 。", "tokens", model="")
    notice = annotator.window.bench.marking
    assert notice.isVisible()
    user.on(MarkingDialog, lambda dialog: press(dialog.words, "2", "2", "1", "Return"))
    annotator.click(notice.button)
    annotator.return_to_window()
    assert annotator.saved == "我们 今天 去 北京 。" and notice.isHidden()
    annotator.press("Ctrl+Z")
    assert annotator.saved == "我们今天去北京 。"


def test_text_and_files_are_added_and_shown(annotator, user, tmp_path, monkeypatch):
    QGuiApplication.clipboard().setText("One more. And another.")
    project = through(annotator, user, "add text", PasteDialog, lambda dialog: user.click(dialog, "Add"))
    assert annotator.saved == "One more ." and "Added 2 sentences" in annotator.notice
    (tmp_path / "more.mrg").write_text("(S (X g))")
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(tmp_path / "more.mrg")], ""))
    through(annotator, user, "add files", ImportDialog, ImportDialog.accept)
    assert list(annotator.window.bench.sentences.model.keys) == list(project.ids()) == [1, 2, 3, 4, 5, 6]


def test_a_new_file_in_the_imported_folder_is_offered(annotator, user, tmp_path):
    (folder := tmp_path / "texts").mkdir()
    (folder / "1.mrg").write_text("(S (X a))")
    user.on(ImportDialog, ImportDialog.accept)
    annotator.window.open_paths([folder])
    banner = annotator.window.bench.banner
    for name, answer in (("2.mrg", "Ignore"), ("3.mrg", "Add…")):
        (folder / name).write_text(f"(S (X {name}))")
        QGuiApplication.instance().applicationStateChanged.emit(Qt.ApplicationState.ApplicationActive)
        assert banner.new_files.message.text() == f"New in the imported folder: {name}."
        if answer == "Add…":
            user.on(ImportDialog, ImportDialog.accept)
        user.click(banner.new_files, answer)
        assert banner.isHidden()
    assert texts(annotator.window.work.project) == ["a", "3.mrg"]


def test_removing_is_undone_at_once_or_from_the_list(annotator):
    project = annotator.window.work.project
    annotator.press("Shift+Del", "Shift+Del")
    assert texts(project) == ["e f ."] == [annotator.saved]
    annotator.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Shift+Z")
    assert texts(project) == ["c d .", "e f ."] and annotator.saved == "c d ."
    annotator.press("Home", "Shift+J", "Ctrl+Z")
    assert texts(project) == ["c d .", "e f ."]  # the edit was undone, not the removal
    annotator.run("bring back")
    annotator.press("Return")
    assert len(annotator.window.bench.sentences.model.keys) == 3 and annotator.saved == "a b ."


def test_a_done_sentence_is_not_removed(annotator):
    annotator.window.editor.set_status(Status.DONE)
    annotator.press("Shift+Del")
    assert len(annotator.window.work.project) == 3 and "Reopen" in annotator.notice


def test_work_goes_on_after_renaming_and_after_copying(annotator, user, chosen_file):
    def rename(dialog):
        QTest.keyClicks(dialog.field.name, "Letters")
        press(dialog.field.name, "Return")

    old = annotator.window.work.project.path
    annotator.press("PgDown", "Home", "Shift+J")
    project = through(annotator, user, "rename", RenameDialog, rename)
    assert annotator.window.windowTitle().startswith("Letters") and not old.exists()
    assert (
        annotator.window.settings.recent_projects() == [old.with_stem("Letters")]
        and annotator.saved == "cd ."
    )
    annotator.run("save a copy")
    annotator.press("Ctrl+Z")
    with Project(chosen_file) as copy:
        assert (texts(copy)[1], texts(project)[1]) == ("cd .", "c d .")


def test_a_report_has_the_fault_but_no_text_no_path_and_no_password(annotator, user, tmp_path):
    annotator.open("Confidential words .", "tokens", model="")
    annotator.press("B")
    try:
        try:
            annotator.window.editor.show_named("Confidential")
        except Exception as cause:
            raise KeyError(f"postgresql://me:hunter2@host {tmp_path}") from cause
    except KeyError as error:
        log.note_error(error)

    def copy(dialog):
        QTest.keyClicks(dialog.text, "It broke.")
        user.click(dialog, "Copy")
        user.click(dialog, "Close")

    through(annotator, user, "report a problem", ReportDialog, copy)
    text = QGuiApplication.clipboard().text()
    for expected in (
        "It broke.",
        "numpy",
        "KeyError",
        "caused by EditError",
        " annotator/editing/editor.py",
        "flag",
    ):
        assert expected in text
    assert not any(secret in text for secret in ("Confidential", "hunter2", str(tmp_path), " /"))
