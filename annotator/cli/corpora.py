"""What the commands on whole corpora share."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from annotator.cli.progress import status_line
from annotator.cli.streams import is_standard_output, reading
from annotator.corpus.sources import Corpus, InMemoryCorpus
from annotator.corpus.tables import save_csv, write_csv
from annotator.project import is_project
from annotator.project.node_table import Block
from annotator.project.own_scheme import own_scheme
from annotator.project.snapshot import Snapshot
from annotator.schemes import ProjectScheme
from parsers.errors import InputError


class SnapshotWithProgress(Snapshot):
    """It shows how far a pass over the search index has come."""

    def blocks(self) -> Iterator[Block]:
        total = self.block_count()
        for number, block in enumerate(super().blocks(), 1):
            status_line.show("Searching", number / total)
            yield block


@contextmanager
def opened(paths: Sequence[Path], format: str | None = None, encoding: str | None = None) -> Iterator[Corpus]:
    """Leaving the block exits with status 1 if a sentence of a file was broken."""
    if len(paths) == 1 and is_project(paths[0]):
        with SnapshotWithProgress(paths[0]) as snapshot:
            yield snapshot
    else:
        with reading(paths, format, encoding) as trees:
            yield InMemoryCorpus(trees)


def own_scheme_among(paths: Sequence[Path]) -> ProjectScheme | None:
    """That of the first project which has one."""
    for path in filter(is_project, paths):
        with Snapshot(path) as snapshot:
            if scheme := own_scheme(snapshot):
                return scheme
    return None


def need_project(path: Path) -> Path:
    if not is_project(path):
        raise InputError(
            f"{path}: This needs a project. Make one with `annotator convert FILE -o NAME.treebank`."
        )
    return path


def put_csv(rows: Iterable[Iterable[str | int]], output: Path, inputs: Iterable[Path]) -> None:
    if is_standard_output(output):
        status_line.give_way()
        write_csv(rows, sys.stdout.buffer, for_file=False)
    else:
        save_csv(rows, output, inputs)


def show_progress(what: str, share: float) -> None:
    status_line.show(what, share)
