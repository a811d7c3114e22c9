"""annotator [FILE or URL]"""

from pathlib import Path
from typing import TYPE_CHECKING

import typer

if TYPE_CHECKING:
    from annotator.team import Address


def window(file: "Path | Address | None") -> None:
    from annotator.gui.startup import run

    if isinstance(file, Path):
        file.stat()  # a mistyped name is better reported in the terminal than in a dialog
    raise typer.Exit(run(file))
