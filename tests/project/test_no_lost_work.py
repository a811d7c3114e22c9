"""Crashes, full disks, second windows and files that are not ours."""

import os
import random
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path, PurePosixPath, PureWindowsPath

import pytest

from annotator.project import Project, ProjectError, ProjectInUseError, SaveError, Status
from annotator.project.storage.sqlite.connections import uri
from annotator.project.storage.sqlite.migrations import present_format
from tests.formats.samples import words
from tests.project.helpers import (
    LARGE_STATE,
    export_project,
    exported,
    fill_disk,
    free_disk,
    retype,
    split,
    texts,
)

FIXTURES = Path(__file__).parent / "fixtures"

PROLOGUE = """
import itertools, os, sys
from annotator.project import Project
from tests.project.helpers import retype
"""


def python(code, *arguments):
    command = [sys.executable, "-c", PROLOGUE + code, *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=Path(__file__).parents[2])


def first_word(project, key=1):
    return words(project.sentence(key).tree)[0]


def test_killing_the_process_loses_no_edit_that_was_reported_saved(project):
    editor = """
project = Project(sys.argv[1])
for number in itertools.count(int(sys.argv[2])):
    retype(project, 1, str(number))
    assert project.save_error is None
    print(number, flush=True)
"""
    project.close()
    moments, on_disk = random.Random(1), 0
    for _ in range(10):
        with python(editor, project.path, on_disk + 1) as process:
            shown = process.stdout.readline()
            time.sleep(moments.uniform(0, 0.05))
            process.kill()
            last_shown = int((shown + process.stdout.read()).split("\n")[-2])
        with Project(project.path) as reopened:
            on_disk = int(first_word(reopened))
            assert on_disk in (last_shown, last_shown + 1)
            assert reopened.storage.database.query("PRAGMA integrity_check") == [("ok",)]
            assert reopened.storage.database.query("SELECT count(*) FROM revisions") == [(on_disk,)]


def test_on_a_full_disk_editing_goes_on_in_memory(project):
    fill_disk(project)
    retype(project, 1, "One", state=LARGE_STATE)
    retype(project, 1, "Two")
    project.undo(1)
    project.set_status(2, Status.DONE)
    assert project.save_error == "The disk is full." and not project.retry()
    assert (first_word(project), list(project.ids(Status.DONE)), list(project.ids(text="one f"))) == (
        "One",
        [2],
        [1],
    )
    assert "(DT One)" in exported(project, "penn")
    with pytest.raises(SaveError, match="disk is full"):
        split(project, 3, 1)
    assert len(project) == len(project.ids()) == 4
    free_disk(project)
    assert project.retry()
    with Project(project.path, read_only=True) as on_disk:
        assert on_disk.sentence(1) == project.sentence(1)


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on the size of files")
def test_when_the_system_refuses_to_write_the_edit_can_be_saved_elsewhere(project, tmp_path):
    editor = """
import pathlib, resource
project = Project(sys.argv[1])
limits = resource.getrlimit(resource.RLIMIT_FSIZE)
resource.setrlimit(resource.RLIMIT_FSIZE, (0, limits[1]))
retype(project, 1, "Rescued")
print(project.save_error)
resource.setrlimit(resource.RLIMIT_FSIZE, limits)
project.save_as(pathlib.Path(sys.argv[2]))
print(project.save_error)
"""
    project.close()
    with python(editor, project.path, tmp_path / "copy.treebank") as process:
        assert process.stdout.read().splitlines() == ["The disk is full or failing.", "None"]
    with Project(project.path) as old, Project(tmp_path / "copy.treebank") as copy:
        assert (first_word(old), first_word(copy)) == ("The", "Rescued")


@pytest.mark.skipif(os.name != "posix", reason="needs permissions of folders")
def test_a_read_only_folder_is_reported_and_the_work_saved_elsewhere(project):
    editor = """
import pathlib, shutil, tempfile
from annotator.project import SaveError
with tempfile.TemporaryDirectory() as name:
    locked, free = pathlib.Path(name, "locked"), pathlib.Path(name, "free")
    locked.mkdir(), free.mkdir()
    path = shutil.copy(sys.argv[1], locked)
    os.chmod(path, 0o444), os.chmod(name, 0o755), locked.chmod(0o555), free.chmod(0o777)
    user = os.geteuid()
    os.seteuid(user or 65534)  # permissions do not hold for root
    try:
        Project(path)
    except SaveError as error:
        print("read-only" in str(error))
    with Project(path, read_only=True) as project:
        retype(project, 1, "Rescued")
        print(bool(project.save_error))
        project.save_as(free / "copy.treebank")
    with Project(free / "copy.treebank") as copy:
        print(copy.summary(1).text.split()[0])
    os.seteuid(user)
"""
    project.close()
    with python(editor, project.path) as process:
        assert process.stdout.read().split() == ["True", "True", "Rescued"]


