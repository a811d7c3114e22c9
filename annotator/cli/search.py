"""annotator search and annotator precedents"""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from annotator.cli.corpus_options import (
    Files,
    HeadScheme,
    IgnoreCase,
    Limit,
    MacroFile,
    OnlyStatus,
    QueryText,
    StatusName,
    status_of,
)
from annotator.cli.options import Encoding, FromFormat
from annotator.cli.progress import status_line

if TYPE_CHECKING:
    from annotator.cli.streams import DamageLog
    from annotator.corpus.query import Query
    from annotator.corpus.search import Hit, Matches
    from annotator.formats.reading import ReadOptions

_EXAMPLES = 5


class Tally(StrEnum):
    LABEL = "label"
    CATEGORY = "category"
    EDGE = "edge"
    WORD = "word"
    LEMMA = "lemma"


def search(
    text: QueryText,
    files: Files,
    count: Annotated[bool, typer.Option("--count", help="Print only the number of matching nodes.")] = False,
    by: Annotated[Tally | None, typer.Option(help="Count the matches by this.")] = None,
    node: Annotated[str, typer.Option(metavar="NAME", help="The named node that --by looks at.")] = "match",
    csv: Annotated[Path | None, typer.Option(metavar="OUT", help="Write CSV; - is standard output.")] = None,
    limit: Limit = None,
    ignore_case: IgnoreCase = False,
    macros: MacroFile = None,
    scheme: HeadScheme = None,
    status: OnlyStatus = None,
    from_format: FromFormat = None,
    encoding: Encoding = None,
) -> None:
    """Find words or tree patterns. The syntax is that of Tregex."""
    from annotator.cli.corpora import put_csv
    from annotator.cli.queries import query_for
    from annotator.cli.streams import DamageLog
    from annotator.corpus.search import heading
    from annotator.formats.reading import ReadOptions, corpus_files

    paths = [file.path for file in corpus_files(files)]
    query, log = query_for(text, ignore_case, macros, paths), DamageLog()
    query.check_name(node)
    names = [node] if by else [] if count else None
    options = ReadOptions(from_format, encoding)
    found = _telling_absences(
        query,
        (
            (path, each)
            for path in paths
            for each in _matches(query, names, path, scheme, status, options, log)
        ),
    )
    is_several = len(paths) > 1
    if by:
        counts = Counter(value for _, each in found for value in each.values(node, by)).most_common(limit)
        if csv:
            put_csv([(by, "count"), *counts], csv, paths)
        else:
            sys.stdout.writelines(f"{number:>7}  {value or '(none)'}\n" for value, number in counts)
    elif count:
        print(sum(len(each) for _, each in found))
    else:
        hits = islice((([str(path)] * is_several, hit) for path, each in found for hit in each.hits()), limit)
        if csv:
            put_csv(
                chain([["file"] * is_several + heading(query)], (f + h.cells for f, h in hits)), csv, paths
            )
        else:
            status_line.give_way()
            _print_hits(hits)
    log.exit_if_any()


def _telling_absences(
    query: "Query", found: Iterable[tuple[Path, "Matches"]]
) -> Iterator[tuple[Path, "Matches"]]:
    """At the end, if that is reached, it says what the query names and no file has."""
    from annotator.cli.streams import tell
    from annotator.corpus.query.absences import Absences

    absences = Absences(query)
    for path, matches in found:
        absences.see(matches.table)
        yield path, matches
    if absences.message:
        tell(absences.message)


def _matches(
    query: "Query",
    names: Sequence[str] | None,
    path: Path,
    scheme: Path | None,
    status: StatusName | None,
    options: "ReadOptions",
    log: "DamageLog",
) -> Iterator["Matches"]:
    """A file is searched while it is read, so any size will do; unless its scheme has to be told first."""
    from annotator.cli.corpora import SnapshotWithProgress
    from annotator.cli.queries import scheme_for_query
    from annotator.cli.streams import show_reading, tell
    from annotator.corpus import jobs
    from annotator.corpus.search import search
    from annotator.corpus.sources import InMemoryCorpus, blocks_of
    from annotator.formats import sound_trees
    from annotator.project import is_project
    from annotator.treebanks import read_entries

    if is_project(path):
        with SnapshotWithProgress(path) as snapshot:
            if query.uses_heads:
                query = query._replace(scheme=scheme_for_query(snapshot, scheme))
            yield from jobs.matches(query, status_of(status), snapshot, names=names)
        return
    if status:
        raise typer.BadParameter("Only the sentences of a project have one.", param_hint="--status")
    trees = sound_trees(read_entries([path], options, tell, show_reading), log.add)
    if query.uses_heads:
        corpus = InMemoryCorpus(trees)
        yield from search(query._replace(scheme=scheme_for_query(corpus, scheme)), corpus.blocks(), names)
    else:
        yield from search(query, blocks_of(trees), names)


def _print_hits(hits: Iterable[tuple[list[str], "Hit"]]) -> None:
    is_terminal = sys.stdout.isatty()
    for file, hit in hits:
        before, words, after = hit.context
        match = typer.style(f"[{words}]", fg="cyan", bold=True) if is_terminal else f"[{words}]"
        named = [f"{name}={words}" for name, words in hit.named.items()]
        print(
            ":".join([*file, hit.sentence]), hit.label, f"{before} {match} {after}".strip(), *named, sep="\t"
        )


def precedents(
    words: Annotated[str, typer.Argument(metavar="WORDS", help="Split at spaces; … stands for a gap.")],
    files: Files,
    tags: Annotated[bool, typer.Option("--tags", help="WORDS are tags.")] = False,
    everywhere: Annotated[bool, typer.Option("--all", help="Also in sentences not marked done.")] = False,
    limit: Limit = None,
    encoding: Encoding = None,
) -> None:
    """Show how words or tags were annotated in done sentences."""
    from annotator.cli.corpora import opened
    from annotator.corpus import jobs
    from annotator.corpus.precedents import joined, row_query, status_to_search
    from annotator.corpus.sources import scheme_of
    from annotator.project import Status

    query = row_query(words.split(), tags)
    with opened(files, None, encoding) as corpus:
        status = status_to_search(bool(corpus.keys(Status.DONE)), everywhere)
        blocks = jobs.precedents(query, status, scheme_of(corpus), None, corpus)
        found = joined(each for block in blocks for each in block.precedents)
        for precedent in found[:limit]:
            names = dict.fromkeys(
                corpus.record(location.key).tree.id for location in precedent.locations[:_EXAMPLES]
            )
            print(f"{len(precedent.locations):>7}  {precedent.brackets}")
            print(f"{'':9}{precedent.use_text}; as in {', '.join(names)}")
        if not found:
            print("There is no precedent.", file=sys.stderr)
