"""Whose work a file is, and which files of a folder are whose."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from annotator.corpus.agreement.colleagues import SOURCES, own_versions
from annotator.corpus.agreement.pairing import letters_of
from annotator.formats.reading import corpus_files
from annotator.project import PROJECT_ENDING, Project, is_project
from annotator.project.codec import storable
from annotator.project.snapshot import Snapshot
from parsers.errors import InputError


class Submission(NamedTuple):
    path: Path  # a file, a project, or a folder of one person's files
    name: str


def name_for(project: Project, path: Path) -> str:
    """The name that this file was taken in under before; or else one that is still free."""
    if known := project.setting(SOURCES, {}).get(str(path.resolve())):
        return str(known)
    stem = _stem(path)
    with Snapshot(project.path) as snapshot:
        taken = {*snapshot.annotators(), ""}
    numbered = (f"{stem} {number}" for number in count(2))
    return next(name for group in ((_owner(path), stem), numbered) for name in group if name not in taken)


def submissions(project: Project, paths: Sequence[Path]) -> list[Submission]:
    """One for each file, and for each file and subfolder of a folder, each under a name of its own.

    A name that the project knows is the same person, so that next week's folder adds to this week's.
    """
    own = {project.path.resolve(), *(path.resolve() for path, _ in project.originals.files().values())}
    found = [each for path in paths for each in (_entries(path, own) if path.is_dir() else [(path, path)])]
    if not found:
        raise InputError(f"{paths[0]}: The folder has no files to take in.")
    # A course's computers may have one login, and students may call their files alike.
    candidates = [
        (_owner(path), _stem(entry), storable(entry.stem), storable(entry.name)) for entry, path in found
    ]
    shared = {name for name, n in Counter(name for each in candidates for name in set(each)).items() if n > 1}
    known, taken, result = project.setting(SOURCES, {}), {project.annotator, "", *shared}, []
    for (entry, path), names in zip(found, candidates, strict=True):
        numbered = (f"{_stem(entry)} {number}" for number in count(2))
        free = next(name for group in (names, numbered) for name in group if name not in taken)
        result.append(Submission(path, known.get(str(path.resolve()), free)))
        taken.add(result[-1].name)
    return result


def is_one_corpus(project: Project, found: Sequence[Submission], encoding: str | None = None) -> bool:
    """Whether these can be parts of one person's work: no sentence comes more often than in the project."""
    if any(is_project(path) for path, _ in found):
        return False
    with Snapshot(project.path) as snapshot:
        left = Counter(letters_of(record.tree) for record in snapshot.records())
    for path, _ in found:
        with suppress(InputError, OSError):  # taking it in will say what is wrong
            texts = (letters_of(each.tree) for each in own_versions(path, lambda damage: None, encoding))
            left.subtract(text for text in texts if text in left)
        if min(left.values()) < 0:
            return False
    return True


def _entries(folder: Path, own: set[Path]) -> Iterator[tuple[Path, Path]]:
    """What stands directly in the folder, each with what to read of it.

    A project is read in place of the file that it was made of. The paths in `own` are passed over.
    """
    projects = sorted(_projects_below(folder))
    files = []
    with suppress(InputError):  # it may hold nothing but projects
        files = [file.path for file in corpus_files([folder])]
    sources = {project.with_suffix("") for project in projects}
    below: dict[Path, list[Path]] = {}
    for path in (*projects, *(file for file in files if file not in sources)):
        if path.resolve() not in own:
            below.setdefault(folder / path.relative_to(folder).parts[0], []).append(path)
    for entry, paths in sorted(below.items()):
        yield from ((entry, path) for path in [each for each in paths if each in projects] or [entry])


def _projects_below(folder: Path) -> Iterator[Path]:
    for parent, subfolders, names in os.walk(folder):
        subfolders[:] = [name for name in subfolders if not name.startswith((".", "__MACOSX"))]
        yield from (
            Path(parent, name) for name in names if name.lower().endswith(PROJECT_ENDING) and name[0] != "."
        )


def _stem(path: Path) -> str:
    return storable(path.name.partition(".")[0]).strip() or "colleague"


def _owner(path: Path) -> str:
    """Empty unless it is a project that can be read."""
    if is_project(path):
        with suppress(InputError, OSError), Snapshot(path) as theirs:
            return theirs.owner
    return ""
