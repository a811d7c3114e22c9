"""Queries on members, assignments and progress."""

from collections.abc import Collection
from typing import NamedTuple

from psycopg import sql

from annotator.project.storage.postgres.connections import Connection
from annotator.project.storage.rows import AGREED, Status
from annotator.project.storage.team_rows import Role

BREAK = 300
"""Seconds. A longer time between two edits does not count as work."""

_PRESENT = """
    versions v JOIN edits e ON (e.annotator, e.id) = (v.annotator, v.edit)
    JOIN sentences s ON s.id = v.sentence AND s.hidden = 0
"""
_PROGRESS = f"""
    WITH assigned AS (
        SELECT annotator AS name, count(*) AS assigned
        FROM assignments JOIN sentences s ON s.id = sentence AND s.hidden = 0 GROUP BY 1
    ), present AS (
        SELECT v.annotator AS name, count(*) FILTER (WHERE status = '{Status.DONE}') AS done,
            count(*) FILTER (WHERE status = '{Status.IN_PROGRESS}') AS in_progress,
            count(*) FILTER (WHERE status = '{Status.FLAGGED}') AS flagged,
            count(*) FILTER (
                WHERE status = '{Status.DONE}' AND to_timestamp(time) > now() - interval '7 days'
            ) AS recent
        FROM {_PRESENT} WHERE v.annotator <> '{AGREED}' GROUP BY 1
    ), asked AS (
        SELECT asker AS name, count(*) AS open FROM questions WHERE answer IS NULL GROUP BY 1
    ), undecided AS (
        SELECT annotator AS name, count(DISTINCT sentence) AS conflicts FROM alternatives GROUP BY 1
    ), worked AS (
        SELECT name, max(time) AS last, sum(gap) FILTER (WHERE gap <= {BREAK}) / nullif(
            count(DISTINCT sentence) FILTER (WHERE status = '{Status.DONE}'), 0
        ) AS pace FROM (
            SELECT author AS name, sentence, status, time,
                time - lag(time) OVER (PARTITION BY author ORDER BY time) AS gap
            FROM edits WHERE annotator = author AND time > 0
        ) gaps GROUP BY 1
    )
    SELECT name, CASE WHEN NOT is_removed THEN role END, coalesce(assigned, 0), coalesce(done, 0),
        coalesce(in_progress, 0), coalesce(flagged, 0), coalesce(open, 0), coalesce(recent, 0), pace, last,
        coalesce(conflicts, 0)
    FROM members FULL JOIN present USING (name) LEFT JOIN assigned USING (name)
    LEFT JOIN asked USING (name) LEFT JOIN worked USING (name) LEFT JOIN undecided USING (name)
    ORDER BY name
"""
_TOTALS = """
    SELECT count(*), count(given.sentence), count(*) FILTER (WHERE is_agreed) FROM sentences LEFT JOIN (
        SELECT DISTINCT sentence FROM assignments JOIN members ON name = annotator WHERE NOT is_removed
    ) given ON given.sentence = id WHERE hidden = 0
"""
_LIST = """
    SELECT s.id, coalesce(c.document, 0), s.is_agreed
    FROM sentences s JOIN originals o USING (place) LEFT JOIN sections c ON c.id = o.section
    WHERE s.hidden = 0 ORDER BY s.place, s.part
"""
_BEGUN = f"""
    SELECT v.annotator, v.sentence, status = '{Status.DONE}' FROM {_PRESENT}
    WHERE v.annotator <> '{AGREED}' AND (revision IS NOT NULL OR status <> '{Status.UNTOUCHED}') ORDER BY 1
"""
# The hidden half of a join goes with the half that is shown.
_UNASSIGN_HIDDEN = """
    DELETE FROM assignments a USING sentences s, boundaries b
    WHERE s.id = a.sentence AND s.hidden = 1 AND b.id = s.boundary
    AND NOT EXISTS (SELECT FROM assignments WHERE (annotator, sentence) = (a.annotator, b.first))
"""


class PersonProgress(NamedTuple):
    name: str
    role: Role | None  # None for someone who was removed, or whose work came from a file
    assigned: int
    done: int
    in_progress: int
    flagged: int
    open_questions: int
    done_last_week: int
    seconds_per_sentence: float | None
    last_edit: float | None  # Unix time
    conflicts: int  # sentences that they edited on two computers, and have yet to decide on


class Totals(NamedTuple):
    sentences: int
    assigned: int
    agreed: int


class Listed(NamedTuple):
    key: int
    document: int
    is_agreed: bool


Assignment = tuple[str, int]


class ManagementQueries:
    def __init__(self, connection: Connection) -> None:
        self._connection, self._execute = connection, connection.execute

    # Members

    def _hashed(self, name: str, password: str) -> str:
        """So that the password itself reaches neither the server nor its log."""
        return self._connection.pgconn.encrypt_password(
            password.encode(), name.encode(), b"scram-sha-256"
        ).decode()

    def has_login(self, name: str) -> bool:
        return bool(self._execute("SELECT FROM pg_roles WHERE rolname = %s", [name]).rowcount)

    def add_member(self, name: str, role: Role, password: str | None) -> bool:
        hashed = self._hashed(name, password) if password else None
        [(is_new,)] = self._execute("SELECT add_member(%s, %s, %s)", [name, role.value, hashed])
        return bool(is_new)

    def remove_member(self, name: str) -> int:
        [(unfinished,)] = self._execute("SELECT remove_member(%s)", [name])
        return int(unfinished)

    def set_password(self, name: str, password: str) -> None:
        """With the caller's own rights on the server."""
        parts = sql.Identifier(name), sql.Literal(self._hashed(name, password))
        self._execute(sql.SQL("ALTER ROLE {} PASSWORD {}").format(*parts))

    # Assignments

    def lock_assignments(self) -> None:
        """Against another manager, until the transaction ends. Reading goes on."""
        self._execute("LOCK TABLE assignments IN SHARE ROW EXCLUSIVE MODE")

    def sentences(self) -> list[Listed]:
        return [Listed._make(row) for row in self._execute(_LIST)]

    def assignments(self) -> list[Assignment]:
        return self._execute("SELECT annotator, sentence FROM assignments ORDER BY 1, 2").fetchall()

    def begun(self) -> list[tuple[str, int, bool]]:
        """Each person and sentence with a version, and whether that is done."""
        return self._execute(_BEGUN).fetchall()

    def reassign(self, added: Collection[Assignment], removed: Collection[Assignment]) -> None:
        pairs = "SELECT * FROM unnest(%s::text[], %s::integer[])"
        if removed:
            self._execute(
                f"DELETE FROM assignments WHERE (annotator, sentence) IN ({pairs})", _unzipped(removed)
            )
            self._execute(_UNASSIGN_HIDDEN)
        if added:
            self._execute(f"INSERT INTO assignments {pairs}", _unzipped(added))
            self._execute("ANALYZE assignments")  # only a warning for any manager but the owner

    # Progress

    def progress(self) -> list[PersonProgress]:
        return [
            PersonProgress(name, role and Role(role), *rest) for name, role, *rest in self._execute(_PROGRESS)
        ]

    def totals(self) -> Totals:
        [row] = self._execute(_TOTALS)
        return Totals._make(row)


def _unzipped(pairs: Collection[Assignment]) -> list[list[object]]:
    return [list(column) for column in zip(*sorted(pairs), strict=True)]
