"""Writing what a working copy has queued. Writing the same again changes nothing."""

from collections.abc import Sequence
from itertools import groupby

from psycopg import DataError, IntegrityError, errors

from annotator.project.storage.postgres.connections import Connection, without_nul
from annotator.project.storage.rows import Setting
from annotator.project.storage.team_rows import Answer, Boundary, Question, SharedEdit, SharedRevision

Upload = SharedRevision | SharedEdit | Boundary | Question | Answer | Setting


def _insert(table: str, columns: Sequence[str], on_conflict: str = "DO NOTHING") -> str:
    values = ", ".join(f"%({column})s" for column in columns)
    return f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({values}) ON CONFLICT {on_conflict}"


_AMEND = """
    (annotator, id) DO UPDATE SET tree = excluded.tree, state = excluded.state
    WHERE revisions.author = login() AND (revisions.tree, revisions.state) <> (excluded.tree, excluded.state)
"""
_STATEMENTS: dict[type, str] = {  # the server itself says who the author is
    SharedRevision: _insert("revisions", SharedRevision._fields[:-1], _AMEND),
    SharedEdit: _insert("edits", SharedEdit._fields[:-1]),
    Boundary: _insert("boundaries", Boundary._fields[:-2]),
    Question: _insert("questions", ("id", "sentence", "text", "time")),
    Setting: _insert("settings", Setting._fields, "(name) DO UPDATE SET value = excluded.value"),
    Answer: """
        UPDATE questions SET answer = %(text)s, answerer = login(), answered = %(time)s
        WHERE id = %(question)s AND answered IS DISTINCT FROM %(time)s
    """,
}


def upload(connection: Connection, rows: Sequence[Upload]) -> str | None:
    """All or nothing. Returns the server's reason if it refuses them; any other failure raises."""
    try:
        with connection.transaction(), connection.cursor() as cursor:
            for kind, run in groupby(rows, type):
                values = [dict(zip(row._fields, map(without_nul, row), strict=True)) for row in run]
                if len(values) == 1:
                    cursor.execute(_STATEMENTS[kind], values[0])
                else:
                    cursor.executemany(_STATEMENTS[kind], values)
    except (errors.InsufficientPrivilege, errors.ProgramLimitExceeded, IntegrityError, DataError) as error:
        return error.diag.message_primary or str(error)
    return None


def reserve_keys(connection: Connection, count: int) -> list[tuple[int, int]]:
    """Keys for sentences that will be split off, each with a number for its name."""
    return connection.execute("SELECT * FROM reserve_keys(%s)", [count]).fetchall()
