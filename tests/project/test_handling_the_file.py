"""What is shown as saved is in the one project file, whatever people do with that file."""

import random
import shutil
import subprocess
import sys

import pytest

from annotator import open_project
from annotator.project import Project, ProjectError, SaveError, project_path_for
from annotator.project.salvaging import damage_in, salvage
from tests.project.helpers import LARGE_STATE, exported, fill_disk, retype, texts

# A cache of one page makes SQLite write to the file before the commit, as it does in a large change.
CRASH = """
import os, sqlite3, sys
connection = sqlite3.connect(sys.argv[1], isolation_level=None)
connection.executescript(sys.argv[2])
os._exit(0)
"""
IN_A_COMMIT = """
PRAGMA cache_size = 1; BEGIN; DELETE FROM revisions; DELETE FROM versions;
UPDATE settings SET value = value || zeroblob(300000);
"""
IN_RELEASE_0_1 = "PRAGMA journal_mode = WAL; DELETE FROM versions; DELETE FROM sentences WHERE rowid > 1;"


def crash(path, script):
    subprocess.run([sys.executable, "-c", CRASH, path, script], check=True)


def first_word(path, read_only=False):
    with Project(path, read_only) as project:
        assert project.storage.database.query("PRAGMA integrity_check") == [("ok",)]
        return texts(project)[0].split()[0]


@pytest.mark.parametrize("read_only", [False, True])
def test_a_project_opens_after_a_kill_in_the_middle_of_a_commit(project, read_only):
    retype(project, 1, "Saved")
    project.close()
    crash(project.path, IN_A_COMMIT)
    assert project.path.with_name("corpus.treebank-journal").stat().st_size
    assert first_word(project.path, read_only) == "Saved"


def test_a_copy_of_an_open_project_has_every_edit(project, tmp_path):
    retype(project, 1, "Saved")
    assert first_word(shutil.copy(project.path, tmp_path / "mailed.treebank")) == "Saved"


@pytest.mark.parametrize("script", [IN_A_COMMIT, IN_RELEASE_0_1])
def test_the_journal_of_a_crash_is_not_replayed_into_a_backup(project, tmp_path, script):
    retype(project, 1, "Earlier")
    backup, expected = shutil.copy(project.path, tmp_path / "backup"), texts(project)
    retype(project, 1, "Later", state=LARGE_STATE)
    project.close()
    crash(project.path, script)
    shutil.copy(backup, project.path)
    assert first_word(project.path) == "Earlier"
    with Project(project.path) as restored:
        assert texts(restored) == expected


def test_a_file_that_is_overwritten_in_place_is_noticed_and_left_alone(project):
    earlier = project.path.read_bytes()
    retype(project, 1, "Saved")
    project.path.write_bytes(earlier)
    assert "replaced" in str(project.save_error)
    retype(project, 2, "More")
    assert project.path.read_bytes() == earlier


def test_work_can_be_saved_under_the_name_that_the_project_had(project):
    retype(project, 1, "Saved")
    project.path.unlink()
    retype(project, 2, "Unsaved")
    expected = texts(project)
    project.save_as(project.path)
    assert project.save_error is None
    with Project(project.path, read_only=True) as saved:
        assert texts(saved) == expected


def test_a_corpus_leads_to_its_own_project_and_not_to_a_numbered_copy(tmp_path):
    for name in ("a.mrg", "a.mrg.treebank", "a.mrg 2.treebank"):
        (tmp_path / name).touch()
    assert project_path_for(tmp_path / "a.mrg").name == "a.mrg.treebank"


def test_in_a_script_a_save_that_fails_raises(project):
    expected = texts(project)
    project.close()
    with open_project(project.path) as scripted:
        fill_disk(scripted)
        with pytest.raises(SaveError, match="full"):
            retype(scripted, 1, "One", state=LARGE_STATE)
        assert texts(scripted) == expected


def test_damage_anywhere_is_named_as_such_and_the_rest_is_salvaged(make_project, tmp_path):
    project = make_project("".join(f"(S (NP (NN boat{n})) (VP (VBZ sails)))\n" for n in range(200)))
    for key in range(1, 200, 3):
        retype(project, key, f"ferry{key}")
    project.close()
    sound, dice, salvaged = project.path.read_bytes(), random.Random(1), []
    for run in range(120):
        spoilt, size = bytearray(sound), dice.choice([1, 20, 4096])
        start = dice.randrange(len(sound) - size)
        spoilt[start : start + size] = dice.randbytes(size)
        (path := tmp_path / f"{run}.treebank").write_bytes(spoilt)
        try:
            with Project(path) as damaged:
                texts(damaged), exported(damaged, "penn"), retype(damaged, 2, "More")
        except Exception as error:
            # The window and the commands ask `damage_in` before they speak of an internal error.
            assert isinstance(error, ProjectError) or damage_in(path)
            report = salvage(path, tmp_path / f"{run} salvaged.treebank")
            with Project(tmp_path / f"{run} salvaged.treebank") as remains:
                assert len(list(remains.trees())) == report.sentences
            salvaged.append(report.sentences)
    assert len(salvaged) > 10 and sum(salvaged) > 150 * len(salvaged)
