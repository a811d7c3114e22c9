"""Getting work back: from a damaged project, and from the rescue files of an earlier run."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from annotator.editing.nodes import counted
from annotator.gui.common.messages import ask, tell
from annotator.gui.files.backups_dialog import moment, restore_backup
from annotator.gui.files.progress import CancelledError, run_with_progress
from annotator.gui.files.saving import choose_project_path
from annotator.project import DamagedProjectError, backups, rescue, salvaging
from parsers.errors import InputError

BACKUP, SALVAGE = "Restore a backup…", "Rescue what can be read…"
RESTORE, DELETE = "Restore", "Delete…"


def recover(parent: QWidget | None, error: DamagedProjectError) -> Path | None:
    """Offer what may take a damaged project's place, and return the new project."""
    cause = f" ({error.cause})" if error.cause else ", or no project at all"
    text = (
        f"{error.path.name} is damaged{cause}. Whatever you choose makes a new file, and leaves it as it is."
    )
    choices = [BACKUP, SALVAGE] if backups.backups(error.path) else [SALVAGE]
    while choice := ask(parent, "Damaged project", text, choices):
        if path := (restore_backup if choice == BACKUP else _salvage)(parent, error.path):
            return path
    return None


def _salvage(parent: QWidget | None, damaged: Path) -> Path | None:
    if path := choose_project_path(parent, damaged):
        try:
            result = run_with_progress(parent, "Rescuing", partial(salvaging.salvage, damaged, path))
        except InputError as error:
            tell(parent, "Cannot rescue", str(error))
        except CancelledError:
            pass
        else:
            tell(parent, "Rescued", str(result))
            return path
    return None


def damage_behind_fault(parent: QWidget | None, project: Path) -> DamagedProjectError | None:
    with suppress(CancelledError, InputError, OSError):
        return run_with_progress(parent, "Checking the project", partial(salvaging.damage_in, project))
    return None


def offer_rescues(parent: QWidget | None) -> Path | None:
    """The project that was restored last. Cancelling leaves a rescue file for the next start."""
    restored = None
    for each in rescue.waiting_rescues():
        what = counted(len(each.sentences), "sentence")
        text = (
            f"The file {each.project} was lost on {moment(each.time)}, while it was open. Your work was kept."
            if each.backup
            else f"Your work on {what} of {each.project} was not saved on {moment(each.time)}. It was kept."
        )
        choice = ask(parent, "Rescued work", text, [RESTORE, DELETE])
        if choice == RESTORE:
            restored = _restore(parent, each) or restored
        elif choice and ask(parent, "Rescued work", "Delete this work for good?", ["Delete"]):
            each.file.unlink()
    return restored


def _restore(parent: QWidget | None, work: rescue.Rescue) -> Path | None:
    try:
        paths = run_with_progress(parent, "Restoring", lambda _: rescue.restore(work))
    except InputError as error:
        tell(parent, "Cannot restore", f"{error} The work is kept, and will be offered at the next start.")
        return None
    if paths != [work.project]:
        tell(parent, "Restored", f"Your work is now in {' and in '.join(map(str, paths))}.")
    return paths[0]
