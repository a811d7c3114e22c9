"""`annotator team`, and every other command with a URL, for each role."""

import json
import os
import pty
import subprocess
import sys

import pytest

from annotator import open_project
from annotator.cli.app import COMMANDS
from annotator.project import Project, SaveError, Status
from annotator.project.snapshot import Snapshot
from annotator.project.storage.sqlite.connections import connect, structural_fault
from annotator.team import Role
from annotator.treebanks import read
from tests.formats import samples
from tests.project.helpers import join, retype, split
from tests.team_server import PASSWORD, TEXT


def ok(run, *arguments, **options):
    status, output, errors = run(*arguments, **options)
    assert status == 0, errors
    return output


def annotate(team, who, tag):
    with open_project(team.url(who)) as project:
        for key in project.ids():
            project.save(key, samples.with_word(project.sentence(key).tree, 0, tag=tag if key == 1 else "N"))
            project.set_status(key, "done")


def test_from_nothing_to_an_agreed_treebank(run, no_team, tmp_path, monkeypatch):
    team, url = no_team, no_team.url()
    (tmp_path / "corpus.mrg").write_text(TEXT)
    assert "6 sentences" in ok(run, "team", "create", url, "corpus.mrg")
    assert "never overwritten" in run("team", "create", url, "corpus.mrg")[2]
    people = ["Zoë O'Hara", "first", "second"]
    for who in people:
        ok(run, "team", "add", url, team.name(who), "--password-stdin", stdin=f"{PASSWORD}\r\n".encode())
    names = ", ".join(map(team.name, people))
    assert ok(run, "team", "assign", url, "--to", names, "--overlap", "2").count("\t4\n") == 3
    for who in people:
        annotate(team, who, "X" if who == "first" else "N")

    status = json.loads(ok(run, "team", "status", url, "--json"))
    assert (status["sentences"], status["assigned"], status["agreed"]) == (6, 6, 0)
    working = [each for each in status["members"] if each["role"] == "annotator"]
    assert [(each["assigned"], each["done"], each["done_last_week"]) for each in working] == [(4, 4, 4)] * 3
    assert all(0 < each["seconds_per_sentence"] < 60 for each in working)
    assert [
        pair["sentences"] for pair in json.loads(ok(run, "compare", url, "--all", "--json"))["pairs"]
    ] == [2] * 3
    assert "(X Word1)" in ok(run, "convert", url, "--annotator", team.name("first"))

    assert "agreed: 5" in run("reconcile", url, "--same")[2]
    ok(run, "reconcile", url, "--adopt", team.name("first"))
    assert "agreed: 6" in ok(run, "team", "status", url)
    team.use_machine("elsewhere")
    assert ok(run, "convert", url, "--status", "done") == TEXT.replace("(N Word1)", "(X Word1)")
    assert len(list(read(url))) == 6


