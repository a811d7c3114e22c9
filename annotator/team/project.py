"""A team's project as the window and scripts see it: a working copy that keeps itself up to date."""

import atexit
import re
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from annotator.project import NotAllowedError, Project, ProjectError, SaveError, Sentence, Status
from annotator.project.codec import decode_tree, storable, words_of
from annotator.project.project import State, edited
from annotator.project.storage.database import Statement
from annotator.project.storage.postgres.address import Address
from annotator.project.storage.postgres.connections import Connection
from annotator.project.storage.rows import Revision, Row, Version
from annotator.project.storage.storage import upserts
from annotator.project.storage.team_rows import Question, Role
from annotator.project.storage.working_copy import (
    FORMAT,
    Alternative,
    SpareKey,
    clearing,
    storing,
    unqueued,
)
from annotator.team import boundaries, copies
from annotator.team.listing import TeamListing
from annotator.team.news import News, SyncState
from annotator.team.synchronizer import Synchronizer
from parsers.trees import Tree

LONGEST_MESSAGE = 10_000
"""Characters in a question or an answer."""
_PATIENCE = 3.0  # seconds that closing waits for a server that makes no progress
_NEWS_INTERVAL = 2.0  # seconds between two new lists, while the first download runs


class Conflict(NamedTuple):
    """A version that an edit on another machine replaced without having seen it."""

    id: str
    sentence: int
    tree: Tree
    status: Status
    time: float
    author: str


