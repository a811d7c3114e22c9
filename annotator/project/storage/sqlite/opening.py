"""Opening a project file. One that is foreign, cut short or too new is refused, and never touched."""

import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from annotator.project.errors import DamagedProjectError, NotAProjectError, ProjectError, ProjectInUseError
from annotator.project.storage.rows import TABLES, select_sql
from annotator.project.storage.sqlite import recovery
from annotator.project.storage.sqlite.connections import APPLICATION_ID, connect, error_code
from annotator.project.storage.sqlite.lock import EditLock
from annotator.project.storage.sqlite.migrations import migrated, present_format

READER_WAIT, EDITOR_WAIT = 120, 5
"""Seconds. A reader may have to wait for a change to all sentences; an editor only for short queries."""


def check_header(path: Path) -> None:
    # Closing a file drops all of a process's POSIX locks on it, those of SQLite too. So SQLite reads it.
    try:
        path.stat()
    except OSError as error:
        raise ProjectError(f"{path}: {error.strerror}.") from error
    with closing(connect(path, "immutable=1")) as peek:
        try:
            peek.execute("PRAGMA writable_schema = ON")  # lets the header of a truncated file be read
            [(application,)] = peek.execute("PRAGMA application_id")
        except sqlite3.DatabaseError as error:
            if error_code(error) == sqlite3.SQLITE_NOTADB:
                raise NotAProjectError(path) from error
            raise
        if application != APPLICATION_ID:
            raise NotAProjectError(path)
        _check_format(path, peek)


def _check_format(path: Path, connection: sqlite3.Connection) -> None:
    [(version,)] = connection.execute("PRAGMA user_version")
    if version < 1:
        raise DamagedProjectError(path, f"its format is {version}")
    if version > present_format():
        raise ProjectError(
            f"{path}: A newer release made this project (format {version}; this one reads up to "
            f"{present_format()}). Update the program to open it."
        )


def open_connection(path: Path, read_only: bool) -> sqlite3.Connection:
    """An editor must hold the edit lock."""
    if not read_only:
        recovery.set_foreign_journals_aside(path)
    elif recovery.has_journal(path):
        with suppress(ProjectInUseError), closing(EditLock(path)):  # else the editor has seen to it
            recovery.set_foreign_journals_aside(path)
    connection = connect(path, timeout=READER_WAIT if read_only else EDITOR_WAIT)
    try:
        _prepare(path, connection)
        if not read_only:
            connection.execute("PRAGMA journal_mode = DELETE")  # takes in the log of release 0.1
        connection = migrated(path, connection, read_only)
        for kind in TABLES:
            connection.execute(f"{select_sql(kind)} LIMIT 0")
    except BaseException:
        connection.close()
        raise
    return connection


def _prepare(path: Path, connection: sqlite3.Connection) -> None:
    connection.execute("PRAGMA trusted_schema = OFF")
    connection.execute("PRAGMA cell_size_check = ON")  # notices a damaged page before it is written to
    connection.execute("PRAGMA synchronous = EXTRA")  # a commit outlasts a power cut that follows at once
    connection.execute("PRAGMA fullfsync = ON")  # without it, macOS leaves the data in the drive's cache
    connection.execute("BEGIN")
    _check_format(path, connection)
    [(page_size,)] = connection.execute("PRAGMA page_size")
    if path.stat().st_size % page_size:
        raise DamagedProjectError(path, "its last page is incomplete")
    connection.execute("COMMIT")
