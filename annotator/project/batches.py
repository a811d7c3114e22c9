"""Changes to many sentences at once: one transaction, and one step to undo. They never change the words."""

import json
import sqlite3
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from typing import Any, NamedTuple

from annotator.project import database
from annotator.project.codec import encode_tree, storable, words_of
from annotator.project.errors import SaveError
from annotator.project.listing import Status
from annotator.project.store import Store
from parsers.trees import Tree


class Edit(NamedTuple):
    key: int
    tree: Tree
    state: Mapping[str, Any] | None = None
    status: Status | None = None  # None leaves it as it is
    annotator: str | None = None  # None is the project's owner


class Batch(NamedTuple):
    id: int
    action: str
    sentences: int


_STAGE = "CREATE TEMP TABLE staged (sentence, annotator, tree, state, status, words)"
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
_MEMBERS = """
    SELECT v.rowid, r.id, r.parent, r.status_before, v.revision, v.undone, v.status
    FROM revisions r JOIN versions v USING (sentence, annotator) WHERE r.batch = ?
"""


class BatchWriter:
    """Made in the project's thread. Its methods may run in another, while the project is left alone.

    Afterwards the project must `reload`.
    """

    def __init__(self, store: Store, owner: str) -> None:
        store.commit()  # raises if the project cannot be written to, or earlier edits still wait
        self._path, self._owner = store.path, owner

    @contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        try:
            with closing(database.connect(self._path, read_only=False)) as connection:
                yield connection
        except sqlite3.Error as error:
            raise SaveError(f"{database.plain_cause(error)}. Nothing was changed.") from error

    def write(self, edits: Iterable[Edit], action: str, agreed: bool = False) -> int:
        """All or nothing; returns how many. The file is locked only once the last edit is there."""
        rows = (
            (key, name or self._owner, encode_tree(tree), json.dumps(state or {}), status, words_of(tree))
            for key, tree, state, status, name in edits
        )
        with self._connection() as connection:
            connection.execute(_STAGE)
            connection.execute("BEGIN")
            count = connection.executemany("INSERT INTO staged VALUES (?, ?, ?, ?, ?, ?)", rows).rowcount
            connection.execute("COMMIT")
            connection.execute("BEGIN IMMEDIATE")
            [last] = connection.execute("SELECT coalesce(max(id), 0) FROM revisions").fetchone()
            values = {"last": last, "time": time.time(), "action": storable(action), "agreed": agreed}
            connection.execute(_APPEND, values)
            connection.execute(_ADVANCE, values)
            connection.execute("COMMIT")
        return max(count, 0)

    def step(self, batch: int, forwards: bool) -> tuple[int, int]:
        """Undo or redo a batch. Returns how many sentences followed, and how many were edited since."""
        updates, left = [], 0
        with self._connection() as connection:
            for row, revision, parent, before, current, text, status in connection.execute(
                _MEMBERS, (batch,)
            ):
                undone = json.loads(text)
                if forwards and undone[-1:] == [revision]:
                    updates.append(
                        (revision, json.dumps(undone[:-1]), Status.DONE if before else status, row)
                    )
                elif not forwards and current == revision:
                    updates.append((parent, json.dumps([*undone, revision]), before or status, row))
                else:
                    left += current != revision and revision not in undone
            connection.execute("BEGIN IMMEDIATE")
            update = "UPDATE versions SET revision = ?, undone = ?, status = ? WHERE rowid = ?"
            connection.executemany(update, updates)
            connection.execute("COMMIT")
        return len(updates), left


def latest_batch(store: Store, owner: str, forwards: bool) -> Batch | None:
    """The owner's batch that is next to be undone, or to be redone."""
    is_next = (
        "(v.undone = '[' || r.id || ']' OR v.undone LIKE '% ' || r.id || ']')"
        if forwards
        else "v.revision = r.id"
    )
    rows = store.query(
        "SELECT r.batch FROM revisions r CROSS JOIN versions v USING (sentence, annotator) "
        f"WHERE r.batch IS NOT NULL AND r.annotator = ? AND {is_next} "
        f"ORDER BY r.batch {'ASC' if forwards else 'DESC'} LIMIT 1",
        owner,
    )
    return batch_named(store, rows[0][0]) if rows else None


def batch_named(store: Store, batch: int) -> Batch:
    """A batch has the id of its first revision."""
    sql = "SELECT id, action, (SELECT count(*) FROM revisions WHERE batch = ?1) FROM revisions WHERE id = ?1"
    return Batch(*store.query(sql, batch)[0])
