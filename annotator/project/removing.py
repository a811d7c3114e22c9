"""Taking sentences off the list. They stay in the file with their history, and can be brought back."""

import json

from annotator.project.errors import ProjectError, SaveError
from annotator.project.project import Project
from annotator.project.storage.rows import SentenceRow, Setting

_REMOVED = "removed"
"""The setting that tells them from the sentences that a join has hidden."""


def removed_keys(project: Project) -> list[int]:
    """In the order in which they were removed."""
    return [key for key in project.setting(_REMOVED, []) if project.storage.get(SentenceRow, key)]


def remove(project: Project, key: int) -> None:
    project.require_local("Sentences cannot be removed")
    if key not in project.listed():
        raise ProjectError(f"{project.path}: There is no sentence {key}.")
    if len(project) == 1:
        raise ProjectError("This is the only sentence, and a project needs one.")
    _write(project, key, hidden=True, removed=[*removed_keys(project), key])


def bring_back(project: Project, key: int) -> None:
    removed = removed_keys(project)
    if key not in removed:
        raise ProjectError("That sentence has not been removed.")
    _write(project, key, hidden=False, removed=[other for other in removed if other != key])


def _write(project: Project, key: int, hidden: bool, removed: list[int]) -> None:
    storage = project.storage
    try:
        storage.commit([Setting(_REMOVED, json.dumps(removed))], [storage.sentences.hiding(key, hidden)])
    except SaveError as error:
        raise SaveError(f"{error} Sentences can be removed and brought back once saving works.") from error
    project.reload()
