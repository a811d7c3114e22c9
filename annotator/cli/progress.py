"""The line on which a long command shows how far it is, and how long it will take."""

import os
import sys
import time

from parsers.progress import TimeLeft

_UNNOTICED = 0.5  # seconds; a quicker task shows nothing
_INTERVAL = 0.2


class StatusLine:
    """On standard error, if that is a terminal."""

    def __init__(self) -> None:
        self._task, self._time_left, self._due, self._width = "", TimeLeft(), 0.0, 0
        self._is_off = False

    def show(self, task: str, share: float | None, count: int = 0) -> None:
        """A share of 1 ends the task. It is None where the end is unknown, as in a pipe."""
        now = time.monotonic()
        if task != self._task:
            self._task, self._time_left, self._due = task, TimeLeft(), now + _UNNOTICED
        if share is not None and share >= 1:
            self.end()
        elif now >= self._due:
            self._due = now + _INTERVAL
            parts = [f"{count:,} sentences"] if count else []
            parts += [] if share is None else [f"{int(100 * share)}%", self._time_left.told(share)]
            self.say(f"{task}: {', '.join(filter(None, parts))}")

    def say(self, text: str) -> None:
        if sys.stderr.isatty() and not self._is_off:
            self._put(text)

    def end(self) -> None:
        self._task = ""
        self.clear()

    def clear(self) -> None:
        """Before anything else is printed."""
        if self._width:
            self._put("")

    def give_way(self) -> None:
        """To results that are printed as they come. On the terminal they show the progress themselves."""
        self.clear()
        self._is_off = sys.stdout.isatty()

    def _put(self, text: str) -> None:
        try:
            text = text[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
        except OSError:
            text = text[:79]
        print(f"\r{text:<{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._width = len(text)


status_line = StatusLine()
"""There is one, as there is one terminal."""
