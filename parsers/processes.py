"""Child processes that end with their parent, even if that is killed, and that leave it the processor."""

import multiprocessing
import os
import sys
import threading
from collections.abc import Callable

NICENESS = 10
_BELOW_NORMAL_PRIORITY_CLASS = 0x4000
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8  # see mallopt(3)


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


def spare_memory() -> None:
    """For a process that lives long, before it imports NumPy. On Linux it gives back what it has freed.

    Otherwise each thread keeps a heap as large as its largest need, and small arrays get large pages.
    """
    os.environ.setdefault("NUMPY_MADVISE_HUGEPAGE", "0")
    _tune_malloc({_M_TRIM_THRESHOLD: 4 << 20, _M_MMAP_THRESHOLD: 1 << 20, _M_ARENA_MAX: 1})


def reuse_memory() -> None:
    """For a process that parses sentence after sentence. On Linux, each chart gets the pages of the last."""
    _tune_malloc({_M_TRIM_THRESHOLD: 64 << 20, _M_MMAP_THRESHOLD: 32 << 20})


def _tune_malloc(options: dict[int, int]) -> None:
    if sys.platform == "linux":
        import ctypes

        if set_option := getattr(ctypes.CDLL(None), "mallopt", None):
            for option, value in options.items():
                set_option(option, value)


def end_after(wait: Callable[[], object]) -> None:
    """End this process as soon as `wait` returns, whatever its other threads are doing."""

    def watch() -> None:
        wait()
        os._exit(0)

    threading.Thread(target=watch, name="end with parent", daemon=True).start()
