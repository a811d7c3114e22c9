"""The rows that editing changes. Each change is committed at once, or waits in memory until it can be."""

import sqlite3
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from annotator.project import database
from annotator.project.errors import SaveError


class Setting(NamedTuple):
    name: str
    value: str


class Revision(NamedTuple):
    id: int
    sentence: int
    annotator: str
    parent: int | None
    time: float
    action: str
    tree: str
    state: str
    partner: int | None = None
    partner_revision: int | None = None
    partner_hidden: int | None = None
    batch: int | None = None
    own: int | None = None
    status_before: str | None = None


class Version(NamedTuple):
    sentence: int
    annotator: str
    revision: int | None
    undone: str
    status: str
    words: str


Row = Setting | Revision | Version
Statement = tuple[str, Sequence[object]]

_TABLES: dict[type[Row], tuple[str, int]] = {  # name, and how many leading columns are the key
    Setting: ("settings", 1),
    Revision: ("revisions", 1),
    Version: ("versions", 2),
}


class Store:
    def __init__(self, path: Path, read_only: bool) -> None:
        self.unsaved: dict[tuple[object, ...], Row] = {}
        self.error: str | None = None
        self._open(path, read_only)

    def _open(self, path: Path, read_only: bool) -> None:
        with database.explained(path):
            database.connect(path, read_only=True).close()  # refuses a foreign file before it is locked
            lock = None if read_only else database.EditLock(path)
            try:
                self.connection = database.connect(path, read_only)
            except BaseException:
                if lock:
                    lock.release()
                raise
        self.path, self.read_only, self._lock = path, read_only, lock
        self._inode = path.stat().st_ino
        self.is_open = True

    def close(self) -> None:
        if self.is_open:
            self.is_open = False
            database.disconnect(self.connection, self.read_only)
            if self._lock:
                self._lock.release()

    def query(self, sql: str, *parameters: object) -> list[Any]:
        with database.explained(self.path):
            return self.connection.execute(sql, parameters).fetchall()

    def get(self, kind: type[Row], *key: object) -> Any:
        """The row with this key, or None."""
        if (kind, *key) in self.unsaved:
            return self.unsaved[kind, *key]
        condition = " AND ".join(f"{column} = ?" for column in kind._fields[: len(key)])
        rows = self.query(f"SELECT {', '.join(kind._fields)} FROM {_TABLES[kind][0]} WHERE {condition}", *key)
        return kind._make(rows[0]) if rows else None

    def put(self, *rows: Row) -> None:
        """If the disk refuses, `error` is set, and `get` still finds the rows."""
        for row in rows:
            self.unsaved[type(row), *row[: _TABLES[type(row)][1]]] = row
        try:
            self.commit()
        except SaveError as error:
            self.error = str(error)

    def commit(self, rows: Iterable[Row] = (), statements: Iterable[Statement] = ()) -> None:
        """Write the waiting rows and these in one transaction, or raise SaveError and keep none of these."""
        try:
            self._check_file()
            _transaction(self.connection, [*statements, *map(_upsert, [*self.unsaved.values(), *rows])])
        except (sqlite3.Error, OSError) as error:
            raise SaveError(f"{database.plain_cause(error)}.") from error
        self.unsaved.clear()
        self.error = None

    def _check_file(self) -> None:
        if self.read_only:
            raise OSError("The project is open for reading only")
        # SQLite would go on writing to a deleted file without a word.
        if not self.path.exists() or self.path.stat().st_ino != self._inode:
            raise OSError("The project file was moved, replaced or deleted")

    def move_to(self, path: Path, statements: Iterable[Statement] = ()) -> None:
        """Go on in a copy that has the waiting rows too."""
        with database.new_file(path) as copy:
            self.connection.backup(copy)
            _transaction(copy, [*statements, *map(_upsert, self.unsaved.values())])
        old = self.connection, self.read_only, self._lock
        self._open(path, read_only=False)
        database.disconnect(*old[:2])
        if old[2]:
            old[2].release()
        self.unsaved.clear()
        self.error = None


def _upsert(row: Row) -> Statement:
    table, key_length = _TABLES[type(row)]
    updates = ", ".join(f"{column} = excluded.{column}" for column in row._fields[key_length:])
    sql = f"INSERT INTO {table} ({', '.join(row._fields)}) VALUES ({', '.join('?' * len(row))})"
    return f"{sql} ON CONFLICT ({', '.join(row._fields[:key_length])}) DO UPDATE SET {updates}", row


def _transaction(connection: sqlite3.Connection, statements: Iterable[Statement]) -> None:
    connection.execute("BEGIN IMMEDIATE")
    try:
        for sql, parameters in statements:
            connection.execute(sql, parameters)
        connection.execute("COMMIT")
    finally:
        if connection.in_transaction:
            connection.execute("ROLLBACK")
