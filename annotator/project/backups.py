"""Backups in the user's data folder: listing them, restoring one, and keeping their number and size down.

Each project has a folder there. A backup is an ordinary project file, and `safeguards` makes them.
"""

import os
import secrets
import time
from collections.abc import Collection, Iterator, Sequence
from contextlib import closing, suppress
from datetime import date
from pathlib import Path
from typing import NamedTuple

from annotator.project.errors import ProjectError
from annotator.project.locations import PROJECT_ENDING, data_folder, unique_name
from annotator.project.originals import Originals
from annotator.project.snapshot import Snapshot
from annotator.project.storage.rows import Status
from annotator.project.storage.sqlite.lock import remove_unless_in_use
from annotator.project.storage.storage import Storage

NEWEST_KEPT, DAYS_KEPT = 3, 5
"""A project keeps its newest backups, and beside them the last one of each of some earlier working days."""
BYTES_KEPT = 4_000_000_000
"""Of all projects together."""
_PROJECT_PATH = "project.txt"  # in each folder
_ABANDONED_AFTER = 3600  # seconds


class Backup(NamedTuple):
    path: Path
    project: Path
    time: float  # of the last change in it
    sentences: int
    done: int
    begun: int  # in progress or flagged
    edits: int


def backups_folder() -> Path:
    return data_folder() / "backups"


def new_backup_path(project: Path) -> Path:
    folder = backups_folder() / unique_name(project)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / _PROJECT_PATH).write_bytes(os.fsencode(project.resolve()))
    return folder / f"{time.strftime('%Y-%m-%d %H.%M.%S')} {secrets.token_hex(2)}{PROJECT_ENDING}"


def backups(project: Path | None = None) -> list[Backup]:
    """Those of one project or of all, the newest first. One that cannot be read is left out."""
    folders = [backups_folder() / unique_name(project)] if project else backups_folder().glob("*")
    found = [backup for folder in folders for backup in _backups_in(folder)]
    return sorted(found, key=lambda backup: backup.time, reverse=True)


def _backups_in(folder: Path) -> Iterator[Backup]:
    for path in folder.glob(f"*{PROJECT_ENDING}"):
        with suppress(ProjectError, OSError), Snapshot(path) as snapshot:
            counts, edits = snapshot.counts(snapshot.owner), snapshot.storage.history.highest_revision()
            progress = counts[Status.DONE], counts[Status.IN_PROGRESS] + counts[Status.FLAGGED], edits
            yield Backup(path, _project_of(path), path.stat().st_mtime, counts.total(), *progress)


def _project_of(backup: Path) -> Path:
    return Path(os.fsdecode(backup.with_name(_PROJECT_PATH).read_bytes()))


def restore(backup: Path, path: Path) -> None:
    """Make a new project of a backup, which stays as it is."""
    with closing(Storage(backup, read_only=True)) as storage:
        storage.copy_to(path, Originals(storage, _project_of(backup)).relocation(path))


def hand_over(old: Path, new: Path) -> None:
    """The backups of a project follow it to its new name."""
    source, target = backups_folder() / unique_name(old), new_backup_path(new).parent
    if source.is_dir() and not source.samefile(target):
        for file in source.iterdir():
            file.unlink() if file.name == _PROJECT_PATH else file.rename(target / file.name)
        source.rmdir()


def prune(newest: Path, needed: Collection[Path]) -> None:
    """Remove what the `newest` backup has made needless, apart from those that are `needed` or in use."""
    own = sorted(backups(_project_of(newest)), key=lambda backup: backup.path != newest)
    for path in {backup.path for backup in own} - _worth_keeping(own) - set(needed):
        remove_unless_in_use(path)
    for scratch in backups_folder().glob("*/.*.part"):
        if time.time() - scratch.stat().st_mtime > _ABANDONED_AFTER:
            scratch.unlink()
    files = {path: path.stat() for path in backups_folder().glob(f"*/*{PROJECT_ENDING}")}
    by_age = sorted(files, key=lambda path: files[path].st_mtime)
    last_of_each = set({path.parent: path for path in by_age}.values())
    excess = sum(status.st_size for status in files.values()) - BYTES_KEPT
    for path in sorted(by_age, key=lambda path: path in last_of_each):
        if excess > 0 and path != newest and path not in needed and remove_unless_in_use(path):
            excess -= files[path].st_size


def _worth_keeping(newest_first: Sequence[Backup]) -> set[Path]:
    """The newest goes on following the project, so it does not stand in for one that is like it now.

    The one with the most edits stays too: the project may since have been replaced by an older state.
    """
    by_progress: dict[tuple[int, ...], Backup] = {}
    for backup in newest_first[1:]:
        by_progress.setdefault((backup.sentences, backup.done, backup.begun, backup.edits), backup)
    distinct = [*newest_first[:1], *by_progress.values()]
    by_day: dict[date, Backup] = {}
    for backup in distinct[NEWEST_KEPT:]:
        by_day.setdefault(date.fromtimestamp(backup.time), backup)
    most_edits = sorted(distinct, key=lambda backup: -backup.edits)[:1]
    return {each.path for each in (*distinct[:NEWEST_KEPT], *list(by_day.values())[:DAYS_KEPT], *most_edits)}
