"""Long work on a corpus, in processes of their own.

A thread would not do: a regular expression can hold the interpreter for hours, and only ending its
process stops it.
"""

import importlib
import logging
import multiprocessing
import signal
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

from parsers.errors import InputError

Job = Callable[[], Iterable[Any]]
"""It must be picklable, and so must its items."""


class End(NamedTuple):
    failure: str = ""


class Helper:
    """A process that runs one job after the other. It gets ready while it waits for the first."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._connection, far_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(far_end,), daemon=True)
        self._process.start()
        far_end.close()

    def begin(self, job: Job) -> None:
        with suppress(OSError):  # it is dead, and `news` will say so
            self._connection.send(job)

    def news(self) -> Iterator[Any]:
        """The items that have arrived, and at last an End."""
        try:
            while not self._connection.closed and self._connection.poll():
                yield self._connection.recv()
        except (EOFError, OSError):
            yield End("The process that did this work has stopped. Try again.")

    def close(self) -> None:
        self._process.kill()
        self._process.join()
        self._connection.close()


def _serve(connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for module in ("search", "jobs"):
        importlib.import_module(f"annotator.corpus.{module}")
    with suppress(EOFError, OSError):
        while True:
            for item in _outcome(connection.recv()):
                connection.send(item)


def _outcome(job: Job) -> Iterator[Any]:
    try:
        yield from job()
    except (InputError, OSError) as error:
        yield End(str(error))
    except Exception as error:
        logging.getLogger(__name__).exception("Work on the corpus failed")
        yield End(f"That failed through a fault in the program ({type(error).__name__}: {error}).")
    else:
        yield End()
