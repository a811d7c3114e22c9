"""An open project file, which notices when the file on the disk is no longer the one that it wrote."""

import sqlite3
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any, Protocol

from annotator.project.errors import NotAllowedError, ProjectError, SaveError
from annotator.project.storage.database import Database, Statement
from annotator.project.storage.sqlite import stamp
from annotator.project.storage.sqlite.connections import (
    connect,
    error_code,
    explained,
    new_file,
    plain_cause,
    transact,
)
from annotator.project.storage.sqlite.lock import EditLock
from annotator.project.storage.sqlite.opening import EDITOR_WAIT, check_header, open_connection

_FAILURES = (sqlite3.Error, UnicodeDecodeError, OSError)  # SQLite's messages quote what a damaged file holds
_LOCK_WAIT = 0.3  # seconds; a reader takes the edit lock for a moment after a crash
_PAGES_A_STEP = 256  # of a copy. An edit waits for at most one step, which takes about a millisecond
_STEPS_A_SYNC = 8  # or an edit's own sync would have to wait for all that has been copied
_GIVING_WAY = 0.03  # seconds after a query or an edit in which a copy waits, since more tend to follow

VANISHED = "The project file was moved or deleted."
REPLACED = "The project file was replaced by another file."


class Follower(Protocol):
    """A copy of the file that is told every later transaction."""

    def follow(self, statements: Sequence[Statement]) -> None: ...
    def catch_up(self) -> Path | None:
        """Where the copy lies, once it has had all transactions. None if it has failed."""


