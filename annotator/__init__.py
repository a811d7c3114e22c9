"""A desktop tool for building constituency treebanks."""

import os
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from annotator.project import Project

__all__ = ["open_project"]


def open_project(path: str | os.PathLike[str], read_only: bool = False) -> "Project":
    """Open a project for a script. Each change is safe once its method returns, or else raises.

    `path` is a project file, or the URL of a team's project.
    """
    from annotator.project import Project, is_url  # not above, where `annotator --help` would wait for it

    if is_url(path):
        from annotator.team import open_for_script

        return open_for_script(str(path), read_only)
    return Project(os.fspath(path), read_only, strict=True)
