"""The table of commands, and the one place where errors become messages and exit statuses."""

import os
import re
import signal
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated

import typer

from annotator.cli.change import change, undo
from annotator.cli.check import check
from annotator.cli.compare import compare
from annotator.cli.convert import convert
from annotator.cli.desktop import install_desktop
from annotator.cli.download import download
from annotator.cli.draw import draw
from annotator.cli.evaluate import evaluate
from annotator.cli.fill import fill
from annotator.cli.fine_tune import fine_tune
from annotator.cli.parse import parse
from annotator.cli.progress import status_line
from annotator.cli.reconcile import reconcile
from annotator.cli.salvage import salvage
from annotator.cli.scheme import scheme
from annotator.cli.search import precedents, search
from annotator.cli.stats import stats
from annotator.cli.take import take
from annotator.cli.team import team
from annotator.cli.terminal import prepare_streams, with_wildcards_expanded
from annotator.cli.train import train
from annotator.cli.urls import as_working_copies, has_url, take_passwords
from parsers.errors import InputError

COMMANDS: list[Callable[..., None]] = [
    *(convert, train, fine_tune, download, fill, parse, evaluate, draw),
    *(search, precedents, change, undo, scheme, check, compare, take, reconcile, stats, salvage),
    install_desktop,
]
_NAMES = [command.__name__.replace("_", "-") for command in COMMANDS]
BAD_INPUT = 1

app = typer.Typer(
    help="Build constituency treebanks: select words, get structure.\n\n"
    "Without a command, `annotator [FILE]` opens the window.",
    add_completion=False,
    rich_markup_mode=None,  # Rich would double the time to the help text
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in COMMANDS:
    app.command()(command)
app.add_typer(team, name="team")


@app.command("window", hidden=True)
def _window(context: typer.Context, file: Annotated[str | None, typer.Argument()] = None) -> None:
    from annotator.cli.window import window

    window(None if file is None else (context.obj or {}).get(file) or Path(file))


def _show_version(is_wanted: bool) -> None:
    if is_wanted:
        from importlib.metadata import version

        print(version("treebank-annotator"))
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


def _is_for_window(arguments: Sequence[str]) -> bool:
    """A bare word that names no file is more likely a mistyped command."""
    if not arguments:
        return True
    first = arguments[0]
    if first.startswith("-") or first in (*_NAMES, "team"):
        return False
    return os.path.exists(first) or not first.isalpha()  # noqa: PTH110 (Path.exists can raise)


def main(arguments: Sequence[str] | None = None) -> None:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    # A query that begins with a tag such as -NONE- is no option.
    arguments = [f" {each}" if re.match("-[A-Z]{3,}-", each) else each for each in arguments]
    if sys.platform == "win32":
        arguments = with_wildcards_expanded(arguments)
    prepare_streams()
    # Stop as on Ctrl+C, which removes half-written files and ends the workers.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        _run(["window", *arguments] if _is_for_window(arguments) else arguments)
    except InputError as error:
        _fail(str(error))
    except OSError as error:
        _fail(f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror or error}.")
    except MemoryError:
        _fail_if_damaged(arguments)
        _fail("The memory is used up. Close other programs, or work on a smaller part of the input.")
    except Exception as error:
        if os.environ.get("ANNOTATOR_DEBUG"):
            raise
        _fail_if_damaged(arguments)
        _fail(f"Internal error: {error!r}. Please report it; ANNOTATOR_DEBUG=1 shows where it happened.")
    finally:
        status_line.end()


def _run(arguments: list[str]) -> None:
    """The window and `team` connect by themselves, and find each URL's address in their context."""
    if not has_url(arguments):
        app(arguments, prog_name="annotator")
        return
    arguments, addresses = take_passwords(arguments)
    if arguments[0] in _NAMES and not {"-h", "--help"} & set(arguments):
        with as_working_copies(arguments, addresses) as local_arguments:
            app(local_arguments, prog_name="annotator")
    else:
        app(arguments, prog_name="annotator", obj=addresses)


def _fail_if_damaged(arguments: Sequence[str]) -> None:
    """A damaged project can cause any failure."""
    from annotator.project.salvaging import damage_in

    for argument in filter(os.path.isfile, arguments):
        if damage := damage_in(Path(argument)):
            _fail(str(damage))


def _fail(message: str) -> None:
    status_line.end()
    print(f"annotator: {message}", file=sys.stderr)
    raise SystemExit(BAD_INPUT)
