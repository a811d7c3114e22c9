"""Reading and writing treebanks. `read` and `write` are public; docs/formats.md describes the formats."""

import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from annotator.formats.errors import Damage, DamageError
from annotator.formats.folders import write_folder
from annotator.formats.reading import Entry, ReadOptions, corpus_files, file_entries, string_entries
from annotator.formats.writing import Report, WriteOptions, write_file
from parsers.trees import Tree

__all__ = ["read", "write"]

PROJECT_ENDING = ".treebank"
_MAX_LISTED = 20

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


def read_string(text: str, format: str | None = None, language: str | None = None) -> list[Tree]:
    """The trees of pasted text, which may be in any format."""
    return list(sound_trees(string_entries(text, "pasted text", ReadOptions(format, None, language))))


def write(trees: Iterable[Tree], path: PathLike, format: str | None = None) -> Report:
    """Write the whole file or nothing. The report's `notes` say what the format could not hold."""
    return write_entries(trees, Path(path), WriteOptions(format))


def read_entries(
    paths: Iterable[Path], options: ReadOptions, on_notice: Callable[[str], None] = lambda notice: None
) -> Iterator[Entry]:
    files = corpus_files(paths)
    for file in files:
        if is_project(file.path):
            from annotator.project import project_entries  # which is built on this package

            yield from project_entries(file.path)
        else:
            yield from file_entries(file, options, on_notice, is_alone=len(files) == 1)


def write_entries(entries: Iterable[Entry], path: Path, options: WriteOptions) -> Report:
    if path.suffix.lower() == PROJECT_ENDING or is_project(path):
        from annotator.project import create_project

        return Report(create_project(entries, path))
    return write_folder(entries, path, options) if path.is_dir() else write_file(entries, path, options)


def is_project(path: Path) -> bool:
    """Whether the file is meant to be a project: by its ending, or by being a database."""
    if path.suffix.lower() == PROJECT_ENDING:
        return not path.is_dir()
    try:
        if not path.is_file():
            return False
        with path.open("rb") as stream:
            return stream.read(16) == b"SQLite format 3\0"
    except OSError:
        return False


def sound_trees(
    entries: Iterable[Entry], on_damage: Callable[[Damage], None] | None = None
) -> Iterator[Tree]:
    listed: list[Damage] = []
    count = 0
    for entry in entries:
        if isinstance(entry, Tree):
            yield entry
        elif on_damage:
            on_damage(entry)
        elif (count := count + 1) <= _MAX_LISTED:
            listed.append(entry)
    if count:
        raise DamageError(listed, count)
