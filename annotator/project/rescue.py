"""Rescue files, which hold edits that a project could not take until they are restored at a later start.

A rescue file is small, so that it fits where a copy of the project would not. It is JSON, and lies in the
user's data folder. Room is reserved there beforehand, since the usual cause is a full disk.
"""

import json
import os
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from annotator.formats.output import atomic_output
from annotator.project import backups
from annotator.project.codec import decode_tree
from annotator.project.errors import ProjectError, ProjectInUseError
from annotator.project.importing import create_project
from annotator.project.locations import data_folder, projects_folder, unique_name, unused_path
from annotator.project.project import Project, SentenceState
from annotator.project.storage.rows import Revision, SentenceRow, Version
from annotator.project.storage.sqlite.lock import EditLock
from parsers.errors import InputError

FORMAT = 1
RESERVE = 2_000_000  # bytes; about a thousand sentences
_ENDING = ".rescue"


class Rescue(NamedTuple):
    file: Path
    project: Path
    time: float
    backup: Path | None  # holds all that was saved, if the project's own file was lost
    sentences: list[SentenceState]


def _folders() -> list[Path]:
    """The second is often on another disk."""
    return [data_folder() / "rescue", Path(tempfile.gettempdir(), unique_name(data_folder()))]


def reserve_room() -> None:
    reserve = _folders()[0] / "reserve"
    with suppress(OSError):
        if not reserve.exists() or reserve.stat().st_size < RESERVE:
            reserve.parent.mkdir(parents=True, exist_ok=True)
            reserve.write_bytes(os.urandom(RESERVE))  # zeros would take no room where files are compressed


class RescueFile:
    """While it is open, no other window offers it."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self.path: Path | None = None
        self._lock: EditLock | None = None

    def write(self, keys: Sequence[int], backup: Path | None) -> bool:
        """Whether it could be written. `keys` are among those that the project has `touched`."""
        content = {
            "format": FORMAT,
            "project": str(self._project.path.resolve()),
            "time": time.time(),
            "backup": backup and str(backup),
            "sentences": [self._project.touched[key] for key in keys],
        }
        data = json.dumps(content).encode()
        own, spare = _folders()
        if self._write_in(own, data):
            return True
        with suppress(OSError):
            (own / "reserve").unlink()
        return self._write_in(own, data) or self._write_in(spare, data)

    def _write_in(self, folder: Path, data: bytes) -> bool:
        path = folder / f"{unique_name(self._project.path)}-{time.time_ns()}{_ENDING}"
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            with atomic_output(path) as stream:
                stream.write(data)
        except (InputError, OSError):
            return False
        self.remove()
        self.path, self._lock = path, EditLock.if_possible(path)
        return True

    def remove(self) -> None:
        if self.path:
            with suppress(OSError):
                self.path.unlink()
        self.close()

    def close(self) -> None:
        if self._lock:
            self._lock.close()
        self.path = self._lock = None


def rescues() -> Iterator[Rescue]:
    """All that can be read, those of open windows too."""
    for file in sorted(file for folder in _folders() for file in folder.glob(f"*{_ENDING}")):
        with suppress(OSError, ValueError, LookupError, TypeError):
            content = json.loads(file.read_bytes())
            if content["format"] == FORMAT and file.stat().st_uid == data_folder().stat().st_uid:
                sentences = [SentenceState(*fields) for fields in content["sentences"]]
                backup = Path(content["backup"]) if content["backup"] else None
                yield Rescue(file, Path(content["project"]), content["time"], backup, sentences)


def waiting_rescues() -> list[Rescue]:
    return [rescue for rescue in rescues() if not _is_in_use(rescue.file)]


def _is_in_use(file: Path) -> bool:
    try:
        with closing(EditLock(file)):
            return False
    except ProjectInUseError:
        return True


def restore(rescue: Rescue) -> list[Path]:
    """Put the work into a project, remove the rescue file, and return the projects that have the work.

    Nothing is overwritten. Each sentence gets one more edit, which can be undone. Those that the project
    lacks, or that were edited there since, make a project of their own.
    """
    path, left = rescue.project, rescue.sentences
    if rescue.backup and rescue.backup.exists():
        path = unused_path(path if path.parent.is_dir() else _in_data_folder(path.name))
        backups.restore(rescue.backup, path)
    try:
        project = Project(path, strict=True)
    except ProjectInUseError:
        raise
    except ProjectError:
        changed = []
    else:
        with project:
            left = [sentence for sentence in left if not _take(project, sentence, rescue.time)]
        changed = [path] if len(left) < len(rescue.sentences) or not left else []
    if left:
        changed.append(
            unused_path(_in_data_folder(f"{rescue.project.stem} (rescued){rescue.project.suffix}"))
        )
        create_project([decode_tree(sentence.tree) for sentence in left], changed[-1])
        with Project(changed[-1], strict=True) as extra:
            for key, sentence in zip(extra.ids(), left, strict=True):
                extra.set_status(key, sentence.status)
    rescue.file.unlink()
    return changed


def _in_data_folder(name: str) -> Path:
    projects_folder().mkdir(parents=True, exist_ok=True)
    return projects_folder() / name


def _take(project: Project, sentence: SentenceState, since: float) -> bool:
    row = project.storage.get(SentenceRow, sentence.key)
    version = project.storage.get(Version, sentence.key, project.annotator)
    last = project.storage.get(Revision, version.revision) if version else None
    if not row or row.hidden or (row.name, row.words) != (sentence.name, sentence.words):
        return False
    if (tree := decode_tree(sentence.tree)) != project.sentence(sentence.key).tree:
        if last and last.time > since:
            return False
        project.save(sentence.key, tree, json.loads(sentence.state), "rescue")
    project.set_status(sentence.key, sentence.status)
    return True
