"""The format of a project file: making a file of the present one, and bringing older ones up to it.

To change the format, edit schema.sql, append to MIGRATIONS the statements that do the same to an existing
file, and add a fixture of the new format to the tests.
"""

import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from annotator.project.locations import unused_path
from annotator.project.storage.rows import UPSERTS, Row
from annotator.project.storage.sqlite.connections import APPLICATION_ID, new_file, transact
from annotator.project.storage.working_copy import CopyRow, storing

MIGRATIONS: list[Sequence[str]] = []
"""The first leads from format 1 to format 2, and so on."""


def present_format() -> int:
    return len(MIGRATIONS) + 1


def create_tables(connection: sqlite3.Connection) -> None:
    connection.executescript(Path(__file__).with_name("schema.sql").read_text(encoding="utf-8"))
    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    connection.execute(f"PRAGMA user_version = {present_format()}")


@contextmanager
def new_project(path: Path) -> Iterator[Callable[[Row], object]]:
    """Gives a function that adds a row. The file appears whole, or not at all."""
    with new_file(path) as (connection, _):
        create_tables(connection)
        connection.execute("BEGIN")
        yield lambda row: connection.execute(UPSERTS[type(row)], row)
        connection.execute("COMMIT")


def new_working_copy(path: Path, copy: CopyRow, rows: Iterable[Row]) -> None:
    """A project file with the further tables of a team member's copy."""
    with new_file(path) as (connection, _):
        create_tables(connection)
        transact(connection, [(UPSERTS[type(row)], row) for row in rows])
        connection.executescript(Path(__file__).with_name("working_copy.sql").read_text(encoding="utf-8"))
        connection.execute(*storing(copy))


def migrated(path: Path, connection: sqlite3.Connection, read_only: bool) -> sqlite3.Connection:
    """An editor changes the file, after copying it. A reader leaves it alone, and gets a private copy."""
    [(version,)] = connection.execute("PRAGMA user_version")
    if version == present_format():
        return connection
    if read_only:
        original, connection = connection, sqlite3.connect("", isolation_level=None, check_same_thread=False)
        original.backup(connection)
        original.close()
    else:
        with new_file(unused_path(path.with_stem(f"{path.stem} (format {version})"))) as (copy, _):
            connection.backup(copy)
    steps = [sql for migration in MIGRATIONS[version - 1 :] for sql in migration]
    transact(connection, [(sql, ()) for sql in (*steps, f"PRAGMA user_version = {present_format()}")])
    return connection
