"""The sentence list of a working copy, which leaves out what the member may only read."""

import time
from collections import Counter
from collections.abc import Iterator

from annotator.project.errors import ProjectError
from annotator.project.key_runs import KeyRuns
from annotator.project.listing import Listing, Statuses
from annotator.project.storage.rows import SentenceRow, Status, Version


class TeamListing(Listing):
    last_use = 0.0
    """When the project last read a sentence, as `time.monotonic`. A long download gives way to that."""

    def version(self, key: int) -> Version:
        self.last_use = time.monotonic()
        return super().version(key)

    def forget_counts(self) -> None:
        self._counts = None

    def row(self, key: int) -> SentenceRow:
        if row := self._storage.get(SentenceRow, key):
            return row
        raise ProjectError(f"There is no sentence {key} among yours.")

    def _in_order(self) -> KeyRuns:
        with self._storage.database.exclusive():
            return super()._in_order().without(self._storage.working_copy.unlisted())

    def filtered(self, status: Statuses, text: str) -> Iterator[list[int]]:
        """Sentences that arrive meanwhile are left out, until the list has heard of them."""
        listed = set(self.ids(None, ""))
        return ([key for key in batch if key in listed] for batch in super().filtered(status, text))

    def _count(self) -> Counter[Status]:
        with self._storage.database.exclusive():
            counts = super()._count()
            counts.subtract(self._storage.working_copy.unlisted_counts(self.annotator))
        return counts
