"""No child process outlives a parent that was killed."""

import subprocess
import sys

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
