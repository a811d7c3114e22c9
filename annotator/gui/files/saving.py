"""What the user can do about changes that the disk did not take."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from annotator.gui.common.messages import ask, tell
from annotator.project import PROJECT_ENDING, Project, ProjectError, unused_path

SAVE_ELSEWHERE, DISCARD = "Save elsewhere…", "Close and lose them"


def choose_project_path(parent: QWidget | None, like: Path) -> Path | None:
    name, _ = QFileDialog.getSaveFileName(
        parent,
        "Save the project as",
        str(unused_path(Path.home() / like.name)),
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


def confirm_close(parent: QWidget | None, project: Project) -> bool:
    """Whether the project may be closed. It asks only if changes would be lost."""
    while not project.retry():
        text = f"Your last changes are not saved. {project.save_error}"
        choice = ask(parent, "Unsaved changes", text, [SAVE_ELSEWHERE, DISCARD])
        if choice != SAVE_ELSEWHERE:
            return choice == DISCARD
        save_elsewhere(parent, project)
    return True
