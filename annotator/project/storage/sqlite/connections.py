"""Connecting to a project file or making a new one, and saying in plain words what went wrong."""

import os
import sqlite3
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path, PurePath
from urllib.parse import quote

from annotator.formats.output import scratch_beside, sync_folder
from annotator.project.errors import DamagedProjectError, ProjectError, SaveError
from annotator.project.storage.database import Spool, Statement
from parsers.storage.files import replace_file, sync_file

APPLICATION_ID = int.from_bytes(b"TrBk")
JOURNAL_SUFFIXES = ("-journal", "-wal", "-shm")

_CAUSES = {
    sqlite3.SQLITE_FULL: "The disk is full",
    sqlite3.SQLITE_READONLY: "The file or its folder is read-only",
    sqlite3.SQLITE_CANTOPEN: "The folder is read-only or missing",
    sqlite3.SQLITE_IOERR: "The disk is full or failing",
    sqlite3.SQLITE_BUSY: "Another program has locked the file",
}


def uri(absolute: PurePath, options: str) -> str:
    """SQLite refuses a host in a URI, so the server of a Windows share becomes part of the path."""
    name = absolute.as_posix()
    return f"file://{'' if name.startswith('/') else '/'}{quote(os.fsencode(name), safe='/:')}?{options}"


def beside(path: Path, suffix: str) -> Path:
    """SQLite names its journals after the real file, not after a link to it."""
    real = path.resolve()
    return real.with_name(real.name + suffix)


def connect(path: Path, options: str = "mode=rw", timeout: float = 5) -> sqlite3.Connection:
    """Readers use "mode=rw" too: only then may SQLite undo a commit that a kill has cut short.

    "immutable=1" shows the file as it is, whatever journal lies beside it, and takes no lock.
    """
    address = uri(path.resolve(), options)
    return sqlite3.connect(address, timeout, uri=True, isolation_level=None, check_same_thread=False)


def transact(connection: sqlite3.Connection, statements: Iterable[Statement]) -> None:
    connection.execute("BEGIN IMMEDIATE")
    try:
        for sql, parameters in statements:
            if isinstance(parameters, Spool):
                connection.executemany(sql, parameters)
            else:
                connection.execute(sql, parameters)
        connection.execute("COMMIT")
    finally:
        if connection.in_transaction:
            connection.execute("ROLLBACK")


def structural_fault(connection: sqlite3.Connection) -> str | None:
    """The first thing that SQLite's own check finds. It reads the whole file."""
    try:
        [(result,)] = connection.execute("PRAGMA integrity_check(1)")
        if result == "ok" and (loose := connection.execute("PRAGMA foreign_key_check").fetchone()):
            result = f"a row of the table “{loose[0]}” refers to one that is missing"
    except (sqlite3.Error, UnicodeDecodeError, MemoryError) as error:
        return str(error)
    return None if result == "ok" else str(result).splitlines()[-1]


def error_code(error: Exception) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def plain_cause(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return error.strerror
    return _CAUSES.get(error_code(error), f"The project file is damaged ({error})")


def explained(path: Path, error: Exception) -> ProjectError:
    """The message for what went wrong while a project was opened or read."""
    if error_code(error) == sqlite3.SQLITE_BUSY:
        return ProjectError(f"{path}: Another program has locked the project. Close it there.")
    if isinstance(error, OSError) or error_code(error) in _CAUSES:
        journals = [file.name for suffix in JOURNAL_SUFFIXES[:2] if (file := beside(path, suffix)).exists()]
        together = f", together with {journals[0]}" if journals else ""
        return SaveError(f"{path}: {plain_cause(error)}. Copy the project to another folder{together}.")
    return DamagedProjectError(path, error)


@contextmanager
def new_file(path: Path) -> Iterator[tuple[sqlite3.Connection, Callable[[], None]]]:
    """An empty database that appears at `path` only when the block has ended well.

    With it comes a function that puts what has been written so far on the disk.
    """
    taken = ProjectError(f"{path}: The file exists, and a project is never overwritten. Choose another name.")
    if path.exists():
        raise taken
    scratch = scratch_beside(path)
    try:
        with scratch.open("xb") as stream, closing(connect(scratch)) as connection:
            connection.execute("PRAGMA journal_mode = OFF")
            connection.execute("PRAGMA synchronous = OFF")
            yield connection, lambda: os.fsync(stream.fileno())
            connection.execute("PRAGMA journal_mode = DELETE")
            sync_file(stream.fileno())
        if path.exists():
            raise taken
        for suffix in JOURNAL_SUFFIXES:  # of a deleted project; SQLite would replay them
            beside(path, suffix).unlink(missing_ok=True)
        replace_file(scratch, path)
        sync_folder(path.parent)
    except (sqlite3.Error, OSError) as error:
        raise SaveError(f"{path}: Cannot write: {plain_cause(error)}. Choose another place.") from error
    finally:
        with suppress(OSError):
            scratch.unlink()
