"""The interface to a project's data: rows by their keys, the queries, and saving."""

import json
import threading
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from annotator.project.errors import DamagedProjectError, SaveError
from annotator.project.storage.database import Spool, Statement
from annotator.project.storage.history import HistoryQueries
from annotator.project.storage.index import IndexQueries
from annotator.project.storage.queue import QueueQueries
from annotator.project.storage.rows import UPSERTS, Row, Setting, key_columns, select_sql
from annotator.project.storage.sentences import SentenceQueries
from annotator.project.storage.sources import SourceQueries
from annotator.project.storage.sqlite.file import ProjectFile
from annotator.project.storage.working_copy import WorkingCopyQueries

AnyRow = TypeVar("AnyRow", bound=Row)


class Storage:
    """Rows that the database refuses can wait here, in memory, until it takes them."""

    def __init__(self, path: Path, read_only: bool) -> None:
        self.database = ProjectFile(path, read_only)
        self.sentences = SentenceQueries(self.database)
        self.history = HistoryQueries(self.database)
        self.sources = SourceQueries(self.database)
        self.index = IndexQueries(self.database)
        self.working_copy = WorkingCopyQueries(self.database)
        self.queue = QueueQueries(self.database)
        self.unsaved: dict[tuple[object, ...], Row] = {}
        self.error: str | None = None  # why they are unsaved
        self._last_revision, self._lock = 0, threading.Lock()

    @property
    def path(self) -> Path:
        return self.database.path

    def close(self) -> None:
        self.database.close()

    def get(self, kind: type[AnyRow], *key: object) -> AnyRow | None:
        row: Any = self.unsaved.get((kind, *key))
        if row is None:
            condition = " AND ".join(f"{column} = ?" for column in key_columns(kind))
            found = self.database.query(f"{select_sql(kind)} WHERE {condition}", *key)
            row = kind._make(found[0]) if found else None
        return row  # type: ignore[no-any-return]

    def rows(self, kind: type[AnyRow], limit: int = -1) -> list[AnyRow]:
        """A small table, in the order of its keys."""
        found = self.database.query(f"{select_sql(kind)} ORDER BY 1 LIMIT ?", limit)
        return [kind._make(row) for row in found]  # type: ignore[misc]

    def setting(self, name: str, default: Any = None) -> Any:
        row = self.get(Setting, name)
        try:
            return json.loads(row.value) if row else default
        except (ValueError, TypeError) as error:
            raise DamagedProjectError(self.path, f"the setting “{name}” cannot be read") from error

    def reserve_revision_ids(self, count: int) -> int:
        """Returns the first. A reader's lie far above, so that they cannot clash with the editor's."""
        with self._lock:
            highest = self.history.highest_revision() + (1 << 32 if self.database.read_only else 0)
            self._last_revision = max(self._last_revision, highest) + count
            return self._last_revision - count + 1

    def commit(self, rows: Iterable[Row] = (), statements: Sequence[Statement] = ()) -> None:
        """Write the waiting rows and these in one transaction, or raise SaveError and keep none of these."""
        self.database.write([*statements, *upserts([*self.unsaved.values(), *rows])])
        self.unsaved.clear()
        self.error = None

    def commit_or_hold(self, rows: Iterable[Row] = ()) -> None:
        """If the database refuses, `error` is set, and `get` still finds the rows."""
        rows = list(rows)
        try:
            self.commit(rows)
        except SaveError as error:
            for row in rows:
                key = type(row), *row[: len(key_columns(type(row)))]
                self.unsaved.pop(key, None)  # so that a version stays behind its revision
                self.unsaved[key] = row
            self.error = str(error)

    def write(self, statements: Sequence[Statement]) -> None:
        """One transaction that leaves the waiting rows alone, so that any thread may make it."""
        self.database.write(statements)

    def write_many(self, kind: type[Row], rows: Iterable[Row]) -> None:
        self.write([(UPSERTS[kind], Spool(rows))])

    def copy_to(self, path: Path, statements: Sequence[Statement]) -> None:
        """Write a new project file, which has the waiting rows too."""
        self.database.copy_to(path, [*statements, *upserts(self.unsaved.values())])

    def move_to(self, path: Path, statements: Sequence[Statement]) -> None:
        """Go on in such a copy."""
        self.copy_to(path, statements)
        self.database.switch_to(path)
        self.unsaved.clear()
        self.error = None


def upserts(rows: Iterable[Row]) -> list[Statement]:
    return [(UPSERTS[type(row)], row) for row in rows]
