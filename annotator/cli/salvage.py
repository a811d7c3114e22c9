"""`annotator salvage`."""

from pathlib import Path
from typing import Annotated

import typer


def salvage(
    project: Annotated[Path, typer.Argument(help="A damaged project. It is not changed.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The new project.")],
) -> None:
    """Make a sound project of all that can still be read in a damaged one."""
    from annotator.project import salvaging

    print(salvaging.salvage(project, output))
