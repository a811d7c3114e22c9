"""What can go wrong with a project file. The texts are written for the user."""

from pathlib import Path

from parsers.errors import InputError


class ProjectError(InputError):
    """The project cannot be opened, or cannot do what was asked."""


class ProjectInUseError(ProjectError):
    """Another window is editing the project."""


class SaveError(ProjectError):
    """The disk did not take a change."""


class NotAllowedError(ProjectError):
    """A member's role in a team does not allow the change. It has not happened."""


class NotAMemberError(ProjectError):
    """The login was never added to the team's project, or was removed."""


class PasswordError(ProjectError):
    """The team's server wants a password, or another one."""


class UnreachableError(ProjectError):
    """The team's server did not answer. It may do so later."""


class DamagedProjectError(ProjectError):
    """A part of the file cannot be read. A backup, or what `salvaging` finds, can take its place."""

    def __init__(self, path: Path, cause: object) -> None:
        super().__init__(path, str(cause))
        self.path, self.cause = path, str(cause)[:200]

    def __str__(self) -> str:
        return (
            f"{self.path}: The project is damaged or cut short ({self.cause}). "
            "The window offers its backups, and `annotator salvage` rescues what can still be read."
        )


class NotAProjectError(DamagedProjectError):
    """The file does not begin as a project does. It may be a project whose beginning was destroyed."""

    def __init__(self, path: Path, cause: object = "") -> None:
        super().__init__(path, cause)

    def __str__(self) -> str:
        return f"{self.path}: This is not a project file, or its beginning is damaged."
