"""What the commands that take a query share: its macros, and the scheme that tells heads."""

from collections.abc import Sequence
from pathlib import Path

from annotator.cli.small_files import parsed_file
from annotator.corpus.query import MACROS, Query, parse_macros, parse_query
from annotator.corpus.sources import Corpus, scheme_of
from annotator.project import is_project
from annotator.project.snapshot import Snapshot
from parsers.trees.scheme import Scheme


def query_for(text: str, ignore_case: bool, macro_file: Path | None, paths: Sequence[Path]) -> Query:
    """With the macros of the file, and then those of the projects among the paths."""
    macros = parsed_file(macro_file, parse_macros, "a file of macros") if macro_file else []
    for path in filter(is_project, paths):
        with Snapshot(path) as snapshot:
            macros += parse_macros(snapshot.setting(MACROS, ""))
    return parse_query(text, ignore_case, macros)


def scheme_for_query(corpus: Corpus, given: Path | None) -> Scheme:
    """The one in force, as far as the given one does not overrule it."""
    if given is None:
        return scheme_of(corpus)
    from annotator.corpus.scheme_in_force import scheme_from

    return scheme_from(given).over(scheme_of(corpus))
