"""Where projects lie, so that opening a corpus again finds the work done on it."""

import hashlib
import os
import re
from collections.abc import Iterable
from pathlib import Path

import platformdirs

PROJECT_ENDING = ".treebank"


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


def project_path_for(source: Path, *more: Path) -> Path:
    """Beside the source; or in the user's data folder, if the source's folder cannot be written to."""
    if is_project(source):
        return source
    source = source.resolve()
    name = f"{source.name}+{len(more)}-{_digest(path.name for path in more)}" if more else source.name
    beside = source.parent / f"{name}{PROJECT_ENDING}"
    elsewhere = projects_folder() / f"{name}-{_digest([str(source)])}{PROJECT_ENDING}"
    if beside.exists() or (not elsewhere.exists() and _is_writable(source.parent)):
        return beside
    return elsewhere


def projects_of(source: Path, *more: Path) -> list[Path]:
    """The project of a source, and those of the series that `unused_path` makes: "name 2" and so on."""
    first = project_path_for(source, *more)
    series = re.compile(f"{re.escape(first.stem)} ([0-9]+){re.escape(first.suffix)}")
    names = [] if is_project(source) or not first.parent.is_dir() else first.parent.iterdir()
    later = sorted((int(found[1]), path) for path in names if (found := series.fullmatch(path.name)))
    return [path for path in (first, *(path for _, path in later)) if path.exists()]


def _is_writable(folder: Path) -> bool:
    """The superuser may write anywhere, but a folder that was made read-only is meant to stay as it is."""
    return os.access(folder, os.W_OK) and bool(folder.stat().st_mode & 0o222)


def _digest(names: Iterable[str]) -> str:
    return hashlib.sha256(os.fsencode("\n".join(names))).hexdigest()[:8]


def unique_name(path: Path) -> str:
    """A readable name that stands for this path and no other."""
    return f"{path.stem[:50]}-{_digest([str(path.resolve())])}"


def data_folder() -> Path:
    return platformdirs.user_data_path("treebank-annotator", appauthor=False)


def projects_folder() -> Path:
    return data_folder() / "projects"


def working_folder(project: Path) -> Path:
    """Where the user would look for files that go with a project. The data folder is hidden from them."""
    return Path.home() if project.parent == projects_folder() else project.parent


def unused_path(path: Path) -> Path:
    """`path` if it is free. Else the name with the next free number: "name 2", "name 3" and so on."""
    match = re.fullmatch(r"(.*) ([2-9]|[1-9][0-9])", path.stem)
    stem, number = (match[1], int(match[2])) if match else (path.stem, 1)
    while path.exists():
        number += 1
        path = path.with_stem(f"{stem} {number}")
    return path
