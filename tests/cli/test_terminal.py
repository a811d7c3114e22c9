"""Progress on a terminal, the desktop's files, and what Windows leaves to a command."""

import io
import shutil
import subprocess
import sys
from itertools import count

import pytest

from annotator.cli import progress
from annotator.cli.desktop import MIME_TYPE, exec_argument
from annotator.cli.terminal import prepare_streams, with_wildcards_expanded
from parsers.progress import TimeLeft


@pytest.fixture
def slow(monkeypatch):
    """Each look at the clock takes a second."""
    clock = count().__next__
    monkeypatch.setattr(progress, "time", type("Time", (), {"monotonic": clock}))
    monkeypatch.setattr(progress, "TimeLeft", lambda: TimeLeft(clock))


@pytest.mark.parametrize(
    ("task", "command"),
    [
        ("Reading", "convert in.mrg -o out.export"),
        ("Reading", "evaluate in.mrg in.mrg"),
        ("Reading", "stats in.mrg"),
        ("Reading", "search S in.mrg --count"),
        ("Searching", "search S in.treebank --count"),
        ("Exporting", "convert in.treebank -o out.mrg"),
    ],
)
def test_a_long_command_shows_its_share_and_the_time_left(run, slow, tmp_path, monkeypatch, task, command):
    (tmp_path / "in.mrg").write_text("(S (NP (NN word)) (VP (VBZ is)))\n" * 2000)
    assert "%" not in run("convert", "in.mrg", "-o", "in.treebank")[2]  # since this is no terminal
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    status, _, errors = run(*command.split())
    shown = errors.split("\r")[1::2]
    assert status == 0 and any(line.startswith(task) and "%, about" in line for line in shown)
    assert not shown[-1].strip()


@pytest.mark.skipif(sys.platform != "linux", reason="the command is for Linux")
def test_the_desktop_gets_its_files_and_loses_them_again(run, data_folder):
    assert run("install-desktop")[0] == 0
    entry = data_folder / "applications" / "treebank-annotator.desktop"
    assert f"Exec={exec_argument(sys.executable)} -P -m annotator %f" in entry.read_text()
    if shutil.which("desktop-file-validate"):
        subprocess.run(["desktop-file-validate", entry], check=True)
    if shutil.which("update-mime-database"):
        assert f"{MIME_TYPE}:*.treebank" in (data_folder / "mime" / "globs2").read_text()
    assert len(list(data_folder.rglob("treebank-annotator.*"))) == 3
    assert run("install-desktop", "--remove")[0] == 0
    assert not list(data_folder.rglob("*treebank*"))


def test_any_path_can_stand_in_a_menu_entry():
    assert exec_argument('/my "work"/100%/$a\\b') == r'"/my \\"work\\"/100%%/\\$a\\\\b"'


def test_wildcards_stand_for_files_but_not_in_queries(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b.mrg", "a.mrg", "NP"):
        (tmp_path / name).touch()
    others = ["*", "N*", "NP < *.mrg", "*.export"]
    assert with_wildcards_expanded(["*.mrg", *others]) == ["a.mrg", "b.mrg", *others]


def test_messages_are_utf_8_in_any_code_page_and_need_no_console(monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", io.TextIOWrapper(io.BytesIO(), "cp1252"))
    prepare_streams()
    print("词", end="", file=sys.stderr, flush=True)
    assert sys.stderr.buffer.getvalue() == "词".encode() and not sys.stdout.isatty()
    sys.stdout.close()
