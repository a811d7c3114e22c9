"""Putting a finished file in its place, in a way that holds on every system."""

import os
import sys
import time
from contextlib import suppress
from pathlib import Path

_PAUSES = (0.01, 0.03, 0.1, 0.3, 0.6, 1.0)  # seconds


def replace_file(finished: Path, path: Path) -> None:
    """Windows refuses while another program, such as a virus scanner, reads either file. That soon passes."""
    for pause in _PAUSES if sys.platform == "win32" else ():
        try:
            finished.replace(path)
            return
        except PermissionError:
            time.sleep(pause)
    finished.replace(path)


def sync_file(descriptor: int) -> None:
    """Wait until it is on the disk. On macOS, `fsync` leaves it in the drive's cache."""
    os.fsync(descriptor)
    if sys.platform == "darwin":
        import fcntl

        with suppress(OSError):  # network drives do not offer it
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
