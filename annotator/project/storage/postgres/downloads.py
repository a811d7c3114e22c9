"""Reading what a working copy needs.

The policies decide what a member may read. These queries narrow that down for a curator who is annotating,
and is then as blind as any annotator.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from psycopg import pq

from annotator.project.storage.postgres.connections import Connection
from annotator.project.storage.rows import (
    AGREED,
    DamageRow,
    DocumentRow,
    Original,
    Row,
    SectionRow,
    SentenceRow,
    Setting,
)
from annotator.project.storage.team_rows import (
    Access,
    Boundary,
    Download,
    Member,
    Question,
    Role,
    SharedEdit,
    SharedRevision,
    SharedSentence,
)


def columns(kind: Any, table: str) -> str:
    return ", ".join(f"{table}.{name}" for name in kind._fields)


# Transactions do not commit in the order of their numbers, so a counter would miss some. A snapshot does not.
_IS_NEW = """(
    changed >= pg_snapshot_xmin(%(since)s::pg_snapshot) AND changed < pg_snapshot_xmax(pg_current_snapshot())
    AND NOT pg_visible_in_snapshot(changed, %(since)s::pg_snapshot)
)"""
_IS_NEWS = f"""
    {_IS_NEW} AND (%(all)s OR annotator = login()) AND NOT (author = login() AND starts_with(id, %(token)s))
"""
_CHANGES = f"""
    SELECT pg_current_snapshot()::text, format, listing, role(), ARRAY(
        SELECT sentence FROM edits WHERE {_IS_NEWS}
        UNION SELECT sentence FROM revisions WHERE {_IS_NEWS}
        UNION SELECT sentence FROM alternatives WHERE {_IS_NEW} AND (%(all)s OR annotator = login())
        UNION SELECT id FROM sentences WHERE {_IS_NEW}
    ), EXISTS (SELECT FROM questions WHERE {_IS_NEW}), EXISTS (SELECT FROM settings WHERE {_IS_NEW})
    FROM treebank.project
"""
_SENTENCES = f"""
    SELECT {columns(SentenceRow, "s")}, s.boundary, CASE
        WHEN %(all)s OR is_assigned(s.id) THEN '{Access.EDIT}' WHEN may_consult(s.id) THEN '{Access.CONSULT}'
    END FROM sentences s WHERE s.id = ANY(%(keys)s::integer[]) ORDER BY s.place, s.part
"""
_WITH_EDITS = "JOIN edits e ON (e.annotator, e.id) = (v.annotator, v.edit)"
_IS_WANTED = "v.sentence = ANY(%(keys)s::integer[]) AND (%(all)s OR v.annotator = login())"
_REVISIONS = f"""
    SELECT {columns(SharedRevision, "v")} FROM revisions v
    WHERE {_IS_WANTED} AND (v.sentence = ANY(%(new)s::integer[]) OR {_IS_NEW}) ORDER BY v.number
"""
_AGREED = f"""
    SELECT {columns(SharedEdit, "e")}, {columns(SharedRevision, "r")}
    FROM versions v {_WITH_EDITS} JOIN revisions r ON (r.annotator, r.id) = (e.annotator, e.revision)
    WHERE v.sentence = ANY(%(keys)s::integer[]) AND v.annotator = '{AGREED}'
"""
_BOUNDARIES = f"""
    SELECT {columns(Boundary, "b")} FROM boundaries b
    WHERE b.first = ANY(%(keys)s::integer[]) OR b.second = ANY(%(keys)s::integer[]) ORDER BY b.number