class ProjectFile(Database):
    def __init__(self, path: Path, read_only: bool) -> None:
        self._mutex = threading.RLock()
        self._edit_lock: EditLock | None = None
        self._stand_in: sqlite3.Connection | None = None  # to a follower, while the file is lost
        self.stand_in_path: Path | None = None
        self.openings = 0
        self._last_use = 0.0
        self._open(path, read_only)

    def _open(self, path: Path, read_only: bool) -> None:
        """If it fails, all stays as it was."""
        lock, token = self._edit_lock, stamp.new_token()
        try:
            with ExitStack() as undo:
                check_header(path)
                if not (read_only or (lock and lock.is_held_on(path))):
                    lock = undo.enter_context(closing(EditLock(path, _LOCK_WAIT)))
                connection = undo.enter_context(closing(open_connection(path, read_only)))
                if not read_only:  # which also shows that the file can be written to
                    transact(connection, [stamp.stamping(token, stamp.tokens(connection)[0])])
                undo.pop_all()
        except _FAILURES as error:
            raise explained(path, error) from error
        self.path, self.read_only, self.is_open = path, read_only, True
        self._connections = [connection]  # the last is in use; a backup may still be reading an earlier one
        self._edit_lock, self._token, self._loss = lock, token, ""
        self._seen = _identity(path)
        self._inode = self._seen[:2]
        self.followers: list[Follower] = []
        self.openings += 1

    def switch_to(self, path: Path) -> None:
        """Go on in another file, as its editor."""
        with self._mutex:
            connections, lock = self._connections, self._edit_lock
            self._open(path, read_only=False)
            self._release(connections, None if lock is self._edit_lock else lock)

    def close(self) -> None:
        with self._mutex:
            if self.is_open:
                self.is_open = False
                self._release(self._connections, self._edit_lock)

    def _release(self, connections: list[sqlite3.Connection], lock: EditLock | None) -> None:
        for each in filter(None, (self._stand_in, *connections, lock)):
            each.close()
        self._stand_in = self.stand_in_path = None

    # Is the file still ours?

    def loss(self) -> str:
        """What has become of the file, or "" if it still holds all that was saved. A reader does not look."""
        with self._mutex:
            if self.is_open and not self.read_only and (now := _identity(self.path)) != self._seen:
                try:
                    self._loss = self._examine(now)
                except _FAILURES:  # locked, so look again next time
                    return self._loss
                self._seen = now
                self.choose_stand_in()
            return self._loss

    def _examine(self, identity: tuple[int, ...]) -> str:
        """A file with our stamp is as good as ours, even if a sync client has written it anew."""
        if not identity:
            return VANISHED
        try:
            with closing(connect(self.path, timeout=0.1)) as connection:
                if stamp.tokens(connection)[0] != self._token:
                    return REPLACED
            if self._loss or identity[:2] != self._inode:
                self._connections.append(open_connection(self.path, read_only=False))
                self._inode = identity[:2]
        except (*_FAILURES, ProjectError) as error:
            if error_code(error) == sqlite3.SQLITE_BUSY:
                raise
            return REPLACED
        return ""

    def choose_stand_in(self) -> None:
        with self._mutex:
            if self._loss and not self._stand_in:
                self.stand_in_path = next(
                    filter(None, (each.catch_up() for each in self.followers[::-1])), None
                )
                self._stand_in = connect(self.stand_in_path) if self.stand_in_path else None
            elif self._stand_in and not self._loss:
                self._connections.insert(0, self._stand_in)
                self._stand_in = self.stand_in_path = None

    def _connection(self) -> sqlite3.Connection:
        """A deleted or replaced file can still be read as long as it is open. An overwritten one cannot."""
        if not self.is_open:
            raise ProjectError(f"{self.path}: The project has been closed.")
        self.loss()
        return self._stand_in or self._connections[-1]

    # Reading and writing

    def query(self, sql: str, *parameters: object) -> list[Any]:
        self._last_use = time.monotonic()
        with self._mutex:
            try:
                return self._connection().execute(sql, parameters).fetchall()
            except _FAILURES as error:
                raise explained(self.path, error) from error

    @contextmanager
    def reading(self) -> Iterator[None]:
        with self._mutex:
            connection = self._connection()
            connection.execute("BEGIN")
            try:
                yield
            finally:
                connection.rollback()

    def exclusive(self) -> AbstractContextManager[object]:
        """No other thread reads or writes within this block."""
        return self._mutex

    def write(self, statements: Sequence[Statement]) -> None:
        with self._mutex:
            connection, token = self._connection(), stamp.new_token()
            if self.read_only or self._loss:
                raise SaveError(self._loss or "The project is open for reading only.")
            if not statements:
                return
            try:
                transact(connection, [stamp.stamping(token, self._token), *statements])
            except _FAILURES as error:
                if getattr(error, "sqlite_errorcode", 0) == sqlite3.SQLITE_CONSTRAINT_TRIGGER:
                    raise NotAllowedError(str(error)) from None  # see working_copy.sql
                connection.execute("PRAGMA busy_timeout = 50")  # so that trying again does not stall editing
                raise SaveError(f"{plain_cause(error)}.") from error
            connection.execute(f"PRAGMA busy_timeout = {EDITOR_WAIT * 1000}")
            self._token = token
            if (now := _identity(self.path))[:2] == self._inode:  # else the next look finds out
                self._seen = now
            for follower in self.followers:
                follower.follow(statements)

    def write_index(self, statements: Sequence[Statement]) -> None:
        with self._mutex, suppress(*_FAILURES):
            if not self.loss():
                transact(self._connection(), statements)

    # Copying

    def copy_to(
        self,
        path: Path,
        statements: Sequence[Statement],
        follower: Follower | None = None,
        on_step: Callable[[], None] = lambda: None,
        check: Callable[[sqlite3.Connection], None] = lambda copy: None,
    ) -> None:
        """Other threads can go on writing meanwhile: SQLite adds to the copy what this connection writes.

        `statements` are run in the copy, and `follower` is told all that comes after it. `on_step` and
        `check` may raise, and then there is no copy.
        """
        with new_file(path) as (copy, sync):
            steps = count(1)

            def pause(_status: int, remaining: int, _total: int) -> None:
                if remaining:
                    self._mutex.release()
                    try:
                        time.sleep(max(self._last_use + _GIVING_WAY - time.monotonic(), 0.0005))
                        if next(steps) % _STEPS_A_SYNC == 0:
                            sync()
                        on_step()
                    finally:
                        self._mutex.acquire()
                if source is not self._connection():
                    raise SaveError(f"{path}: The project file changed while it was copied. Try again.")

            with self._mutex:
                source = self._connection()
                source.backup(copy, pages=_PAGES_A_STEP, progress=pause)
                if not (self.read_only or self._stand_in or stamp.tokens(copy)[0] == self._token):
                    raise ProjectError(f"{self.path}: It was overwritten before a backup of it was complete.")
                if follower:
                    self.followers.append(follower)
            transact(copy, statements)
            check(copy)


def _identity(path: Path) -> tuple[int, ...]:
    """Device and inode, and what changes with any write. Empty if there is no such file."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
