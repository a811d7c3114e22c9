"""No child process outlives a parent that was killed."""

import subprocess
import sys

import pytest

CHILD = """
import multiprocessing, time
from parsers.processes import end_with_parent

def child():
    end_with_parent()
    print("started", flush=True)
    time.sleep(100)

if __name__ == "__main__":
    end_with_parent()
    multiprocessing.get_context("spawn").Process(target=child).start()
"""


def kill_once_started(tmp_path, program):
    """Children inherit the standard output, so that ends only when the last of them has."""
    (script := tmp_path / "program.py").write_text(program, encoding="utf-8")
    with subprocess.Popen([sys.executable, script], stdout=subprocess.PIPE, text=True) as parent:
        assert parent.stdout.readline() == "started\n"
        assert parent.poll() is None
        parent.kill()
        parent.communicate(timeout=30)


def test_a_child_ends_with_its_parent(tmp_path):
    kill_once_started(tmp_path, CHILD)


TRAINING = """
import time
from parsers.training.jobs import runner

def job(corpus, progress):
    print("started", flush=True)
    time.sleep(100)

if __name__ == "__main__":
    with runner(None, None, processes=2) as run:
        run.start("waiting", job)()
"""

PARSING = """
import time
from itertools import repeat
from parsers.running import batch
from parsers.trees import Tree

def echo(trees, options):
    return [batch.Result([tree]) for tree in trees]

if __name__ == "__main__":
    batch._parse_batch = echo
    results = batch.parse_all(repeat(Tree.from_words(["a"])), None, jobs=2)
    next(results)
    print("started", flush=True)
    time.sleep(100)
"""


@pytest.mark.parametrize("program", [TRAINING, PARSING], ids=["train", "parse"])
def test_the_processes_of_jobs_end_with_their_parent(tmp_path, program):
    kill_once_started(tmp_path, program)
