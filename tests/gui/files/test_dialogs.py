"""Importing, repairing, exporting and rescuing, by mouse and keys."""

import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from annotator.gui.files import FileBanner, export_with_dialog, open_paths
from annotator.gui.files.damage_dialog import DamageDialog
from annotator.gui.files.export_dialog import ExportDialog
from annotator.gui.files.import_dialog import ImportDialog
from annotator.gui.files.progress import ProgressDialog
from annotator.project import Project, Status, import_files, project_path_for
from tests.formats.samples import NEGRA, PENN, saved
from tests.project.helpers import LARGE_STATE, fill_disk, free_disk, retype, texts


@pytest.fixture
def opened(tmp_path):
    projects = []

    def open_text(text):
        source = saved(tmp_path, text, "corpus.txt")
        import_files([source], project_path_for(source))
        projects.append(Project(project_path_for(source)))
        return projects[0]

    yield open_text
    projects[0].close()


def banner_of(qtbot, project):
    banner = FileBanner()
    qtbot.addWidget(banner, before_close_func=lambda banner: banner.set_project(None))
    banner.set_project(project)
    return banner


def reading(user, expected, choice="OK"):
    def step(box):
        assert expected in box.text() and box.textFormat() == Qt.TextFormat.PlainText
        user.click(box, choice)

    user.on(QMessageBox, step)


def test_the_preview_shows_the_guesses_and_the_project_is_resumed(user, qtbot, tmp_path):
    source = saved(tmp_path, NEGRA.encode("latin-1"))

    def check(dialog):
        assert dialog.format.currentText() == "NeGra export 4 (automatic)"
        assert dialog.encoding.currentText() == "Latin-1 (automatic)"
        assert dialog.sentences.topLevelItem(0).text(1) == "Dafür hat Jörg gespart ."
        qtbot.keyClick(dialog, Qt.Key.Key_Return)

    user.on(ImportDialog, check)
    with open_paths(None, [source]) as project:
        retype(project, 1, "Darauf")
    with open_paths(None, [source]) as resumed:
        assert texts(resumed)[0].startswith("Darauf")


def test_format_and_encoding_can_be_changed_in_the_preview(user, qtbot, tmp_path):
    def choose(dialog):
        assert "neither UTF-8" in dialog.problem.text() and not dialog.import_button.isEnabled()
        qtbot.keyClicks(dialog.encoding, "Windows-1251")
        assert dialog.sentences.topLevelItemCount() == 2
        qtbot.keyClicks(dialog.format, "Tokens")
        user.click(dialog, "Import")

    user.on(ImportDialog, choose)
    with open_paths(None, [saved(tmp_path, "Паром пришёл. Поздно вечером.".encode("cp1251"))]) as project:
        assert texts(project) == ["Паром пришёл. Поздно вечером."]


def test_an_import_shows_progress_and_can_be_cancelled(user, qtbot, tmp_path, monkeypatch):
    source = saved(tmp_path, "(S (N word))\n" * 2000)
    clicked, report = threading.Event(), ProgressDialog.report

    def held_up(dialog, share, sentences):
        report(dialog, share, sentences)
        if sentences:
            clicked.wait(30)

    def cancel(dialog):
        qtbot.waitUntil(lambda: "200 sentences" in dialog.count.text())
        user.click(dialog, "Cancel")
        clicked.set()

    monkeypatch.setattr(ProgressDialog, "report", held_up)
    user.on(ImportDialog, lambda dialog: user.click(dialog, "Import"))
    user.on(ProgressDialog, cancel)
    assert open_paths(None, [source]) is None
    assert list(tmp_path.iterdir()) == [source]


@pytest.mark.parametrize(("name", "message"), [("<b>.treebank", "no project at all"), (None, "No such file")])
def test_what_cannot_be_opened_gets_a_message(user, tmp_path, name, message):
    reading(user, message, "Cancel" if name else "OK")
    assert open_paths(None, [saved(tmp_path, "text", name) if name else tmp_path / "gone.mrg"]) is None


def test_a_second_window_reads_or_works_on_a_copy(user, qtbot, opened, chosen_file):
    first = opened(PENN)
    reading(user, "Another window", "Open for reading")
    with open_paths(None, [first.path]) as second:
        assert "Open for reading" in banner_of(qtbot, second).unsaved.message.text()
    reading(user, "Another window", "Work on a copy…")
    with open_paths(None, [first.path]) as copy:
        retype(copy, 1, "Copy")
        assert (copy.path, copy.save_error, texts(first)[0][:3]) == (chosen_file, None, "The")


