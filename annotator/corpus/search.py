"""Searching a corpus: the matches as they are found, in context or counted."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from operator import add
from typing import NamedTuple

import numpy as np

from annotator.corpus.context import Context, Location, context
from annotator.corpus.query import MATCH, Query
from annotator.corpus.query.labels import UNBOUND
from annotator.corpus.query.matcher import Matcher
from annotator.corpus.query.syntax import VARIABLE
from annotator.corpus.query.table import Rows, Table
from annotator.project.node_table import Block, Kind, Role


class Hit(NamedTuple):
    sentence: str  # its id
    label: str
    context: Context
    named: dict[str, str]  # the words of each named node

    @property
    def cells(self) -> list[str]:
        return [self.sentence, self.label, *self.context, *self.named.values()]


class Matches:
    """Those of one block. A word counts as its tag here: both are one node of the tree."""

    def __init__(self, query: Query, table: Table, rows: dict[str, Rows], texts: Sequence[str] = ()) -> None:
        self.query, self.table, self.rows, self._texts = query, table, rows, texts
        self._words = query.names if query.is_plain else []

    def __len__(self) -> int:
        return len(self.rows[MATCH])

    @cached_property
    def keys(self) -> list[int]:
        """For each match, its sentence's."""
        return list(np.array(self.table.keys, np.intp)[self.table.sentence[self.rows[MATCH]]].tolist())

    def node_ids(self, name: str) -> list[tuple[int, ...]]:
        """For each match, the ids in its tree: one, none if the name is unbound, or those of plain words."""
        columns = [self.rows[each] for each in self._own_names(name)]
        ids = [self.table.node[rows] for rows in columns]
        listed = list(zip(*(each.tolist() for each in ids), strict=True))
        for index in np.flatnonzero(columns[0] == UNBOUND).tolist():
            listed[index] = ()
        return listed

    def found_as_words(self, name: str) -> list[tuple[bool, ...]]:
        """For each of the `node_ids`, whether the query found the word, and not its tag as well."""
        columns = [self.rows[each] for each in self._own_names(name)]
        are_words = ((self.table.size[rows] == 1) & ~np.isin(rows - 1, rows) for rows in columns)
        return list(zip(*(each.tolist() for each in are_words), strict=True))

    def captured(self, variable: str) -> list[str]:
        """For each match, the variable's text, which is empty if it is not set."""
        return ["" if number == UNBOUND else self._texts[number] for number in self.rows[variable].tolist()]

    def locations(self) -> list[Location]:
        others: list[tuple[int, ...]] = [()] * len(self)
        for name in self._named:
            others = list(map(add, others, self.node_ids(name)))
        return list(map(Location._make, zip(self.keys, self.node_ids(MATCH), others, strict=True)))

    def values(self, name: str, tally: str) -> list[str]:
        return [self.value(index, name, tally) for index in range(len(self))]

    @property
    def _named(self) -> list[str]:
        return (
            []
            if self.query.is_plain
            else [name for name in list(self.rows)[1:] if not name.startswith(VARIABLE)]
        )

    def hits(self) -> Iterator[Hit]:
        table, names = self.table, self._named
        for index, row in enumerate(self.rows[MATCH].tolist()):
            named = {name: self._context(index, name).words for name in names}
            label = self.value(index, MATCH, "label")
            yield Hit(table.names[table.sentence[row]], label, self._context(index, MATCH), named)

    def value(self, index: int, name: str, tally: str) -> str:
        """What a match is counted under; one of TALLIES."""
        if tally == "word":
            return self._context(index, name).words
        kinds = [self._kind(row) for row in self._own_rows(index, name)]
        if tally == "label":
            return " ".join(f"{kind.label}-{kind.edge}" if kind.edge else kind.label for kind in kinds)
        return " ".join(getattr(kind, "label" if tally == "category" else tally) for kind in kinds)

    def _own_names(self, name: str) -> list[str]:
        """Plain words are one match together."""
        return self._words if self._words and name == MATCH else [name]

    def _own_rows(self, index: int, name: str) -> list[int]:
        return [row for each in self._own_names(name) if (row := int(self.rows[each][index])) != UNBOUND]

    def _kind(self, row: int) -> Kind:
        table = self.table
        kind: Kind = table.kinds[table.kind[row - 1 if table.size[row] == 1 and table.up[row] else row]]
        return kind._replace(label="ROOT") if kind.role == Role.ROOT else kind

    def _context(self, index: int, name: str) -> Context:
        rows, (texts, is_empty, firsts) = self._own_rows(index, name), self._terminals
        if not rows:
            return Context("", "", "")
        sentence = self.table.sentence[rows[0]]
        start, stop = self.table.starts[sentence : sentence + 2].tolist()
        places = {place for row in rows for place in firsts[row : row + int(self.table.size[row])]}
        return context(texts[start:stop], is_empty[start:stop], places if stop > start else ())

    @cached_property
    def _terminals(self) -> tuple[list[str], list[bool], list[int]]:
        """Text and emptiness by terminal, and each row's first terminal."""
        table = self.table
        texts = [table.labels[kind] for kind in table.kind[table.leaves].tolist()]
        return texts, table.is_empty[table.leaves].tolist(), table.first.tolist()


def search(
    query: Query,
    blocks: Iterable[Block],
    names: Collection[str] | None = None,
    keys: Collection[int] | None = None,
    every_binding: bool = False,
) -> Iterator[Matches]:
    """One item for each block, even without a match, so that the caller can show progress or stop.

    `names` are the wanted nodes and variables, by default all nodes. `keys` confines it to some sentences.
    """
    matcher = Matcher(query, query.names if names is None or query.is_plain else names)
    for block in blocks:
        table = Table(block)
        rows = matcher.matches(table, every_binding)
        sentences = table.sentence[rows[MATCH]]
        order = np.lexsort((table.first[rows[MATCH]], sentences))  # branches that cross leave it out of order
        if keys is not None:
            order = order[np.array([key in keys for key in table.keys], bool)[sentences[order]]]
        yield Matches(query, table, {name: each[order] for name, each in rows.items()}, matcher.texts)


def heading(query: Query) -> list[str]:
    """For the rows of `Hit.cells`."""
    return ["sentence", "label", "before", "match", "after", *([] if query.is_plain else query.names)]
