"""Reading the rows that are left in a damaged project file. The file itself is not touched."""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from annotator.project.storage.rows import TABLES, Row, select_sql
from annotator.project.storage.sqlite.connections import beside, connect, structural_fault
from annotator.project.storage.sqlite.migrations import create_tables

AnyRow = TypeVar("AnyRow", bound=Row)

_FAILURES = (sqlite3.Error, UnicodeDecodeError, MemoryError)  # a damaged size makes SQLite ask for gigabytes
_PAGE_COUNT = slice(28, 32)  # in the file's header; SQLite goes by the file's size if this is 0
_LONGEST_GAP = 1 << 40  # of row ids that are looked beyond
_ROW_BY_ROW = 200  # failures after which the steps over a gap grow


class Remains:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection, self._has_tables = connection, _has_tables(connection)
        connection.text_factory = lambda data: data.decode("utf-8", "surrogateescape")

    def fault(self) -> str | None:
        return structural_fault(self._connection) or (None if self._has_tables else "a table is missing")

    def rows(self, kind: type[AnyRow]) -> Iterator[AnyRow]:
        """After a page that cannot be read, it goes on at the next row that can."""
        sql = f"{select_sql(kind).replace('SELECT', 'SELECT rowid,')} WHERE rowid >= ? ORDER BY rowid LIMIT ?"
        start, limit, failures = 0, 100, 0
        while (step := 1 + int(1.05 ** max(failures - _ROW_BY_ROW, 0)) // 2) < _LONGEST_GAP:
            try:
                found: list[Any] = self._connection.execute(sql, (start, limit)).fetchall()
            except _FAILURES:
                start, limit, failures = start + (step if limit == 1 else 0), 1, failures + 1
                continue
            if not found:
                return
            yield from (kind._make(row[1:]) for row in found)  # type: ignore[misc]
            last = found[-1][0]
            start = last + 1 if start <= last < start + _LONGEST_GAP else start + len(found)
            limit, failures = min(2 * limit, 100), 0


@contextmanager
def remains(path: Path, mend: bool = True) -> Iterator[Remains]:
    """With `mend`, a copy is read, whose length and list of tables are put right first."""
    if not mend:
        with closing(connect(path)) as connection:
            yield Remains(connection)
        return
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copyfile(path, Path(folder, "copy")))
        for suffix in ("-journal", "-wal"):
            with suppress(FileNotFoundError):
                shutil.copyfile(beside(path, suffix), beside(copy, suffix))
        with closing(connect(copy)) as connection:
            has_tables = _has_tables(connection)
        if not has_tables:
            _renew_schema(copy, Path(folder, "empty"))
        with closing(connect(copy)) as connection:
            yield Remains(connection)


def _has_tables(connection: sqlite3.Connection) -> bool:
    with suppress(*_FAILURES):
        return all(connection.execute(f"{select_sql(kind)} LIMIT 0") for kind in TABLES)
    return False


def _renew_schema(path: Path, empty: Path) -> None:
    """The header and the list of tables lie on the same pages in every project, so an empty one has them."""
    with closing(connect(empty, "mode=rwc")) as connection:
        create_tables(connection)
        roots = {page for (page,) in connection.execute("SELECT rootpage FROM sqlite_master")}
        [(page_size,)] = connection.execute("PRAGMA page_size")
    data = bytearray(empty.read_bytes())
    data[_PAGE_COUNT] = bytes(4)
    with path.open("r+b") as stream:
        for start in range(0, len(data), page_size):
            if start // page_size + 1 not in roots:
                stream.seek(start)
                stream.write(data[start : start + page_size])