class TeamProject(Project):
    """None of its methods waits for the network, `synchronize` and `close` apart.

    Others' changes are in the file within a second or two. `refresh` tells which they were.
    """

    _IS_STRICT = False
    _listing: TeamListing
    _is_editing = False

    def __init__(
        self,
        path: Path,
        address: Address | None = None,
        connection: Connection | None = None,
        is_reserved: bool = False,
    ) -> None:
        """It takes over the `connection`. See `copies.reservation`."""
        with ExitStack() as undo:
            if not is_reserved:
                undo.enter_context(closing(copies.reservation(path)))
            super().__init__(path, strict=self._IS_STRICT)
            undo.callback(self.storage.close)
            self._copy = self.storage.working_copy
            if not self._copy.exists() or (copy := self._copy.copy()).format > FORMAT:
                raise ProjectError(f"{path}: This is no working copy that this release can use.")
            self.login, self.is_curating = copy.login, copy.is_curating
            self._listing, self._next_news = TeamListing(self.storage, self.annotator), 0.0
            self.synchronizer = Synchronizer(
                self.storage, self._listing, address or Address.parse(copy.url), connection
            )
            self.at_close = undo.pop_all()
        atexit.register(self.close)

    def close(self) -> None:
        atexit.unregister(self.close)
        with self.at_close:
            if self.is_open:
                self._stop_synchronizing()
                super().close()

    def _stop_synchronizing(self) -> None:
        self.synchronizer.close(_PATIENCE)

    @property
    def address(self) -> Address:
        return self.synchronizer.address

    @property
    def role(self) -> Role:
        return Role(self._copy.copy().role)

    @property
    def state(self) -> SyncState:
        return self.synchronizer.state

    def set_password(self, password: str) -> None:
        self.synchronizer.try_again(self.address.with_password(password))

    def save_as(self, path: Path) -> None:
        with self.storage.database.exclusive():
            super().save_as(path)
            self.synchronizer.listen()

    # Others' changes

    def refresh(self) -> News:
        """What has changed since the last call. The caller must show it: further edits build on it."""
        with self.storage.database.exclusive():
            inbox = self.synchronizer.inbox
            is_only_longer = self.synchronizer.fetcher.missing and not (inbox.news.sentences or inbox.in_use)
            if is_only_longer and time.monotonic() < self._next_news:
                return News()
            self._next_news = time.monotonic() + _NEWS_INTERVAL
            inbox.seen.clear()
            return self._take_news()

    def _take_news(self) -> News:
        with self.storage.database.exclusive():
            news = self.synchronizer.inbox.take()
            if news.listing:
                self.reload()
            elif news.sentences:
                self._listing.forget_counts()
            return news

    def synchronize(self) -> News:
        """Wait until all is sent and fetched, or raise why that cannot be."""
        self.synchronizer.synchronize()
        return self.refresh()

    def neighbour(self, key: int, step: int) -> int | None:
        return self._copy.listed_neighbour(key, step)

    # Editing

    @contextmanager
    def _editing(self) -> Iterator[None]:
        """The synchronizer must not change a version between its reading and its writing."""
        with self.storage.database.exclusive():
            was_editing, self._is_editing = self._is_editing, True
            try:
                yield
            finally:
                self._is_editing = was_editing

    def save(
        self, key: int, tree: Tree, state: State | None = None, action: str = "", amend: bool = False
    ) -> Sentence:
        with self._editing():
            was_behind = self._go_back_to_what_was_seen(key)
            sentence = super().save(key, tree, state, action, amend and not was_behind)
            if was_behind:
                boundaries.carry_boundaries(self.storage, self.synchronizer.inbox)
            return sentence

    def _go_back_to_what_was_seen(self, key: int) -> bool:
        """An edit of a tree that is out of date then meets the newer one on the server, and both are kept."""
        seen = self.synchronizer.inbox.seen.pop(key, None)
        if seen is None or key in self._copy.unlisted():
            return False
        version = upserts([seen.version]) if seen.version else self._copy.untouching(key, self.annotator)
        self.storage.write(unqueued([*version, storing(seen.head)]))
        self.reload()
        return True

    def set_status(self, key: int, status: Status | str) -> Sentence:
        """What a curator marks done is the agreed version."""
        with self._editing():
            if self.is_curating and status == Status.DONE and not (sentence := self.sentence(key)).is_agreed:
                version = self._listing.version(key)
                revision = self._new_revision(version, sentence.tree, sentence.state, "agree")
                revision = revision._replace(own=version.revision or 0, status_before=version.status)
                self._change(
                    version, edited(version, revision, sentence.tree)._replace(status=status), revision
                )
                return self.sentence(key)
            return super().set_status(key, status)

    def undo(self, key: int) -> Sentence:
        with self._editing():
            return super().undo(key)

    def redo(self, key: int) -> Sentence:
        with self._editing():
            return super().redo(key)

    # Splitting and joining

    def _require_curating(self) -> None:
        if not self.is_curating:
            raise NotAllowedError(
                "Sentences are the same for the whole team, so they are split and joined in curation. "
                "Ask for it in a question."
            )

    def split(self, key: int, first: Tree, second: Tree, state: State | None = None) -> int:
        self._require_curating()
        with self._editing():
            spare = next(iter(self._copy.rows(SpareKey, "true ORDER BY key LIMIT 1")), None)
            if spare is None:
                raise ProjectError("More sentences can be split once the server has been reached.")
            second = replace(second, id=re.sub(r"[0-9]+$|$", str(spare.number), first.id, count=1))
            version = self._listing.version(key)
            partner = Version(spare.key, self.annotator, None, "[]", Status.IN_PROGRESS, words_of(second))
            tail = self._new_revision(partner, second, None, "split")
            head = self._new_revision(version, first, state, "split")
            head = head._replace(partner=spare.key, partner_revision=tail.id, partner_hidden=0)
            versions = edited(version, head, first), edited(partner, tail, second)
            statements = [clearing(SpareKey, key=spare.key)]
            self._move_boundary(*versions, storable(second.id), False, [tail, head], statements)
            return int(spare.key)

    def join(self, key: int, joined: Tree, state: State | None = None) -> Sentence:
        self._require_curating()
        with self._editing():
            return super().join(key, joined, state)

    def _change_list(
        self,
        old: Version,
        new: Version,
        partner: Version,
        hide: bool,
        rows: Sequence[Row] = (),
        statements: Sequence[Statement] = (),
    ) -> None:
        self._require_curating()
        is_undone_or_redone = new.revision is not None and not rows
        if hide and is_undone_or_redone and new.words != f"{old.words} {partner.words}":
            raise ProjectError("The next sentence has changed since. Undo there first, or join the two.")
        self._move_boundary(new, partner, self._listing.row(partner.sentence).name, hide, rows, statements)

    def _move_boundary(
        self,
        first: Version,
        second: Version,
        name: str,
        is_join: bool,
        rows: Sequence[Row],
        statements: Sequence[Statement],
    ) -> None:
        is_news = {first.sentence, second.sentence} & self.synchronizer.inbox.seen.keys()
        if is_news or self.synchronizer.fetcher.missing or self._copy.uncarried():
            raise ProjectError("Sentences are still arriving from the server. Try again in a moment.")
        boundary = boundaries.new_boundary(self.storage, first, second, name, is_join)
        if first.revision is None:  # it shows what everybody begins with, and that changes too
            joined = f"{boundary.first_words} {boundary.second_words}"
            first = first._replace(words=joined if is_join else boundary.first_words)
        changes = boundaries.changing_the_list(self.storage, boundary, self.annotator)
        try:
            self.storage.commit()
            self.storage.commit([*rows, first, second], [*statements, *changes])
        except SaveError as error:
            raise SaveError(f"{error} Sentences can be split and joined once saving works again.") from error
        boundaries.carry_boundaries(self.storage, self.synchronizer.inbox)
        self.reload()
        self._note(first)

    # Questions

    def questions(self, key: int | None = None) -> list[Question]:
        """Oldest first. An annotator has only their own."""
        return self._copy.rows(Question, "?1 IS NULL OR sentence = ?1 ORDER BY time", key)

    def ask(self, key: int, text: str) -> Question:
        """Flags the sentence too."""
        question = Question(copies.new_token(), key, self.login, _message(text), time.time())
        with self._editing():
            self.set_status(key, Status.FLAGGED)
            self.storage.write([storing(question), self.storage.queue.adding("question", key, question.id)])
        return question

    def answer(self, question_id: str, text: str) -> None:
        if not self.role.curates:
            raise NotAllowedError("Only a curator can answer a question.")
        with self._editing():
            for question in self._copy.rows(Question, "id = ?", question_id):
                answered = question._replace(answer=_message(text), answerer=self.login, answered=time.time())
                self.storage.write(
                    [storing(answered), self.storage.queue.adding("answer", question.sentence, question_id)]
                )
                return
        raise ProjectError("There is no such question.")

    # One sentence, edited on two machines

    def conflicts(self, key: int | None = None) -> list[Conflict]:
        condition = "annotator = ?1 AND (?2 IS NULL OR sentence = ?2) ORDER BY sentence, time"
        with self._editing():
            return [
                Conflict(
                    each.id,
                    each.sentence,
                    decode_tree(revision.tree),
                    Status(each.status),
                    each.time,
                    each.author,
                )
                for each in self._copy.rows(Alternative, condition, self.annotator, key)
                if (revision := self.storage.get(Revision, each.revision))
                and each.sentence not in self._copy.unlisted()
            ]

    def choose(self, conflict: Conflict, take_other: bool) -> Sentence:
        """Keep the present version, or take the other. Undo brings back the one that was not chosen."""
        key, copy = conflict.sentence, self._copy
        with self._editing():
            for other in copy.rows(Alternative, "id = ? AND sentence = ?", conflict.id, key):
                self.storage.commit()
                self.storage.write(
                    [
                        *self._choosing(other, take_other),
                        self.storage.queue.resolving(other.id),
                        clearing(Alternative, sentence=key, id=other.id),
                    ]
                )
                self.synchronizer.inbox.seen.pop(key, None)
                boundaries.carry_boundaries(self.storage, self.synchronizer.inbox)
                self.reload()
            return self.sentence(key)

    def _choosing(self, other: Alternative, take_other: bool) -> list[Statement]:
        version, revision = self._listing.version(other.sentence), self.storage.get(Revision, other.revision)
        if not (take_other and revision):
            return upserts([version])
        tree = decode_tree(revision.tree)
        chosen = self._new_revision(version, tree, None, "choose")._replace(state=revision.state)
        version = edited(version, chosen, tree)._replace(status=other.status)
        return [
            self._copy.passing(other.sentence, self.annotator, other.boundary),
            *upserts([chosen, version]),
        ]


def _message(text: str) -> str:
    if not text.strip():
        raise ProjectError("The text is empty.")
    if len(text) > LONGEST_MESSAGE:
        raise ProjectError(f"The text has {len(text):,} characters, and may have {LONGEST_MESSAGE:,}.")
    return storable(text.strip()).replace("\0", "")
