"""The sentence list of a working copy, which leaves out what the member may only read."""

import time
from array import array
from collections import Counter
from collections.abc import Sequence

from annotator.project.errors import ProjectError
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

    def _select(self, status: Statuses, text: str) -> Sequence[int]:
        with self._storage.database.exclusive():
            keys, unlisted = super()._select(status, text), self._storage.working_copy.unlisted()
        return array("q", (key for key in keys if key not in unlisted)) if unlisted else keys

    def _count(self) -> Counter[Status]:
        with self._storage.database.exclusive():
            counts = super()._count()
            counts.subtract(self._storage.working_copy.unlisted_counts(self.annotator))
        return counts
