"""A backup that is made in the background, and then follows every transaction of its project."""

import sqlite3
import threading
from collections import deque
from collections.abc import Callable, Sequence
from pathlib import Path

from annotator.project.errors import DamagedProjectError, ProjectError
from annotator.project.storage.database import Statement
from annotator.project.storage.sqlite.connections import structural_fault
from annotator.project.storage.sqlite.file import ProjectFile

_DELAY = 1.0  # seconds for which transactions are gathered, to be written as one


class _StoppedError(Exception):
    pass


class Replica:
    """`on_complete` is called in the backup's thread. A damaged project gives an `error` and no backup."""

    def __init__(self, source: ProjectFile, path: Path, on_complete: Callable[[], None]) -> None:
        self.path = path
        self.error: ProjectError | None = None
        self.ready = threading.Event()  # the backup exists, or has failed
        self.is_closed = False
        self._source = source
        self._copy: ProjectFile | None = None
        self._waiting: deque[Sequence[Statement]] = deque()
        self._writing, self._stop = threading.Lock(), threading.Event()
        self._thread = threading.Thread(target=self._run, args=(on_complete,), name="backup", daemon=True)
        self._thread.start()

    def follow(self, statements: Sequence[Statement]) -> None:
        if not (self.error or self.is_closed):
            self._waiting.append(statements)

    def catch_up(self) -> Path | None:
        self.ready.wait()
        with self._writing:
            try:
                if self._copy and not self.error:
                    gathered = [self._waiting.popleft() for _ in range(len(self._waiting))]
                    self._copy.write([statement for transaction in gathered for statement in transaction])
                    return self.path
            except ProjectError as error:
                self.error = error
        return None

    def close(self) -> None:
        """The backup stays as it is now. One that is still being made is given up."""
        self._stop.set()
        self._thread.join()

    def _run(self, on_complete: Callable[[], None]) -> None:
        try:
            self._source.copy_to(self.path, (), self, self._give_up_if_stopped, self._check)
            self._copy = ProjectFile(self.path, read_only=False)
        except ProjectError as error:
            self.error = error
        except _StoppedError:
            pass
        finally:
            self.ready.set()
        if copy := self._copy:
            on_complete()
            while not self._stop.wait(_DELAY) and self._source.is_open and self.catch_up():
                pass
            self.catch_up()
            with self._writing:
                self._copy = None
                copy.close()
        self.is_closed = True

    def _give_up_if_stopped(self) -> None:
        if self._stop.is_set():
            raise _StoppedError

    def _check(self, copy: sqlite3.Connection) -> None:
        copy.set_progress_handler(self._stop.is_set, 1_000_000)
        if fault := structural_fault(copy):
            self._give_up_if_stopped()
            raise DamagedProjectError(self._source.path, fault)
