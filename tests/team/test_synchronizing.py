"""The queue and the fetching: outages, restarts, two machines, and assignments that change."""

import subprocess
import sys

import pytest

from annotator import open_project
from annotator.project import NotAllowedError, ProjectError, Status
from annotator.project.batches import Edit
from annotator.project.own_work import done_records
from annotator.project.snapshot import Snapshot
from annotator.project.storage.postgres.uploads import upload
from annotator.project.storage.sqlite.connections import connect, structural_fault
from annotator.team import (
    NotAMemberError,
    Role,
    UnreachableError,
    back_up,
    create_team,
    open_team,
    sender,
    synchronizer,
)
from tests.formats.samples import with_word, words
from tests.project.helpers import fill_disk, free_disk, retype
from tests.team.helpers import eventually, first_word, versions
from tests.team_server import PASSWORD


def counts(team):
    return [team.query(f"SELECT count(*) FROM treebank.{table}")[0][0] for table in ("revisions", "edits")]


def test_a_script_saves_and_a_curator_sees_it_without_a_reload(team):
    team.assign("first", "second")
    curator = team.open("curator")
    with open_project(team.url("first")) as project:
        assert list(project.ids()) == [1, 3, 5]
        for key in project.ids():
            project.save(key, with_word(project.sentence(key).tree, 0, text="Mine"))
            project.set_status(key, "done")
        with pytest.raises(ProjectError, match="no sentence 2 among yours"):
            project.sentence(2)
    assert counts(team) == [3, 6]
    eventually(lambda: versions(curator, 5) == {"first": "Mine goes5 far5 away5"})
    assert curator.refresh().colleagues
    assert first_word(curator, 5) == "Word5"


def test_work_goes_on_through_an_outage_and_a_restart_and_is_sent_once(team, caplog):
    team.assign("first")
    line = team.line()
    project = team.open("first")
    line.is_cut = True
    retype(project, 1, "A")
    eventually(lambda: not project.state.is_online)
    project.close()
    with open_project(team.url("first")) as script:
        retype(script, 1, "B")
    assert "Not sent yet: 2 edits" in caplog.text
    with open_team(team.url("first")) as project:
        project.set_status(1, Status.DONE)
        assert (project.state.unsent, counts(team)) == (3, [0, 0])
        line.loses_next_commit, line.is_cut = True, False
        eventually(lambda: str(project.state) == "All edits sent")
        assert not line.loses_next_commit and not project.conflicts()
    assert counts(team) == [2, 3]
    team.use_machine("other")
    project = team.open("first")
    assert (first_word(project, 1), words(project.undo(1).tree)[0]) == ("B", "A")


def test_a_silent_server_holds_up_neither_opening_nor_editing_nor_closing(team, monkeypatch):
    monkeypatch.setattr("annotator.team.project._PATIENCE", 0.1)
    team.assign("first")
    line = team.line()
    team.open("first").close()
    line.is_silent = True
    with open_team(team.url("first")) as project:
        retype(project, 1, "A")
        assert (project.state.unsent, project.refresh().sentences) == (1, set())
    line.is_silent = False
    team.open("first")
    assert counts(team) == [1, 1]


def test_edits_of_a_killed_script_are_sent_by_the_next_command(team, data_folder):
    team.assign("first")
    script = f"""if True:
        import os, pathlib, platformdirs, annotator
        platformdirs.user_data_path = lambda *_, **__: pathlib.Path({str(data_folder)!r})
        from annotator.team import sender
        project = annotator.open_project({team.url("first")!r})
        sender.Sender.send_some = lambda *_: None
        project.set_status(1, "done")
        os._exit(0)"""
    with open_project(team.url("first")):  # so that the script has a second copy
        subprocess.run([sys.executable, "-c", script], check=True)
    assert counts(team) == [0, 0]
    with open_project(team.url("first")) as project:
        assert project.sentence(1).status == "done"


@pytest.mark.parametrize("take_other", [False, True])
def test_edits_on_two_machines_are_both_kept_until_one_is_chosen(team, take_other):
    team.assign("first")
    desk = team.open("first")
    team.use_machine("laptop")
    line = team.line()
    laptop = team.open("first")
    line.is_cut = True
    retype(laptop, 1, "Train")
    retype(laptop, 2, "Same")
    retype(desk, 1, "Office")
    retype(desk, 2, "Same")
    desk.synchronize()
    line.is_cut = False
    for project in (laptop, desk):
        eventually(project.conflicts)
        project.synchronize()
        [conflict] = project.conflicts()
        assert (conflict.sentence, words(conflict.tree)[0], first_word(project, 1)) == (1, "Office", "Train")
    with team.managed() as managed:
        assert sum(person.conflicts for person in managed.progress()) == 1
    desk.choose(conflict, take_other)
    for project in (desk, laptop):
        project.synchronize()
        assert (project.conflicts(), first_word(project, 1)) == ([], "Office" if take_other else "Train")
    assert team.query("SELECT count(*) FROM treebank.revisions WHERE sentence = 1") == [(2 + take_other,)]


