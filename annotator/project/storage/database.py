"""What a storage back end provides."""

import marshal
import tempfile
import threading
import weakref
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from itertools import pairwise
from typing import Any


class Spool:
    """The parameters for many runs of one statement. They wait in a temporary file, to spare memory."""

    def __init__(self, rows: Iterable[tuple[Any, ...]] = ()) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._lock, self._ends = threading.Lock(), [0]
        for row in rows:
            self.append(row)
        self._file.flush()

    def append(self, row: tuple[Any, ...]) -> None:
        """Only before the first reading."""
        self._ends.append(self._ends[-1] + self._file.write(marshal.dumps(tuple(map(_plain, row)))))

    def __len__(self) -> int:
        return len(self._ends) - 1

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        for start, end in pairwise(self._ends):
            with self._lock:  # two backups may read at once
                self._file.seek(start)
                data = self._file.read(end - start)
            yield marshal.loads(data)


def _plain(value: object) -> Any:
    """A member of a StrEnum becomes its text."""
    return str(value) if isinstance(value, str) else value


Statement = tuple[str, Sequence[object] | Mapping[str, object] | Spool]


class Database(ABC):
    """Any thread may call these methods. What goes wrong is raised as a ProjectError."""

    @abstractmethod
    def query(self, sql: str, *parameters: object) -> list[Any]:
        """All rows of the result. An edit may have to wait for a query, so each should be short."""

    @abstractmethod
    def reading(self) -> AbstractContextManager[None]:
        """The queries within this block see one state of the project."""

    @abstractmethod
    def write(self, statements: Sequence[Statement]) -> None:
        """One transaction. It returns once that is safe, or raises SaveError and changes nothing."""

    @abstractmethod
    def write_index(self, statements: Sequence[Statement]) -> None:
        """A transaction on the search index alone, which a reader may make too. A failure is ignored."""

    @abstractmethod
    def close(self) -> None: ...

    def place_ranges(self, step: int = 2000) -> Iterator[tuple[int, int]]:
        """Half-open ranges that cover all places."""
        end = 0
        while (
            start := self.query("SELECT min(place) FROM originals WHERE place >= ?", end)[0][0]
        ) is not None:
            end = max(start, end) + step
            yield start, end

    def by_places(self, sql: str, *parameters: object, step: int = 2000) -> Iterator[Any]:
        """A long query, cut into short ones. Its first two parameters are a half-open range of places."""
        for start, end in self.place_ranges(step):
            yield from self.query(sql, start, end, *parameters)
