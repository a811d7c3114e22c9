"""A database of each format opens whole. The fixtures are by pg_dump --inserts --no-owner."""

import gzip
from pathlib import Path

import pytest

from annotator import open_project
from annotator.project import ProjectError, Status
from annotator.project.storage.postgres import migrations
from tests.project.helpers import retype, texts
from tests.team.helpers import eventually, versions


@pytest.mark.parametrize("version", range(1, migrations.present_format() + 1))
def test_a_dump_of_each_format_opens(no_team, version):
    dump = gzip.decompress(
        (Path(__file__).parent / "fixtures" / f"format-{version}.sql.gz").read_bytes()
    ).decode()
    no_team.server.admin.execute(f"CREATE DATABASE {no_team.database} OWNER {no_team.name('leader')}")
    no_team.query(dump.replace("sample_", no_team.server.prefix))
    leader, first = no_team.open("leader"), no_team.open("first")
    assert texts(leader)[:3] == ["Word1 goes1 far1 away1", "Agreed goes2 far2 away2", "Word3 goes3"]
    assert (leader.sentence(2).is_agreed, first.questions()[0].answer) == (True, "Because.")
    assert (first.sentence(1).status, len(first)) == (Status.FLAGGED, 7)
    assert versions(leader, 1) == {"first": "Twice goes1 far1 away1"}
    first.undo(1)
    eventually(lambda: versions(leader, 1) == {"first": "Once goes1 far1 away1"})


def test_the_owner_migrates_all_steps_or_none(team, monkeypatch):
    team.assign("first")
    steps = ["CREATE TABLE notes (text text)", "SELECT 1 / 0"]
    monkeypatch.setattr(migrations, "MIGRATIONS", steps)
    with pytest.raises(ProjectError, match=f"older format 1.*{team.name('leader')}"):
        open_project(team.url("deputy"))
    with pytest.raises(ProjectError, match="division by zero"):
        open_project(team.url("leader"))
    assert team.query("SELECT format, to_regclass('treebank.notes') FROM treebank.project") == [(1, None)]
    steps.pop()
    team.open("leader")
    assert team.query(
        "SELECT format, (SELECT count(*) FROM treebank.notes) FROM treebank.project", who="first"
    ) == [(2, 0)]


def test_a_newer_format_is_refused_and_edits_wait(team):
    team.assign("first")
    project = team.open("first")
    team.query("UPDATE treebank.project SET format = 99")
    eventually(lambda: "newer release" in project.state.problem)
    retype(project, 1, "Waits")
    project.close()
    with pytest.raises(ProjectError, match="newer release"):
        open_project(team.url("first"))
    team.query("UPDATE treebank.project SET format = 1")
    team.open("first")
    assert team.query("SELECT count(*) FROM treebank.edits") == [(1,)]
