"""Renaming, moving and copying a project, together with what belongs to it."""

import shutil
from contextlib import closing, suppress
from pathlib import Path

from annotator.formats.output import atomic_output, sync_folder
from annotator.project import backups, rescue
from annotator.project.errors import ProjectError, SaveError
from annotator.project.locations import is_same_file, model_path, note_move
from annotator.project.project import Project
from annotator.project.storage.sqlite.connections import JOURNAL_SUFFIXES, beside
from annotator.project.storage.sqlite.lock import EditLock
from parsers.errors import InputError
from parsers.storage.files import replace_file


def check_copyable(project: Project) -> None:
    project.require_local("A copy cannot be saved here", "`annotator team backup` makes one.")


def save_copy(project: Project, path: Path) -> None:
    """With all history, the edits that the disk has refused, and the model. Work goes on in the original.

    It may run in another thread, while the project is left alone.
    """
    check_copyable(project)
    project.storage.copy_to(path, project.originals.relocation(path))
    # Without its model, the copy learns it again.
    with (
        suppress(InputError, OSError),
        model_path(project.path).open("rb") as model,
        atomic_output(model_path(path)) as stream,
    ):
        shutil.copyfileobj(model, stream)


def check_renamable(project: Project) -> None:
    project.require_local("The name cannot be changed here", "It is that of the database.")
    if project.read_only:
        raise ProjectError("The project is open for reading only. Save a copy under the new name instead.")
    if not project.retry():
        raise SaveError(f"{project.save_error} The project can be renamed once saving works.")
    if any(each.project == project.path.resolve() for each in rescue.waiting_rescues()):
        raise ProjectError(
            "Rescued work waits for this project. Start the program again, and restore it first."
        )


def rename(old: Path, new: Path) -> None:
    """The project must be closed. At every moment, at least one of the two files is whole."""
    old = old.resolve()
    if new.exists() and not is_same_file(new, old):  # where case does not count, "A" may become "a"
        raise ProjectError(
            f"{new}: The file exists, and a project is never overwritten. Choose another name."
        )
    try:
        with closing(EditLock(old)):
            if is_same_file(new.parent, old.parent):
                _rename_in_folder(old, new)
            else:
                _move(old, new)
    except OSError as error:
        raise SaveError(f"{new}: {error.strerror}. The project stays at {old}.") from error
    with suppress(OSError):
        note_move(old, new)
    with suppress(OSError):
        backups.hand_over(old, new)


def _rename_in_folder(old: Path, new: Path) -> None:
    with Project(old, read_only=True):  # which finishes what a journal holds: it would not follow
        pass
    for suffix in JOURNAL_SUFFIXES:  # of a deleted project; SQLite would replay them
        beside(new, suffix).unlink(missing_ok=True)
    replace_file(old, new)
    sync_folder(new.parent)
    with suppress(OSError):
        model_path(old).replace(model_path(new))


def _move(old: Path, new: Path) -> None:
    """As a copy, since the paths of the sources change, and the folder may be on another disk."""
    new.parent.mkdir(parents=True, exist_ok=True)
    with Project(old, read_only=True) as project:
        save_copy(project, new)
    try:
        old.unlink()
    except OSError:
        new.unlink()  # or there would be two, of which only one is worked on
        raise
    with suppress(OSError):
        if model_path(new).exists():
            model_path(old).unlink()
