import os
import subprocess
import sys

import pytest


@pytest.fixture
def draw(tmp_path):
    """Runs the command where there is no display."""
    (tmp_path / "in.mrg").write_text("(NP (NN first))\n(NP (NN second))", encoding="utf-8")
    environment = {k: v for k, v in os.environ.items() if "DISPLAY" not in k and k != "QT_QPA_PLATFORM"}

    def run(*arguments):
        command = [sys.executable, "-m", "annotator", "draw", "in.mrg", *arguments]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)

    return run


def test_the_chosen_sentence_is_drawn(draw, tmp_path):
    assert draw("--sentence", "2", "-o", "out.svg").returncode == 0
    assert ">second<" in (tmp_path / "out.svg").read_text(encoding="utf-8")


def test_an_unknown_id_is_bad_input(draw, tmp_path):
    run = draw("--sentence", "3", "-o", "out.png")
    assert run.returncode == 1 and "no sound sentence with the id '3'" in run.stderr
    assert not (tmp_path / "out.png").exists()


def test_an_unknown_ending_is_wrong_usage(draw):
    run = draw("-o", "out.gif")
    assert run.returncode == 2 and ".svg" in run.stderr