def test_who_may_run_which_command(run, team, tmp_path):
    team.assign("first", "second", overlap=2, sentences=[1, 2, 3])
    annotate(team, "second", "SECRET")
    (tmp_path / "guest.mrg").write_text(TEXT)
    second, outsider = team.name("second"), team.name("outsider")
    annotators, curators, managers = "first curator deputy", "curator deputy", "deputy"
    commands = {
        "convert URL": annotators,
        "search N URL": annotators,
        "precedents goes1 URL": annotators,
        "stats URL": annotators,
        "check URL": annotators,
        "evaluate URL URL": annotators,
        "draw URL -o WHO.tex --sentence 1": annotators,
        "salvage URL -o WHO-saved.treebank": annotators,
        "scheme URL": annotators,
        "change B URL --edge match=WHO --apply": annotators,
        "undo URL": annotators,
        f"convert URL --annotator {second}": curators,
        "take URL guest.mrg --as guest-WHO": curators,
        f"take URL guest.mrg --as {second}": "",
        "compare URL --all": curators,
        "reconcile URL": curators,
        "scheme URL --set penn": managers,
        "team status URL": annotators,
        "team backup URL -o WHO.treebank": curators,
        f"team assign URL --to {second} --range 4-6": managers,
        f"team add URL {outsider}": managers,
        f"team remove URL {outsider}": managers,
        f"team remove URL {team.name('leader')}": "",
        f"team password URL {second} --password-stdin": "",  # only the leader may alter logins
        "team extend URL guest.mrg": managers,
        "team create URL guest.mrg": "",
    }
    untried = {each.__name__ for each in COMMANDS} - {line.split()[0] for line in commands}
    assert untried == {
        "train",
        "fine_tune",
        "parse",
        "fill",
        "download",
        "install_desktop",
    }  # the first three read as convert does
    for line, expected in commands.items():
        succeeded = []
        for who in ("outsider", "first", "curator", "deputy"):
            if who == "outsider" and outsider in line:
                continue
            arguments = [
                team.url(who) if each == "URL" else each.replace("WHO", who) for each in line.split()
            ]
            status, output, errors = run(*arguments, stdin=b"new")
            succeeded += [who] if status == 0 else []
            assert status in (0, 1) and "Internal" not in errors and ".treebank:" not in errors, (
                line,
                errors,
            )
            assert who in curators or (
                "SECRET" not in output and "Word4" not in output and second not in output
            )
        assert " ".join(succeeded) == expected, line


def everything(path):
    """All that a project file says about each person's work, without the numbers of the revisions."""
    with Snapshot(path) as snapshot:
        return {
            (name, record.key): (
                record[1:],
                [(each.annotator, *each[4:8]) for each in snapshot.history(record.key, name)],
            )
            for name in (None, *snapshot.annotators())
            for record in snapshot.records(name)
        }


def test_a_backup_is_an_ordinary_project_and_restores_everything(run, team, tmp_path):
    team.assign("first", "second", overlap=2)
    annotate(team, "second", "X")
    first, other, curator = team.open("first"), team.open("first"), team.open("curator")
    tree = other.sentence(2).tree
    for text in ("A", "B"):
        retype(first, 2, text)
    first.undo(2)
    other.save(2, tree)
    first.ask(3, "Why?")
    curator.set_status(4, Status.DONE)
    split(curator, 5, 2)
    for project in (first, other, curator, first, other):
        project.synchronize()
    team.stack.close()
    ok(run, "scheme", team.url(), "--set", "penn")
    ok(run, "team", "remove", team.url(), team.name("second"))
    ok(run, "team", "backup", team.url(), "-o", "one.treebank")
    assert "never overwritten" in run("team", "backup", team.url(), "-o", "one.treebank")[2]
    before = [ok(run, *command, team.url()) for command in (["convert"], ["scheme"], ["search", "X"])]
    assert before == [
        ok(run, *command, "one.treebank") for command in (["convert"], ["scheme"], ["search", "X"])
    ]
    assert structural_fault(connect(tmp_path / "one.treebank")) is None
    status = json.loads(ok(run, "team", "status", team.url(), "--json"))

    team.drop()
    assert team.name("first") in ok(run, "team", "create", team.url(), "one.treebank")
    ok(run, "team", "backup", team.url(), "-o", "two.treebank")
    assert everything(tmp_path / "two.treebank") == everything(tmp_path / "one.treebank")
    assert ok(run, "scheme", team.url()) == before[1]
    restored = json.loads(ok(run, "team", "status", team.url(), "--json"))
    for each in (*status["members"], *restored["members"]):  # the second's version was cut by the backup
        each["done"] = each["done_last_week"] = each["seconds_per_sentence"] = each["last_edit"] = None
    assert restored == status
    first = team.open("first")
    assert (len(first), len(first.conflicts(2)), first.questions()[0].text) == (7, 1, "Why?")
    assert "not a member" in run("convert", team.url("second"))[2]
    with Project(tmp_path / "one.treebank") as alone:
        assert not alone.is_shared and samples.words(retype(alone, 1, "Alone").tree)[0] == "Alone"


