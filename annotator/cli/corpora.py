"""What the commands on whole corpora share."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from annotator.cli.streams import is_standard_output, reading
from annotator.corpus.sources import Corpus, InMemoryCorpus
from annotator.corpus.tables import save_csv, write_csv
from annotator.project import is_project
from annotator.project.snapshot import Snapshot
from parsers.errors import InputError


@contextmanager
def opened(paths: Sequence[Path], format: str | None = None, encoding: str | None = None) -> Iterator[Corpus]:
    """Leaving the block exits with status 1 if a sentence of a file was broken."""
    if len(paths) == 1 and is_project(paths[0]):
        with Snapshot(paths[0]) as snapshot:
            yield snapshot
    else:
        with reading(paths, format, encoding) as trees:
            yield InMemoryCorpus(trees)


def need_project(path: Path) -> Path:
    if not is_project(path):
        raise InputError(
            f"{path}: This needs a project. Make one with `annotator convert FILE -o NAME.treebank`."
        )
    return path


def put_csv(rows: Iterable[Iterable[str | int]], output: Path, inputs: Iterable[Path]) -> None:
    if is_standard_output(output):
        write_csv(rows, sys.stdout.buffer, for_file=False)
    else:
        save_csv(rows, output, inputs)


def show_progress(what: str, share: float) -> None:
    """On a terminal only. The line is cleared at the end."""
    if sys.stderr.isatty():
        print(f"\r{f'{what}: {share:.0%}' if share < 1 else '':<40}\r", end="", file=sys.stderr, flush=True)
