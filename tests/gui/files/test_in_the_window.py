"""The main window tells the truth about what is saved."""

import signal

import pytest
from PySide6.QtWidgets import QMessageBox

from annotator.gui.files.saving import LATER
from annotator.gui.quitting import QuitRequests
from annotator.project import Project, Status
from annotator.project.rescue import waiting_rescues
from tests.workers import scripted_model


def test_an_edit_that_the_disk_refuses_is_shown_as_unsaved_and_kept(launch, user, monkeypatch, chosen_file):
    scripted_model.list_parsers(monkeypatch)
    annotator = launch(scripted_model.load)
    annotator.open("a b c .\nd e f .", "tokens")
    project, banner = annotator.window.work.project, annotator.window.bench.banner
    project.storage.database.query("PRAGMA query_only = ON")
    annotator.press("B")
    assert banner.isVisible() and "NOT SAVED" in banner.unsaved.message.text()
    user.click(banner, "Save elsewhere…")
    assert banner.isHidden() and annotator.window.windowTitle().startswith("chosen")
    with Project(chosen_file, read_only=True) as copy:
        assert copy.summary(1).status == Status.FLAGGED


def test_an_overwritten_file_is_noticed_without_an_edit(launch, user, monkeypatch, chosen_file, qtbot):
    scripted_model.list_parsers(monkeypatch)
    annotator = launch(scripted_model.load)
    annotator.open("a b c .\nd e f .", "tokens")
    project, banner = annotator.window.work.project, annotator.window.bench.banner
    earlier = project.path.read_bytes()
    annotator.press("B")
    banner.safeguards.wait()
    project.path.write_bytes(earlier)
    qtbot.waitUntil(lambda: banner.isVisible() and "replaced" in banner.unsaved.message.text())
    user.click(banner, "Save elsewhere…")
    with Project(chosen_file, read_only=True) as copy:
        assert copy.summary(1).status == Status.FLAGGED


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_asks_about_unsaved_work_as_closing_does(launch, user, monkeypatch, qtbot, number):
    scripted_model.list_parsers(monkeypatch)
    annotator, handlers = launch(scripted_model.load), {}
    monkeypatch.setattr(signal, "signal", handlers.__setitem__)
    monkeypatch.setattr(signal, "set_wakeup_fd", lambda descriptor: None)
    QuitRequests(annotator.window)
    annotator.open("a b c .\nd e f .", "tokens")
    annotator.window.work.project.storage.database.query("PRAGMA query_only = ON")
    annotator.press("B")
    user.on(QMessageBox, lambda box: user.click(box, LATER))
    handlers[number](number, None)
    qtbot.waitUntil(annotator.window.isHidden)
    [waiting] = waiting_rescues()
    assert [sentence.status for sentence in waiting.sentences] == [Status.FLAGGED]
