"""annotator convert, and what all commands share: streams, messages and exit statuses."""

import subprocess
import sys

import pytest

from annotator.formats import read_string
from annotator.project import Project, Status
from tests.formats.samples import NEGRA, NEGRA3, PENN, TEXT, saved

BROKEN = "(S (A a))\n(S (B b)\n( (S (C c)))\n"


def test_standard_input_to_standard_output_in_utf8(run):
    status, out, err = run("convert", "-", stdin=NEGRA.encode("latin-1"))
    assert (status, out) == (0, NEGRA) and "read as iso8859-1" in err
    assert run("convert", "-", stdin=TEXT.encode("utf-16"))[1].startswith(
        "Die Fähre kommt am 3. Mai .\nDr. Weiß"
    )


def test_losses_are_told_and_are_no_failure(run, tmp_path):
    status, out, err = run("convert", saved(tmp_path, NEGRA), "-o", "out.mrg")
    assert (status, out) == (0, "") and "Note: 1 crossing branch resolved" in err
    assert "*T*-1" in (tmp_path / "out.mrg").read_text("utf-8")


def test_damage_gives_status_1_and_the_sound_sentences(run, tmp_path):
    status, _, err = run("convert", saved(tmp_path, BROKEN, "a.mrg").name, "-o", "out.mrg")
    assert status == 1 and err.startswith("a.mrg, line 2, sentence 2: 1 closing bracket is missing. Close")
    assert (tmp_path / "out.mrg").read_text() == "(S (A a))\n( (S (C c)))\n"


def test_several_inputs_into_one_file_or_a_folder(run, tmp_path):
    inputs = saved(tmp_path, PENN, "a b.mrg"), saved(tmp_path, NEGRA3, "ü.export")
    assert (
        run("convert", *inputs, "-o", "all.xml")[0]
        == run("convert", *inputs, "-o", "each/", "--to", "tiger")[0]
        == 0
    )
    assert len(read_string((tmp_path / "all.xml").read_text("utf-8"))) == 6
    assert sorted(path.name for path in (tmp_path / "each").iterdir()) == ["a b.xml", "ü.xml"]


def test_into_a_project_and_out_again(run, tmp_path):
    assert run("convert", saved(tmp_path, BROKEN), "-o", "p.treebank")[0] == 1
    assert run("convert", "p.treebank", "-o", "out.mrg")[0] == 1
    assert (tmp_path / "out.mrg").read_text() == BROKEN
    with Project(tmp_path / "p.treebank") as project:
        project.set_status(2, Status.DONE)
        assert run("convert", "p.treebank", "--status", "done") == (0, "( (S (C c)))\n", "")


def test_reformat_and_output_encoding(run, tmp_path):
    source = saved(tmp_path, "(S\n  (N Möwe))".encode("latin-1"))
    run("convert", source, "-o", "out.mrg", "--reformat", "--output-encoding", "utf-16-le")
    assert (tmp_path / "out.mrg").read_text("utf-16-le") == "(S (N Möwe))\n"


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["convert", "missing.mrg"], 1, "missing.mrg: No such file"),
        (["convert", "a.mrg", "-o", "nowhere/b.mrg"], 1, "Cannot write"),
        (["convert", "a.mrg", "-o", "a.mrg"], 1, "is an input"),
        (["convert", "missing.treebank"], 1, "No such file"),
        (["convert", "a.mrg", "-o", "b.doc"], 2, "Use --to"),
        (["convert", "a.mrg", "--to", "conllu"], 2, "can only be read"),
        (["convert", "a.mrg", "--encoding", "base64"], 2, "no encoding"),
        (["convert", "a.mrg", "--status", "done"], 2, "project"),
        (["convret", "a.mrg"], 2, "No such command"),
    ],
)
def test_errors_are_one_message(run, tmp_path, arguments, status, message):
    saved(tmp_path, PENN, "a.mrg")
    found, out, err = run(*arguments)
    assert (found, out) == (status, "") and message in err and "Traceback" not in err


def test_input_that_is_all_broken_does_not_empty_the_output(run, tmp_path):
    saved(tmp_path, PENN, "out.mrg")
    assert run("convert", saved(tmp_path, "(S (N a)"), "-o", "out.mrg")[0] == 1
    assert (tmp_path / "out.mrg").read_text("utf-8") == PENN


def test_help_loads_nothing_heavy():
    result = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "annotator", "--help"], capture_output=True, text=True
    )
    loaded = {line.split("|")[-1].strip() for line in result.stderr.splitlines()}
    assert result.returncode == 0 and "convert" in result.stdout
    assert not loaded & {"numpy", "numba", "PySide6", "lxml", "rich"}


def test_a_closed_pipe_ends_quietly(tmp_path):
    command = [sys.executable, "-m", "annotator", "convert", saved(tmp_path, "(S (N word))\n" * 50_000)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
