"""The arguments and options that the commands on whole corpora share."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from annotator.project import Status


class StatusName(StrEnum):
    DONE = "done"
    FLAGGED = "flagged"
    IN_PROGRESS = "in-progress"
    UNTOUCHED = "untouched"


def status_of(name: StatusName | None) -> "Status | None":
    from annotator.project import Status

    return Status[name.name] if name else None


QueryText = Annotated[
    str, typer.Argument(metavar="QUERY", help="Plain words, or a Tregex pattern such as 'NP < PP'.")
]
Files = Annotated[
    list[Path],
    typer.Argument(metavar="FILE", readable=False, help="Files, folders or projects; - is standard input."),
]
File = Annotated[Path, typer.Argument(metavar="FILE", readable=False, help="A file, a folder or a project.")]
ProjectFile = Annotated[Path, typer.Argument(metavar="PROJECT", readable=False)]
OnlyStatus = Annotated[
    StatusName | None, typer.Option("--status", help="Of a project, only the sentences with this status.")
]
IgnoreCase = Annotated[bool, typer.Option("--ignore-case", "-i", help="Match words in any case.")]
MacroFile = Annotated[
    Path | None,
    typer.Option(
        "--macros", metavar="FILE", readable=False, help="Macros for the query, as Tregex has them."
    ),
]
HeadScheme = Annotated[
    Path | None,
    typer.Option(
        "--scheme",
        metavar="SCHEME",
        readable=False,
        help="Whose head rules hold: a .toml file, negra or penn. Default: the one in force.",
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Limit = Annotated[int | None, typer.Option(metavar="N", min=0, help="List no more than so many.")]
Colleague = Annotated[
    str | None, typer.Option("--with", metavar="NAME", help="Which colleague, if the project has several.")
]
Among = Annotated[str | None, typer.Option(metavar="NAME,NAME…", help="Only these people's versions.")]
OnlyDone = Annotated[bool, typer.Option("--done", help="Only versions that are marked done.")]


def names_in(listed: str | None) -> list[str]:
    """Of a list with commas, each once."""
    return list(dict.fromkeys(name.strip() for name in (listed or "").split(",") if name.strip()))
