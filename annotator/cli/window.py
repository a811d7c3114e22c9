"""annotator [FILE]"""

from pathlib import Path

import typer


def window(file: Path | None) -> None:
    from annotator.gui.startup import run

    if file is not None:
        file.stat()  # a mistyped name is better reported in the terminal than in a dialog
    raise typer.Exit(run(file))
