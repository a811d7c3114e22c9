"""Backups, and the rescue of work that could not be saved."""

import os
import time
from contextlib import suppress

import pytest

from annotator.project import Project, Status, backups, rescue, safeguards
from tests.project.helpers import LARGE_STATE, fill_disk, free_disk, retype, texts


@pytest.fixture
def guard(project):
    guard = safeguards.Safeguards(project)
    guard.check()
    guard.wait()
    yield guard
    guard.close()


def restored_texts(project, guard):
    guard.close()
    project.close()
    [waiting] = rescue.waiting_rescues()
    [path] = rescue.restore(waiting)
    assert not rescue.waiting_rescues()
    with Project(path) as restored:
        return texts(restored)


def edit_and_back_up(project, guard, text):
    retype(project, 1, text)
    guard._next_backup = 0
    guard.check()
    guard.wait()


def test_a_backup_is_made_unasked_and_restored_as_a_new_file(project, guard, tmp_path):
    retype(project, 1, "Saved")
    project.set_status(1, Status.DONE)
    guard.close()
    [backup] = backups.backups(project.path)
    assert (backup.project, backup.sentences, backup.done) == (project.path, len(project), 1)
    backups.restore(backup.path, tmp_path / "restored.treebank")
    with Project(tmp_path / "restored.treebank") as restored:
        assert texts(restored) == texts(project)


def test_the_newest_backups_and_one_of_each_earlier_day_are_kept(project, guard):
    for number in range(12):
        edit_and_back_up(project, guard, f"Edit{number}")
        for each in backups.backups()[1:]:
            with suppress(FileNotFoundError):  # the guard may just be removing it
                os.utime(each.path, (each.time - 86_400,) * 2)
    guard.close()
    kept = backups.backups()
    assert backups.NEWEST_KEPT < len(kept) <= backups.NEWEST_KEPT + backups.DAYS_KEPT
    assert kept[0].edits == 12 and kept[0].time > time.time() - 3600


def test_backups_are_bounded_in_size(project, guard, monkeypatch):
    monkeypatch.setattr(backups, "BYTES_KEPT", 1)
    for number in range(3):
        edit_and_back_up(project, guard, f"Edit{number}")
    guard.close()
    assert [each.edits for each in backups.backups()] == [3]


def test_edits_that_the_disk_refuses_are_offered_at_the_next_start(project, guard):
    fill_disk(project)
    retype(project, 1, "Unsaved", state=LARGE_STATE)
    guard.check()
    assert guard.is_safe and not rescue.waiting_rescues()  # its window is still open
    expected = texts(project)
    assert restored_texts(project, guard) == expected


def test_the_rescue_file_goes_once_the_edits_are_saved(project, guard):
    fill_disk(project)
    retype(project, 1, "Unsaved", state=LARGE_STATE)
    guard.check()
    assert list(rescue.rescues())
    free_disk(project)
    assert project.retry()
    guard.check()
    assert not list(rescue.rescues())


@pytest.mark.parametrize("spoil", [os.unlink, lambda path: path.write_bytes(b"a shopping list")])
def test_all_work_outlives_the_project_file(project, guard, spoil):
    retype(project, 1, "Saved")
    spoil(project.path)
    retype(project, 2, "Unsaved")
    guard.check()
    expected = texts(project)
    assert guard.is_safe and expected[0].startswith("Saved") and expected[1].startswith("Unsaved")
    assert restored_texts(project, guard) == expected
