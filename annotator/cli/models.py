"""The options of the commands that use a model, and their progress bar."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from rich.progress import Progress

ModelName = Annotated[
    str, typer.Option("--model", "-m", metavar="M", help="de, en or the path of a model file.")
]
NBest = Annotated[
    int, typer.Option("--n-best", "-n", metavar="N", min=1, max=1000, help="How many readings to give.")
]


_MOST_PROCESSES = 61  # the limit of a process pool on Windows


def _possible(jobs: int | None) -> int | None:
    return min(jobs, _MOST_PROCESSES) if jobs and sys.platform == "win32" else jobs


Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", metavar="N", min=1, callback=_possible, help="How many processes to use."),
]


def cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(usable, _MOST_PROCESSES)


def one_of(choices: Sequence[str]) -> Callable[[str], str]:
    def check(value: str) -> str:
        if value not in choices:
            raise typer.BadParameter(f"'{value}' is not one of {', '.join(choices)}.")
        return value

    return check


@contextmanager
def progress_bars() -> Iterator["Progress"]:
    """Bars on standard error, if that is a terminal."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn, TimeRemainingColumn

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TimeElapsedColumn(),
        TimeRemainingColumn(),
    )
    hidden = not sys.stderr.isatty()
    with Progress(*columns, console=Console(stderr=True), redirect_stdout=False, disable=hidden) as bars:
        yield bars
