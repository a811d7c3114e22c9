"""Changes to many sentences at once: one transaction, and one step to undo. They never change the words."""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

from annotator.project.codec import encode_tree, storable, words_of
from annotator.project.errors import SaveError
from annotator.project.storage.database import Spool
from annotator.project.storage.history import Batch
from annotator.project.storage.rows import Status, Version
from annotator.project.storage.storage import Storage
from parsers.trees import Tree

__all__ = ["Batch", "BatchWriter", "Edit"]


class Edit(NamedTuple):
    key: int
    tree: Tree
    state: Mapping[str, Any] | None = None
    status: Status | None = None  # None leaves it as it is
    annotator: str | None = None  # None is the project's owner


class BatchWriter:
    """Made in the project's thread. Its methods may run in another, while the project is left alone.

    Afterwards the project must `reload`.
    """

    def __init__(self, storage: Storage, owner: str) -> None:
        storage.commit()  # raises if the project cannot be written to, or earlier edits still wait
        self._storage, self._owner = storage, owner

    def write(self, edits: Iterable[Edit], action: str, agreed: bool = False) -> int:
        """All or nothing; returns how many. The file is locked only once the last edit is there."""
        not_theirs = self._storage.working_copy.unlisted()  # in a team, these are found but not changed
        with _changing_nothing():
            rows = Spool(
                (key, name or self._owner, encode_tree(tree), json.dumps(state or {}), status, words_of(tree))
                for key, tree, state, status, name in edits
                if key not in not_theirs
            )
            first_id = self._storage.reserve_revision_ids(len(rows))
            self._storage.write(self._storage.history.appending(rows, first_id, storable(action), agreed))
        return len(rows)

    def step(self, batch: int, forwards: bool) -> tuple[int, int]:
        """Undo or redo a batch. Returns how many sentences followed, and how many were edited since."""
        stepped, left = [], 0
        for revision, parent, before, *fields in self._storage.history.batch_members(batch):
            old = Version(*fields)
            undone = json.loads(old.undone)
            if forwards and undone[-1:] == [revision]:
                status = Status.DONE if before else old.status
                stepped.append(old._replace(revision=revision, undone=json.dumps(undone[:-1]), status=status))
            elif not forwards and old.revision == revision:
                undone, status = json.dumps([*undone, revision]), before or old.status
                stepped.append(old._replace(revision=parent, undone=undone, status=status))
            else:
                left += old.revision != revision and revision not in undone
        with _changing_nothing():
            self._storage.write_many(Version, stepped)
        return len(stepped), left


@contextmanager
def _changing_nothing() -> Iterator[None]:
    try:
        yield
    except SaveError as error:
        raise SaveError(f"{error} Nothing was changed.") from error
