"""An open project: its sentences, each with its own history."""

import json
import re
import time
from array import array
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, Self

from annotator.formats.reading import Entry
from annotator.project.batches import Batch, BatchWriter
from annotator.project.codec import checked_tree, encode_tree, storable, words_of
from annotator.project.errors import DamagedProjectError, ProjectError, SaveError
from annotator.project.listing import Listing, Statuses, Summary
from annotator.project.originals import BrokenSentence, Originals
from annotator.project.own_scheme import follow_batch
from annotator.project.snapshot import Snapshot
from annotator.project.storage.database import Statement
from annotator.project.storage.rows import Revision, Row, SentenceRow, Setting, Status, Version
from annotator.project.storage.storage import Storage
from parsers.trees import Tree

State = Mapping[str, Any]
_MENDED_AT_CLOSE = 2  # blocks of the search index: a day's work, and too few to be felt


class Sentence(NamedTuple):
    key: int
    tree: Tree
    state: dict[str, Any]  # what the editor saved with this revision
    status: Status
    can_undo: bool
    can_redo: bool
    is_agreed: bool = False  # this is the agreed version, and the annotator's own lies in its history


class SentenceState(NamedTuple):
    """A sentence as it stands, without its history."""

    key: int
    name: str  # this and the words that it began with tell it from a sentence of another project
    words: str
    tree: str
    state: str
    status: str


