"""Queries on what was imported: the original text of each sentence, and the files that it came from."""

from array import array
from collections.abc import Iterator
from typing import NamedTuple

from annotator.project.storage.database import Database, Statement
from annotator.project.storage.rows import Original

_PLACES = """
    SELECT o.*, s.id, s.tree
    FROM originals o LEFT JOIN sentences s ON s.hidden IN (0, 1) AND s.place = o.place
    WHERE o.place >= ? AND o.place < ? ORDER BY o.place, s.part
"""


class Part(NamedTuple):
    """A sentence beside the original that it is, or is a part of."""

    original: Original
    key: int | None  # None where the original is broken
    first_tree: str | None  # None if it began as the original


class Checkpoint(NamedTuple):
    """Where all sentences stand at one moment."""

    revisions: "array[int]"  # by key; 0 for a sentence without one
    hidden: set[int]


class SourceQueries:
    def __init__(self, database: Database) -> None:
        self._database, self._query = database, database.query

    def first_tree(self, key: int) -> str:
        """The sentence before any edit. It is empty if damage has taken it."""
        sql = "SELECT coalesce(s.tree, o.tree) FROM sentences s JOIN originals o USING (place) WHERE s.id = ?"
        return "".join(str(tree) for (tree,) in self._query(sql, key))

    def highest_ids(self) -> tuple[int, int, int, int]:
        """Of the documents, the sections, the places and the sentences."""
        columns = ("id", "documents"), ("id", "sections"), ("place", "originals"), ("id", "sentences")
        parts = (f"(SELECT coalesce(max({column}), 0) FROM {table})" for column, table in columns)
        [(document, section, place, sentence)] = self._query(f"SELECT {', '.join(parts)}")
        return document, section, place, sentence

    def broken_count(self) -> int:
        return int(self._query("SELECT count(*) FROM damage")[0][0])

    def is_complete(self) -> bool:
        """False if a file was read only in part, which leaves an original with neither text nor tree."""
        sql = "SELECT 1 FROM originals WHERE place >= ? AND place < ? AND tree IS NULL AND length(text) = 0"
        return not any(self._database.by_places(sql))

    def parts(self) -> Iterator[Part]:
        """In the order of the text, the hidden ones too."""
        for *original, key, tree in self._database.by_places(_PLACES, step=100):
            yield Part(Original._make(original), key, tree)

    def checkpoint(self, annotator: str) -> Checkpoint:
        """Lets a long export give the project as it is now, though it is read in many short queries."""
        with self._database.reading():
            [(last_key,)] = self._query("SELECT coalesce(max(id), 0) FROM sentences")
            hidden = self._query("SELECT id FROM sentences WHERE hidden = 1")
            sql = "SELECT sentence, revision FROM versions WHERE +annotator = ? AND revision IS NOT NULL"
            edited = self._query(sql, annotator)
        revisions = array("q", bytes(8 * (last_key + 1)))
        for key, revision in edited:
            revisions[key] = revision
        return Checkpoint(revisions, {key for (key,) in hidden})

    @staticmethod
    def repairing(place: int) -> Statement:
        return "DELETE FROM damage WHERE place = ?", (place,)

    @staticmethod
    def relocating(document: int, path: str) -> Statement:
        return "UPDATE documents SET path = ? WHERE id = ?", (path, document)

    @staticmethod
    def accepting(document: int, size: int, modified: int, sha256: str) -> Statement:
        sql = "UPDATE documents SET size = ?, modified = ?, sha256 = ? WHERE id = ?"
        return sql, (size, modified, sha256, document)
