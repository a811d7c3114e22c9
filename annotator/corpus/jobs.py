"""Work on a whole corpus, as generators: a command runs them itself, and the window in the background.

They import the search, and so NumPy, only once they run.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from annotator.corpus.changes import Match
from annotator.corpus.context import Location
from annotator.corpus.precedents import Precedent, gather
from annotator.corpus.query import Query
from annotator.corpus.sources import Corpus, is_annotated
from annotator.corpus.statistics import Statistics, statistics
from annotator.project import Status
from annotator.project.salvaging import damage_in
from annotator.project.snapshot import Snapshot
from parsers.errors import InputError
from parsers.trees import Tree
from parsers.trees.scheme import Scheme

if TYPE_CHECKING:
    from annotator.corpus.search import Matches


class Found(NamedTuple):
    """In one block."""

    share: float  # of the corpus, so far
    locations: list[Location]
    values: list[str]  # what each is counted under, if at all


class Precedents(NamedTuple):
    """In one block; to be `joined` with those of the others."""

    share: float
    precedents: list[Precedent]


def in_project(path: Path, mend: bool, job: Callable[[Snapshot], Iterable[Any]]) -> Iterator[Any]:
    with Snapshot(path, mend) as snapshot:
        try:
            yield from job(snapshot)
        except InputError:
            raise
        except Exception as error:  # a damaged project can cause any failure
            raise damage_in(path) or error from None


def matches(query: Query, status: Status | None, corpus: Corpus, **options: Any) -> Iterator["Matches"]:
    from annotator.corpus.search import search

    return search(query, corpus.blocks(), keys=corpus.keys(status) if status else None, **options)


def find(
    query: Query, status: Status | None, tally: tuple[str, str] | None, corpus: Corpus
) -> Iterator[Found]:
    """`tally` is a node's name and one of TALLIES."""
    blocks = corpus.block_count()
    for number, found in enumerate(matches(query, status, corpus), 1):
        yield Found(number / blocks, found.locations(), found.values(*tally) if tally else [])


def hit_rows(query: Query, status: Status | None, corpus: Corpus) -> Iterator[list[list[str]]]:
    from annotator.corpus.search import heading

    yield [heading(query)]
    yield from ([hit.cells for hit in found.hits()] for found in matches(query, status, corpus))


def matches_to_change(
    query: Query, names: Sequence[str], status: Status | None, corpus: Corpus
) -> Iterator[list[Match]]:
    """A node whose named nodes can be chosen in several ways comes once for each."""
    for found in matches(query, status, corpus, names=names, every_binding=True):
        columns = {name: found.node_ids(name) for name in names}
        yield [
            Match(key, {name: ids[i] for name, ids in columns.items()}) for i, key in enumerate(found.keys)
        ]


def precedents(
    query: Query, status: Status | None, scheme: Scheme, but: int | None, corpus: Corpus
) -> Iterator[Precedents]:
    """`but` is the key of a sentence to leave out."""

    def annotated(locations: Iterable[Location]) -> Iterator[tuple[Tree, Location]]:
        for key, own in groupby(locations, lambda location: location.key):
            if key != but and is_annotated(tree := (record := corpus.record(key)).tree, record.status):
                yield from ((tree, location) for location in own)

    for share, locations, _ in find(query, status, None, corpus):
        yield Precedents(share, gather(annotated(locations), scheme))


def overview(corpus: Corpus) -> Iterator[Statistics]:
    yield statistics(corpus)
