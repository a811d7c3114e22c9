"""What the commands that train a model have in common."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from annotator.cli.models import progress_bars
from parsers.errors import InputError
from parsers.progress import Report

if TYPE_CHECKING:
    from rich.progress import TaskID

Treebanks = Annotated[list[Path], typer.Argument(metavar="TREEBANK", readable=False)]
ModelFile = Annotated[
    Path, typer.Option("--output", "-o", metavar="MODEL", readable=False, help="The file to write.")
]
CheckpointFolder = Annotated[
    Path | None, typer.Option(metavar="FOLDER", help="Keep each finished step here, to go on after a break.")
]


def check_output(output: Path, inputs: Iterable[Path]) -> None:
    """Before the work, which may take hours."""
    if output.is_dir() or not os.access(output.parent, os.W_OK):
        raise InputError(
            f"{output}: a model cannot be written there. Name a file in a folder that you can write to."
        )
    if output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
        raise InputError(f"{output}: the model would replace the treebank. Name another file.")


@contextmanager
def training_report() -> Iterator[Report]:
    """A bar for each task on a terminal, and elsewhere a line."""
    from annotator.cli.streams import tell

    with progress_bars() as bars:
        tasks: dict[str, TaskID] = {}

        def report(task: str, done: float) -> None:
            if task not in tasks:
                tasks[task] = bars.add_task(task, total=1)
                if not sys.stderr.isatty():
                    tell(f"Training: {task}")
            bars.update(tasks[task], completed=done)

        yield report
