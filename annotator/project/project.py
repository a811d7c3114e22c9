"""An open project: its sentences, each with its own history."""

import json
import re
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, Self

from annotator.formats.reading import Entry
from annotator.project.batches import Batch, BatchWriter, batch_named, latest_batch
from annotator.project.codec import decode_tree, encode_tree, storable, words_of
from annotator.project.errors import ProjectError, SaveError
from annotator.project.listing import Listing, Status, Statuses, Summary
from annotator.project.originals import BrokenSentence, Originals
from annotator.project.snapshot import Snapshot
from annotator.project.store import Revision, Row, Setting, Statement, Store, Version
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


class Project:
    """Use it from one thread. Sentences are known by keys, which never change.

    Every change is committed before its method returns. If the disk refuses, the change waits in
    memory, where all methods see it, and `save_error` is set until `retry`, `save_as` or a later
    change succeeds. Only changes to the list of sentences raise SaveError instead, and do not happen.
    """

    def __init__(self, path: Path | str, read_only: bool = False) -> None:
        self.store = Store(Path(path), read_only)
        try:
            self.annotator: str = self.setting("annotator", "")
            self.originals = Originals(self.store)
            self._listing = Listing(self.store, self.annotator)
            self._listing.counts()
            self._last_revision = self._highest_revision()
        except BaseException:
            self.store.close()
            raise

    def close(self) -> None:
        if self.store.is_open and not self.read_only and not self.store.error:
            with suppress(ProjectError), Snapshot(self.path) as snapshot:
                for number in snapshot.outdated_blocks()[:_MENDED_AT_CLOSE]:
                    snapshot.mend_block(number)
        self.store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def path(self) -> Path:
        return self.store.path

    @property
    def read_only(self) -> bool:
        return self.store.read_only

    # The list

    def __len__(self) -> int:
        return self._listing.counts().total()

    def ids(self, status: Statuses = None, text: str = "") -> Sequence[int]:
        """The keys in the order of the text. `text` is sought in the words in any case, or is an id."""
        return self._listing.ids(status, text)

    def summary(self, key: int) -> Summary:
        return self._listing.summary(key)

    def neighbour(self, key: int, step: int) -> int | None:
        return self._listing.neighbour(key, step)

    def counts(self) -> Mapping[Status, int]:
        return {status: self._listing.counts()[status] for status in Status}

    def trees(self, status: Statuses = None) -> Iterator[Tree]:
        return (self.sentence(key).tree for key in self.ids(status))

    # One sentence

    def sentence(self, key: int) -> Sentence:
        version = self._listing.version(key)
        revision = self._revision(version.revision)
        try:
            tree = decode_tree(revision.tree if revision else self.originals.first_tree(key))
            state = json.loads(revision.state) if revision else {}
        except (ValueError, TypeError) as error:
            raise ProjectError(f"{self.path}: Sentence {key} is damaged ({error}). Use a backup.") from error
        can_redo, is_agreed = version.undone != "[]", revision is not None and revision.own is not None
        return Sentence(key, tree, state, Status(version.status), bool(revision), can_redo, is_agreed)

    def save(
        self, key: int, tree: Tree, state: State | None = None, action: str = "", amend: bool = False
    ) -> Sentence:
        """Append a revision. With `amend`, the change joins the last undo step instead."""
        version = self._listing.version(key)
        revision = self._new_revision(version, tree, state, action)
        if amend and (last := self._revision(version.revision)):
            revision = last._replace(tree=revision.tree, state=revision.state)
        self._change(version, _edited(version, revision, tree), revision)
        return self.sentence(key)

    def set_status(self, key: int, status: Status) -> Sentence:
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

    def _highest_revision(self) -> int:
        """A reader numbers its own far above, so that they cannot clash with those the editor adds."""
        highest: int = self.store.query("SELECT coalesce(max(id), 0) FROM revisions")[0][0]
        return highest + (1 << 32 if self.read_only else 0)

    def _revision(self, revision_id: int | None) -> Revision | None:
        return None if revision_id is None else self.store.get(Revision, revision_id)

    def _new_revision(self, version: Version, tree: Tree, state: State | None, action: str) -> Revision:
        self._last_revision += 1
        place = (self._last_revision, version.sentence, self.annotator, version.revision)
        content = (storable(action), encode_tree(tree), json.dumps(dict(state or {})))
        parent = self._revision(version.revision)
        return Revision(*place, time.time(), *content, own=parent.own if parent else None)

    def _change(self, old: Version, new: Version, *rows: Row) -> None:
        self.store.put(*rows, new)
        self._listing.recount(old.status, new.status)

    def _step(self, old: Version, across: Revision, target: int | None, undone: list[int]) -> None:
        """Undo or redo the revision `across`, arriving at `target`."""
        revision = self._revision(target)
        tree = decode_tree(revision.tree if revision else self.originals.first_tree(old.sentence))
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
        return BatchWriter(self.store, self.annotator)

    def reload(self) -> None:
        """Take note of what a batch writer has done."""
        self._listing.forget()
        self._last_revision = self._highest_revision()

    def batch_at(self, key: int, forwards: bool) -> Batch | None:
        """The batch that redo, or undo, would cross in this sentence."""
        version = self._listing.version(key)
        revision = self._revision([None, *json.loads(version.undone)][-1] if forwards else version.revision)
        return batch_named(self.store, revision.batch) if revision and revision.batch else None

    def latest_batch(self, forwards: bool) -> Batch | None:
        return latest_batch(self.store, self.annotator, forwards)

    def step_batch(self, batch: Batch, forwards: bool) -> tuple[int, int]:
        """Returns how many sentences followed, and how many were edited since and stay as they are."""
        counts = self.batch_writer().step(batch.id, forwards)
        self.reload()
        return counts

    def rename_annotator(self, name: str) -> None:
        """The owner's name, under which colleagues take this project in."""
        name = storable(name.strip())
        is_taken = self.store.query("SELECT 1 FROM versions WHERE annotator = ? LIMIT 1", name)
        if not name or (is_taken and name != self.annotator):
            raise ProjectError(f"“{name}” is {'a colleague’s' if name else 'no'} name. Choose another.")
        self.store.commit()
        updates = [
            (f"UPDATE {table} SET annotator = ? WHERE annotator = ?", (name, self.annotator))
            for table in ("revisions", "versions")
        ]
        self.store.commit([Setting("annotator", json.dumps(name))], updates)
        self.annotator = self._listing.annotator = name

    # Splitting and joining

    def split(self, key: int, first: Tree, second: Tree, state: State | None = None) -> int:
        """Put `second` after the sentence as a new one with a fresh id, and return its key."""
        version = self._listing.version(key)
        [(place, part, new_key)] = self.store.query(
            "SELECT place, part, (SELECT max(id) + 1 FROM sentences) FROM sentences WHERE id = ?", key
        )
        number = self.setting("highest_number", 0) + 1
        second = replace(second, id=re.sub(r"[0-9]+$|$", str(number), first.id, count=1))
        revision = self._new_revision(version, first, state, "split")._replace(
            partner=new_key, partner_hidden=0
        )
        partner = Version(new_key, self.annotator, None, "[]", Status.IN_PROGRESS, words_of(second))
        new_row = (new_key, place, part + 1, storable(second.id), partner.words, encode_tree(second))
        statements = [
            (
                "UPDATE sentences SET part = part + 1 WHERE hidden IN (0, 1) AND place = ? AND part > ?",
                (place, part),
            ),
            ("INSERT INTO sentences VALUES (?, ?, ?, 0, ?, ?, ?)", new_row),
        ]
        rows = (revision, partner, Setting("highest_number", str(number)))
        self._change_list(version, _edited(version, revision, first), partner, False, rows, statements)
        return int(new_key)

    def join(self, key: int, joined: Tree, state: State | None = None) -> Sentence:
        """Replace the sentence and the next by `joined`."""
        following = self.neighbour(key, +1)
        if following is None:
            raise ProjectError("This is the last sentence: there is none to join it with.")
        version, partner = self._listing.version(key), self._listing.version(following)
        revision = self._new_revision(version, joined, state, "join")
        revision = revision._replace(partner=following, partner_revision=partner.revision, partner_hidden=1)
        self._change_list(version, _edited(version, revision, joined), partner, True, [revision])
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
        hiding = ("UPDATE sentences SET hidden = ? WHERE id = ?", (int(hide), partner.sentence))
        try:
            self.store.commit([*rows, new], [*statements, hiding])
        except SaveError as error:
            raise SaveError(f"{error} Sentences can be split and joined once saving works again.") from error
        self._listing.recount(old.status, new.status)
        self._listing.recount(*((partner.status, None) if hide else (None, partner.status)))

    # Settings and saving

    def setting(self, name: str, default: Any = None) -> Any:
        row = self.store.get(Setting, name)
        return json.loads(row.value) if row else default

    def set_setting(self, name: str, value: Any) -> None:
        if self.setting(name) != value:
            self.store.put(Setting(name, json.dumps(value)))

    @property
    def save_error(self) -> str | None:
        """Why there is annotation that is not on the disk; None if there is none."""
        has_work = any(not isinstance(row, Setting) for row in self.store.unsaved.values())
        return self.store.error if has_work else None

    def retry(self) -> bool:
        self.store.put()
        return self.save_error is None

    def save_as(self, path: Path) -> None:
        """Go on in a new file, which has the unsaved changes too. The old file stays as it is."""
        self.store.move_to(path, self.originals.relocation(path))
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

    def entries(self, keys: Sequence[int] | None = None) -> Iterator[Entry]:
        """The trees with their sources, for writing. Without `keys`: all, and the broken sentences."""
        return self.originals.entries(self.annotator, keys)


def _edited(version: Version, revision: Revision, tree: Tree) -> Version:
    status = Status.IN_PROGRESS if version.status == Status.UNTOUCHED else version.status
    return version._replace(revision=revision.id, undone="[]", status=status, words=words_of(tree))
