"""What a team's backup has beside the tables of a project file, and reading any project for a new team.

A backup is made of a curator's working copy. It keeps that copy's tables of members, authors, alternatives
and questions, and gains three. Whatever opens a project file ignores them all.
"""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from annotator.project.storage.database import Database, Spool, Statement
from annotator.project.storage.rows import TABLES
from annotator.project.storage.working_copy import TEAM_TABLES

FORMAT = 1
_AT_ONCE = 2000  # rows


class BackupRow(NamedTuple):
    format: int
    project: str


class AssignmentRow(NamedTuple):
    annotator: str
    sentence: int


class LoggedEdit(NamedTuple):
    """Who gave a sentence which status when. A member's pace is reckoned from these."""

    annotator: str
    sentence: int
    status: str
    time: float
    author: str


_BACKUP_TABLES: dict[Any, str] = {
    BackupRow: "team_backup",
    AssignmentRow: "team_assignments",
    LoggedEdit: "team_edits",
}
_ONLY_IN_A_COPY = (
    "team_copy",
    "team_queue",
    "team_sentences",
    "team_spare_keys",
    "team_heads",
    "team_boundaries",
)


def becoming_a_backup(database: Database, rows: dict[Any, Iterable[tuple[Any, ...]]]) -> list[Statement]:
    """For a copy of a working copy. `rows` are those of the three further tables."""
    sql = "SELECT type, name FROM sqlite_master WHERE type IN ('trigger', 'view') AND name GLOB 'team_*'"
    statements: list[Statement] = [(f"DROP {kind} {name}", ()) for kind, name in sorted(database.query(sql))]
    statements += [(f"DROP TABLE {table}", ()) for table in _ONLY_IN_A_COPY]
    for kind, table in _BACKUP_TABLES.items():
        statements.append((f"CREATE TABLE {table} ({', '.join(kind._fields)})", ()))
        statements.append(
            (f"INSERT INTO {table} VALUES ({', '.join('?' * len(kind._fields))})", Spool(rows[kind]))
        )
    return statements


def every_row(database: Database, kind: Any) -> Iterator[Any]:
    """Of a table of any size. One that the file lacks has none."""
    table, last = (TABLES | TEAM_TABLES | _BACKUP_TABLES)[kind], -1
    if database.query("SELECT 1 FROM sqlite_master WHERE name = ?", table):
        sql = f"SELECT rowid, {', '.join(kind._fields)} FROM {table} WHERE rowid > ? ORDER BY rowid LIMIT ?"
        while rows := database.query(sql, last, _AT_ONCE):
            last = rows[-1][0]
            yield from (kind._make(row[1:]) for row in rows)