def test_one_persons_project_keeps_its_history_and_its_colleagues(run, no_team, tmp_path):
    source = samples.saved(tmp_path, samples.PENN, "corpus.mrg")
    ok(run, "convert", source, "-o", "own.treebank")
    with Project(tmp_path / "own.treebank") as project:
        project.rename_annotator("owner")
        retype(project, 1, "Once")
        retype(project, 1, "Twice")
        join(project, 3)
    ok(run, "take", "own.treebank", source, "--as", "guest")
    ok(run, "reconcile", "own.treebank", "--adopt", "guest", "--sentence", "2")
    assert "guest, owner" in ok(run, "team", "create", no_team.url(), "own.treebank")
    for options in ([], ["--annotator", "guest"], ["--annotator", "owner"], ["--status", "done"]):
        assert ok(run, "convert", no_team.url(), *options) == ok(run, "convert", "own.treebank", *options)
    compared = [
        json.loads(ok(run, "compare", each, "--all", "--json")) for each in (no_team.url(), "own.treebank")
    ]
    assert [[(pair["sentences"], pair["f1"]) for pair in each["pairs"]] for each in compared] == [
        [(1, 100)]
    ] * 2
    assert samples.words(no_team.open("leader").undo(1).tree)[0] == "Once"
    with no_team.managed() as team:
        team.add(no_team.name("first"), Role.ANNOTATOR)
    no_team.assign("first")
    annotator, owner = no_team.open("first"), Project(tmp_path / "own.treebank", read_only=True)
    with owner:
        assert [annotator.summary(key).text for key in annotator.ids()] == [
            owner.summary(key).text for key in (1, 3)
        ]


def test_text_is_added_while_people_work(run, team, tmp_path):
    team.assign("first")
    first, curator = team.open("first"), team.open("curator")
    split(curator, 1, 1)
    curator.undo(1)
    more = "".join(f"(S (A more{n}))\n" for n in range(500)) + "(S (A broken)\n"
    (tmp_path / "more.mrg").write_text(more)
    status, output, errors = run("team", "extend", team.url("deputy"), "more.mrg")
    assert status == 1 and "added: 500" in output and "more.mrg" in errors
    assert "already" in run("team", "extend", team.url(), "more.mrg")[2]
    team.assign("first")
    for project in (curator, first):
        project.synchronize()
        assert (len(project), structural_fault(connect(project.path))) == (506, None)
    assert "more499" in ok(run, "search", "more499", first.path)
    run("convert", curator.path, "-o", "out/")
    assert (tmp_path / "out" / "more.mrg").read_text() == more


def test_reassigning(run, team):
    first, second, url = team.name("first"), team.name("second"), team.url()
    ok(run, "team", "assign", url, "--to", first, "--range", "1-2")
    annotate(team, "first", "N")
    assert ok(run, "team", "assign", url, "--to", second, "--remaining") == f"{second}\t4\n"
    assert ok(run, "team", "assign", url, "--to", f"{second},{first}") == f"{second}\t3\n{first}\t3\n"
    assert list(team.open("first").ids()) == [1, 2, 6]
    assert ok(run, "team", "assign", url, "--to", f"{first},{second}", "--documents").endswith(
        f"{second}\t0\n"
    )
    for options, message in [
        (["--to", "nobody"], "not a member"),
        (["--to", first, "--overlap", "2"], "The overlap is 2"),
        (["--to", first, "--range", "7-9"], "no sentence"),
        (["--to", first, "--range", "3-1"], "first and the last"),
        (["--to", ","], "at least one"),
    ]:
        status, _, errors = run("team", "assign", url, *options)
        assert status and message in errors


