"""Writing a team's project as an ordinary project file, with everybody's history."""

import tempfile
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import Any

from annotator.project.errors import NotAllowedError, ProjectError
from annotator.project.importing import Progress
from annotator.project.storage import team_backup
from annotator.project.storage.postgres import loading
from annotator.project.storage.postgres.address import Address
from annotator.project.storage.postgres.connections import explaining, not_a_member
from annotator.project.storage.postgres.downloads import Downloads
from annotator.project.storage.postgres.management import ManagementQueries
from annotator.project.storage.postgres.migrations import open_database
from annotator.project.storage.rows import Setting
from annotator.project.storage.storage import Storage, upserts
from annotator.project.storage.team_backup import AssignmentRow, BackupRow, LoggedEdit
from annotator.team import copies
from annotator.team.fetcher import Fetcher
from annotator.team.news import Inbox
from annotator.team.synchronizer import send_leftovers

_STEP_SIZE = 2000  # sentences


def back_up(address: Address, path: Path, progress: Progress | None = None) -> tuple[int, list[str]]:
    """The project at one moment, while work goes on. Returns the number of sentences, and any notices."""
    if path.exists():
        raise ProjectError(
            f"{path}: The file exists, and a project is never overwritten. Choose another name."
        )
    if not path.parent.is_dir():
        raise ProjectError(f"{path}: The folder does not exist.")
    connection, who = open_database(address)
    with closing(connection), explaining(address), tempfile.TemporaryDirectory() as folder:
        if not who.role.curates:
            raise NotAllowedError(
                "A backup has everybody’s work, so only a curator or a manager can make one."
            )
        send_leftovers(connection, copies.Visit.of(who, is_curating=True).folder)
        downloads, inbox = Downloads(connection, is_curating=True), Inbox()
        with downloads.one_moment():
            copies.make_copy(Path(folder, "copy"), address, who, downloads)
            with closing(Storage(Path(folder, "copy"), read_only=False)) as storage:
                _fetch_all(Fetcher(storage, inbox, _STEP_SIZE), downloads, address, progress)
                rows: dict[type, Iterable[tuple[Any, ...]]] = {
                    BackupRow: [(team_backup.FORMAT, who.project)],
                    AssignmentRow: ManagementQueries(connection).assignments(),
                    LoggedEdit: loading.edit_log(connection),
                }
                highest = upserts([Setting("highest_number", str(loading.highest_number(connection)))])
                storage.copy_to(path, [*team_backup.becoming_a_backup(storage.database, rows), *highest])
                return storage.sentences.count(), inbox.news.notices


def _fetch_all(fetcher: Fetcher, downloads: Downloads, address: Address, progress: Progress | None) -> None:
    if not (changes := downloads.changes(None, "")):
        raise not_a_member(address)
    fetcher.take(downloads, changes)
    total = len(fetcher.missing)
    while fetcher.is_busy:
        if progress:
            progress(1 - len(fetcher.missing) / total, total - len(fetcher.missing))
        fetcher.step(downloads)
