"""Queries on the search index. annotator/project/node_table.py describes its blocks."""

from annotator.project.storage.database import Database


class IndexQueries:
    def __init__(self, database: Database) -> None:
        self._database, self._query = database, database.query

    def block_count(self) -> int:
        return int(self._query("SELECT count(*) FROM blocks")[0][0])

    def outdated(self) -> list[int]:
        return [number for (number,) in self._query("SELECT number FROM blocks WHERE changes > 0")]

    def contents(self, number: int) -> tuple[str, bytes] | None:
        """None if edits have outdated the block."""
        tables = "blocks JOIN block_contents USING (number)"
        sql = f"SELECT header, columns FROM {tables} WHERE number = ? AND changes = 0"
        return next(iter(self._query(sql, number)), None)

    def renew(self, number: int, changes: int, header: str, columns: bytes) -> None:
        """Store a block, unless it has had more changes than those that it was made with."""
        unchanged = "FROM blocks WHERE number = ? AND changes = ?"
        replace = f"REPLACE INTO block_contents SELECT number, ?, ? {unchanged}"
        reset = "UPDATE blocks SET changes = 0 WHERE number = ? AND changes = ?"
        self._database.write_index(
            [(replace, (header, columns, number, changes)), (reset, (number, changes))]
        )
