"""Keeping a second window from writing to a file."""

import os
import sqlite3
import time
from contextlib import closing, suppress
from pathlib import Path
from typing import Self

from annotator.project.errors import ProjectInUseError
from annotator.project.storage.sqlite.connections import JOURNAL_SUFFIXES, beside, connect, error_code


class EditLock:
    """It is an SQLite lock on an empty file beside the real one.

    That works on every system, between the windows of one process too, and it ends with the process, so a
    crash leaves no stale lock.
    """

    def __init__(self, file: Path, wait: float = 0) -> None:
        self.path = beside(file, "-lock")
        deadline = time.monotonic() + wait
        while not self._acquire():
            if time.monotonic() >= deadline:
                raise ProjectInUseError(f"{file}: Another window is editing this project.")
            time.sleep(0.02)

    @classmethod
    def if_possible(cls, file: Path) -> Self | None:
        with suppress(ProjectInUseError, sqlite3.Error, OSError):
            return cls(file)
        return None

    def _acquire(self) -> bool:
        self._connection = connect(self.path, "mode=rwc", timeout=0)
        try:
            self._connection.execute("PRAGMA journal_mode = OFF")
            self._connection.execute("BEGIN EXCLUSIVE")
            self._inode = self.path.stat().st_ino  # fails if the last holder has just removed the file
        except (sqlite3.Error, FileNotFoundError) as error:
            self._connection.close()
            if isinstance(error, sqlite3.Error) and error_code(error) != sqlite3.SQLITE_BUSY:
                raise
            return False
        return True

    def is_held_on(self, file: Path) -> bool:
        """False if the lock's file has been moved or deleted, as it is together with its folder."""
        with suppress(OSError):
            return beside(file, "-lock") == self.path and self.path.stat().st_ino == self._inode
        return False

    def close(self) -> None:
        with suppress(OSError):  # first, so that nobody locks a file that is about to go
            if self.path.stat().st_ino == self._inode:
                self.path.unlink()
        self._connection.close()
        with suppress(OSError):  # Windows removes only closed files
            if os.name == "nt":
                self.path.unlink()


def remove_unless_in_use(project: Path) -> bool:
    if not (lock := EditLock.if_possible(project)):
        return False
    with closing(lock):
        for file in (project, *(beside(project, suffix) for suffix in JOURNAL_SUFFIXES)):
            file.unlink(missing_ok=True)
    return True
