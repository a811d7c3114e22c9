"""What keeps the work of a window safe beyond the project file: backups, and a rescue file when needed."""

import shutil
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

from annotator.project import backups, rescue
from annotator.project.errors import ProjectError, SaveError
from annotator.project.project import Project
from annotator.project.storage.rows import Version
from annotator.project.storage.sqlite.replica import Replica

BACKUP_INTERVAL = 30 * 60
"""Seconds of work after which the newest backup is left as it is, and the next is begun."""
_ROOM_LEFT = 200_000_000  # bytes; a backup must not be what fills the disk


class Safeguards:
    """Call `check` after each edit, and every second or so."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.rescue_file = rescue.RescueFile(project)
        self.is_safe = True  # all work is in the project, or else in the rescue file
        self._replicas: list[Replica] = []  # the newest is last; it closes the others once it is complete
        self._backup_error: ProjectError | None = None
        self._opening = self._changes_backed_up = self._changes_rescued = -1
        self._next_backup = 0.0

    @property
    def backup_error(self) -> ProjectError | None:
        """A DamagedProjectError if the check of the backup has found the project damaged."""
        return self._backup_error or next((each.error for each in self._replicas[-1:]), None)

    def check(self) -> None:
        if not self.project.is_open:
            return
        if self.project.save_error is None:
            self.rescue_file.remove()
            self.is_safe, self._changes_rescued = True, -1
            self._back_up_if_due()
        elif not self.is_safe or self._changes_rescued != self.project.changes:
            self.is_safe, self._changes_rescued = self._rescue(), self.project.changes

    def wait(self) -> None:
        """Until the newest backup is complete."""
        for replica in self._replicas:
            replica.catch_up()

    def close(self) -> None:
        """Before the project is closed. A rescue file stays, to be offered at the next start."""
        while self._replicas:
            self._replicas.pop().close()
        self.rescue_file.close()

    def _back_up_if_due(self) -> None:
        project, file = self.project, self.project.storage.database
        has_changed = project.changes != self._changes_backed_up or self.backup_error
        is_due = file.openings != self._opening or (has_changed and time.monotonic() >= self._next_backup)
        if project.read_only or not is_due:
            return
        self._opening, self._changes_backed_up = file.openings, project.changes
        self._next_backup, self._backup_error = time.monotonic() + BACKUP_INTERVAL, None
        try:
            path = backups.new_backup_path(project.path)
            if shutil.disk_usage(path.parent).free < project.path.stat().st_size + _ROOM_LEFT:
                raise SaveError(f"There is too little room in {path.parent}.")
        except (SaveError, OSError) as error:
            self._backup_error = SaveError(str(error))
            return
        earlier = [replica for replica in self._replicas if not replica.is_closed]
        self._replicas = [*earlier, Replica(file, path, partial(_tidy, path, earlier))]

    def _rescue(self) -> bool:
        project = self.project
        keys = [row.sentence for row in project.storage.unsaved.values() if isinstance(row, Version)]
        if not project.storage.database.loss():
            return self.rescue_file.write(keys, None)
        if backup := project.storage.database.stand_in_path or self._copy_of_deleted_file():
            return self.rescue_file.write(keys, backup)
        return self.rescue_file.write(list(project.touched), None)

    def _copy_of_deleted_file(self) -> Path | None:
        """For want of a backup. A deleted file can be read for as long as it is open."""
        with suppress(ProjectError, OSError):
            file = self.project.storage.database
            self._replicas.append(Replica(file, backups.new_backup_path(self.project.path), lambda: None))
            self._replicas[-1].catch_up()
            file.choose_stand_in()
            return file.stand_in_path
        return None


def _tidy(newest: Path, earlier: list[Replica]) -> None:
    """In the thread of the newest backup."""
    for replica in earlier:
        replica.close()
    rescue.reserve_room()
    with suppress(OSError):
        backups.prune(newest, [each.backup for each in rescue.rescues() if each.backup])
