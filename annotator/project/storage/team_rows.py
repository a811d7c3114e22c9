"""The rows that pass between a team's server and a working copy. postgres/tables.sql explains the columns."""

from enum import StrEnum
from typing import NamedTuple

from annotator.project.storage.rows import Original, SentenceRow

SHARED_SETTINGS = ("scheme", "liberties", "renamings")
"""Only a manager sets these, and they hold for all. The triggers in sqlite/working_copy.sql name them too."""


class Role(StrEnum):
    ANNOTATOR = "annotator"
    CURATOR = "curator"
    MANAGER = "manager"

    @property
    def curates(self) -> bool:
        return self is not Role.ANNOTATOR

    @property
    def manages(self) -> bool:
        return self is Role.MANAGER


class Access(StrEnum):
    """Why a working copy has a sentence."""

    EDIT = "edit"
    CONSULT = "consult"  # it is agreed, and not this annotator's
    WITHDRAWN = "withdrawn"  # it is about to go, or stays for the sake of edits that the server has not taken


class Member(NamedTuple):
    name: str
    role: Role
    is_removed: bool


class SharedRevision(NamedTuple):
    """A `Revision` with the ids that the server knows."""

    annotator: str
    id: str
    sentence: int
    parent: str | None
    time: float
    action: str
    tree: str
    state: str
    partner: int | None
    partner_revision: str | None
    partner_hidden: int | None
    batch: str | None
    own: str | None
    status_before: str | None
    author: str


class SharedEdit(NamedTuple):
    """A `Version` as one edit left it."""

    annotator: str
    id: str
    sentence: int
    base: str | None
    resolves: str | None
    boundary: str | None
    revision: str | None
    undone: list[str]
    status: str
    words: str
    time: float
    author: str


class Boundary(NamedTuple):
    id: str
    is_join: bool
    first: int
    second: int
    first_base: str | None
    second_base: str | None
    second_name: str
    first_tree: str
    second_tree: str
    whole_tree: str
    first_words: str
    second_words: str
    number: int
    is_void: bool = False


class Question(NamedTuple):
    id: str
    sentence: int
    asker: str
    text: str
    time: float
    answer: str | None = None
    answerer: str | None = None
    answered: float | None = None


class Answer(NamedTuple):
    question: str
    text: str
    time: float


class SharedSentence(NamedTuple):
    row: SentenceRow
    boundary: str | None
    access: Access


class Download(NamedTuple):
    """Some sentences as they stand on the server at one moment."""

    sentences: list[SharedSentence]
    originals: list[Original]
    revisions: list[SharedRevision]  # oldest first
    versions: list[SharedEdit]
    alternatives: list[SharedEdit]
    boundaries: list[Boundary]
