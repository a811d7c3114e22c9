"""What can go wrong with a project file. The texts are written for the user."""

from parsers.errors import InputError


class ProjectError(InputError):
    """The project cannot be opened, or cannot do what was asked."""


class ProjectInUseError(ProjectError):
    """Another window is editing the project."""


class SaveError(ProjectError):
    """The disk did not take a change."""
