"""The sentence list of a working copy, which leaves out what the member may only read."""

from array import array
from collections import Counter
from collections.abc import Sequence

from annotator.project.errors import ProjectError
from annotator.project.listing import Listing, Statuses
from annotator.project.storage.rows import SentenceRow, Status


class TeamListing(Listing):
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
