"""No child process outlives a window that is killed, whatever it is doing. All processes are real."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest


def state_of(pid):
    """The state and the seconds of CPU time of a process."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return "Z", 0
    return fields[0], int(fields[11]) / os.sysconf("SC_CLK_TCK")


def eventually(holds, seconds):
    deadline = time.monotonic() + seconds
    while not holds() and time.monotonic() < deadline:
        time.sleep(0.05)
    return holds()


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_the_children_of_a_killed_window_end_in_the_middle_of_their_work(tmp_path):
    command = [sys.executable, "-m", "tests.workers.busy_window", str(tmp_path)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as window:
        try:
            model, search, learning, download = map(int, window.stdout.readline().split())
            children = Path(f"/proc/{window.pid}/task/{window.pid}/children").read_text().split()
            assert eventually(lambda: min(state_of(pid)[1] for pid in (model, search)) > 1.5, 120)
            assert eventually((tmp_path / "downloading").exists, 120)
            assert all(state_of(pid)[0] != "Z" for pid in (model, search, learning, download))
            window.kill()
            assert eventually(lambda: all(state_of(pid)[0] == "Z" for pid in children), 10)
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(window.pid, signal.SIGKILL)
