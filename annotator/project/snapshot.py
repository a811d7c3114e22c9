"""A project read on a connection of its own, for work on the whole corpus in another thread or process."""

import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple, Self

from annotator.project.codec import decode_tree
from annotator.project.errors import ProjectError
from annotator.project.node_table import Block, block_of
from annotator.project.storage.rows import AGREED, BlockRow, Revision, Status, Version
from annotator.project.storage.storage import Storage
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


class Snapshot:
    """It sees what is on the disk, a block at a time, and never holds the editor up.

    Without an annotator's name, its methods give the sentences as the editor shows and exports them: the
    agreed version where there is one. With a name, they give that person's own version.
    """

    def __init__(self, path: Path, mend: bool = False) -> None:
        """`mend` is for the project's editor alone: a block of the index that is made afresh is then kept."""
        self.path, self.storage = path, Storage(path, read_only=True)
        self._mend = mend or self.storage.working_copy.exists()  # which is the program's file, not the user's
        self.setting = self.storage.setting
        self.owner: str = self.setting("annotator", "")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.storage.close()

    def __len__(self) -> int:
        return self.storage.sentences.count()

    def colleagues(self) -> list[str]:
        return [name for name in self.storage.history.annotators() if name != self.owner]

    def annotators(self) -> list[str]:
        """Everybody who may have versions of their own, the owner first."""
        return [name for name in (self.owner, *self.colleagues()) if name != AGREED]

    def keys(self, status: Status) -> set[int]:
        return set(self.storage.sentences.keys(self.owner, [status]))

    def counts(self, annotator: str) -> Counter[Status]:
        return self.storage.sentences.counts(annotator)

    def agreed_count(self) -> int:
        return self.storage.history.agreed_count(self.owner)

    def actions(self) -> list[int]:
        """For each of the owner's done sentences, in the order of the work: its edits, and marking it done.

        Edits that were undone count too. A sentence that became done only by an agreement is left out.
        """
        return self.storage.history.actions(self.owner)

    # Trees

    def record(self, key: int, annotator: str | None = None) -> Record:
        for record in self._records(key, annotator):
            return record
        raise ProjectError(f"{self.path}: There is no sentence {key}.")

    def records(self, annotator: str | None = None) -> Iterator[Record]:
        """In the order of the text. A colleague has only the sentences that were taken in."""
        for number in range(self.block_count()):
            yield from self._records_of_block(number, annotator)

    def versions(self, key: int) -> dict[str, Record]:
        """Each person's own version of a sentence, in the order of `annotators`."""
        return {name: record for name in self.annotators() for record in self._records(key, name)}

    def agreed_records(self) -> Iterator[Record]:
        """The agreed versions, in the order of the text."""
        return (record for record in self.records() if record.is_agreed)

    def history(self, key: int, annotator: str | None) -> list[Revision]:
        """The revisions that led to a person's own version, oldest first; with None, to the agreed one."""
        version = self.storage.get(Version, key, annotator or self.owner)
        revisions, revision_id = [], version.revision if version else None
        authors = self.storage.working_copy.authors(key) if (annotator or self.owner) == AGREED else {}
        while revision := self.storage.get(Revision, revision_id):
            if revision.annotator == AGREED or (revision.own is None) == (annotator is not None):
                revisions.append(revision._replace(annotator=authors.get(revision.id, revision.annotator)))
            revision_id = revision.parent
        return revisions[::-1]

    def first_tree(self, key: int) -> Tree:
        """The sentence before anybody's edits."""
        return decode_tree(self.storage.sources.first_tree(key))

    def _records_of_block(self, number: int, annotator: str | None = None) -> list[Record]:
        return self._records(range(number * BLOCK_SIZE, (number + 1) * BLOCK_SIZE), annotator)

    def _records(self, where: int | range, annotator: str | None) -> list[Record]:
        name, own = annotator or self.owner, annotator is not None
        rows = self.storage.sentences.records(where, name, own, is_owner=name == self.owner)
        # It was the agreement that marked the sentence done, if the owner had no version of their own.
        return [
            Record(
                key,
                tree,
                Status.UNTOUCHED if agreed and not edited else Status(status),
                bool(agreed),
                bool(edited),
                state,
            )
            for key, tree, status, agreed, edited, state in rows
        ]

    # The search index

    def block_count(self) -> int:
        return self.storage.index.block_count()

    def blocks(self) -> Iterator[Block]:
        """One that edits have outdated, or that is damaged, is made afresh."""
        for number in range(self.block_count()):
            stored = self.storage.index.contents(number)
            is_valid = stored and (block := Block(*stored)).is_intact()
            yield block if is_valid else self.fresh_block(number, self._mend)

    def fresh_block(self, number: int, keep: bool) -> Block:
        before = self.storage.get(BlockRow, number)
        block = block_of((record.key, record.tree) for record in self._records_of_block(number))
        if keep and before:
            self.storage.index.renew(number, before.changes, *block)
        return block
