"""Reading and writing a treebank wherever it is kept: in a file, a folder or a project."""

import logging
import os
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from pathlib import Path

from annotator.formats import sound_trees
from annotator.formats.errors import Damage
from annotator.formats.folders import write_folder
from annotator.formats.reading import CorpusFile, Entry, OpenDocument, ReadOptions, corpus_files, file_entries
from annotator.formats.writing import Report, WriteOptions, write_file
from annotator.project import PROJECT_ENDING, create_project, is_project, is_url, project_entries
from annotator.project.snapshot import Snapshot
from parsers.trees import Tree

PathLike = str | os.PathLike[str]
ReadingProgress = Callable[[float | None, int], None]
"""Is told the share that has been read, which a pipe does not have, and the sentences so far."""

LOG = logging.getLogger("annotator.formats")
_PROGRESS_STEP = 50  # sentences
_NEARLY_ALL = 0.999  # the last block of a file is read before its sentences are given out


def read(
    path: PathLike,
    format: str | None = None,
    encoding: str | None = None,
    *,
    language: str | None = None,
    on_damage: Callable[[Damage], None] | None = None,
    on_notice: Callable[[str], None] = LOG.warning,
) -> Iterator[Tree]:
    """Yield the trees of a file, a folder or a project, which may be a URL, one at a time.

    Format and encoding are recognised from the content, and so is the language of running text.
    Broken sentences go to `on_damage`. Without it, they raise an error after the last sound tree.
    `on_notice` is told of guesses, and of what a tree could not take over from its file.
    """
    if is_url(path):
        return sound_trees(_shared_entries(str(path), on_notice), on_damage)
    return sound_trees(
        read_entries([Path(path)], ReadOptions(format, encoding, language), on_notice), on_damage
    )


def _shared_entries(url: str, on_notice: Callable[[str], None]) -> Iterator[Entry]:
    from annotator.team import Address, synchronized  # not above, as nobody who works alone needs psycopg

    with synchronized(Address.parse(url), on_notice) as path:
        yield from project_entries(path)


def write(trees: Iterable[Tree], path: PathLike, format: str | None = None) -> Report:
    """Write the whole file or nothing. The report's `notes` say what the format could not hold."""
    return write_entries(trees, Path(path), WriteOptions(format))


def read_entries(
    paths: Iterable[Path],
    options: ReadOptions,
    on_notice: Callable[[str], None] = lambda notice: None,
    progress: ReadingProgress | None = None,
) -> Iterator[Entry]:
    files = corpus_files(paths)
    sizes = [file.path.stat().st_size if progress and file.path.is_file() else 0 for file in files]
    total, done, count = sum(sizes), 0, 0
    for file, size in zip(files, sizes, strict=True):
        source = _Source(file, size)
        for entry in source.entries(options, on_notice, is_alone=len(files) == 1):
            count += 1
            if progress and count % _PROGRESS_STEP == 0:
                progress(min((done + source.bytes_read()) / total, _NEARLY_ALL) if size else None, count)
            yield entry
        done += size
    if progress:
        progress(1, count)


class _Source:
    """A file or a project that can tell how far it has been read."""

    def __init__(self, file: CorpusFile, size: int) -> None:
        self._file, self._size = file, size
        self.bytes_read: Callable[[], int] = lambda: 0

    def entries(
        self, options: ReadOptions, on_notice: Callable[[str], None], is_alone: bool
    ) -> Iterator[Entry]:
        if not is_project(self._file.path):
            yield from file_entries(self._file, options, on_notice, is_alone, self._on_open)
            return
        given = 0
        self.bytes_read = lambda: self._size * given // self._sentences_of_project
        for entry in project_entries(self._file.path):
            given += 1
            yield entry

    @cached_property
    def _sentences_of_project(self) -> int:
        with Snapshot(self._file.path) as snapshot:
            return len(snapshot)

    def _on_open(self, opened: OpenDocument) -> None:
        self.bytes_read = opened.bytes_read


def write_entries(entries: Iterable[Entry], path: Path, options: WriteOptions) -> Report:
    if path.suffix.lower() == PROJECT_ENDING or is_project(path):
        return Report(create_project(entries, path))
    return write_folder(entries, path, options) if path.is_dir() else write_file(entries, path, options)
