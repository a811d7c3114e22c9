"""A child process and the connection to it."""

import contextlib
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection
from typing import Any

from parsers.processes import end_with_parent

Post = Callable[[Callable[[], None]], None]
"""Has a function called in the owner's thread."""


def _run_child(serve: Callable[[Connection], None], connection: Connection) -> None:
    """Every child leaves Ctrl+C to its parent, and ends with it even if that is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "win32":
        signal.signal(signal.SIGBREAK, signal.SIG_IGN)
    end_with_parent()
    if sys.platform != "win32" and (parent := multiprocessing.parent_process()):
        import fcntl

        # A regular expression can keep that function's thread from running for hours. So the system also
        # sends SIGIO when the parent's pipe closes. On Linux that ends the process even within native code.
        signal.signal(signal.SIGIO, signal.SIG_DFL if sys.platform == "linux" else lambda *_: os._exit(0))
        fcntl.fcntl(parent.sentinel, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(parent.sentinel, fcntl.F_SETFL, os.O_ASYNC)
        if not parent.is_alive():
            return
    serve(connection)


class Channel:
    def __init__(
        self, serve: Callable[[Connection], None], on_message: Callable[[Any], None], post: Post
    ) -> None:
        """`serve` runs in the process. `on_message` gets what it sends, and None when it has ended."""
        self.on_message, self._post = on_message, post
        context = multiprocessing.get_context("spawn")
        self._connection, far_end = context.Pipe()
        self.process = context.Process(target=_run_child, args=(serve, far_end), daemon=True)
        self.process.start()
        far_end.close()
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def send(self, message: object) -> None:
        with contextlib.suppress(OSError):  # the process is dead, and the listener will say so
            self._connection.send(message)

    def close(self) -> None:
        """End the process. Messages that are under way are dropped."""
        self.process.kill()
        self.process.join()
        self._listener.join()
        self._connection.close()

    def _listen(self) -> None:
        with contextlib.suppress(EOFError, OSError):
            while True:
                self._post(partial(self._hand_over, self._connection.recv()))
        self._post(partial(self._hand_over, None))

    def _hand_over(self, message: object) -> None:
        if not self._connection.closed:
            self.on_message(message)
