"""Child processes that end with their parent, even if that is killed, and that leave it the processor."""

import multiprocessing
import os
import sys
import threading
from collections.abc import Callable

NICENESS = 10
_BELOW_NORMAL_PRIORITY_CLASS = 0x4000


def end_with_parent() -> None:
    """Call this first in a process that `multiprocessing` started. In any other process it does nothing."""
    if parent := multiprocessing.parent_process():
        end_after(parent.join)


def lower_priority(niceness: int = NICENESS) -> None:
    if sys.platform == "win32":
        import ctypes

        this_process = ctypes.c_void_p(-1)
        ctypes.windll.kernel32.SetPriorityClass(this_process, _BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(niceness)


def end_after(wait: Callable[[], object]) -> None:
    """End this process as soon as `wait` returns, whatever its other threads are doing."""

    def watch() -> None:
        wait()
        os._exit(0)

    threading.Thread(target=watch, name="end with parent", daemon=True).start()