"""


class Changes(NamedTuple):
    snapshot: str  # to ask with next time
    format: int
    listing: int
    role: str | None
    sentences: list[int]
    has_questions: bool
    has_settings: bool


class Downloads:
    def __init__(self, connection: Connection, is_curating: bool) -> None:
        self._connection, self.is_curating = connection, is_curating

    def _query(self, sql: str, **parameters: object) -> list[Any]:
        values = {name: _array(each) if isinstance(each, list) else each for name, each in parameters.items()}
        # A plan that was made for a few keys does not suit a thousand, so those queries are not prepared.
        prepare = False if "keys" in values else None
        return self._connection.execute(sql, {"all": self.is_curating, **values}, prepare=prepare).fetchall()

    @contextmanager
    def one_moment(self) -> Iterator[None]:
        """The queries within this block see one state of the project. Blocks may be nested."""
        if self._connection.info.transaction_status != pq.TransactionStatus.IDLE:
            yield
            return
        with self._connection.transaction():
            self._connection.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield

    def changes(self, since: str | None, token: str) -> Changes | None:
        """Edits whose id begins with `token` are the asker's own. None if the asker is no member."""
        return next(map(Changes._make, self._query(_CHANGES, since=since, token=token)), None)

    def installation(self) -> str:
        """It differs once the database has been restored from a dump."""
        return str(self._query("SELECT 'treebank.edits'::regclass::oid")[0][0])

    def has_gone_back(
        self, since: str | None, annotator: str, sentence: int | None, edit: str | None
    ) -> bool:
        """Whether the server is behind a snapshot that it gave, or lacks an edit that it has taken."""
        sql = """
            SELECT pg_snapshot_xmax(%(since)s::pg_snapshot) > pg_snapshot_xmax(pg_current_snapshot())
                OR %(edit)s::text IS NOT NULL AND may_write(%(annotator)s, %(sentence)s::integer)
                AND NOT EXISTS (SELECT FROM edits WHERE (annotator, id) = (%(annotator)s, %(edit)s))
        """
        return bool(self._query(sql, since=since, annotator=annotator, sentence=sentence, edit=edit)[0][0])

    def listing(self) -> tuple[list[int], set[int], list[int]]:
        """The sentences to edit in the order of the text, the hidden ones of these, and those to consult."""
        mine = "JOIN assignments a ON a.sentence = s.id AND a.annotator = login()"
        sql = f"""
            SELECT array_agg(id ORDER BY place, part), array_agg(id) FILTER (WHERE hidden = 1), ARRAY(
                SELECT id FROM sentences WHERE NOT %(all)s AND is_agreed AND may_consult(id)
            ) FROM sentences s {"WHERE curates()" if self.is_curating else mine}
        """
        [(keys, hidden, agreed)] = self._query(sql)
        return keys or [], set(hidden or ()), agreed

    def sentences(self, keys: Sequence[int], new: Sequence[int], since: str | None) -> Download:
        """The `new` ones come with their whole history, and the others with what was added `since`."""
        with self.one_moment():
            sentences = [
                SharedSentence(SentenceRow(*row), boundary, Access(access))
                for *row, boundary, access in self._query(_SENTENCES, keys=list(keys))
                if access
            ]
            edited = [each.row.id for each in sentences if each.access is Access.EDIT]
            consulted = [each.row.id for each in sentences if each.access is Access.CONSULT]
            lacking = set(new)
            places = [each.row.place for each in sentences if each.row.id in lacking]
            originals = f"SELECT {columns(Original, 'o')} FROM originals o WHERE place = ANY(%(keys)s::int[])"
            download = Download(
                sentences,
                self._rows(Original, originals, keys=places),
                self._rows(SharedRevision, _REVISIONS, keys=edited, new=list(new), since=since),
                self._edits("versions", edited),
                self._edits("alternatives", edited),
                self._rows(Boundary, _BOUNDARIES, keys=edited),
            )
            for row in self._query(_AGREED, keys=consulted) if consulted else ():
                download.versions.append(SharedEdit._make(row[: len(SharedEdit._fields)]))
                download.revisions.append(SharedRevision._make(row[len(SharedEdit._fields) :]))
        return download

    def _edits(self, table: str, keys: list[int]) -> list[SharedEdit]:
        sql = f"SELECT {columns(SharedEdit, 'e')} FROM {table} v {_WITH_EDITS} WHERE {_IS_WANTED}"
        return self._rows(SharedEdit, f"{sql} ORDER BY e.time", keys=keys)

    def _rows(self, kind: Any, sql: str, **parameters: object) -> list[Any]:
        return [kind._make(row) for row in self._query(sql, **parameters)]

    # The small tables

    def extent(self) -> tuple[int, int]:
        """The highest place, and the highest id of a document."""
        [(places, documents)] = self._query("SELECT places, (SELECT max(id) FROM documents) FROM project")
        return places, documents or 0

    def sources(self) -> list[Row]:
        """The documents and their sections; for curators also the text that is no sentence."""
        documents = """
            SELECT id, relative_name, relative_name, format, encoding, byte_order_mark, newline, language,
                NULL, NULL, NULL FROM documents
        """
        rows = self._rows(DocumentRow, documents)
        rows += self._rows(SectionRow, f"SELECT {columns(SectionRow, 's')} FROM sections s")
        if self.is_curating:
            unlisted = "originals o WHERE NOT EXISTS (SELECT FROM sentences s WHERE s.place = o.place)"
            rows += self._rows(Original, f"SELECT {columns(Original, 'o')} FROM {unlisted}")
            rows += self._rows(DamageRow, f"SELECT {columns(DamageRow, 'd')} FROM damage d")
        return rows

    def settings(self) -> list[Setting]:
        return self._rows(Setting, "SELECT name, value FROM settings")

    def members(self) -> list[Member]:
        rows = self._query("SELECT name, role, is_removed FROM members ORDER BY name")
        return [Member(name, Role(role), is_removed) for name, role, is_removed in rows]

    def questions(self) -> list[Question]:
        sql = f"SELECT {columns(Question, 'q')} FROM questions q WHERE %(all)s OR asker = login()"
        return self._rows(Question, sql)


def _array(keys: Sequence[int]) -> str:
    return f"{{{','.join(map(str, keys))}}}"