@pytest.mark.skipif(os.name != "posix", reason="an open file cannot be deleted")
def test_a_deleted_project_file_is_noticed_and_rescued(project, tmp_path):
    retype(project, 2, "Earlier")
    project.path.unlink()
    retype(project, 1, "Later")
    assert "deleted" in project.save_error
    (tmp_path / "safe").mkdir()
    project.save_as(tmp_path / "safe/copy.treebank")
    assert [text.split()[0] for text in texts(project)[:2]] == ["Later", "Earlier"]
    assert [path for path, _ in project.originals.files().values()] == [tmp_path / "corpus.mrg"]


def test_a_second_window_cannot_write(project):
    with pytest.raises(ProjectInUseError, match="Another window"):
        Project(project.path)
    with Project(project.path, read_only=True) as second:
        retype(project, 1, "First")
        retype(second, 1, "Second")
        assert "reading only" in second.save_error and first_word(project) == "First"
    other = "try: Project(sys.argv[1])\nexcept ValueError as error: print(type(error).__name__)"
    with python(other, project.path) as process:
        assert process.stdout.read() == "ProjectInUseError\n"
    project.close()
    assert sorted(path.name for path in project.path.parent.iterdir()) == ["corpus.mrg", "corpus.treebank"]


def test_the_copy_of_a_second_window_has_the_work_of_both(project, tmp_path):
    with Project(project.path, read_only=True) as second:
        retype(second, 2, "Second")
        retype(project, 1, "First")
        second.save_as(tmp_path / "copy.treebank")
        assert (first_word(second, 1), first_word(second, 2)) == ("First", "Second")
        assert second.counts()[Status.IN_PROGRESS] == 2


def run_sql(path, sql):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute(sql)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.write_bytes(b"(S (N text))" * 50), "not a project"),
        (lambda path: path.write_bytes(b""), "not a project"),
        (lambda path: run_sql(path, "PRAGMA application_id = 7"), "not a project"),
        (lambda path: run_sql(path, f"PRAGMA user_version = {present_format() + 1}"), "newer release"),
        (lambda path: os.truncate(path, 8192), "cut short"),
        (lambda path: os.truncate(path, path.stat().st_size - 10), "cut short"),
        (lambda path: run_sql(path, "DROP TABLE revisions"), "damaged"),
    ],
)
def test_a_foreign_truncated_or_newer_file_is_refused_and_untouched(project, spoil, message):
    project.close()
    spoil(project.path)
    before = {path: path.read_bytes() for path in project.path.parent.iterdir()}
    with pytest.raises(ProjectError, match=f"corpus.treebank: .*{message}"):
        Project(project.path)
    assert {path: path.read_bytes() for path in project.path.parent.iterdir()} == before


def test_a_project_of_format_1_opens_with_all_its_history(tmp_path):
    """The fixture must never be made again: it stands for the files that users have."""
    with Project(shutil.copy(FIXTURES / "format-1.treebank", tmp_path)) as project:
        assert texts(project) == ["Darauf hat Jörg gespart .", "Größe", "( #4 )"]
        assert [project.summary(key).status for key in project.ids()] == [
            "done",
            "in progress",
            "in progress",
        ]
        assert (project.setting("model"), project.sentence(1).state) == ("de", {"binding": [500]})
        assert project.sentence(1).tree.words[2].secondary == (("SB", 500),)
        assert "cycle" in project.damage()[0].damage.cause
        assert words(project.redo(1).tree)[0] == "Dazu"
        for key in (1, 1, 2):
            project.undo(key)
        export_project(project, tmp_path / "out.export")
    assert (tmp_path / "out.export").read_bytes() == (FIXTURES / "format-1.export").read_bytes()


def test_every_format_version_has_a_fixture():
    assert all((FIXTURES / f"format-{n}.treebank").exists() for n in range(1, present_format() + 1))


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        (PurePosixPath("/a b/why?#1%"), "file:///a%20b/why%3F%231%25?mode=ro"),
        (PureWindowsPath(r"C:\trees\a"), "file:///C:/trees/a?mode=ro"),
        (PureWindowsPath(r"\\server\share\a"), "file:////server/share/a?mode=ro"),
    ],
)
def test_sqlite_is_given_an_address_that_it_takes(path, expected):
    assert uri(path, "mode=ro") == expected
