"""Keeping a working copy up to date: asking the server what has changed, and downloading it in steps."""

from itertools import islice

from annotator.project.errors import NotAllowedError
from annotator.project.storage.postgres.downloads import Changes, Downloads
from annotator.project.storage.rows import Setting
from annotator.project.storage.storage import Storage, upserts
from annotator.project.storage.team_rows import SHARED_SETTINGS, Access, Member, Question, Role
from annotator.project.storage.working_copy import Holding, clearing, storing, unqueued
from annotator.team import copies
from annotator.team.boundaries import carry_boundaries
from annotator.team.merging import Merge, unreadable, withdraw
from annotator.team.news import Inbox
from annotator.team.settings import for_the_team


class Fetcher:
    """Call `take` with the server's `changes` since `snapshot`, and then `step` while `is_busy`."""

    def __init__(self, storage: Storage, inbox: Inbox, step_size: int) -> None:
        self._storage, self._copy = storage, storage.working_copy
        self._inbox, self._step_size = inbox, step_size
        self.snapshot = self._copy.copy().snapshot
        self.listing: int | None = None  # the server's count of changes to the list
        self.listed: list[int] = []  # the sentences to edit, be they here or not
        self.missing: dict[int, None] = {}  # an ordered set
        self.changed: list[int] = []
        self.urgent: int | None = None  # somebody waits for this sentence
        self._next_snapshot: str | None = None
        self._postponed: set[int] = set()

    @property
    def is_busy(self) -> bool:
        return bool(self.changed or self.missing)

    def take(self, downloads: Downloads, changes: Changes) -> None:
        is_new_list = changes.listing != self.listing
        if is_new_list:
            self._take_members(downloads, Role(changes.role or ""))
            self._take_listing(downloads)
        if is_new_list or changes.has_settings:
            self._take_settings(downloads.settings())
        if is_new_list or changes.has_questions:
            self._take_questions(downloads.questions())
        keys = {*changes.sentences, *self._postponed} if self.snapshot else set(self._copy.access())
        held = {row.sentence for row in self._copy.of_sentences(Holding, keys)} if keys else set()
        self.missing.update(dict.fromkeys(keys - held))
        self.changed = sorted(key for key in held if key not in self.missing)
        self.listing, self._next_snapshot, self._postponed = changes.listing, changes.snapshot, set()
        if not self.changed:
            self.snapshot = self._next_snapshot
        if is_new_list:
            self._carry_if_complete()

    def step(self, downloads: Downloads) -> None:
        if self.changed:
            keys = self.changed[: self._step_size]
            self._download(downloads, keys)
            del self.changed[: len(keys)]
            if not self.changed:
                self.snapshot = self._next_snapshot
        elif self.urgent in self.missing:
            following = range(self.urgent, self.urgent + self._step_size)
            self._download(downloads, [key for key in following if key in self.missing])
        else:
            self._download(downloads, list(islice(self.missing, self._step_size)))
        self._carry_if_complete()

    def _carry_if_complete(self) -> None:
        if not self.is_busy:
            with self._storage.database.exclusive():
                carry_boundaries(self._storage, self._inbox)

    def _download(self, downloads: Downloads, keys: list[int]) -> None:
        whole = {key for key in keys if key in self.missing or not self.snapshot}
        download = downloads.sentences(keys, list(whole), self.snapshot)
        partners = {each.partner for each in download.revisions if each.partner in self.missing} - set(keys)
        if partners:  # a split refers to both its sentences, so they come together
            self._download(downloads, [*keys, *filter(None, partners)])
            return
        broken = unreadable(download)
        with self._storage.database.exclusive():
            merge = Merge(self._storage, self._inbox, set(keys), whole)
            merge.write(download, broken)
            for key in keys:
                self.missing.pop(key, None)
            self.missing.update(dict.fromkeys(merge.incomplete))
            self._postponed |= merge.postponed - self._storage.queue.held()

    def save_position(self) -> None:
        """So that the next opening asks only for what is newer."""
        if not (self._postponed or self.changed) and self.snapshot != self._copy.copy().snapshot:
            self._storage.write([self._copy.noting(snapshot=self.snapshot)])

    def start_again(self) -> None:
        """Everything is compared with the server."""
        self.snapshot, self.listing, self.changed = None, None, []

    # Which sentences

    def _take_members(self, downloads: Downloads, role: Role) -> None:
        members = downloads.members()
        with self._storage.database.exclusive():
            if members != self._copy.rows(Member, "true ORDER BY name") or role != self._copy.copy().role:
                self._inbox.news.settings |= role != self._copy.copy().role
                self._storage.write([clearing(Member), *map(storing, members), self._copy.noting(role=role)])
        if downloads.is_curating and not role.curates:
            self.withdraw_all()
            raise NotAllowedError("You are no longer a curator. Open the project again to annotate.")

    def _take_listing(self, downloads: Downloads) -> None:
        edited, hidden, consulted = downloads.listing()
        if downloads.extent()[1] > self._storage.sources.highest_ids()[0]:  # text was added
            self._storage.write(upserts(copies.sources(downloads, self._storage.index.block_count())))
        wanted = dict.fromkeys(edited, Access.EDIT) | dict.fromkeys(consulted, Access.CONSULT)
        with self._storage.database.exclusive():
            held = self._copy.access()
            if not downloads.is_curating:
                withdraw(
                    self._storage,
                    self._inbox,
                    [key for key, access in held.items() if wanted.get(key) != access],
                )
            self.missing = {key: None for key, access in wanted.items() if held.get(key) != access}
            self.listed = [key for key in edited if key not in hidden]

    def withdraw_all(self) -> None:
        with self._storage.database.exclusive():
            withdraw(self._storage, self._inbox, self._copy.access())
            self.missing, self.listed, self.changed, self.listing = {}, [], [], None

    def remove_withdrawn(self) -> None:
        """In short transactions, and only those of which the project knows."""
        keys = self._copy.removable()
        for start in range(0, len(keys), self._step_size):
            with self._storage.database.exclusive():
                going = set(keys[start : start + self._step_size]) - self._inbox.in_use
                if going := {key for key in going if key not in self.missing}:
                    self._storage.write(unqueued(self._copy.removing(going)))
                    self._inbox.news.listing = True

    # The small tables

    def _take_settings(self, settings: list[Setting]) -> None:
        """The shared ones overrule this copy's. The others are only what it begins with."""
        with self._storage.database.exclusive():
            waiting, theirs = self._storage.queue.ids("setting"), {row.name: row for row in settings}
            mine = {row.name: for_the_team(row) for row in self._storage.rows(Setting)}
            rows = [
                row
                for name, row in theirs.items()
                if name not in waiting
                and (mine.get(name) != row if name in SHARED_SETTINGS else name not in mine)
            ]
            gone = [
                name
                for name in SHARED_SETTINGS
                if name in mine and name not in theirs and name not in waiting
            ]
            if rows or gone:
                self._storage.write(unqueued([*upserts(rows), *map(self._copy.unsetting, gone)]))
                self._inbox.news.settings = True

    def _take_questions(self, questions: list[Question]) -> None:
        with self._storage.database.exclusive():
            waiting, known = self._storage.queue.ids("question", "answer"), set(self._copy.rows(Question))
            if new := [each for each in questions if each not in known and each.id not in waiting]:
                self._storage.write([storing(each) for each in new])
                self._inbox.news.questions = True
