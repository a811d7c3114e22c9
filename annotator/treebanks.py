"""Reading and writing a treebank wherever it is kept: in a file, a folder or a project."""

import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from annotator.formats import sound_trees
from annotator.formats.errors import Damage
from annotator.formats.folders import write_folder
from annotator.formats.reading import Entry, ReadOptions, corpus_files, file_entries
from annotator.formats.writing import Report, WriteOptions, write_file
from annotator.project import PROJECT_ENDING, create_project, is_project, project_entries
from parsers.trees import Tree

PathLike = str | os.PathLike[str]


def read(
    path: PathLike,
    format: str | None = None,
    encoding: str | None = None,
    *,
    language: str | None = None,
    on_damage: Callable[[Damage], None] | None = None,
) -> Iterator[Tree]:
    """Yield the trees of a file, a folder or a project, one at a time.

    Format and encoding are recognised from the content, and so is the language of running text.
    Broken sentences go to `on_damage`. Without it, they raise an error after the last sound tree.
    """
    return sound_trees(read_entries([Path(path)], ReadOptions(format, encoding, language)), on_damage)


def write(trees: Iterable[Tree], path: PathLike, format: str | None = None) -> Report:
    """Write the whole file or nothing. The report's `notes` say what the format could not hold."""
    return write_entries(trees, Path(path), WriteOptions(format))


def read_entries(
    paths: Iterable[Path], options: ReadOptions, on_notice: Callable[[str], None] = lambda notice: None
) -> Iterator[Entry]:
    files = corpus_files(paths)
    for file in files:
        if is_project(file.path):
            yield from project_entries(file.path)
        else:
            yield from file_entries(file, options, on_notice, is_alone=len(files) == 1)


def write_entries(entries: Iterable[Entry], path: Path, options: WriteOptions) -> Report:
    if path.suffix.lower() == PROJECT_ENDING or is_project(path):
        return Report(create_project(entries, path))
    return write_folder(entries, path, options) if path.is_dir() else write_file(entries, path, options)
