"""Where projects lie, so that opening a corpus again finds the work done on it."""

import hashlib
import os
import re
import secrets
import sys
import unicodedata
from collections.abc import Iterable
from pathlib import Path

import platformdirs

from annotator.project.errors import ProjectError

PROJECT_ENDING = ".treebank"
_LONGEST_NAME = 200  # bytes; file systems allow 255, and the files beside a project have longer names
_DEVICE = re.compile(r"(con|prn|aux|nul|com[1-9]|lpt[1-9])(\..*)?", re.IGNORECASE)  # to Windows


def is_url(text: object) -> bool:
    """Whether it names a team's project on a server."""
    return isinstance(text, str) and text.lstrip().startswith(("postgresql://", "postgres://"))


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
    paths = [first, *(path for _, path in later)]
    if not is_project(source):
        paths += _moved_to(first)
    return [path for path in dict.fromkeys(paths) if path.exists()]


def note_move(old: Path, new: Path) -> None:
    """So that opening the source still finds the project."""
    notes = _moves_of(old.with_stem(re.sub(r"(?<=.) [0-9]+$", "", old.stem))), _moves_of(old)
    for note in set(notes):
        note.parent.mkdir(parents=True, exist_ok=True)
        with note.open("ab") as stream:
            stream.write(os.fsencode(new.resolve()) + b"\0")


def _moves_of(project: Path) -> Path:
    return data_folder() / "moved" / unique_name(project)


def _moved_to(project: Path) -> list[Path]:
    """All the names that it has had since."""
    found = [project]
    for path in found:
        if (note := _moves_of(path)).is_file():
            names = [Path(os.fsdecode(name)) for name in note.read_bytes().split(b"\0") if name]
            found += [name for name in dict.fromkeys(names) if name not in found]
    return found[1:]


def path_named(name: str, folder: Path) -> Path:
    """Of a new project. The name must do on every system, since projects are sent to colleagues."""
    name = name.strip().removesuffix(PROJECT_ENDING)
    if not name:
        raise ProjectError("Give the project a name.")
    for character in name:
        if character in '<>:"/\\|?*' or unicodedata.category(character) in ("Cc", "Cs"):
            raise ProjectError(f"The name of a project cannot hold {character!r}.")
    if len(name.encode()) > _LONGEST_NAME:
        raise ProjectError("That name is too long.")
    if name.startswith(".") or _DEVICE.fullmatch(name):
        raise ProjectError(f"Some systems hide or refuse a file called “{name}”. Choose another name.")
    return folder / f"{name}{PROJECT_ENDING}"


def model_path(project: Path) -> Path:
    """Of the model that the project has learnt."""
    return project.with_name(f"{project.name}.model")


def _is_writable(folder: Path) -> bool:
    """The superuser may write anywhere, but a folder that was made read-only is meant to stay as it is."""
    if sys.platform != "win32":
        return os.access(folder, os.W_OK) and bool(folder.stat().st_mode & 0o222)
    # There, `access` ignores permissions, and “read-only” marks a folder that has its own icon.
    try:
        (probe := folder / f".{secrets.token_hex(4)}.part").touch()
        probe.unlink()
    except OSError:
        return False
    return True


def is_same_file(first: Path, second: Path) -> bool:
    """Comparing names is not enough: macOS and Windows ignore case, and macOS how an accent is encoded."""
    try:
        return first.samefile(second)
    except OSError:
        return False


def _digest(names: Iterable[str]) -> str:
    return hashlib.sha256(os.fsencode("\n".join(names))).hexdigest()[:8]


def unique_name(path: Path) -> str:
    """A readable name that stands for this path and no other."""
    return f"{path.stem[:50]}-{_digest([str(path.resolve())])}"


def data_folder() -> Path:
    return platformdirs.user_data_path("treebank-annotator", appauthor=False)


def projects_folder() -> Path:
    return data_folder() / "projects"


def documents_folder() -> Path:
    """For projects that have no source to lie beside."""
    documents = platformdirs.user_documents_path()
    return (documents if documents.is_dir() else Path.home()) / "Treebanks"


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
