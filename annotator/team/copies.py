"""Where working copies lie, and making one.

A member has a folder for each project, named after the project's own id: a database that is made again under
the same name is another project. Within it, each window or script that is open at once has a copy of its own.
"""

import hashlib
import json
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import ExitStack, closing, suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

from annotator.formats.output import atomic_output
from annotator.project import PROJECT_ENDING, ProjectError, ProjectInUseError, is_project
from annotator.project.locations import data_folder
from annotator.project.snapshot import BLOCK_SIZE
from annotator.project.storage.postgres.address import Address
from annotator.project.storage.postgres.downloads import Downloads
from annotator.project.storage.postgres.migrations import Identity
from annotator.project.storage.rows import AGREED, BlockRow, Row, Setting
from annotator.project.storage.sqlite.lock import EditLock, remove_unless_in_use
from annotator.project.storage.sqlite.migrations import new_working_copy
from annotator.project.storage.storage import Storage
from annotator.project.storage.working_copy import FORMAT, CopyRow

_ENVIRONMENT = ("PGHOST", "PGHOSTADDR", "PGPORT", "PGUSER", "PGSERVICE")  # these complete a URL


class Visit(NamedTuple):
    """What a URL led to last time. With it, the copy is found without the server."""

    folder_name: str
    project: str
    is_curating: bool  # as the window was last opened
    curates_by_default: bool
    is_replaced: bool = False  # the URL now leads to another project

    @classmethod
    def of(cls, identity: Identity, is_curating: bool) -> "Visit":
        name = f"{identity.project}-{_digest(identity.database, identity.login)}"
        return cls(name, identity.project, is_curating, identity.curates_by_default)

    @property
    def folder(self) -> Path:
        return _teams_folder() / self.folder_name


def _teams_folder() -> Path:
    return data_folder() / "teams"


def _digest(*texts: str) -> str:
    return hashlib.sha256(json.dumps(texts).encode()).hexdigest()[:16]


def _visit_file(address: Address) -> Path:
    options = address.options
    place = [options.get(name[2:].lower()) or os.environ.get(name, "") for name in _ENVIRONMENT]
    return _teams_folder() / f"{_digest(address.database, *place)}.json"


def last_visit(address: Address, unless_replaced: bool = False) -> Visit | None:
    with suppress(OSError, ValueError, TypeError):
        visit = Visit(*json.loads(_visit_file(address).read_bytes()))
        return None if visit.is_replaced and unless_replaced else visit
    return None


def note_visit(address: Address, visit: Visit) -> None:
    if visit != last_visit(address):
        with atomic_output(_visit_file(address)) as stream:
            stream.write(json.dumps(visit).encode())


def note_replaced(address: Address, project: str) -> None:
    if (visit := last_visit(address)) and visit.project == project:
        note_visit(address, visit._replace(is_replaced=True))


def reserve(address: Address, visit: Visit) -> tuple[Path, EditLock]:
    """The first copy that nobody uses, which may not exist yet, and its `reservation`."""
    _teams_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    visit.folder.mkdir(exist_ok=True)
    name = re.sub(r"[^\w.-]", "_", address.database)[:50] + (" (curation)" if visit.is_curating else "")
    for number in count(1):
        path = visit.folder / f"{name}{f' {number}' if number > 1 else ''}{PROJECT_ENDING}"
        with suppress(ProjectInUseError):
            return path, reservation(path)
    raise AssertionError


def reservation(path: Path) -> EditLock:
    """Unlike the project's own lock, it lasts while a command opens and closes the file."""
    try:
        return EditLock(path.with_suffix(".reserved"))
    except ProjectInUseError:
        raise ProjectInUseError(f"{path}: Another window is editing this project.") from None


def idle_copies(folder: Path, names: str = "*", if_unsent: bool = False) -> Iterator[Storage]:
    """Each copy that nobody uses, open for writing until the next is asked for."""
    for path in sorted(folder.glob(f"{names}{PROJECT_ENDING}")):
        with ExitStack() as stack:
            try:
                with closing(Storage(path, read_only=True)) as reader:
                    if not reader.working_copy.exists() or (if_unsent and not reader.queue.count()):
                        continue
                stack.enter_context(closing(reservation(path)))
                storage = stack.enter_context(closing(Storage(path, read_only=False)))
            except ProjectError:
                continue
            yield storage


def remove_copies(folder: Path, only_curating: bool = False) -> None:
    """For a member who may no longer see them. One with edits that were never sent stays."""
    for storage in idle_copies(folder, "* (curation)*" if only_curating else "*"):
        if not storage.queue.count():
            storage.close()
            remove_unless_in_use(storage.path)


def make_copy(path: Path, address: Address, identity: Identity, downloads: Downloads) -> None:
    """It has no sentences yet."""
    annotator = AGREED if downloads.is_curating else identity.login
    who = identity.login, annotator, identity.role
    copy = CopyRow(FORMAT, str(address), identity.project, *who, new_token(), downloads.installation())
    new_working_copy(path, copy, [Setting("annotator", json.dumps(annotator)), *sources(downloads, 0)])


def sources(downloads: Downloads, first_block: int) -> list[Row]:
    """What a copy needs before it can take sentences: their documents, and blocks in the search index."""
    with downloads.one_moment():
        places, _ = downloads.extent()
        blocks = [BlockRow(number, 1) for number in range(first_block, places // BLOCK_SIZE + 1)]
        return [*blocks, *downloads.sources()]


def new_token() -> str:
    return f"{secrets.token_urlsafe(12)}."


def is_working_copy(path: Path) -> bool:
    if is_project(path):
        with suppress(ProjectError), closing(Storage(path, read_only=True)) as storage:
            return storage.working_copy.exists()
    return False
