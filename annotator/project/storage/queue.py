"""Queries on a working copy's queue: the changes that the team's server has not yet confirmed."""

from collections.abc import Collection
from typing import NamedTuple

from annotator.project.storage.database import Database, Statement
from annotator.project.storage.working_copy import among

_HELD = "(SELECT sentence FROM team_queue WHERE is_held)"


class Queued(NamedTuple):
    number: int
    kind: str
    sentence: int
    id: str
    revision: int | None
    annotator: str
    base: str | None
    resolves: str | None
    boundary: str | None
    undone: str
    status: str
    words: str
    time: float


class QueueQueries:
    """`sent` is the number up to which all was sent or held, though the queue may still have it."""

    def __init__(self, database: Database) -> None:
        self._query = database.query

    def next(self, sent: int, limit: int) -> list[Queued]:
        sql = (
            f"SELECT {', '.join(Queued._fields)} FROM team_queue WHERE number > ? AND sentence NOT IN {_HELD}"
        )
        return [Queued._make(row) for row in self._query(f"{sql} ORDER BY number LIMIT ?", sent, limit)]

    def count(self, sent: int = 0) -> int:
        """As the user counts: a revision and the edit that brings it in are one."""
        is_unsent = f"(number > ? OR sentence IN {_HELD})"
        sql = f"SELECT count(*) FROM team_queue WHERE {is_unsent} AND kind != 'revision'"
        return int(self._query(sql, sent)[0][0])

    def held(self) -> set[int]:
        return {key for (key,) in self._query("SELECT DISTINCT sentence FROM team_queue WHERE is_held")}

    def sentences(self) -> set[int]:
        return {key for (key,) in self._query("SELECT DISTINCT sentence FROM team_queue")}

    def changing(self, keys: Collection[int]) -> set[int]:
        """Those of these sentences whose version here is ahead of the server's."""
        sql = f"SELECT sentence FROM team_queue WHERE sentence {among(keys)} AND kind IN ('edit', 'boundary')"
        return {key for (key,) in self._query(sql)}

    def ids(self, *kinds: str) -> set[str]:
        sql = f"SELECT id FROM team_queue WHERE kind IN ({', '.join('?' * len(kinds))})"
        return {name for (name,) in self._query(sql, *kinds)}

    @staticmethod
    def adding(kind: str, sentence: int, id: str) -> Statement:
        return "INSERT INTO team_queue (kind, sentence, id) VALUES (?, ?, ?)", (kind, sentence, id)

    @staticmethod
    def resolving(alternative: str) -> Statement:
        """Makes the edit that was queued last decide on an alternative."""
        sql = "UPDATE team_queue SET resolves = ? WHERE number = (SELECT max(number) FROM team_queue)"
        return sql, (alternative,)

    @staticmethod
    def confirming(sent: int) -> Statement:
        return f"DELETE FROM team_queue WHERE number <= ? AND sentence NOT IN {_HELD}", (sent,)

    @staticmethod
    def discarding_edits(sentence: int) -> Statement:
        return "DELETE FROM team_queue WHERE sentence = ? AND kind IN ('revision', 'edit')", (sentence,)

    @staticmethod
    def holding(sentence: int) -> Statement:
        return "UPDATE team_queue SET is_held = 1 WHERE sentence = ?", (sentence,)

    @staticmethod
    def releasing() -> Statement:
        return "UPDATE team_queue SET is_held = 0 WHERE is_held", ()

    @staticmethod
    def refilling(annotator: str) -> list[Statement]:
        """Puts all of an annotator's work before what waits, for a server that has lost some of it."""
        editable = "sentence IN (SELECT sentence FROM team_sentences WHERE access = 'edit')"
        revisions = f"""
            INSERT INTO team_queue (kind, sentence, revision)
            SELECT 'revision', sentence, id FROM revisions WHERE annotator = ? AND {editable} ORDER BY id
        """
        edits = f"""
            INSERT INTO team_queue
                (kind, sentence, id, revision, annotator, boundary, undone, status, words, time)
            SELECT 'edit', sentence, h.edit, revision, annotator, h.boundary, undone, status, words, 0
            FROM versions JOIN team_heads h USING (sentence, annotator)
            WHERE annotator = ? AND {editable}
            AND sentence NOT IN (SELECT sentence FROM waiting WHERE kind = 'edit')
        """
        fields = ", ".join(Queued._fields[1:])
        return [
            ("CREATE TEMP TABLE waiting AS SELECT * FROM team_queue", ()),
            ("DELETE FROM team_queue", ()),
            (revisions, (annotator,)),
            (edits, (annotator,)),
            (f"INSERT INTO team_queue ({fields}) SELECT {fields} FROM waiting ORDER BY number", ()),
            ("DROP TABLE waiting", ()),
        ]
