"""The main window tells the truth about what is saved."""

from annotator.project import Project, Status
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
