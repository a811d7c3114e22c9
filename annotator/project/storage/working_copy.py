"""Queries on the tables that a team member's working copy has. sqlite/working_copy.sql explains them."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from annotator.project.storage.database import Database, Statement
from annotator.project.storage.rows import AGREED, Status
from annotator.project.storage.team_rows import Access, Boundary, Member, Question

FORMAT = 1


class CopyRow(NamedTuple):
    format: int
    url: str
    project: str
    login: str
    annotator: str
    role: str
    token: str
    installation: str
    snapshot: str | None = None
    last_sentence: int | None = None
    last_edit: str | None = None

    @property
    def is_curating(self) -> bool:
        return self.annotator == AGREED


class Holding(NamedTuple):
    sentence: int
    access: str
    boundary: str | None


class RevisionName(NamedTuple):
    revision: int
    sentence: int
    annotator: str
    id: str
    batch: str | None
    author: str


class Head(NamedTuple):
    sentence: int
    annotator: str
    edit: str | None
    boundary: str | None


class Alternative(NamedTuple):
    id: str
    sentence: int
    annotator: str
    revision: int
    status: str
    words: str
    boundary: str | None
    time: float
    author: str


class SpareKey(NamedTuple):
    key: int
    number: int


TEAM_TABLES: dict[type, str] = {
    CopyRow: "team_copy",
    Member: "team_members",
    Holding: "team_sentences",
    SpareKey: "team_spare_keys",
    RevisionName: "team_revisions",
    Head: "team_heads",
    Alternative: "team_alternatives",
    Boundary: "team_boundaries",
    Question: "team_questions",
}


def storing(row: Any) -> tuple[str, Sequence[object]]:
    """Inserts a row, or replaces the one that has its key."""
    places = ", ".join("?" * len(row))
    return f"REPLACE INTO {TEAM_TABLES[type(row)]} ({', '.join(row._fields)}) VALUES ({places})", row


def clearing(kind: type, **values: object) -> Statement:
    condition = " AND ".join(f"{column} = ?" for column in values) or "true"
    return f"DELETE FROM {TEAM_TABLES[kind]} WHERE {condition}", tuple(values.values())


def unqueued(statements: Iterable[Statement]) -> list[Statement]:
    """For changes that are not to be sent, as they come from the server."""
    switch = "UPDATE team_copy SET is_fetching = ?"
    return [(switch, (1,)), *statements, (switch, (0,))]


def among(keys: Iterable[int]) -> str:
    return f"IN ({', '.join(map(str, keys))})"


class WorkingCopyQueries:
    def __init__(self, database: Database) -> None:
        self._query = database.query

    def exists(self, kind: type = CopyRow) -> bool:
        """Whether the project is a working copy at all, or has this one of its tables."""
        return bool(self._query("SELECT 1 FROM sqlite_master WHERE name = ?", TEAM_TABLES[kind]))

    def rows(self, kind: Any, condition: str = "true", *parameters: object) -> list[Any]:
        sql = f"SELECT {', '.join(kind._fields)} FROM {TEAM_TABLES[kind]} WHERE {condition}"
        return [kind._make(row) for row in self._query(sql, *parameters)]

    def of_sentences(self, kind: Any, keys: Iterable[int]) -> list[Any]:
        return self.rows(kind, f"sentence {among(keys)}")

    def overwrite_what_is_deleted(self) -> None:
        """What a member may no longer see must not stay in the file's free pages."""
        self._query("PRAGMA secure_delete = ON")

    def copy(self) -> CopyRow:
        row: CopyRow = self.rows(CopyRow)[0]
        return row

    @staticmethod
    def noting(**values: object) -> Statement:
        """Sets fields of the `CopyRow`."""
        return f"UPDATE team_copy SET {', '.join(f'{name} = ?' for name in values)}", tuple(values.values())

    # Sentences

    def access(self) -> dict[int, str]:
        return dict(self._query("SELECT sentence, access FROM team_sentences"))

    def unlisted(self) -> set[int]:
        """The sentences that cannot be edited. Empty for a project that is no working copy."""
        sql = f"SELECT sentence FROM team_sentences WHERE access != '{Access.EDIT}'"
        return {key for (key,) in self._query(sql)} if self.exists() else set()

    def unlisted_counts(self, annotator: str) -> Counter[Status]:
        sql = f"""
            SELECT coalesce(v.status, '{Status.UNTOUCHED}'), count(*)
            FROM team_sentences t JOIN sentences s ON s.id = t.sentence
            LEFT JOIN versions v ON v.sentence = s.id AND v.annotator = ?
            WHERE t.access != '{Access.EDIT}' AND s.hidden = 0 GROUP BY 1
        """
        return Counter({Status(status): count for status, count in self._query(sql, annotator)})

    def listed_neighbour(self, key: int, step: int) -> int | None:
        comparison, order = (">", "ASC") if step > 0 else ("<", "DESC")
        sql = f"""
            SELECT id FROM sentences CROSS JOIN team_sentences ON sentence = id AND access = '{Access.EDIT}'
            WHERE hidden = 0 AND (place, part) {comparison} (SELECT place, part FROM sentences WHERE id = ?)
            ORDER BY place {order}, part {order} LIMIT 1 OFFSET ?
        """
        return next((int(found) for (found,) in self._query(sql, key, abs(step) - 1)), None)

    def removable(self) -> list[int]:
        """The withdrawn sentences in which nothing waits to be sent."""
        sql = f"""
            SELECT sentence FROM team_sentences
            WHERE access != '{Access.EDIT}' AND access = '{Access.WITHDRAWN}'
            AND sentence NOT IN (SELECT sentence FROM team_queue)
        """
        return [key for (key,) in self._query(sql)]

    @staticmethod
    def withdrawing(keys: Collection[int]) -> Statement:
        return f"UPDATE team_sentences SET access = '{Access.WITHDRAWN}' WHERE sentence {among(keys)}", ()

    @staticmethod
    def forgetting_versions(keys: Collection[int]) -> list[Statement]:
        """With their history, and with what the search index has of them."""
        blocks = f"IN (SELECT place / 500 FROM sentences WHERE id {among(keys)})"
        revisions = f"SELECT revision FROM team_revisions WHERE sentence {among(keys)}"
        tables = "versions", "team_revisions", "team_heads", "team_alternatives"
        return [
            (f"UPDATE blocks SET changes = changes + 1 WHERE number {blocks}", ()),
            (f"DELETE FROM block_contents WHERE number {blocks}", ()),
            (f"DELETE FROM revisions WHERE id IN ({revisions})", ()),
            *((f"DELETE FROM {table} WHERE sentence {among(keys)}", ()) for table in tables),
        ]

    @classmethod
    def removing(cls, keys: Collection[int]) -> list[Statement]:
        others = "SELECT 1 FROM sentences s WHERE hidden IN (0, 1) AND s.place = originals.place"
        listed = among(keys)
        places = f"SELECT place FROM sentences WHERE id {listed}"
        is_unused = f"NOT EXISTS ({others} AND id NOT {listed})"
        held = "(SELECT sentence FROM team_sentences)"
        return [
            *cls.forgetting_versions(keys),
            (
                f"DELETE FROM originals WHERE place IN ({places}) AND {is_unused}",
                (),
            ),
            (f"DELETE FROM sentences WHERE id {among(keys)}", ()),
            (f"DELETE FROM team_sentences WHERE sentence {among(keys)}", ()),
            (f"DELETE FROM team_boundaries WHERE first NOT IN {held} AND second NOT IN {held}", ()),
        ]

    @staticmethod
    def untouching(key: int, annotator: str) -> list[Statement]:
        """Removes a version, but not its history."""
        return [
            ("DELETE FROM versions WHERE sentence = ? AND annotator = ?", (key, annotator)),
            clearing(Head, sentence=key, annotator=annotator),
        ]

    @staticmethod
    def outdating(key: int) -> Statement:
        """The sentence's block of the search index."""
        block = "SELECT place / 500 FROM sentences WHERE id = ?"
        return f"UPDATE blocks SET changes = changes + 1 WHERE number = ({block})", (key,)

    @staticmethod
    def unsetting(name: str) -> Statement:
        return "DELETE FROM settings WHERE name = ?", (name,)

    # Revisions

    def names(self, revisions: Iterable[int]) -> dict[int, RevisionName]:
        return {row.revision: row for row in self.rows(RevisionName, f"revision {among(revisions)}")}

    def authors(self, key: int) -> dict[int, str]:
        """Who wrote each revision of a sentence. A team's backup knows that too."""
        names = self.of_sentences(RevisionName, [key]) if self.exists(RevisionName) else []
        return {name.revision: name.author for name in names}

    def local_batch(self, batch: str, author: str) -> int | None:
        sql = """
            SELECT r.batch FROM team_revisions t JOIN revisions r ON r.id = t.revision
            WHERE t.batch = ? AND t.author = ? LIMIT 1
        """
        return next((number for (number,) in self._query(sql, batch, author)), None)

    # Splits and joins

    def uncarried(self) -> Sequence[tuple[Boundary, str]]:
        """Each split or join with an annotator whose version is from before it. The oldest comes first."""
        sql = f"""
            SELECT DISTINCT {", ".join(f"b.{name}" for name in Boundary._fields)}, h.annotator
            FROM team_boundaries b CROSS JOIN team_heads h ON h.sentence IN (b.first, b.second)
            JOIN team_sentences s ON s.sentence = h.sentence AND s.access = '{Access.EDIT}'
            LEFT JOIN team_boundaries last ON last.id = h.boundary
            WHERE NOT b.is_void AND coalesce(last.number, 0) < b.number ORDER BY b.number
        """
        return [(Boundary(*row), annotator) for *row, annotator in self._query(sql)]

    def is_before(self, head: Head | None, boundary: Boundary) -> bool:
        last = self.rows(Boundary, "id = ?", head.boundary) if head else []
        return not last or bool(last[0].number < boundary.number)

    def boundaries_between(self, first: int, second: int) -> list[Boundary]:
        """The latest comes first."""
        return self.rows(Boundary, "first = ? AND second = ? ORDER BY number DESC", first, second)

    def next_boundary_number(self) -> int:
        """Far above the server's, one of which will replace it."""
        return int(
            self._query("SELECT max(coalesce(max(number), 0), 1 << 40) + 1 FROM team_boundaries")[0][0]
        )

    @staticmethod
    def passing(key: int, annotator: str, boundary: str | None) -> Statement:
        """Notes which split or join a version has last undergone."""
        sql = """
            INSERT INTO team_heads VALUES (?, ?, NULL, ?)
            ON CONFLICT (sentence, annotator) DO UPDATE SET boundary = excluded.boundary
        """
        return sql, (key, annotator, boundary)
