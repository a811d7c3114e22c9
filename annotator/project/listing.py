"""The sentence list: order, statuses and filters, without reading a single tree."""

from array import array
from collections import Counter
from collections.abc import Collection, Sequence
from enum import StrEnum
from itertools import chain
from typing import NamedTuple

from annotator.project.codec import storable
from annotator.project.database import explained
from annotator.project.errors import ProjectError
from annotator.project.store import Store, Version


class Status(StrEnum):
    UNTOUCHED = "untouched"
    IN_PROGRESS = "in progress"
    DONE = "done"
    FLAGGED = "flagged"


Statuses = Status | Collection[Status] | None


class Summary(NamedTuple):
    name: str  # the sentence's id in its file
    text: str
    status: Status


_WITH_VERSIONS = "sentences s LEFT JOIN versions v ON v.sentence = s.id AND v.annotator = ?"
_MAX_FILTER = 1000  # characters; SQLite limits the length of a pattern


class Listing:
    def __init__(self, store: Store, annotator: str) -> None:
        self._store = store
        self.annotator = annotator
        self._counts: Counter[Status] | None = None
        self._all: Sequence[int] | None = None

    def version(self, key: int) -> Version:
        version: Version | None = self._store.get(Version, key, self.annotator)
        return version or Version(key, self.annotator, None, "[]", Status.UNTOUCHED, self._row(key)[1])

    def summary(self, key: int) -> Summary:
        version = self.version(key)
        return Summary(self._row(key)[0], version.words, Status(version.status))

    def _row(self, key: int) -> tuple[str, str]:
        for name, words in self._store.query("SELECT name, words FROM sentences WHERE id = ?", key):
            return name, words
        raise ProjectError(f"{self._store.path}: There is no sentence {key}.")

    def ids(self, status: Statuses, text: str) -> Sequence[int]:
        if status or text:
            return self._select(status, text)
        if self._all is None:
            self._all = self._select(None, "")
        return self._all

    def _select(self, status: Statuses, text: str) -> Sequence[int]:
        statuses = [status] if isinstance(status, str) else list(status or ())
        text = " ".join(storable(text).replace("\0", " ").split())[:_MAX_FILTER]
        conditions, parameters = ["1"], list[object]()
        if statuses:
            conditions.append(
                f"coalesce(v.status, '{Status.UNTOUCHED}') IN ({', '.join('?' * len(statuses))})"
            )
            parameters += statuses
        if text:
            words = "coalesce(v.words, s.words)"
            conditions.append(f"({words} LIKE ? AND {words} GLOB ? OR s.name = ?)")
            parameters += [_rough_pattern(text), _pattern(text), text]
        tables, condition = "sentences s", "1"
        if statuses or text:
            # Changes that wait in memory overrule what the file says.
            waiting = [row.sentence for row in self._store.unsaved.values() if isinstance(row, Version)]
            matching = [key for key in waiting if self._matches(key, statuses, text)]
            tables, parameters = _WITH_VERSIONS, [self.annotator, *parameters]
            condition = (
                f"({' AND '.join(conditions)} AND s.id NOT IN {_set(waiting)} OR s.id IN {_set(matching)})"
            )
        sql = f"SELECT s.id FROM {tables} WHERE s.hidden = 0 AND {condition} ORDER BY s.place, s.part"
        with explained(self._store.path):
            return array("q", chain.from_iterable(self._store.connection.execute(sql, parameters)))

    def _matches(self, key: int, statuses: Collection[Status], text: str) -> bool:
        name, words, status = self.summary(key)
        return (not statuses or status in statuses) and (text.lower() in words.lower() or text == name)

    def neighbour(self, key: int, step: int) -> int | None:
        comparison, order = (">", "ASC") if step > 0 else ("<", "DESC")
        rows = self._store.query(
            f"SELECT id FROM sentences WHERE hidden = 0 AND (place, part) {comparison} "
            f"(SELECT place, part FROM sentences WHERE id = ?) ORDER BY place {order}, part {order} "
            "LIMIT 1 OFFSET ?",
            key,
            abs(step) - 1,
        )
        return int(rows[0][0]) if rows else None

    def forget(self) -> None:
        """The file is another one now, and may differ if the old one was edited elsewhere."""
        self._counts = self._all = None

    def counts(self) -> Counter[Status]:
        """Counted once, and then kept up to date by `recount`."""
        if self._counts is None:
            query = self._store.query
            touched = "SELECT status, count(*) FROM versions WHERE annotator = ? {} GROUP BY status"
            hidden = "AND sentence IN (SELECT id FROM sentences WHERE hidden = 1)"
            counts = Counter({Status(name): n for name, n in query(touched.format(""), self.annotator)})
            counts.subtract({Status(name): n for name, n in query(touched.format(hidden), self.annotator)})
            counts[Status.UNTOUCHED] += (
                query("SELECT count(*) FROM sentences WHERE hidden = 0")[0][0] - counts.total()
            )
            self._counts = counts
        return self._counts

    def recount(self, old: str | None, new: str | None) -> None:
        """One sentence changed its status. None means that it is not in the list."""
        if old is None or new is None:
            self._all = None
        for status, change in ((old, -1), (new, +1)):
            if status and self._counts is not None:
                self._counts[Status(status)] += change


def _rough_pattern(text: str) -> str:
    """LIKE is much faster than GLOB, so it sorts out most sentences first. It skips accented letters."""
    return f"%{''.join(c if c.isascii() and c != '%' else '_' for c in text).lstrip('_')}%"


def _pattern(text: str) -> str:
    """A GLOB pattern that ignores case beyond ASCII, which LIKE does not."""

    def either(character: str) -> str:
        forms = sorted({form for form in (character, character.lower(), character.upper()) if len(form) == 1})
        return f"[{''.join(forms)}]" if len(forms) > 1 or character in "*?[" else character

    return f"*{''.join(map(either, text))}*"


def _set(keys: Sequence[int]) -> str:
    return f"({', '.join(map(str, keys))})"
