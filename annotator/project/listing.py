"""The sentence list: order, statuses and filters, without reading a single tree."""

from array import array
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from annotator.project.codec import storable
from annotator.project.errors import ProjectError
from annotator.project.key_runs import KeyRuns
from annotator.project.order import keys_in_order
from annotator.project.storage.rows import SentenceRow, Status, Version
from annotator.project.storage.storage import Storage

Statuses = Status | Collection[Status] | None


class Summary(NamedTuple):
    name: str  # the sentence's id in its file
    text: str
    status: Status


def _listed(status: Statuses) -> list[Status]:
    return [status] if isinstance(status, str) else list(status or ())


class Listing:
    def __init__(self, storage: Storage, annotator: str) -> None:
        self._storage = storage
        self.annotator = annotator
        self._counts: Counter[Status] | None = None
        self._all: KeyRuns | None = None

    def version(self, key: int) -> Version:
        version = self._storage.get(Version, key, self.annotator)
        return version or Version(key, self.annotator, None, "[]", Status.UNTOUCHED, self.row(key).words)

    def summary(self, key: int) -> Summary:
        version = self.version(key)
        return Summary(self.row(key).name, version.words, Status(version.status))

    def row(self, key: int) -> SentenceRow:
        if row := self._storage.get(SentenceRow, key):
            return row
        raise ProjectError(f"{self._storage.path}: There is no sentence {key}.")

    def ids(self, status: Statuses, text: str) -> Sequence[int]:
        """Without `text`, the untouched sentences are never read."""
        statuses = _listed(status)
        if text or (statuses and Status.UNTOUCHED not in statuses):
            return array("q", chain.from_iterable(self.filtered(statuses, text)))
        if self._all is None:
            self._all = self._in_order()
        others = [each for each in Status if each not in statuses]
        return self._all.without(self.ids(others, "")) if statuses and others else self._all

    def _in_order(self) -> KeyRuns:
        return keys_in_order(self._storage)

    def filtered(self, status: Statuses, text: str) -> Iterator[list[int]]:
        statuses, text = _listed(status), " ".join(storable(text).replace("\0", " ").split())
        # Changes that wait in memory overrule what the file says.
        waiting = [row.sentence for row in self._storage.unsaved.values() if isinstance(row, Version)]
        matching = [key for key in waiting if self._matches(key, statuses, text)]
        return self._storage.sentences.filtered(self.annotator, statuses, text, waiting, matching)

    def _matches(self, key: int, statuses: Collection[Status], text: str) -> bool:
        name, words, status = self.summary(key)
        return (not statuses or status in statuses) and (text.lower() in words.lower() or text == name)

    def forget(self) -> None:
        """The file is another one now, and may differ if the old one was edited elsewhere."""
        self._counts = self._all = None

    def counts(self) -> Counter[Status]:
        """Counted once, and then kept up to date by `recount`."""
        if self._counts is None:
            self._counts = self._count()
        return self._counts

    def _count(self) -> Counter[Status]:
        return self._storage.sentences.counts(self.annotator)

    def recount(self, old: str | None, new: str | None) -> None:
        """One sentence changed its status. None means that it is not in the list."""
        if old is None or new is None:
            self._all = None
        for status, change in ((old, -1), (new, +1)):
            if status and self._counts is not None:
                self._counts[Status(status)] += change
