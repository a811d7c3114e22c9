"""The rows of a project's tables. sqlite/schema.sql explains the columns."""

from enum import StrEnum
from typing import Any, NamedTuple

AGREED = "(agreed)"
"""In a team's project, the annotator whose versions all curators write. It is no person."""


class Status(StrEnum):
    UNTOUCHED = "untouched"
    IN_PROGRESS = "in progress"
    DONE = "done"
    FLAGGED = "flagged"


class Setting(NamedTuple):
    name: str
    value: str


class DocumentRow(NamedTuple):
    id: int
    path: str
    relative_name: str
    format: str
    encoding: str
    byte_order_mark: int
    newline: str
    language: str  # of running text; of other formats, the dialect
    size: int | None
    modified: int | None
    sha256: str | None


class SectionRow(NamedTuple):
    id: int
    document: int
    parent: int | None
    opening: bytes
    closing: bytes | None


class Original(NamedTuple):
    place: int
    section: int | None
    number: int
    line: int
    filler: bytes
    text: bytes
    tree: str | None


class DamageRow(NamedTuple):
    place: int
    line: int
    name: str
    cause: str


class SentenceRow(NamedTuple):
    id: int
    place: int
    part: int
    hidden: int
    name: str
    words: str
    tree: str | None


class Revision(NamedTuple):
    id: int
    sentence: int
    annotator: str
    parent: int | None
    time: float
    action: str
    tree: str
    state: str
    partner: int | None = None
    partner_revision: int | None = None
    partner_hidden: int | None = None
    batch: int | None = None
    own: int | None = None
    status_before: str | None = None


class Version(NamedTuple):
    sentence: int
    annotator: str
    revision: int | None
    undone: str
    status: str
    words: str


class BlockRow(NamedTuple):
    number: int
    changes: int


class BlockContents(NamedTuple):
    number: int
    header: str
    columns: bytes


Row = (
    Setting
    | DocumentRow
    | SectionRow
    | Original
    | DamageRow
    | SentenceRow
    | Revision
    | Version
    | BlockRow
    | BlockContents
)

TABLES: dict[type, str] = {
    Setting: "settings",
    DocumentRow: "documents",
    SectionRow: "sections",
    Original: "originals",
    DamageRow: "damage",
    SentenceRow: "sentences",
    Revision: "revisions",
    Version: "versions",
    BlockRow: "blocks",
    BlockContents: "block_contents",
}


def key_columns(kind: type[Any]) -> tuple[str, ...]:
    return tuple(kind._fields[: 2 if kind is Version else 1])


def select_sql(kind: type[Any]) -> str:
    return f"SELECT {', '.join(kind._fields)} FROM {TABLES[kind]}"


def _upsert_sql(kind: type[Any]) -> str:
    key, columns = key_columns(kind), kind._fields
    updates = ", ".join(f"{column} = excluded.{column}" for column in columns[len(key) :])
    return (
        f"INSERT INTO {TABLES[kind]} ({', '.join(columns)}) VALUES ({', '.join('?' * len(columns))}) "
        f"ON CONFLICT ({', '.join(key)}) DO UPDATE SET {updates}"
    )


UPSERTS = {kind: _upsert_sql(kind) for kind in TABLES}
"""Each inserts a row, or replaces the one that has its key."""
