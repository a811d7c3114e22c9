"""A child process and the line to it."""

import contextlib
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection
from typing import Any

Post = Callable[[Callable[[], None]], None]
"""Has a function called in the owner's thread."""


def end_with_owner(connection: Connection) -> None:
    """For a process that is sent nothing: it ends when the line closes, and leaves Ctrl+C to its owner."""

    def wait() -> None:
        with contextlib.suppress(EOFError, OSError):
            connection.recv()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=wait, daemon=True).start()


class Channel:
    def __init__(
        self, serve: Callable[[Connection], None], on_message: Callable[[Any], None], post: Post
    ) -> None:
        """`serve` runs in the process. `on_message` gets what it sends, and None when it has ended."""
        self.on_message, self._post = on_message, post
        context = multiprocessing.get_context("spawn")
        self._connection, far_end = context.Pipe()
        self.process = context.Process(target=serve, args=(far_end,), daemon=True)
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
