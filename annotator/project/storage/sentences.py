"""Queries on the list of sentences: their order, words, statuses and present trees."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import chain
from typing import Any

from annotator.project.storage.database import Database, Statement
from annotator.project.storage.rows import Status

_WITH_VERSIONS = "sentences s LEFT JOIN versions v ON v.sentence = s.id AND v.annotator = ?3"
_IN_RANGE = "s.hidden = 0 AND s.place >= ?1 AND s.place < ?2"
_RECORDS = f"""
    SELECT s.id, coalesce(shown.tree, s.tree, o.tree), coalesce(v.status, '{Status.UNTOUCHED}'),
           r.own IS NOT NULL, shown.id IS NOT NULL, coalesce(shown.state, '{{}}')
    FROM sentences s JOIN originals o USING (place)
    LEFT JOIN versions v ON v.sentence = s.id AND v.annotator = ?1
    LEFT JOIN revisions r ON r.id = v.revision
    LEFT JOIN revisions shown ON shown.id = CASE WHEN ?2 THEN coalesce(r.own, r.id) ELSE r.id END
    WHERE (?3 OR v.sentence IS NOT NULL)
"""
_LONGEST_PATTERN = 1000  # characters; SQLite has a limit


class SentenceQueries:
    """Sentences that a join has hidden are left out everywhere."""

    def __init__(self, database: Database) -> None:
        self._database, self._query = database, database.query

    def count(self) -> int:
        sql = "SELECT (SELECT count(*) FROM sentences) - (SELECT count(*) FROM sentences WHERE hidden = 1)"
        return int(self._query(sql)[0][0])

    def counts(self, annotator: str) -> Counter[Status]:
        touched = "SELECT status, count(*) FROM versions WHERE annotator = ? {} GROUP BY status"
        hidden = "AND sentence IN (SELECT id FROM sentences WHERE hidden = 1)"
        counts = Counter({Status(name): n for name, n in self._query(touched.format(""), annotator)})
        counts.subtract({Status(name): n for name, n in self._query(touched.format(hidden), annotator)})
        counts[Status.UNTOUCHED] += self.count() - counts.total()
        return counts

    def next_key(self) -> int:
        return int(self._query("SELECT coalesce(max(id), 0) + 1 FROM sentences")[0][0])

    def hidden(self) -> set[int]:
        return {key for (key,) in self._query("SELECT id FROM sentences WHERE hidden = 1")}

    def in_order(self, keys: Collection[int]) -> list[int]:
        sql = f"SELECT id FROM sentences WHERE id IN {_set(keys)} ORDER BY place, part"
        return [key for (key,) in self._query(sql)]

    def named(self, name: str) -> Iterator[int]:
        sql = f"SELECT s.id FROM sentences s WHERE {_IN_RANGE} AND s.name = ? ORDER BY s.place, s.part"
        return (key for (key,) in self._database.by_places(sql, name, step=20_000))

    def runs(self) -> Iterator[range]:
        """All keys in the order of the text. Those that count up with their places are not fetched."""
        sql = (
            "SELECT ?1, ?2, count(*), min(s.id - s.place), max(s.id - s.place) "
            f"FROM sentences s WHERE {_IN_RANGE}"
        )
        for start, end, count, least, most in self._database.by_places(sql, step=5000):
            if count == end - start and least == most:
                yield range(start + least, end + least)
            else:
                sql = f"SELECT s.id FROM sentences s WHERE {_IN_RANGE} ORDER BY s.place, s.part"
                yield from (range(key, key + 1) for (key,) in self._query(sql, start, end))

    def keys(self, annotator: str, statuses: Collection[Status] = ()) -> Iterator[int]:
        return chain.from_iterable(self.filtered(annotator, statuses))

    def filtered(
        self,
        annotator: str,
        statuses: Collection[Status],
        text: str = "",
        without: Collection[int] = (),
        also: Collection[int] = (),
    ) -> Iterator[list[int]]:
        """Keys in the order of the text, in batches that each take a moment, and may be empty.

        `text` is sought in the words in any case, or is an id. `without` and `also` overrule the filter.
        """
        if statuses and Status.UNTOUCHED not in statuses and not (text or without or also):
            yield self.touched(annotator, statuses)
            return
        conditions, parameters = [f"s.id NOT IN {_set(without)}"], list[object]([annotator])
        if statuses:
            conditions.append(
                f"coalesce(v.status, '{Status.UNTOUCHED}') IN ({', '.join('?' * len(statuses))})"
            )
            parameters += statuses
        if text:
            words, text = "coalesce(v.words, s.words)", text[:_LONGEST_PATTERN]
            # LIKE is much faster than GLOB, so it sorts out most sentences first.
            conditions.append(f"({words} LIKE ? AND {words} GLOB ? OR s.name = ?)")
            parameters += [f"%{_like(text).lstrip('_')}%", _glob(text), text]
        condition = f"{_IN_RANGE} AND ({' AND '.join(conditions)} OR s.id IN {_set(also)})"
        sql = f"SELECT s.id FROM {_WITH_VERSIONS} WHERE {condition} ORDER BY s.place, s.part"
        for places in self._database.place_ranges():
            yield [key for (key,) in self._query(sql, *places, *parameters)]

    def neighbour(self, key: int, step: int) -> int | None:
        comparison, order = (">", "ASC") if step > 0 else ("<", "DESC")
        rows = self._query(
            f"SELECT id FROM sentences WHERE hidden = 0 AND (place, part) {comparison} "
            f"(SELECT place, part FROM sentences WHERE id = ?) ORDER BY place {order}, part {order} "
            "LIMIT 1 OFFSET ?",
            key,
            abs(step) - 1,
        )
        return int(rows[0][0]) if rows else None

    def done(self, annotator: str) -> list[int]:
        return self.touched(annotator, [Status.DONE])

    def touched(self, annotator: str, statuses: Collection[Status]) -> list[int]:
        """In the order of the text, and without a look at the untouched sentences."""
        sql = (
            "SELECT s.id FROM versions v CROSS JOIN sentences s ON s.id = v.sentence WHERE v.annotator = ? "
            f"AND v.status IN ({', '.join('?' * len(statuses))}) AND s.hidden = 0 ORDER BY s.place, s.part"
        )
        return [key for (key,) in self._query(sql, annotator, *statuses)]

    def worked_on(self, annotator: str, runs: Sequence[str], limit: int) -> list[int]:
        """Edited or done sentences that may have these runs of words, the last edited first."""
        pattern = f"%{'%'.join(map(_like, runs))}"[:_LONGEST_PATTERN] + "%"
        sql = (
            "SELECT sentence FROM versions WHERE annotator = ? AND (revision IS NOT NULL OR status = ?) "
            "AND words LIKE ? ORDER BY revision DESC LIMIT ?"
        )
        return [key for (key,) in self._query(sql, annotator, Status.DONE, pattern, limit)]

    def records(self, where: int | range, annotator: str, own: bool, is_owner: bool) -> list[Any]:
        """The fields of the `Record`s of one key, or of a range of places.

        `own` looks past an agreed version. Only the owner has a version of an untouched sentence.
        """
        if isinstance(where, int):
            return self._query(f"{_RECORDS} AND s.id = ?", annotator, own, is_owner, where)
        sql = f"{_RECORDS} AND s.hidden = 0 AND s.place >= ? AND s.place < ? ORDER BY s.place, s.part"
        return self._query(sql, annotator, own, is_owner, where.start, where.stop)

    @staticmethod
    def making_room(place: int, part: int) -> Statement:
        """For a new sentence after this part of a place."""
        sql = "UPDATE sentences SET part = part + 1 WHERE hidden IN (0, 1) AND place = ? AND part > ?"
        return sql, (place, part)

    @staticmethod
    def hiding(key: int, hidden: bool) -> Statement:
        return "UPDATE sentences SET hidden = ? WHERE id = ?", (int(hidden), key)


def _like(text: str) -> str:
    """LIKE ignores case only within ASCII, so any other letter becomes a wildcard."""
    return "".join(c if c.isascii() and c not in "%\0" else "_" for c in text)


def _glob(text: str) -> str:
    """A GLOB pattern that ignores case beyond ASCII too."""

    def either(character: str) -> str:
        forms = sorted({form for form in (character, character.lower(), character.upper()) if len(form) == 1})
        return f"[{''.join(forms)}]" if len(forms) > 1 or character in "*?[" else character

    return f"*{''.join(map(either, text))}*"


def _set(keys: Collection[int]) -> str:
    return f"({', '.join(map(str, keys))})"
