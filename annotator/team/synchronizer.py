"""The thread that connects a working copy with its server, and goes on trying through any outage."""

import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from annotator.editing.nodes import counted
from annotator.project.errors import NotAMemberError, PasswordError, ProjectError, UnreachableError
from annotator.project.storage.database import Statement
from annotator.project.storage.postgres.address import Address
from annotator.project.storage.postgres.connections import Connection, explaining, not_a_member
from annotator.project.storage.postgres.downloads import Downloads
from annotator.project.storage.postgres.migrations import check_format, identity, open_database
from annotator.project.storage.postgres.uploads import reserve_keys
from annotator.project.storage.storage import Storage
from annotator.project.storage.working_copy import SpareKey, storing
from annotator.team import copies
from annotator.team.fetcher import Fetcher
from annotator.team.listing import TeamListing
from annotator.team.news import Inbox, SyncState
from annotator.team.sender import Sender

# In seconds:
POLL_INTERVAL = 1.0  # between two questions for others' changes
_TIDY_INTERVAL = 10.0  # between two writes that only save work after a restart
_FIRST_RETRY, _LONGEST_RETRY, _RETRY_AFTER_REFUSAL = 0.1, 2.0, 15.0
_GIVING_WAY = 0.05

_SPARE_KEYS = 100  # so many sentences a curator can split without a connection
_STEP_SIZE = 250  # sentences in one download; the editor may have to wait while they are written