def test_an_edit_of_a_tree_that_is_out_of_date_on_the_screen_overwrites_nothing(team):
    team.assign("first")
    one, two = team.open("first"), team.open("first")
    assert one.path != two.path
    shown = two.sentence(1).tree
    retype(one, 1, "Earlier")
    eventually(lambda: first_word(two, 1) == "Earlier")
    two.save(1, with_word(shown, 0, text="Later"))
    two.synchronize()
    assert [words(each.tree)[0] for each in two.conflicts()] == ["Earlier"]
    retype(one, 2, "Seen")
    eventually(lambda: 2 in two.refresh().sentences)
    retype(two, 2, "Built on it")
    two.synchronize()
    assert two.conflicts(2) == []


def test_a_revision_may_arrive_long_before_its_edit(team, monkeypatch):
    team.assign("first")
    first, curator = team.open("first"), team.open("curator")
    monkeypatch.setattr(sender, "_AT_ONCE", 1)
    monkeypatch.setattr(sender, "upload", lambda *row: upload(*row) or curator.synchronizer.synchronize())
    retype(first, 1, "Late")
    first.synchronize()
    assert versions(curator, 1) == {"first": "Late goes1 far1 away1"}


def test_what_is_no_longer_assigned_leaves_the_copy_and_its_index(team):
    team.assign("first")
    project = team.open("first")
    with Snapshot(project.path, mend=True) as snapshot:
        list(snapshot.blocks())
    team.assign("second", sentences=[2, 3])
    assert project.synchronize().listing
    assert (list(project.ids()), len(project), project.neighbour(1, 1)) == ([1, 4, 5, 6], 4, 4)
    with pytest.raises(ProjectError):
        retype(project, 2, "Late")
    project.close()
    assert b"goes4" in project.path.read_bytes() and b"goes2" not in project.path.read_bytes()
    assert structural_fault(connect(project.path)) is None


def test_offline_edits_of_a_sentence_that_was_passed_on_wait_until_it_comes_back(team):
    team.assign("first")
    line = team.line()
    project = team.open("first")
    line.is_cut, team.port = True, team.server.port
    retype(project, 1, "Kept")
    retype(project, 2, "Sent")
    team.assign("second", sentences=[1])
    line.is_cut = False
    assert "safe on this computer" in eventually(lambda: project.refresh().notices)[0]
    project.synchronize()
    assert (project.state.held, counts(team), 1 in project.ids()) == (1, [1, 1], False)
    team.assign("first")
    project.synchronize()
    assert (project.state.held, counts(team), first_word(project, 1)) == (0, [2, 2], "Kept")


def test_a_removed_member_gets_nothing_more_and_their_work_stays(team):
    team.assign("first")
    project = team.open("first")
    retype(project, 1, "Work")
    project.synchronize()
    with team.managed() as managed:
        assert managed.remove(team.name("first")) == 6
    eventually(lambda: "not a member" in project.state.problem)
    with pytest.raises(NotAllowedError):
        retype(project, 1, "More")
    project.close()
    with pytest.raises(NotAMemberError):
        open_project(team.url("first"))
    assert not project.path.exists()
    assert versions(team.open("curator"), 1) == {"first": "Work goes1 far1 away1"}


def test_agreed_sentences_of_others_are_there_to_consult_and_to_learn_from(team):
    team.assign("first", "second")
    first, curator = team.open("first"), team.open("curator")
    for key in (1, 2):
        retype(curator, key, "Agreed")
        curator.set_status(key, Status.DONE)
    curator.synchronize()
    first.synchronize()
    assert (first_word(first, 1), first_word(first, 2)) == ("Word1", "Agreed")
    assert (list(first.ids()), first.counts()[Status.DONE]) == ([1, 3, 5], 0)
    assert [record.key for record in done_records(first.path)] == [2]
    with pytest.raises(NotAllowedError, match="only read"):
        retype(first, 2, "Mine")
    assert first.batch_writer().write([Edit(key, first.sentence(key).tree) for key in (1, 2)], "all") == 1
    first.set_status(1, Status.DONE)
    first.set_status(3, Status.DONE)
    eventually(lambda: len(done_records(curator.path)) == 3)
    assert [words(record.tree)[0] for record in done_records(curator.path)] == ["Agreed", "Agreed", "Word3"]
    team.assign("first", agreed_too=True)
    first.synchronize()
    assert (first_word(first, 2), [record.key for record in done_records(first.path)]) == ("Word2", [1, 3])


def test_a_curator_with_sentences_annotates_them_blind(team):
    team.assign("first", "curator", overlap=2, sentences=[1, 2])
    retype(first := team.open("first"), 1, "Secret")
    first.synchronize()
    with open_project(team.url("curator")) as project:
        assert list(project.ids()) == [1, 2]
        retype(project, 1, "Own")
    assert b"Secret" not in project.path.read_bytes()
    assert set(versions(team.open("curator", curating=True), 1)) == {"first", "curator"}


