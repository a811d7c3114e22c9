"""Child processes that end with their parent, even if that is killed."""

import multiprocessing
import os
import threading
from collections.abc import Callable


def end_with_parent() -> None:
    """Call this first in a process that `multiprocessing` started. In any other process it does nothing."""
    if parent := multiprocessing.parent_process():
        end_after(parent.join)


def end_after(wait: Callable[[], object]) -> None:
    """End this process as soon as `wait` returns, whatever its other threads are doing."""

    def watch() -> None:
        wait()
        os._exit(0)

    threading.Thread(target=watch, name="end with parent", daemon=True).start()