class Synchronizer:
    def __init__(
        self, storage: Storage, listing: TeamListing, address: Address, connection: Connection | None
    ) -> None:
        """It takes over the `connection`, if there is one already."""
        self._storage, self._copy, self.address = storage, storage.working_copy, address
        storage.write([self._copy.noting(token=copies.new_token(), url=str(address))])
        self._copy.overwrite_what_is_deleted()
        self.inbox, self._listing, self._last_step = Inbox(), listing, 0.0
        self._sender, self.fetcher = Sender(storage), Fetcher(storage, self.inbox, _STEP_SIZE)
        self._connection = connection
        self._downloads: Downloads | None = None
        self.error: ProjectError | None = None  # why it is offline
        self.rounds = 0  # of questions whose answer has been downloaded, missing sentences apart
        self._is_asking = self._is_closing = False
        self._next_poll, self._next_tidy = 0.0, time.monotonic() + _TIDY_INTERVAL
        self._wake, self._progress = threading.Event(), threading.Condition()
        self._thread = threading.Thread(target=self._run, name="team", daemon=True)
        self.listen()
        self._thread.start()

    # For the project's thread

    def listen(self) -> None:
        """To the transactions of the project's present file."""
        self._storage.database.followers.append(self)

    def follow(self, statements: Sequence[Statement]) -> None:
        is_worth_trying = self.error is None or isinstance(self.error, UnreachableError)
        if is_worth_trying and threading.current_thread() is not self._thread:
            self._wake.set()

    def catch_up(self) -> None:
        """Unlike other followers, it is no copy of the file."""

    @property
    def unsent(self) -> int:
        return self._storage.queue.count(self._sender.sent)

    @property
    def state(self) -> SyncState:
        error = self.error
        return SyncState(
            unsent=self.unsent,
            is_online=error is None,
            to_fetch=len(self.fetcher.missing),
            needs_password=isinstance(error, PasswordError),
            problem=str(error or ""),
            held=len(self._storage.queue.held()),
        )

    def try_again(self, address: Address | None = None) -> None:
        """At once, perhaps with another password."""
        self.address, self.error, self._next_poll = address or self.address, None, 0.0
        self._wake.set()

    def wait(self, condition: Callable[[], object], timeout: float | None = None) -> bool:
        """Returns whether it holds. It gives up when the connection fails."""
        with self._progress:
            self._progress.wait_for(lambda: condition() or self.error, timeout)
        return bool(condition())

    def synchronize(self) -> None:
        """Wait until all is sent, and the copy has what the server had at the call. Or raise why not."""
        for _ in range(2):  # the first round may have begun before the call
            is_done = partial(self._is_settled, self.rounds + 1)
            if not (self._try_until(is_done) or self._try_until(is_done)):  # so may the first failure
                raise self.error or UnreachableError(f"{self.address}: The server did not answer.")

    def _try_until(self, condition: Callable[[], bool]) -> bool:
        if isinstance(self.error, PasswordError):
            return False
        self.try_again()
        return self.wait(condition)

    def _is_settled(self, rounds: int) -> bool:
        return self.rounds >= rounds and not (self.fetcher.is_busy or self._has_more_to_send())

    def _has_more_to_send(self) -> bool:
        return bool(self._storage.queue.next(self._sender.sent, 1))

    def close(self, patience: float) -> None:
        """It gives up after `patience` seconds without progress. What is not sent stays in the queue."""
        self._is_closing, sent = True, None
        self._wake.set()
        with suppress(ProjectError):
            while sent != self._sender.sent and self._thread.is_alive():
                sent = self._sender.sent
                self._thread.join(patience if self._has_more_to_send() else _FIRST_RETRY)
            with self._storage.database.exclusive():
                self.inbox.take()
                self._tidy()

    # Its own thread

    def _run(self) -> None:
        retry = _FIRST_RETRY
        pause: float | None
        while True:
            self._wake.clear()
            is_last, was_connected = self._is_closing, self._downloads is not None
            try:
                if is_last and not self._has_more_to_send():
                    break
                with explaining(self.address):
                    pause = self._work()
                retry = _FIRST_RETRY
            except Exception as error:
                self._disconnect()
                if was_connected and retry == _FIRST_RETRY:  # connecting again finds out what the matter is
                    pause = 0.0
                else:
                    pause = self._fail(error, retry)
                    if is_last:
                        break
                retry = min(retry * 2, _LONGEST_RETRY)
            with self._progress:
                self._progress.notify_all()
            if not self._is_closing:
                self._wake.wait(pause)
        self._disconnect()

    def _fail(self, error: Exception, retry: float) -> float | None:
        """Returns how long to wait. A wrong password is not tried again, as that can lock an account."""
        if isinstance(error, NotAMemberError):
            with suppress(ProjectError):
                self.fetcher.withdraw_all()
        self.error = error if isinstance(error, ProjectError) else ProjectError(f"Internal error: {error!r}.")
        if isinstance(error, PasswordError):
            return None
        return retry if isinstance(error, UnreachableError) else _RETRY_AFTER_REFUSAL

    def _disconnect(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = self._downloads = None

    def _work(self) -> float:
        """One short step. Returns how long there is nothing to do, unless an edit comes."""
        if not (self._connection and self._downloads):
            self._connection, self._downloads = self._connect()
        has_sent = self._send(self._connection)
        if self._is_closing:
            return 0
        if not self.fetcher.changed and time.monotonic() >= self._next_poll:
            self._poll(self._connection, self._downloads)
        elif self.fetcher.is_busy:
            if self._gives_way():
                return 0 if has_sent else _GIVING_WAY
            self._sender.confirm()
            self.fetcher.step(self._downloads)
            self._last_step = time.monotonic()
        if self._is_asking and not self.fetcher.changed:
            self._is_asking, self.rounds = False, self.rounds + 1
        self.error = None
        if time.monotonic() >= self._next_tidy:
            self._tidy()
        is_busy = has_sent or self.fetcher.is_busy or self._has_more_to_send()
        return 0 if is_busy else self._next_poll - time.monotonic()

    def _gives_way(self) -> bool:
        """While the project is reading, each of its queries could have to wait for a step of the download."""
        fetcher, now = self.fetcher, time.monotonic()
        is_needed = (
            fetcher.changed or fetcher.urgent in fetcher.missing or now - self._last_step > POLL_INTERVAL
        )
        return not is_needed and now - self._listing.last_use < _GIVING_WAY

    def _connect(self) -> tuple[Connection, Downloads]:
        if self._connection:
            connection, who = self._connection, identity(self._connection, self.address)
        else:
            connection, who = open_database(self.address)
            self._connection = connection
        copy = self._copy.copy()
        if (who.project, who.login) != (copy.project, copy.login):
            copies.note_replaced(self.address, copy.project)
            raise ProjectError(f"{self.address}: Another project has taken this one’s place. Open it again.")
        downloads = Downloads(connection, copy.is_curating)
        last = self._sender.last_edit
        edit = (last.sentence, last.id) if last else (copy.last_sentence, copy.last_edit)
        installation, snapshot = downloads.installation(), self.fetcher.snapshot
        if installation != copy.installation or downloads.has_gone_back(snapshot, copy.annotator, *edit):
            self._send_everything_again(installation)
        send_leftovers(connection, copies.Visit.of(who, copy.is_curating).folder)
        self._next_poll = 0
        return connection, downloads

    def _send_everything_again(self, installation: str) -> None:
        """The server was restored from its own backup, and may lack edits that it had confirmed."""
        with self._storage.database.exclusive():
            self._sender.confirm()
            noting = self._copy.noting(installation=installation, snapshot=None, last_edit=None)
            self._storage.write([*self._storage.queue.refilling(self._copy.copy().annotator), noting])
            self._sender.last_edit = None
            self.fetcher.start_again()

    def _send(self, connection: Connection) -> bool:
        refusals = self._sender.send_some(connection)
        if refusals:
            identity(connection, self.address)  # raises if that is the reason
            self._next_poll = 0
            self._tell_of(dict(refusals))
        return refusals is not None

    def _tell_of(self, refusals: dict[int, str]) -> None:
        with self._storage.database.exclusive():
            notices = self.inbox.news.notices
            if refusals.pop(0, None):
                self.fetcher.listing = None  # which fetches the settings too
                notices.append(
                    "Your change to the scheme was not taken, because you are no longer a manager."
                )
            if refusals:
                notices.append(held_notice(len(refusals)))

    def _poll(self, connection: Connection, downloads: Downloads) -> None:
        self._next_poll = time.monotonic() + POLL_INTERVAL
        changes = downloads.changes(self.fetcher.snapshot, self._copy.copy().token)
        if not (changes and changes.role):
            raise not_a_member(self.address)
        check_format(self.address, changes.format)
        is_new_list = changes.listing != self.fetcher.listing
        if is_new_list:
            self._sender.confirm()
            self._sender.release()
        self.fetcher.take(downloads, changes)
        self.fetcher.remove_withdrawn()
        if is_new_list and downloads.is_curating and len(self._copy.rows(SpareKey)) < _SPARE_KEYS / 2:
            self._storage.write([storing(SpareKey(*each)) for each in reserve_keys(connection, _SPARE_KEYS)])
        self._is_asking = True

    def _tidy(self) -> None:
        self._next_tidy = time.monotonic() + _TIDY_INTERVAL
        self._sender.confirm()
        self.fetcher.remove_withdrawn()
        self.fetcher.save_position()


def send_leftovers(connection: Connection, folder: Path) -> None:
    """What waits in this member's other copies, which may not be opened again for a long time."""
    for storage in copies.idle_copies(folder, if_unsent=True):
        sender = Sender(storage)
        sender.release()
        while sender.send_some(connection) is not None:
            pass
        sender.confirm()


def held_notice(sentences: int) -> str:
    return (
        f"The server did not take your edits of {counted(sentences, 'sentence')}, most likely because the "
        "assignment has changed. They are safe on this computer, and are sent once a manager assigns these "
        "sentences to you again."
    )