def test_bad_input_is_named_and_leaves_nothing_behind(run, no_team, tmp_path):
    url, nowhere = no_team.url(), f"SELECT FROM pg_database WHERE datname = '{no_team.database}'"
    (tmp_path / "corpus.mrg").write_text(TEXT)
    (tmp_path / "junk.treebank").write_text("junk")
    assert "does not exist" in run("stats", url)[2]
    assert "No such file" in run("team", "create", url, "missing.mrg")[2]
    assert "not a project" in run("team", "create", url, "junk.treebank")[2]
    assert "CREATEDB" in run("team", "create", no_team.url("outsider"), "corpus.mrg")[2]
    assert "cannot be an output" in run("convert", "corpus.mrg", "-o", url)[2]
    assert "not the URL" in run("team", "status", "corpus.mrg")[2]
    assert not no_team.server.admin.execute(nowhere).rowcount
    no_team.server.admin.execute(f"CREATE DATABASE {no_team.database} OWNER {no_team.name('outsider')}")
    assert "holds no project" in run("stats", url)[2]
    url = no_team.url("outsider")
    ok(run, "team", "create", url, "corpus.mrg")
    assert "CREATEROLE" in run("team", "add", url, no_team.name("new"))[2]
    for name in ("(agreed)", "a,b", "x" * 64, "", "pg_monitor"):
        assert run("team", "add", url, name)[0] == 1
    assert "does not support SSL" in run("stats", f"{url}?sslmode=require")[2]
    with open_project(url, read_only=True) as project, pytest.raises(SaveError):
        project.set_status(1, "done")


def test_a_password_is_never_shown_or_stored(run, team, tmp_path, data_folder, monkeypatch):
    secret, name = "p@ss/w:rd?#1 ü", team.name("new")
    ok(run, "team", "add", team.url(), name, "--role", "curator", "--password-stdin", stdin=secret.encode())
    assert "keeps its password" in run("team", "add", team.url(), name, "--password-stdin", stdin=b"other")[2]
    monkeypatch.delenv("PGPASSWORD")
    monkeypatch.setenv("PGPASSFILE", str(tmp_path / "pgpass"))
    plain = team.url("new")
    assert "password is needed" in run("stats", plain)[2]
    url = plain.replace("@", f":{secret}@")
    said = [
        run("team", "backup", url, "-o", "backup.treebank"),
        run("change", "B", url, "--edge", "match=X", "--apply"),
    ]
    assert [status for status, *_ in said] == [0, 0]
    for arguments in (["stats", f"{url}x"], ["stats", f"{url}?bad=1"], ["undo", url, url], ["stat", url]):
        said.append(run(*arguments))
    said += [run("stats", url.replace(secret, f"{secret}x")), run("stats", f"{plain}?password=w:rd")]
    assert "password is wrong" in said[-1][2] and "w:rd" not in repr(said)
    files = [path for folder in (data_folder, tmp_path) for path in folder.rglob("*") if path.is_file()]
    assert not [path for path in files if b"w:rd" in path.read_bytes()]
    (tmp_path / "pgpass").write_text(f"*:*:*:{name}:{secret.replace(':', chr(92) + ':')}\n", encoding="utf-8")
    (tmp_path / "pgpass").chmod(0o600)
    ok(run, "team", "password", plain, "--password-stdin", stdin=b"changed")
    ok(run, "team", "status", f"{plain}?password=changed")


def test_a_terminal_asks_for_the_password(team, monkeypatch):
    monkeypatch.delenv("PGPASSWORD")
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "annotator", "team", "status", team.url()]
    with subprocess.Popen(
        command, stdin=theirs, stdout=theirs, stderr=theirs, start_new_session=True
    ) as process:
        assert b"Password for" in os.read(ours, 1000)
        os.write(ours, f"{PASSWORD}\n".encode())
    shown = os.read(ours, 10_000)
    assert process.returncode == 0 and b"Sentences: 6" in shown and PASSWORD.encode() not in shown
    os.close(ours)
    os.close(theirs)
