"""What the user can do about changes that the disk did not take."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from annotator.gui.common.messages import ask, tell
from annotator.project import PROJECT_ENDING, Project, ProjectError, unused_path, working_folder
from annotator.project.safeguards import Safeguards

SAVE_ELSEWHERE, LATER = "Save elsewhere…", "Close, and restore it at the next start"


def choose_project_path(
    parent: QWidget | None, like: Path, title: str = "Save the project as"
) -> Path | None:
    folder = working_folder(like)
    name, _ = QFileDialog.getSaveFileName(
        parent,
        title,
        str(unused_path((folder if folder.is_dir() else Path.home()) / like.name)),
        f"Projects (*{PROJECT_ENDING})",
        options=QFileDialog.Option.DontConfirmOverwrite,  # a project is never overwritten
    )
    return Path(name.removesuffix(PROJECT_ENDING) + PROJECT_ENDING) if name else None


def save_elsewhere(parent: QWidget | None, project: Project) -> bool:
    """Ask for places until one works, or the user gives up."""
    while path := choose_project_path(parent, project.path):
        try:
            project.save_as(path)
        except ProjectError as error:
            tell(parent, "Cannot save there", str(error))
        else:
            return True
    return False


def confirm_close(parent: QWidget | None, safeguards: Safeguards) -> bool:
    """Whether the project may be closed, which it may not before the work is safe somewhere."""
    project = safeguards.project
    while True:
        is_saved = project.retry()
        safeguards.check()
        if is_saved:
            return True
        text = (
            f"Your work is not saved in {project.path.name}. {project.save_error} {whereabouts(safeguards)}"
        )
        choices = [SAVE_ELSEWHERE, LATER] if safeguards.is_safe else [SAVE_ELSEWHERE]
        if (choice := ask(parent, "Unsaved work", text, choices)) != SAVE_ELSEWHERE:
            return choice == LATER
        save_elsewhere(parent, project)


def whereabouts(safeguards: Safeguards) -> str:
    """Of work that is not saved."""
    if safeguards.is_safe:
        return "Your work is kept in a rescue file."
    return "No rescue file could be written either, so your work is kept only while this window is open."
