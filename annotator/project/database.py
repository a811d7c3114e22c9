"""Opening and creating the SQLite file, and keeping a second window from writing to it."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path, PurePath
from urllib.parse import quote

from annotator.formats.output import scratch_beside
from annotator.project.errors import ProjectError, ProjectInUseError, SaveError

FORMAT_VERSION = 1
APPLICATION_ID = int.from_bytes(b"TrBk")


def uri(absolute: PurePath, options: str) -> str:
    """SQLite refuses a host in a URI, so the server of a Windows share becomes part of the path."""
    name = absolute.as_posix()
    return f"file://{'' if name.startswith('/') else '/'}{quote(os.fsencode(name), safe='/:')}?{options}"


def connect(path: Path, read_only: bool) -> sqlite3.Connection:
    """The file is looked at first, so that one which is not ours is never touched."""
    _check_header(path)
    address = uri(path.resolve(), "mode=ro" if read_only else "mode=rw")
    connection = sqlite3.connect(address, uri=True, isolation_level=None)
    try:
        _check_version(path, connection.execute("PRAGMA user_version").fetchone()[0])
        connection.execute("SELECT 1 FROM settings, sentences, versions, revisions, originals LIMIT 0")
        connection.execute("PRAGMA trusted_schema = OFF")
        if not read_only:
            # One sync for each edit, and readers such as an export do not hold the editor up.
            connection.execute("PRAGMA journal_mode = WAL")
            connection.execute("PRAGMA synchronous = FULL")
    except BaseException:
        connection.close()
        raise
    return connection


def disconnect(connection: sqlite3.Connection, read_only: bool) -> None:
    """Leave one plain file behind, which can be copied, and read in a read-only folder."""
    if not read_only:
        with suppress(sqlite3.Error):
            connection.execute("PRAGMA busy_timeout = 0")
            connection.execute("PRAGMA journal_mode = DELETE")
    connection.close()


def _check_header(path: Path) -> None:
    # Closing a file drops all of a process's POSIX locks on it, those of SQLite too. So SQLite reads it.
    try:
        size = path.stat().st_size
    except OSError as error:
        raise ProjectError(f"{path}: {error.strerror}.") from error
    foreign = ProjectError(f"{path}: This is not a project file. Open a treebank to make a project of it.")
    with closing(sqlite3.connect(uri(path.resolve(), "immutable=1"), uri=True)) as peek:
        try:
            peek.execute("PRAGMA writable_schema = ON")  # lets the header of a truncated file be read
            names = ("application_id", "user_version", "page_size")
            application, version, page_size = (peek.execute(f"PRAGMA {name}").fetchone()[0] for name in names)
        except sqlite3.DatabaseError as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_NOTADB:
                raise foreign from error
            raise
    if application != APPLICATION_ID:
        raise foreign
    _check_version(path, version)
    if size % page_size and not path.with_name(f"{path.name}-wal").exists():
        raise sqlite3.DatabaseError("its last page is incomplete")


def _check_version(path: Path, version: int) -> None:
    if version > FORMAT_VERSION:
        raise ProjectError(
            f"{path}: A newer release made this project (format {version}; this one reads up to "
            f"{FORMAT_VERSION}). Update the program to open it."
        )


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn what goes wrong while reading a project into a message."""
    try:
        yield
    except sqlite3.Error as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if code in (
            sqlite3.SQLITE_READONLY,
            sqlite3.SQLITE_CANTOPEN,
            sqlite3.SQLITE_FULL,
            sqlite3.SQLITE_IOERR,
        ):
            raise SaveError(f"{path}: {plain_cause(error)}. Copy the project to another folder.") from error
        if code == sqlite3.SQLITE_BUSY:
            raise ProjectError(f"{path}: Another program has locked the project. Close it there.") from error
        raise ProjectError(f"{path}: The project is cut short or damaged ({error}). Use a backup.") from error


def plain_cause(error: Exception) -> str:
    causes = {
        sqlite3.SQLITE_FULL: "The disk is full",
        sqlite3.SQLITE_READONLY: "The file or its folder is read-only",
        sqlite3.SQLITE_CANTOPEN: "The folder is read-only or missing",
        sqlite3.SQLITE_IOERR: "The disk is full or failing",
        sqlite3.SQLITE_BUSY: "Another program has locked the file",
    }
    if isinstance(error, OSError) and error.strerror:
        return error.strerror
    return causes.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, str(error))


@contextmanager
def new_file(path: Path) -> Iterator[sqlite3.Connection]:
    """An empty database that appears at `path` only when the block has ended well."""
    taken = ProjectError(f"{path}: The file exists, and a project is never overwritten. Choose another name.")
    if path.exists():
        raise taken
    scratch = scratch_beside(path)
    try:
        with closing(sqlite3.connect(scratch, isolation_level=None)) as connection:
            connection.execute("PRAGMA journal_mode = OFF")
            yield connection
            connection.execute("PRAGMA journal_mode = DELETE")
        if path.exists():
            raise taken
        for suffix in ("-wal", "-shm", "-journal"):  # of a deleted project; SQLite would replay them
            path.with_name(path.name + suffix).unlink(missing_ok=True)
        scratch.replace(path)
    except (sqlite3.Error, OSError) as error:
        raise SaveError(f"{path}: Cannot write: {plain_cause(error)}. Choose another place.") from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def create_tables(connection: sqlite3.Connection) -> None:
    connection.executescript(Path(__file__).with_name("schema.sql").read_text(encoding="utf-8"))
    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    connection.execute(f"PRAGMA user_version = {FORMAT_VERSION}")


class EditLock:
    """Held by the one window that may edit a project.

    It is an SQLite lock on an empty file beside the project. That works on every system, between the
    windows of one process too, and it ends with the process, so a crash leaves no stale lock.
    """

    def __init__(self, project: Path) -> None:
        real = project.resolve()
        self._path = real.with_name(f"{real.name}-lock")
        self._connection = sqlite3.connect(self._path, timeout=0, isolation_level=None)
        try:
            self._connection.execute("PRAGMA journal_mode = OFF")
            self._connection.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            self._connection.close()
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise ProjectInUseError(f"{project}: Another window is editing this project.") from error
            raise

    def release(self) -> None:
        with suppress(OSError):  # first, so that nobody locks a file that is about to go
            self._path.unlink()
        self._connection.close()
        with suppress(OSError):  # Windows removes only closed files
            if os.name == "nt":
                self._path.unlink()
