"""`annotator salvage`."""

from pathlib import Path
from typing import Annotated

import typer

from annotator.cli.progress import status_line


def salvage(
    project: Annotated[Path, typer.Argument(help="A damaged project. It is not changed.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The new project.")],
) -> None:
    """Make a sound project of all that can still be read in a damaged one."""
    from annotator.project import salvaging

    status_line.say("Reading what is left of the project…")  # a damaged file does not tell how much that is
    rescued = salvaging.salvage(project, output)
    status_line.end()
    print(rescued)