class Project:
    """Use it from one thread. Sentences are known by keys, which never change.

    Every change is committed before its method returns. If the disk refuses, the change waits in
    memory, where all methods see it, and `save_error` is set until `retry`, `save_as` or a later
    change succeeds. Only changes to the list of sentences raise SaveError instead, and do not happen.
    In a `strict` project, as scripts have, all changes behave like those.
    """

    def __init__(self, path: Path | str, read_only: bool = False, strict: bool = False) -> None:
        self.storage, self._strict = Storage(Path(path), read_only), strict
        self.changes = 0  # since it was opened
        self.touched: dict[int, SentenceState] = {}  # likewise; a rescue file needs these without the file
        try:
            self.annotator: str = self.setting("annotator", "")
            self.originals = Originals(self.storage)
            self._listing = Listing(self.storage, self.annotator)
            self._listing.counts()
        except BaseException:
            self.storage.close()
            raise

    def close(self) -> None:
        try:
            if self.is_open and not (self.read_only or self.save_error):
                with suppress(ProjectError), Snapshot(self.path) as snapshot:
                    for number in snapshot.storage.index.outdated()[:_MENDED_AT_CLOSE]:
                        snapshot.fresh_block(number, keep=True)
        finally:
            self.storage.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def path(self) -> Path:
        return self.storage.path

    @property
    def read_only(self) -> bool:
        return self.storage.database.read_only

    @property
    def is_open(self) -> bool:
        return self.storage.database.is_open

    @property
    def is_shared(self) -> bool:
        """Whether it is a team's, and lies on a server."""
        return self.storage.working_copy.exists()

    def require_local(self, refusal: str, remedy: str = "The server would not learn of it.") -> None:
        if self.is_shared:
            raise ProjectError(f"{refusal}, because this is a shared project. {remedy}")

    # The list

    def __len__(self) -> int:
        return self._listing.counts().total()

    def ids(self, status: Statuses = None, text: str = "") -> Sequence[int]:
        """The keys in the order of the text. `text` is sought in the words in any case, or is an id."""
        return array("q", self._listing.ids(status, text))

    def listed(self, status: Statuses = None, text: str = "") -> Sequence[int]:
        """The same as `ids`, but without a copy: of millions, that would take time and memory."""
        return self._listing.ids(status, text)

    def filtered(self, status: Statuses, text: str) -> Iterator[Sequence[int]]:
        """The same as `ids`, in batches that each take a moment. Edits may come between them."""
        return self._listing.filtered(status, text)

    def key_of(self, name: str) -> int | None:
        """Of the first sentence that has this id."""
        return next(
            (key for key in self.storage.sentences.named(storable(name)) if key in self.listed()), None
        )

    def summary(self, key: int) -> Summary:
        return self._listing.summary(key)

    def neighbour(self, key: int, step: int) -> int | None:
        return self.storage.sentences.neighbour(key, step)

    def counts(self) -> Mapping[Status, int]:
        return {status: self._listing.counts()[status] for status in Status}

    def trees(self, status: Statuses = None) -> Iterator[Tree]:
        return (self.sentence(key).tree for key in self.ids(status))

    # One sentence

    def sentence(self, key: int) -> Sentence:
        return self._sentence(key, None)

    def _sentence(self, key: int, tree: Tree | None) -> Sentence:
        """Its `tree` need not be read if it is known."""
        version = self._listing.version(key)
        revision = self._revision(version.revision)
        try:
            state, status = dict(json.loads(revision.state)) if revision else {}, Status(version.status)
        except (ValueError, TypeError) as error:
            raise DamagedProjectError(self.path, f"sentence {key}: {error}") from error
        can_redo, is_agreed = version.undone != "[]", revision is not None and revision.own is not None
        return Sentence(
            key, tree or self._tree(key, revision), state, status, bool(revision), can_redo, is_agreed
        )

    def _tree(self, key: int, revision: Revision | None) -> Tree:
        return checked_tree(
            revision.tree if revision else self.storage.sources.first_tree(key), self.path, key
        )

    def save(
        self, key: int, tree: Tree, state: State | None = None, action: str = "", amend: bool = False
    ) -> Sentence:
        """Append a revision. With `amend`, the change joins the last undo step instead."""
        tree.validate()
        if not tree.terminals:
            raise ProjectError("A sentence must have a word.")
        version = self._listing.version(key)
        revision = self._new_revision(version, tree, state, action)
        if amend and (last := self._revision(version.revision)):
            revision = last._replace(tree=revision.tree, state=revision.state)
        self._change(version, edited(version, revision, tree), revision)
        return self._sentence(key, tree)

    def set_status(self, key: int, status: Status | str) -> Sentence:
        if status not in list(Status):
            raise ProjectError(f"“{status}” is no status. There are: {', '.join(Status)}.")
        version = self._listing.version(key)
        self._change(version, version._replace(status=status))
        return self.sentence(key)

    def undo(self, key: int) -> Sentence:
        version = self._listing.version(key)
        if batch := self.batch_at(key, forwards=False):
            self.step_batch(batch, forwards=False)
        elif revision := self._revision(version.revision):
            self._step(version, revision, revision.parent, [*json.loads(version.undone), revision.id])
        return self.sentence(key)

    def redo(self, key: int) -> Sentence:
        version = self._listing.version(key)
        undone = json.loads(version.undone)
        if batch := self.batch_at(key, forwards=True):
            self.step_batch(batch, forwards=True)
        elif undone and (revision := self._revision(undone[-1])):
            self._step(version, revision, revision.id, undone[:-1])
        return self.sentence(key)

    def _revision(self, revision_id: int | None) -> Revision | None:
        if revision_id is None:
            return None
        if revision := self.storage.get(Revision, revision_id):
            return revision
        raise DamagedProjectError(self.path, f"edit {revision_id} is missing")

    def _new_revision(self, version: Version, tree: Tree, state: State | None, action: str) -> Revision:
        place = (self.storage.reserve_revision_ids(1), version.sentence, self.annotator, version.revision)
        content = (storable(action), encode_tree(tree), json.dumps(dict(state or {})))
        parent = self._revision(version.revision)
        return Revision(*place, time.time(), *content, own=parent.own if parent else None)

    def _change(self, old: Version, new: Version, *rows: Row) -> None:
        self._write(*rows, new)
        self._listing.recount(old.status, new.status)
        self._note(new)

    def _note(self, version: Version) -> None:
        row, revision = self._listing.row(version.sentence), self._revision(version.revision)
        content = (
            (revision.tree, revision.state) if revision else (self.storage.sources.first_tree(row.id), "{}")
        )
        self.touched[row.id] = SentenceState(row.id, row.name, row.words, *content, version.status)
        self.changes += 1

    def _write(self, *rows: Row) -> None:
        (self.storage.commit if self._strict else self.storage.commit_or_hold)(rows)

    def _step(self, old: Version, across: Revision, target: int | None, undone: list[int]) -> None:
        """Undo or redo the revision `across`, arriving at `target`."""
        revision = self._revision(target)
        tree = self._tree(old.sentence, revision)
        status = old.status
        if status in (Status.UNTOUCHED, Status.IN_PROGRESS):
            status = Status.IN_PROGRESS if revision else Status.UNTOUCHED
        new = old._replace(revision=target, undone=json.dumps(undone), status=status, words=words_of(tree))
        if across.partner is None:
            self._change(old, new)
            return
        hide = bool(across.partner_hidden) == (target == across.id)
        partner = self._listing.version(across.partner)
        if hide and (
            partner.revision != across.partner_revision or self.neighbour(old.sentence, 1) != across.partner
        ):
            raise ProjectError("The next sentence has changed since. Undo there first, or join the two.")
        self._change_list(old, new, partner, hide)

    # Many sentences at once

    def batch_writer(self) -> BatchWriter:
        return BatchWriter(self.storage, self.annotator)

    def reload(self) -> None:
        """Take note of what a batch writer or an addition has done."""
        self.originals.forget()
        self._listing.forget()
        self.changes += 1

    def batch_at(self, key: int, forwards: bool) -> Batch | None:
        """The batch that redo, or undo, would cross in this sentence."""
        version = self._listing.version(key)
        revision = self._revision([None, *json.loads(version.undone)][-1] if forwards else version.revision)
        return self.storage.history.batch(revision.batch) if revision and revision.batch else None

    def latest_batch(self, forwards: bool) -> Batch | None:
        return self.storage.history.latest_batch(self.annotator, forwards)

    def step_batch(self, batch: Batch, forwards: bool) -> tuple[int, int]:
        """Returns how many sentences followed, and how many were edited since and stay as they are."""
        counts = self.batch_writer().step(batch.id, forwards)
        self.reload()
        follow_batch(self, batch.id, forwards)
        return counts

    def rename_annotator(self, name: str) -> None:
        """The owner's name, under which colleagues take this project in."""
        name = storable(name.strip())
        is_taken = name in self.storage.history.annotators()
        if not name or (is_taken and name != self.annotator):
            raise ProjectError(f"“{name}” is {'a colleague’s' if name else 'no'} name. Choose another.")
        self.storage.commit()
        updates = self.storage.history.renaming(self.annotator, name)
        self.storage.commit([Setting("annotator", json.dumps(name))], updates)
        self.annotator = self._listing.annotator = name

    # Splitting and joining

    def split(self, key: int, first: Tree, second: Tree, state: State | None = None) -> int:
        """Put `second` after the sentence as a new one with a fresh id, and return its key."""
        version = self._listing.version(key)
        row, new_key = self._listing.row(key), self.storage.sentences.next_key()
        number = self.setting("highest_number", 0) + 1
        second = replace(second, id=re.sub(r"[0-9]+$|$", str(number), first.id, count=1))
        revision = self._new_revision(version, first, state, "split")._replace(
            partner=new_key, partner_hidden=0
        )
        partner = Version(new_key, self.annotator, None, "[]", Status.IN_PROGRESS, words_of(second))
        content = storable(second.id), partner.words, encode_tree(second)
        new_row = SentenceRow(new_key, row.place, row.part + 1, 0, *content)
        rows = (new_row, revision, partner, Setting("highest_number", str(number)))
        room = self.storage.sentences.making_room(row.place, row.part)
        self._change_list(version, edited(version, revision, first), partner, False, rows, [room])
        return new_key

    def join(self, key: int, joined: Tree, state: State | None = None) -> Sentence:
        """Replace the sentence and the next by `joined`."""
        following = self.neighbour(key, +1)
        if following is None:
            raise ProjectError("This is the last sentence: there is none to join it with.")
        version, partner = self._listing.version(key), self._listing.version(following)
        revision = self._new_revision(version, joined, state, "join")
        revision = revision._replace(partner=following, partner_revision=partner.revision, partner_hidden=1)
        self._change_list(version, edited(version, revision, joined), partner, True, [revision])
        return self.sentence(key)

    def _change_list(
        self,
        old: Version,
        new: Version,
        partner: Version,
        hide: bool,
        rows: Sequence[Row] = (),
        statements: Sequence[Statement] = (),
    ) -> None:
        hiding = self.storage.sentences.hiding(partner.sentence, hide)
        try:
            self.storage.commit([*rows, new], [*statements, hiding])
        except SaveError as error:
            raise SaveError(f"{error} Sentences can be split and joined once saving works again.") from error
        self._listing.recount(old.status, new.status)
        self._note(new)
        self._listing.recount(*((partner.status, None) if hide else (None, partner.status)))

    # Settings and saving

    def setting(self, name: str, default: Any = None) -> Any:
        return self.storage.setting(name, default)

    def set_setting(self, name: str, value: Any) -> None:
        if self.setting(name) != value:
            self._write(Setting(name, json.dumps(value)))

    @property
    def save_error(self) -> str | None:
        """Why there is annotation that is not in the file; None if there is none."""
        has_work = any(not isinstance(row, Setting) for row in self.storage.unsaved.values())
        return self.storage.database.loss() or (self.storage.error if has_work else None)

    def retry(self) -> bool:
        self.storage.commit_or_hold()
        return self.save_error is None

    def save_as(self, path: Path) -> None:
        """Go on in a new file, which has the unsaved changes too. The old file stays as it is."""
        self.storage.move_to(path, self.originals.relocation(path))
        self.reload()

    # What was imported

    def changed_sources(self) -> list[Path]:
        return self.originals.changed_files()

    def damage(self, limit: int = -1) -> list[BrokenSentence]:
        return self.originals.broken(limit)

    def repair(self, place: int, text: str) -> int:
        """Read `text` in place of a broken sentence, and return how many sentences it held."""
        count = self.originals.repair(place, text)
        for _ in range(count):
            self._listing.recount(None, Status.UNTOUCHED)
        return count

    def entries(
        self, keys: Sequence[int] | None = None, instead: Mapping[int, str] | None = None
    ) -> Iterator[Entry]:
        """The trees with their sources, for writing. Without `keys`: all, and the broken sentences."""
        return self.originals.entries(self.annotator, keys, instead or {})


def edited(version: Version, revision: Revision, tree: Tree) -> Version:
    status = Status.IN_PROGRESS if version.status == Status.UNTOUCHED else version.status
    return version._replace(revision=revision.id, undone="[]", status=status, words=words_of(tree))
