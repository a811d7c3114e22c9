"""Queries on revisions and versions: who did what, and batches of changes to many sentences."""

import time
from typing import Any, NamedTuple

from annotator.project.storage.database import Database, Spool, Statement
from annotator.project.storage.rows import Status

_APPEND = f"""
    INSERT INTO revisions
        (id, sentence, annotator, parent, time, action, tree, state, batch, own, status_before)
    SELECT :last + e.rowid, e.sentence, e.annotator, v.revision, :time, :action, e.tree, e.state, :last + 1,
           CASE WHEN :agreed THEN coalesce(r.own, r.id, 0) ELSE r.own END,
           CASE WHEN :agreed THEN coalesce(v.status, '{Status.UNTOUCHED}') END
    FROM staged e LEFT JOIN versions v USING (sentence, annotator) LEFT JOIN revisions r ON r.id = v.revision
"""
_ADVANCE = f"""
    INSERT INTO versions
    SELECT e.sentence, e.annotator, :last + e.rowid, '[]', coalesce(e.status, v.status, '{Status.UNTOUCHED}'),
           e.words
    FROM staged e LEFT JOIN versions v USING (sentence, annotator) WHERE true
    ON CONFLICT (sentence, annotator) DO UPDATE
    SET revision = excluded.revision, undone = excluded.undone, status = excluded.status,
        words = excluded.words
"""
_NOT_HIDDEN = "v.sentence NOT IN (SELECT id FROM sentences WHERE hidden = 1)"


class Batch(NamedTuple):
    id: int  # that of its first revision
    action: str
    sentences: int


class HistoryQueries:
    def __init__(self, database: Database) -> None:
        self._query = database.query

    def highest_revision(self) -> int:
        return int(self._query("SELECT coalesce(max(id), 0) FROM revisions")[0][0])

    def annotators(self) -> list[str]:
        return [name for (name,) in self._query("SELECT DISTINCT annotator FROM versions ORDER BY annotator")]

    def edited(self, annotator: str) -> set[int]:
        sql = (
            f"SELECT sentence FROM versions v WHERE annotator = ? AND revision IS NOT NULL AND {_NOT_HIDDEN}"
        )
        return {key for (key,) in self._query(sql, annotator)}

    def split_or_joined(self) -> set[int]:
        sql = (
            "SELECT sentence FROM revisions WHERE partner IS NOT NULL "
            "UNION SELECT partner FROM revisions WHERE partner_hidden = 0"
        )
        return {key for (key,) in self._query(sql)}

    def agreed_count(self, annotator: str) -> int:
        sql = (
            "SELECT count(*) FROM versions v JOIN revisions r ON r.id = v.revision "
            f"WHERE v.annotator = ? AND r.own IS NOT NULL AND {_NOT_HIDDEN}"
        )
        return int(self._query(sql, annotator)[0][0])

    def actions(self, annotator: str) -> list[int]:
        """See `Snapshot.actions`."""
        sql = f"""
            WITH edits AS (
                SELECT sentence, sum(batch IS NULL AND action != 'tag') AS number,
                       max(status_before != '{Status.DONE}' OR action = 'carry over') AS is_foreign
                FROM revisions WHERE annotator = ?1 GROUP BY sentence
            )
            SELECT coalesce(number, 0) + 1 FROM versions v LEFT JOIN edits USING (sentence)
            WHERE v.annotator = ?1 AND v.status = '{Status.DONE}' AND is_foreign IS NOT 1 AND {_NOT_HIDDEN}
            ORDER BY v.rowid
        """
        return [number for (number,) in self._query(sql, annotator)]

    @staticmethod
    def renaming(old: str, new: str) -> list[Statement]:
        tables = ("revisions", "versions")
        return [(f"UPDATE {table} SET annotator = ? WHERE annotator = ?", (new, old)) for table in tables]

    # Batches

    def batch(self, batch: int) -> Batch:
        sql = "SELECT batch, min(action), count(*) FROM revisions WHERE batch = ?"
        return Batch(*self._query(sql, batch)[0])

    def latest_batch(self, annotator: str, forwards: bool) -> Batch | None:
        """The one that is next to be redone, or to be undone."""
        is_redone_next = "(v.undone = '[' || r.id || ']' OR v.undone LIKE '% ' || r.id || ']')"
        is_next, order = (is_redone_next, "ASC") if forwards else ("v.revision = r.id", "DESC")
        rows = self._query(
            "SELECT r.batch FROM revisions r CROSS JOIN versions v USING (sentence, annotator) "
            f"WHERE r.batch IS NOT NULL AND r.annotator = ? AND {is_next} ORDER BY r.batch {order} LIMIT 1",
            annotator,
        )
        return self.batch(rows[0][0]) if rows else None

    def batch_members(self, batch: int) -> list[Any]:
        """Each revision's id, parent and `status_before`, and then the `Version` of its sentence."""
        sql = (
            "SELECT r.id, r.parent, r.status_before, v.* "
            "FROM revisions r JOIN versions v USING (sentence, annotator) WHERE r.batch = ?"
        )
        return self._query(sql, batch)

    @staticmethod
    def appending(edits: Spool, first_id: int, action: str, agreed: bool) -> list[Statement]:
        """Each of `edits` is a sentence, an annotator, a tree, a state, a status or None, and the words."""
        values = {"last": first_id - 1, "time": time.time(), "action": action, "agreed": agreed}
        return [
            ("CREATE TEMP TABLE staged (sentence, annotator, tree, state, status, words)", ()),
            ("INSERT INTO staged VALUES (?, ?, ?, ?, ?, ?)", edits),
            (_APPEND, values),
            (_ADVANCE, values),
            ("DROP TABLE staged", ()),
        ]
