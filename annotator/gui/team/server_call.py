"""Work that waits for the server, in a thread, so that the window never does."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer

from parsers.errors import InputError

Result = TypeVar("Result")
_LOOK_INTERVAL = 20  # milliseconds


class ServerCall(QObject):
    """One call at a time. Its thread touches no widget, and does not keep the program from ending."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._future: Future[Any] | None = None
        self._on_result: Callable[[Any], object] = lambda result: None
        self._on_error: Callable[[Exception], object] = lambda error: None
        self._timer = QTimer(self, interval=_LOOK_INTERVAL)
        self._timer.timeout.connect(self._look)

    @property
    def is_running(self) -> bool:
        return self._future is not None

    def start(
        self,
        work: Callable[[], Result],
        on_result: Callable[[Result], object],
        on_error: Callable[[Exception], object],
    ) -> None:
        """The two callbacks run in the window's thread. An earlier call is abandoned."""
        self._future, self._on_result, self._on_error = Future(), on_result, on_error
        threading.Thread(target=_run, args=(work, self._future), name="server call", daemon=True).start()
        self._timer.start()

    def abandon(self, clean_up: Callable[[Any], object]) -> None:
        """`clean_up` gets the result, should one still come."""
        future, self._future = self._future, None
        self._timer.stop()
        if future:
            future.add_done_callback(lambda done: done.exception() or clean_up(done.result()))

    def _look(self) -> None:
        if (future := self._future) and future.done():
            self._future = None
            self._timer.stop()
            error = future.exception()
            if error is None:
                self._on_result(future.result())
            elif isinstance(error, InputError | OSError):
                self._on_error(error)
            else:
                self._on_error(InputError("That failed through a fault in the program."))
                raise error


def _run(work: Callable[[], Result], future: Future[Result]) -> None:
    try:
        future.set_result(work())
    except Exception as error:
        future.set_exception(error)
