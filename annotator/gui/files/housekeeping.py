"""Adding to the open project, renaming it and copying it, each with its dialog."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from annotator.formats.reading import CorpusFile, Entry
from annotator.gui.common.messages import disposing, tell
from annotator.gui.files.import_dialog import ImportDialog, tell_warnings
from annotator.gui.files.naming import RenameDialog
from annotator.gui.files.paste_dialog import PasteDialog
from annotator.gui.files.progress import CancelledError, run_with_progress
from annotator.gui.files.saving import choose_project_path
from annotator.project import Project, ProjectError, folders, projects_folder, renaming
from annotator.project.adding import Addition
from annotator.project.locations import documents_folder


def add_text(parent: QWidget, project: Project, language: str | None) -> range | None:
    """`language` is that of the project's model: a few added words may not tell theirs."""
    addition, added = Addition(project), None

    def add(entries: list[Entry]) -> None:
        nonlocal added
        added = run_with_progress(parent, "Adding", lambda _: addition.add_text(entries))
        project.reload()

    with disposing(PasteDialog(parent, f"Add text to {project.path.stem}", "Add", add)) as dialog:
        dialog.language.setCurrentIndex(max(0, dialog.language.findData(language or "")))
        dialog.exec()
    return added


def add_files(parent: QWidget, project: Project, sources: Sequence[Path | CorpusFile]) -> range | None:
    """Files that the project has already are left out."""
    addition = Addition(project)
    files, known_folders = addition.lacking(sources), folders.imported_folders(project)
    with disposing(ImportDialog(parent, files, project.path)) as dialog:
        if not dialog.exec():
            return None
        options = dialog.options()
    warnings: list[str] = []
    try:
        added = run_with_progress(
            parent, "Adding", partial(addition.add_files, files, options, warnings=warnings)
        )
    except CancelledError:
        return None
    tell_warnings(parent, warnings)
    project.reload()
    folders.note_folders(project, [*known_folders, *folders.among(sources)])
    return added


def save_copy(parent: QWidget, project: Project) -> Path | None:
    renaming.check_copyable(project)
    like = project.path.with_stem(f"{project.path.stem} copy")
    while path := choose_project_path(parent, like, "Save a copy as"):
        try:
            run_with_progress(parent, "Copying", lambda _: renaming.save_copy(project, path))
        except ProjectError as error:
            tell(parent, "Cannot save there", str(error))
        else:
            break
    return path


def ask_for_new_path(parent: QWidget, project: Project) -> Path | None:
    """A project in the hidden data folder is offered a place where it can be found."""
    renaming.check_renamable(project)
    old = project.path.resolve()
    folder = documents_folder() if project.path.parent == projects_folder() else old.parent
    with disposing(RenameDialog(parent, old, folder)) as dialog:
        new = dialog.field.path() if dialog.exec() else old
    if str(new) == str(old):  # paths may ignore case
        return None
    folders.note_folders(project, folders.imported_folders(project))  # which the old place may have told
    return new


def rename(parent: QWidget, old: Path, new: Path) -> Path:
    """Of a project that is closed. Returns where it is afterwards."""
    try:
        run_with_progress(parent, "Renaming", lambda _: renaming.rename(old, new))
    except ProjectError as error:
        tell(parent, "Cannot rename", str(error))
        return old
    return new
