"""The commands of docs/team.md, and its script."""

import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from annotator.cli import main
from tests.test_manual import BLOCK, ROOT


def test_the_guides_commands_run(no_team, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("corpus.txt").write_text("The ferry left. It was late. Nobody minded.")
    Path("more.txt").write_text("It came back.")
    blocks = BLOCK.findall((ROOT / "docs/team.md").read_text(encoding="utf-8"))
    for line in (line for language, code in blocks if language == "sh" for line in code.splitlines()):
        for name in ("annotator1", "annotator2", "annotator3", "curator1"):
            line = line.replace(name, no_team.name(name))
        with pytest.raises(SystemExit) as exit:
            main(shlex.split(line.replace("URL", no_team.url()), comments=True)[1:])
        assert exit.value.code == 0, line
    assert Path("all.mrg").exists() and Path("monday.treebank").exists()


def test_the_script_makes_a_team_and_removes_it(server, monkeypatch):
    if subprocess.run([ROOT / "scripts/local-server", "find"], capture_output=True).returncode:
        pytest.skip("needs PostgreSQL's programs on this computer")
    monkeypatch.setenv("ANNOTATOR", str(Path(sys.executable).with_name("annotator")))
    monkeypatch.setenv("POSTGRES_OPTIONS", "-c fsync=off")
    printed = subprocess.run(
        [ROOT / "scripts/try-team"], input="\n", capture_output=True, text=True, check=True
    ).stdout
    assert "The team is ready" in printed
    assert not Path(printed.partition('PGPASSFILE="')[2].partition('"')[0]).parent.exists()
