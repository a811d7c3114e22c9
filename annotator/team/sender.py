"""Sending a working copy's queue to the server, in order and exactly once.

An entry leaves the queue only after the server has committed it. A crash or a lost answer in between means
that it is sent again, and the server knows it by its id.
"""

import json
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from annotator.project.storage.database import Statement
from annotator.project.storage.postgres.connections import Connection
from annotator.project.storage.postgres.uploads import Upload, upload
from annotator.project.storage.queue import Queued
from annotator.project.storage.rows import Revision, Setting
from annotator.project.storage.storage import Storage
from annotator.project.storage.team_rows import Answer, Boundary, Question, SharedEdit, SharedRevision
from annotator.team.settings import for_the_team

_AT_ONCE = 500  # entries in one transaction


class Sender:
    def __init__(self, storage: Storage) -> None:
        self._storage, self._copy = storage, storage.working_copy
        copy = self._copy.copy()
        self._login, self._annotator = copy.login, copy.annotator
        self.sent = self._confirmed = 0  # numbers in the queue
        self.last_edit: SharedEdit | None = None

    def send_some(self, connection: Connection) -> list[tuple[int, str]] | None:
        """None if nothing waits. Else each refused sentence with the server's reason; 0 is a setting."""
        with self._storage.database.exclusive():
            entries = self._storage.queue.next(self.sent, _AT_ONCE)
            rows = [self._row(entry) for entry in entries]
        if not entries:
            return None
        refusals = self._one_by_one(connection, entries, rows) if upload(connection, rows) else []
        refused = {key for key, _ in refusals}
        if held := refused - {0}:  # a setting is not worth keeping
            self._storage.write([self._storage.queue.holding(key) for key in held])
        for row in rows:
            if (
                isinstance(row, SharedEdit)
                and row.annotator == self._annotator
                and row.sentence not in refused
            ):
                self.last_edit = row
        self.sent = entries[-1].number
        if any(entry.kind not in ("revision", "edit") for entry in entries):
            self.confirm()  # sent again, these could undo what somebody else has set since
        return refusals

    @staticmethod
    def _one_by_one(
        connection: Connection, entries: Sequence[Queued], rows: Sequence[Upload]
    ) -> list[tuple[int, str]]:
        """So that one sentence does not hold up the others."""
        by_sentence = defaultdict(list)
        for entry, row in zip(entries, rows, strict=True):
            by_sentence[entry.sentence].append(row)
        return [(key, reason) for key, own in by_sentence.items() if (reason := upload(connection, own))]

    def confirm(self) -> None:
        """Takes what was sent out of the queue. That waits for the disk, so it is done now and then."""
        with self._storage.database.exclusive():
            if (sent := self.sent) == self._confirmed:
                return
            statements: list[Statement] = [self._storage.queue.confirming(sent)]
            if edit := self.last_edit:
                statements.append(self._copy.noting(last_sentence=edit.sentence, last_edit=edit.id))
            self._storage.write(statements)
            self._confirmed = sent

    def release(self) -> None:
        """What was held is tried again."""
        with self._storage.database.exclusive():
            if self._storage.queue.held():
                self.confirm()
                self._storage.write([self._storage.queue.releasing()])
                self.sent = self._confirmed = 0

    def _row(self, entry: Queued) -> Upload:
        row: Upload | None
        if entry.kind == "revision":
            revision = self._storage.get(Revision, entry.revision)
            row = revision and self._revision(revision)
        elif entry.kind == "edit":
            row = self._edit(entry)
        elif entry.kind == "setting":
            setting = self._storage.get(Setting, entry.id)
            row = setting and for_the_team(setting)
        elif entry.kind == "boundary":
            [boundary] = self._copy.rows(Boundary, "id = ?", entry.id)
            row = boundary._replace(is_join=bool(boundary.is_join))
        else:
            [question] = self._copy.rows(Question, "id = ?", entry.id)
            row = (
                question if entry.kind == "question" else Answer(entry.id, question.answer, question.answered)
            )
        assert row
        return row

    def _ids(self, *revisions: int | None) -> dict[int | None, str]:
        return {number: name.id for number, name in self._copy.names(filter(None, revisions)).items()}

    def _revision(self, revision: Revision) -> SharedRevision:
        ids = self._ids(revision.parent, revision.partner_revision, revision.own)
        name = self._copy.names([revision.id])[revision.id]
        links: dict[str, Any] = {
            "id": name.id,
            "parent": ids.get(revision.parent),
            "partner_revision": ids.get(revision.partner_revision),
            "batch": name.batch,
            "own": None if revision.own is None else ids.get(revision.own, ""),
        }
        return SharedRevision(**(revision._asdict() | links), author=name.author)

    def _edit(self, entry: Queued) -> SharedEdit:
        undone = json.loads(entry.undone)
        ids = self._ids(entry.revision, *undone)
        return SharedEdit(
            *(entry.annotator, entry.id, entry.sentence, entry.base, entry.resolves, entry.boundary),
            revision=ids.get(entry.revision),
            undone=[ids[number] for number in undone],
            status=entry.status,
            words=entry.words,
            time=entry.time,
            author=self._login,
        )
