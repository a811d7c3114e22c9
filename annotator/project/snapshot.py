"""A project read on a connection of its own, for work on the whole corpus in another thread or process."""

import json
import sqlite3
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, NamedTuple, Self

from annotator.project import database
from annotator.project.codec import decode_tree
from annotator.project.errors import ProjectError
from annotator.project.listing import Status
from annotator.project.node_table import Block, block_of
from annotator.project.store import Store
from parsers.trees import Tree

BLOCK_SIZE = 500
"""Places of the source in one block of the search index. The triggers in schema.sql have it too."""


class Record(NamedTuple):
    """Someone's version of a sentence. It is decoded only when needed."""

    key: int
    encoded: str
    status: Status
    is_agreed: bool = False  # the sentence has an agreed version, be it this one or not
    is_edited: bool = False
    encoded_state: str = "{}"

    @property
    def tree(self) -> Tree:
        try:
            return decode_tree(self.encoded)
        except (ValueError, TypeError) as error:
            raise ProjectError(f"Sentence {self.key} is damaged ({error}). Use a backup.") from error

    @property
    def state(self) -> dict[str, Any]:
        return dict(json.loads(self.encoded_state))


_RECORDS = f"""
    SELECT s.id, coalesce(shown.tree, s.tree, o.tree), coalesce(v.status, '{Status.UNTOUCHED}'),
           r.own IS NOT NULL, shown.id IS NOT NULL, coalesce(shown.state, '{{}}')
    FROM sentences s JOIN originals o USING (place)
    LEFT JOIN versions v ON v.sentence = s.id AND v.annotator = ?
    LEFT JOIN revisions r ON r.id = v.revision
    LEFT JOIN revisions shown ON shown.id = CASE WHEN ? THEN coalesce(r.own, r.id) ELSE r.id END
"""
_VERSIONS = "FROM versions v JOIN sentences s ON s.id = v.sentence WHERE s.hidden = 0 AND v.annotator = ?"


class Snapshot:
    """It sees what is on the disk, a block at a time, and never holds the editor up.

    Without an annotator's name, its methods give the sentences as the editor shows and exports them: the
    agreed version where there is one. With a name, they give that person's own version.
    """

    def __init__(self, path: Path, mend: bool = False) -> None:
        """`mend` is for the project's editor alone: a block of the index that is made afresh is then kept."""
        self.path, self._mend = path, mend
        self._store = Store(path, read_only=True)
        self.query = self._store.query
        self.owner: str = self.setting("annotator", "")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._store.close()

    def __len__(self) -> int:
        return int(self.query("SELECT count(*) FROM sentences WHERE hidden = 0")[0][0])

    def setting(self, name: str, default: Any = None) -> Any:
        rows = self.query("SELECT value FROM settings WHERE name = ?", name)
        return json.loads(rows[0][0]) if rows else default

    def colleagues(self) -> list[str]:
        rows = self.query("SELECT DISTINCT annotator FROM versions ORDER BY annotator")
        return [name for (name,) in rows if name != self.owner]

    def keys(self, status: Status) -> set[int]:
        if status is Status.UNTOUCHED:
            touched = "SELECT sentence FROM versions WHERE annotator = ? AND status != ?"
            sql = f"SELECT id FROM sentences WHERE id NOT IN ({touched})"
        else:
            sql = "SELECT sentence FROM versions WHERE annotator = ? AND status = ?"
        return {key for (key,) in self.query(sql, self.owner, status)}

    def counts(self, annotator: str) -> Counter[Status]:
        sql = f"SELECT v.status, count(*) {_VERSIONS} GROUP BY v.status"
        counts = Counter({Status(status): count for status, count in self.query(sql, annotator)})
        counts[Status.UNTOUCHED] += len(self) - counts.total()
        return counts

    def agreed_count(self) -> int:
        sql = f"SELECT count(*) {_VERSIONS} AND (SELECT own FROM revisions WHERE id = v.revision) IS NOT NULL"
        return int(self.query(sql, self.owner)[0][0])

    def actions(self) -> list[int]:
        """For each of the owner's done sentences, in the order of the work: its edits, and marking it done.

        Edits that were undone count too. A sentence that became done only by an agreement is left out.
        """
        sql = f"""
            WITH edits AS (
                SELECT sentence, sum(batch IS NULL AND action != 'tag') AS number,
                       max(status_before != '{Status.DONE}' OR action = 'carry over') AS is_foreign
                FROM revisions WHERE annotator = ?1 GROUP BY sentence
            )
            SELECT coalesce(number, 0) + 1 FROM versions v LEFT JOIN edits USING (sentence)
            WHERE v.annotator = ?1 AND v.status = '{Status.DONE}' AND is_foreign IS NOT 1
            AND v.sentence NOT IN (SELECT id FROM sentences WHERE hidden = 1) ORDER BY v.rowid
        """
        return [number for (number,) in self.query(sql, self.owner)]

    # Trees

    def record(self, key: int, annotator: str | None = None) -> Record:
        for record in self._records(annotator, "s.id = ?", key):
            return record
        raise ProjectError(f"{self.path}: There is no sentence {key}.")

    def records(self, annotator: str | None = None) -> Iterator[Record]:
        """In the order of the text. A colleague has only the sentences that were taken in."""
        for number in range(self.block_count()):
            yield from self._records_of_block(number, annotator)

    def _records_of_block(self, number: int, annotator: str | None = None) -> list[Record]:
        condition = "s.hidden = 0 AND s.place >= ? AND s.place < ?"
        return self._records(annotator, condition, number * BLOCK_SIZE, (number + 1) * BLOCK_SIZE)

    def _records(self, annotator: str | None, condition: str, *parameters: object) -> list[Record]:
        if annotator not in (None, self.owner):
            condition += " AND v.sentence IS NOT NULL"
        sql = f"{_RECORDS} WHERE {condition} ORDER BY s.place, s.part"
        rows = self.query(sql, annotator or self.owner, annotator is not None, *parameters)
        return [
            Record(key, tree, Status(status), bool(agreed), bool(edited), state)
            for key, tree, status, agreed, edited, state in rows
        ]

    # The search index

    def block_count(self) -> int:
        return int(self.query("SELECT count(*) FROM blocks")[0][0])

    def blocks(self) -> Iterator[Block]:
        """One that edits have outdated is made afresh."""
        for number in range(self.block_count()):
            rows = self.query(
                "SELECT header, columns FROM blocks JOIN block_contents USING (number) "
                "WHERE number = ? AND changes = 0",
                number,
            )
            yield Block(*rows[0]) if rows else self._fresh_block(number, self._mend)

    def outdated_blocks(self) -> list[int]:
        return [number for (number,) in self.query("SELECT number FROM blocks WHERE changes > 0")]

    def mend_block(self, number: int) -> None:
        self._fresh_block(number, keep=True)

    def _fresh_block(self, number: int, keep: bool) -> Block:
        [(changes,)] = self.query("SELECT changes FROM blocks WHERE number = ?", number)
        block = block_of((record.key, record.tree) for record in self._records_of_block(number))
        if keep:  # if that fails, the next search is slower, and no more
            with suppress(sqlite3.Error, ProjectError), closing(database.connect(self.path, False)) as writer:
                writer.execute("BEGIN IMMEDIATE")
                unchanged = "UPDATE blocks SET changes = 0 WHERE number = ? AND changes = ?"
                if writer.execute(unchanged, (number, changes)).rowcount:
                    writer.execute("REPLACE INTO block_contents VALUES (?, ?, ?)", (number, *block))
                writer.execute("COMMIT")
        return block