def test_a_broken_sentence_is_listed_and_repaired(user, qtbot, opened):
    project = opened("(S (A a))\n(S (B b)\n( (S (C c)))\n")
    banner = banner_of(qtbot, project)

    def repair(dialog):
        assert [dialog.list.topLevelItem(0).text(column) for column in range(3)] == ["corpus.txt", "2", "2"]
        qtbot.keyClick(dialog.text, Qt.Key.Key_End)
        qtbot.keyClicks(dialog.text, "))")
        user.click(dialog, "Read again")
        assert "too many" in dialog.cause.text()
        qtbot.keyClick(dialog.text, Qt.Key.Key_Backspace)
        user.click(dialog, "Read again")
        user.click(dialog, "Close")

    user.on(DamageDialog, repair)
    with qtbot.waitSignal(banner.sentences_changed):
        user.click(banner, "Show them…")
    assert texts(project) == ["a", "b", "c"] and banner.isHidden()


def test_export_of_the_done_sentences_says_what_was_lost(user, qtbot, opened, tmp_path):
    project = opened(NEGRA)
    project.set_status(1, Status.DONE)

    def choose(dialog):
        assert dialog.path().name == "corpus-annotated.export" and not dialog.filter_only.isEnabled()
        qtbot.keyClick(dialog.done_only, Qt.Key.Key_Space)
        qtbot.keyClicks(dialog.format, "Penn")
        user.click(dialog, "Export")

    user.on(ExportDialog, choose)
    reading(user, "• 1 crossing branch resolved")
    export_with_dialog(None, project)
    assert len((tmp_path / "corpus-annotated.mrg").read_text("utf-8").splitlines()) == 1


def test_a_failed_export_can_be_tried_elsewhere_and_asks_before_replacing(user, qtbot, opened, tmp_path):
    project, target = opened(PENN), saved(tmp_path, "old", "out.tok")

    def choose(dialog):
        qtbot.keyClick(dialog.filter_only, Qt.Key.Key_Space)
        for name in ("missing/out.mrg", "out.tok"):
            assert ("Cannot write" in dialog.problem.text()) == (name == "out.tok")
            dialog.target.selectAll()
            qtbot.keyClicks(dialog.target, name)
            user.click(dialog, "Export")

    user.on(ExportDialog, choose)
    reading(user, "out.tok exists", "Replace")
    reading(user, "Exported 1 sentence")
    export_with_dialog(None, project, project.ids(text="weather"))
    assert target.read_text() == "Fine weather\n"


def test_a_failed_save_is_shown_until_it_succeeds(user, qtbot, opened):
    project = opened(PENN)
    banner = banner_of(qtbot, project)
    fill_disk(project)
    retype(project, 1, "Kept", state=LARGE_STATE)
    banner.refresh()
    user.click(banner, "Try again")
    assert banner.isVisible() and "NOT SAVED. The disk is full." in banner.unsaved.message.text()
    free_disk(project)
    user.click(banner, "Try again")
    assert banner.isHidden() and banner.may_close()


def test_closing_with_unsaved_changes_asks(user, qtbot, opened, chosen_file):
    project = opened(PENN)
    banner = banner_of(qtbot, project)
    fill_disk(project)
    retype(project, 1, "Kept", state=LARGE_STATE)
    reading(user, "not saved", "Cancel")
    assert not banner.may_close()
    reading(user, "not saved", "Save elsewhere…")
    assert banner.may_close()
    with Project(chosen_file, read_only=True) as copy:
        assert texts(copy)[0].startswith("Kept")


def test_a_changed_source_is_imported_again_with_the_work_so_far(user, qtbot, opened, tmp_path):
    project = opened(PENN)
    retype(project, 3, "Foul")
    saved(tmp_path, PENN.replace("ferry", "dinghy"), "corpus.txt")
    banner = banner_of(qtbot, project)
    assert "corpus.txt changed" in banner.source.message.text()
    user.on(ImportDialog, lambda dialog: user.click(dialog, "Import"))
    reading(user, "1 sentence was taken over")
    with qtbot.waitSignal(banner.open_requested) as request:
        user.click(banner, "Import again…")
    with open_paths(None, request.args) as new:
        assert new.path == request.args[0] and "dinghy" in texts(new)[0] and texts(new)[2] == "Foul weather"
