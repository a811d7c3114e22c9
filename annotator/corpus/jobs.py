"""Work on a whole corpus, as generators: a command runs them itself, and the window in the background.

They import the search, and so NumPy, only once they run.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress, groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from annotator.corpus.changes import Match
from annotator.corpus.context import Location
from annotator.corpus.precedents import Precedent, gather
from annotator.corpus.query import Query
from annotator.corpus.query.syntax import VARIABLE
from annotator.corpus.sources import Corpus, is_annotated, scheme_of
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
    absent: str = ""  # with the last block: what the query names and the corpus lacks


class ToChange(NamedTuple):
    """In one block."""

    matches: list[Match]
    absent: str  # as of `Found`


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

    if query.uses_heads and not query.scheme:
        query = query._replace(scheme=scheme_of(corpus))
    return search(query, corpus.blocks(), keys=corpus.keys(status) if status else None, **options)


def find(
    query: Query, status: Status | None, tally: tuple[str, str] | None, corpus: Corpus
) -> Iterator[Found]:
    """`tally` is a node's name and one of TALLIES."""
    from annotator.corpus.query.absences import Absences

    blocks, absences = corpus.block_count(), Absences(query)
    for number, found in enumerate(matches(query, status, corpus), 1):
        absences.see(found.table)
        absent = absences.message if number == blocks else ""
        yield Found(number / blocks, found.locations(), found.values(*tally) if tally else [], absent)


def hit_rows(query: Query, status: Status | None, corpus: Corpus) -> Iterator[list[list[str]]]:
    from annotator.corpus.search import heading

    yield [heading(query)]
    yield from ([hit.cells for hit in found.hits()] for found in matches(query, status, corpus))


def matches_to_change(
    query: Query, names: Sequence[str], status: Status | None, corpus: Corpus
) -> Iterator[ToChange]:
    """A node whose named nodes can be chosen in several ways comes once for each."""
    from annotator.corpus.query.absences import Absences

    blocks, absences = corpus.block_count(), Absences(query)
    for number, found in enumerate(matches(query, status, corpus, names=names, every_binding=True), 1):
        absences.see(found.table)
        yield ToChange(list(_with_named(found, names)), absences.message if number == blocks else "")


def _with_named(found: "Matches", names: Sequence[str]) -> Iterator[Match]:
    texts = {name: found.captured(name) for name in names if name.startswith(VARIABLE)}
    ids = {name: found.node_ids(name) for name in names if name not in texts}
    as_words = {name: found.found_as_words(name) for name in ids}
    for i, key in enumerate(found.keys):
        words = ((name, each) for name in ids for each in compress(ids[name][i], as_words[name][i]))
        variables = tuple((name, texts[name][i]) for name in texts)
        yield Match(key, {name: ids[name][i] for name in ids}, frozenset(words), variables)


def precedents(
    query: Query, status: Status | None, scheme: Scheme, but: int | None, corpus: Corpus
) -> Iterator[Precedents]:
    """`but` is the key of a sentence to leave out."""

    def annotated(locations: Iterable[Location]) -> Iterator[tuple[Tree, Location]]:
        for key, own in groupby(locations, lambda location: location.key):
            if key != but and is_annotated(tree := (record := corpus.record(key)).tree, record.status):
                yield from ((tree, location) for location in own)

    for share, locations, *_ in find(query, status, None, corpus):
        yield Precedents(share, gather(annotated(locations), scheme))


def overview(corpus: Corpus) -> Iterator[Statistics]:
    yield statistics(corpus)