def test_a_curator_who_becomes_an_annotator_loses_sight_of_the_others(team):
    curator = team.open("curator")
    with team.managed() as managed:
        managed.add(team.name("curator"), Role.ANNOTATOR)
    team.assign("curator", sentences=[1])
    eventually(lambda: "no longer a curator" in curator.state.problem)
    assert curator.refresh().listing and len(curator) == 0
    curator.close()
    assert b"goes2" not in curator.path.read_bytes()
    assert list(team.open("curator").ids()) == [1] and not curator.path.exists()


def test_a_password_is_asked_for_once_and_work_goes_on_without_it(team, monkeypatch):
    team.assign("first")
    team.open("first").close()
    monkeypatch.setenv("PGPASSWORD", "wrong")
    with open_team(team.url("first")) as project:
        retype(project, 1, "A")
        assert eventually(lambda: project.state.needs_password) and project.state.unsent == 1
        project.set_password(PASSWORD)
        eventually(lambda: not project.state.unsent)


def test_a_question_is_answered(team):
    team.assign("first", "second", overlap=2)
    first, second, curator = map(team.open, ("first", "second", "curator"))
    question = first.ask(3, " Is “far” an <adverb>? ")
    assert first.sentence(3).status == Status.FLAGGED
    with pytest.raises(NotAllowedError):
        first.answer(question.id, "Yes")
    assert eventually(curator.questions) == [question]
    curator.answer(question.id, "It's one; --")
    eventually(lambda: first.questions(3)[0].answer == "It's one; --")
    second.synchronize()
    assert (first.questions()[0].answerer, second.questions()) == (team.name("curator"), [])


def test_only_a_manager_sets_the_scheme_and_it_reaches_everybody(team):
    team.assign("first")
    first, curator, deputy = map(team.open, ("first", "curator", "deputy"))
    for project in (first, curator):
        with pytest.raises(NotAllowedError, match="Only a manager"):
            project.set_setting("scheme", "name = 'mine'")
        assert (project.setting("scheme"), project.save_error) == (None, None)
    deputy.set_setting("scheme", "name = 'ours'")
    deputy.set_setting("position", 4)
    eventually(lambda: first.refresh().settings and first.setting("scheme") == "name = 'ours'")
    assert first.setting("position") is None


def test_edits_that_the_disk_refused_are_sent_once_it_takes_them(team):
    team.assign("first")
    project = team.open("first")
    fill_disk(project)
    for text in ("A", "B"):
        retype(project, 1, text, state={"notes": "x" * 20_000})
    assert project.save_error
    free_disk(project)
    assert project.retry()
    project.synchronize()
    assert counts(team) == [2, 1]


def test_a_database_that_is_made_again_is_another_project(team, caplog):
    team.assign("first")
    line = team.line()
    with open_project(team.url("first")) as project:
        line.is_cut = True
        retype(project, 1, "Stranded")
    line.is_cut = False
    team.drop()
    team.create("(S (A other) (B text))").assign("first")
    with open_project(team.url("first")) as project:
        assert [words(project.sentence(key).tree) for key in project.ids()] == [["other", "text"]]
    assert counts(team) == [0, 0] and "Never sent to it: 1 edit" in caplog.text


def test_unsent_edits_reach_a_project_that_was_restored_from_its_backup(team, tmp_path):
    team.assign("first")
    back_up(team.address(), tmp_path / "backup.treebank")
    line = team.line()
    with open_project(team.url("first")) as project:
        line.is_cut = True
        retype(project, 1, "Unsent")
    line.is_cut = False
    team.drop()
    create_team(team.address(), tmp_path / "backup.treebank")
    open_project(team.url("first")).close()
    assert versions(team.open("curator"), 1) == {"first": "Unsent goes1 far1 away1"}


def test_a_server_that_has_lost_confirmed_edits_gets_them_again(team):
    team.assign("first")
    with open_project(team.url("first")) as project:
        retype(project, 1, "Lost")
    team.query("TRUNCATE treebank.revisions CASCADE")
    team.open("first")
    assert versions(team.open("curator"), 1) == {"first": "Lost goes1 far1 away1"}


def test_a_large_project_opens_before_all_of_it_is_there(no_team, monkeypatch):
    monkeypatch.setattr(synchronizer, "_STEP_SIZE", 2)
    monkeypatch.setattr("annotator.team.opening._FIRST_DOWNLOAD", 0)
    no_team.create("".join(f"(S (A a{n}) (B b))\n" for n in range(1, 61)))
    with open_project(no_team.url()) as project:
        assert list(project.ids()) == list(range(1, 61))
        assert first_word(project, 60) == "a60"
        assert len(project.ids(Status.UNTOUCHED)) == 60


def test_without_a_copy_an_outage_is_an_error(team):
    team.line().is_cut = True
    with pytest.raises(UnreachableError, match="cannot be reached"):
        open_project(team.url("first"))
