"""From the paths that the user chose to an open project."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from annotator.editing.nodes import counted
from annotator.formats.reading import CorpusFile
from annotator.gui.common.messages import ask, disposing, tell
from annotator.gui.files.backups_dialog import moment
from annotator.gui.files.import_dialog import ImportDialog, tell_warnings
from annotator.gui.files.progress import CancelledError, run_with_progress
from annotator.gui.files.recovering import recover
from annotator.gui.files.saving import choose_project_path, save_elsewhere
from annotator.project import (
    DamagedProjectError,
    Project,
    ProjectError,
    ProjectInUseError,
    SaveError,
    Status,
    folders,
    import_files,
    is_project,
    project_path_for,
    projects_of,
)
from annotator.project.carrying import Carried, carry_over
from annotator.project.locations import unused_path
from parsers.errors import InputError

READ, COPY, ELSEWHERE = "Open for reading", "Work on a copy…", "Choose another place…"
_MOST_CHOICES = 4


def open_paths(parent: QWidget | None, paths: Sequence[Path | str]) -> Project | None:
    """Open a project, or resume or make the project of some corpus files. None if that came to nothing."""
    sources = sorted(Path(path) for path in paths)
    try:
        if len(sources) > 1 and any(map(is_project, sources)):
            raise ProjectError("Open one project at a time, or any number of corpus files.")
        for source in sources:
            source.stat()
        if projects := projects_of(*sources):
            path = _choose(parent, projects)
        else:
            path = _import(parent, sources, project_path_for(*sources))
        project = _open(parent, path) if path else None
        if project is not None and not projects:
            folders.note_folders(project, folders.among(sources))
        return project
    except InputError as error:
        tell(parent, "Cannot open", str(error))
    except OSError as error:
        tell(parent, "Cannot open", f"{error.filename}: {error.strerror}.")
    return None


def _choose(parent: QWidget | None, projects: Sequence[Path]) -> Path | None:
    if len(projects) == 1:
        return projects[0]
    latest_first = sorted(projects, key=lambda path: -path.stat().st_mtime)
    names = {path.name: path for path in latest_first[:_MOST_CHOICES]}
    text = "\n".join(
        ["There are several projects of this corpus. Which one?\n", *map(_describe, latest_first)]
    )
    return names.get(ask(parent, "Which project?", text, list(names)) or "")


def _describe(path: Path) -> str:
    try:
        with Project(path, read_only=True) as project:
            progress = f"{project.counts()[Status.DONE]:,} of {len(project):,} done"
    except ProjectError:
        progress = "cannot be read"
    return f"{path.name}: {progress}, last used {moment(path.stat().st_mtime)}"


def _import(parent: QWidget | None, sources: Sequence[Path | CorpusFile], path: Path | None) -> Path | None:
    assert path
    with disposing(ImportDialog(parent, sources, path)) as dialog:
        if not dialog.exec():
            return None
        options = dialog.options()
    while path:
        warnings: list[str] = []
        try:
            run_with_progress(
                parent, "Importing", partial(import_files, sources, path, options, warnings=warnings)
            )
        except CancelledError:
            return None
        except SaveError as error:
            path = (
                choose_project_path(parent, path)
                if ask(parent, "Cannot import", str(error), [ELSEWHERE])
                else None
            )
        else:
            tell_warnings(parent, warnings)
            break
    return path


def _open(parent: QWidget | None, path: Path) -> Project | None:
    try:
        return Project(path)
    except DamagedProjectError as error:
        return _open(parent, recovered) if (recovered := recover(parent, error)) else None
    except (ProjectInUseError, SaveError) as error:
        choice = ask(parent, "The project cannot be edited here", str(error), [READ, COPY])
    if choice is None:
        return None
    project = Project(path, read_only=True)
    if choice == COPY and not save_elsewhere(parent, project):
        project.close()
        return None
    return project


def import_again(parent: QWidget | None, project: Project) -> Path | None:
    """Make a new project of the changed source, with the work done so far. The old one stays."""
    old = project.path
    try:
        path = _import(parent, project.originals.corpus_files(), unused_path(old))
        if path:
            carried = run_with_progress(parent, "Taking your work over", lambda _: _carry(old, path))
            text = f"Your work on {counted(carried.taken, 'sentence')} was taken over into {path.name}."
            if carried.left:
                left = counted(carried.left, "sentence")
                text += f" Your work on {left} that changed in the source, or that you split or joined, "
                text += f"is only in {old.name}."
            tell(parent, "Imported again", text)
    except InputError as error:
        tell(parent, "Cannot import", str(error))
        return None
    return path


def _carry(old_path: Path, new_path: Path) -> Carried:
    with Project(old_path, read_only=True) as old, Project(new_path) as new:
        new.set_setting("model", old.setting("model"))
        carried = carry_over(old, new)
        if new.save_error:
            raise SaveError(f"{new_path}: {new.save_error} Your work is still in {old_path.name}.")
        return carried
