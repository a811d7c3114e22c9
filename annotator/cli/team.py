"""annotator team"""

import getpass
import json
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from annotator.cli.corpus_options import AsJson, Files
from annotator.cli.options import Encoding, FromFormat, TextLanguage
from annotator.cli.progress import status_line
from parsers.errors import InputError

if TYPE_CHECKING:
    from annotator.cli.streams import DamageLog
    from annotator.team import Address, PersonProgress, Team

team = typer.Typer(
    help="Share a project on a PostgreSQL server.\n\n"
    "URL is postgresql://user@host:port/database. Every other command takes one in place of a project.",
    rich_markup_mode=None,
    no_args_is_help=True,
)


class RoleName(StrEnum):
    ANNOTATOR = "annotator"
    CURATOR = "curator"
    MANAGER = "manager"


Url = Annotated[str, typer.Argument(metavar="URL")]
Name = Annotated[str, typer.Argument(metavar="NAME", help="A login on the server.")]
PasswordFromInput = Annotated[
    bool, typer.Option("--password-stdin", help="Read the new password from standard input, and do not ask.")
]


def _address(context: typer.Context, url: str) -> "Address":
    """`main` has taken the passwords out of the arguments."""
    from annotator.team import Address

    return (context.obj or {}).get(url) or Address.parse(url)


def _connected(context: typer.Context, url: str) -> "Team":
    from annotator.team import Team, asking_for_password

    return asking_for_password(_address(context, url), Team)


@team.command()
def create(
    context: typer.Context,
    url: Url,
    files: Files,
    from_format: FromFormat = None,
    encoding: Encoding = None,
    language: TextLanguage = None,
) -> None:
    """Make a shared project of files, of a project with its history, or of a backup.

    The database is made if it is missing, and you are the first manager.
    """
    from annotator.cli.streams import DamageLog
    from annotator.project import is_project
    from annotator.team import asking_for_password, create_team

    address, log = _address(context, url), DamageLog()
    is_whole = len(files) == 1 and is_project(files[0])
    with (
        nullcontext(files[0])
        if is_whole
        else _imported(files, log, from_format, encoding, language) as source
    ):
        sending = partial(status_line.show, "Sending")
        created = asking_for_password(address, lambda each: create_team(each, source, sending))
    status_line.end()
    print(f"Created {address} with {created.sentences:,} sentences. “{created.manager}” is its manager.")
    if present := [each.name for each in created.members if not each.is_removed]:
        print(f"Members as before: {', '.join(present)}.")
    if absent := sorted(set(created.people) - {created.manager, *present}):
        print(f"Work is kept of these, who are no members until you add them: {', '.join(absent)}.")
    log.exit_if_any()


@team.command()
def extend(
    context: typer.Context,
    url: Url,
    files: Files,
    from_format: FromFormat = None,
    encoding: Encoding = None,
    language: TextLanguage = None,
) -> None:
    """Add further files at the end of a shared project."""
    from annotator.cli.streams import DamageLog

    log = DamageLog()
    with _connected(context, url) as project:
        project.require_manager("add text")
        with _imported(files, log, from_format, encoding, language) as source:
            print(f"Sentences added: {project.extend(source):,}. `team assign` deals them out.")
    log.exit_if_any()


@contextmanager
def _imported(files: list[Path], log: "DamageLog", *options: str | None) -> Iterator[Path]:
    """A temporary project of these files. `options` are their format, encoding and language."""
    from tempfile import TemporaryDirectory

    from annotator.cli.streams import tell
    from annotator.cli.urls import has_url
    from annotator.formats.reading import ReadOptions
    from annotator.project import create_project, is_project
    from annotator.treebanks import read_entries

    if has_url([str(file).replace(":/", "://", 1) for file in files]):
        raise InputError("To copy a shared project, make a backup of it first.")
    for file in filter(is_project, files):
        raise InputError(f"{file}: A project can only be the one source of a new team. Export it first.")
    with TemporaryDirectory() as folder:
        path = Path(folder, "imported.treebank")
        entries = read_entries(files, ReadOptions(*options), tell, partial(status_line.show, "Reading"))
        create_project(log.watch(entries), path)
        yield path


@team.command()
def add(
    context: typer.Context,
    url: Url,
    name: Name,
    role: Annotated[
        RoleName | None, typer.Option(help="Default: annotator; a member keeps the role that they have.")
    ] = None,
    password_stdin: PasswordFromInput = False,
) -> None:
    """Add a member, or change their role. The login is made if it is missing."""
    from annotator.team import Role

    with _connected(context, url) as project:
        project.require_manager("add members")
        present = {each.name: each.role for each in project.members() if not each.is_removed}
        new_role = Role(role) if role else present.get(name, Role.ANNOTATOR)
        is_asked = password_stdin or (sys.stdin.isatty() and not project.has_login(name))
        password = _new_password(name, password_stdin) if is_asked else None
        is_new = project.add(name, new_role, password)
    print(f"“{name}” is now {'an' if new_role is Role.ANNOTATOR else 'a'} {new_role}.")
    if is_new and not password:
        print("The login was made without a password. `annotator team password` sets one.", file=sys.stderr)
    elif password and not is_new:
        print(
            "The login exists, and keeps its password. `annotator team password` changes it.", file=sys.stderr
        )


@team.command()
def password(
    context: typer.Context,
    url: Url,
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="Default: you.")] = None,
    password_stdin: PasswordFromInput = False,
) -> None:
    """Change your password on the server, or a member's."""
    with _connected(context, url) as project:
        name = name or project.login
        project.set_password(name, _new_password(name, password_stdin))
    print(f"The password of “{name}” is changed.")


def _new_password(name: str, from_input: bool) -> str:
    if from_input:
        typed = sys.stdin.readline().removeprefix("\ufeff").rstrip("\r\n")
    elif not sys.stdin.isatty():
        raise InputError("There is no terminal to ask for the password on. Use --password-stdin.")
    elif (typed := getpass.getpass(f"New password for {name}: ")) != getpass.getpass("Again: "):
        raise InputError("The two passwords differ. Nothing was changed.")
    if not typed:
        raise InputError("The password is empty. Nothing was changed.")
    return typed


@team.command()
def remove(context: typer.Context, url: Url, name: Name) -> None:
    """Remove a member. Their work stays."""
    with _connected(context, url) as project:
        unfinished = project.remove(name)
    print(f"“{name}” is removed, and their work is kept.")
    if unfinished:
        print(f"Their sentences that are not done: {unfinished:,}. `team assign --remaining` passes them on.")


@team.command()
def assign(
    context: typer.Context,
    url: Url,
    to: Annotated[str, typer.Option(metavar="NAME,NAME,…", help="The members who get the sentences.")],
    overlap: Annotated[int, typer.Option(metavar="N", min=1, help="So many people get each sentence.")] = 1,
    documents: Annotated[bool, typer.Option("--documents", help="Deal out whole files.")] = False,
    span: Annotated[
        str | None,
        typer.Option("--range", metavar="FROM-TO", help="Only these sentences, counted from 1, as in 1-500."),
    ] = None,
    remaining: Annotated[
        bool, typer.Option("--remaining", help="What people who are not named have done counts too.")
    ] = False,
    agreed: Annotated[bool, typer.Option("--agreed", help="Deal out agreed sentences too.")] = False,
) -> None:
    """Deal the sentences out evenly, in place of the present assignment.

    Those who are named keep what they have begun, and nobody's work is lost.
    """
    names = [name.strip() for name in to.split(",") if name.strip()]
    if not names:
        raise typer.BadParameter("Name at least one member.", param_hint="--to")
    found = re.fullmatch(r"([0-9]{1,9})(?:[-–]([0-9]{1,9}))?", span or "1")
    if not found or not 1 <= int(found[1]) <= int(found[2] or found[1]):
        raise typer.BadParameter("Give the first and the last, as in 1-500.", param_hint="--range")
    with _connected(context, url) as project:
        keys = project.keys()[int(found[1]) - 1 : int(found[2] or found[1])] if span else None
        counts = project.assign(names, overlap, documents, keys, remaining, agreed)
        totals = project.totals()
    for name, count in counts.items():
        print(f"{name}\t{count:,}")
    if totals.agreed and not agreed:
        print("Agreed sentences were left as they are. --agreed deals them out too.", file=sys.stderr)


@team.command()
def status(context: typer.Context, url: Url, as_json: AsJson = False) -> None:
    """Show each person's progress and pace. An annotator sees only their own.

    `annotator compare URL --all` has their agreement.
    """
    with _connected(context, url) as project:
        people, totals = project.progress(), project.totals()
    if as_json:
        print(
            json.dumps(
                {**totals._asdict(), "members": [each._asdict() for each in people]}, ensure_ascii=False
            )
        )
        return
    print(f"Sentences: {totals.sentences:,}; assigned: {totals.assigned:,}; agreed: {totals.agreed:,}\n")
    titles = (
        "Name",
        "Role",
        "Assigned",
        "Done",
        "Begun",
        "Flagged",
        "Questions",
        "In 7 days",
        "Seconds each",
        "Last edit",
    )
    rows = [titles, *map(_cells, people)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, widths, strict=True)
        print(*(text.ljust(n) if at < 2 else text.rjust(n) for at, (text, n) in enumerate(cells)), sep="  ")
    for person in people:
        if person.conflicts:
            print(f"“{person.name}” has sentences with two versions to choose from: {person.conflicts:,}.")


def _cells(person: "PersonProgress") -> tuple[str, ...]:
    from datetime import datetime

    counts = person.assigned, person.done, person.in_progress, person.flagged, person.open_questions
    return (
        person.name,
        person.role or "no member",
        *(f"{count:,}" for count in (*counts, person.done_last_week)),
        "–" if person.seconds_per_sentence is None else f"{person.seconds_per_sentence:,.0f}",
        f"{datetime.fromtimestamp(person.last_edit):%Y-%m-%d %H:%M}" if person.last_edit else "–",
    )


@team.command()
def backup(
    context: typer.Context,
    url: Url,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE.treebank", help="A new file.")],
) -> None:
    """Write an ordinary project file with everybody's history. `team create` restores it."""
    from annotator.team import asking_for_password, back_up

    fetching = partial(status_line.show, "Fetching")
    sentences, notices = asking_for_password(
        _address(context, url), lambda each: back_up(each, output, fetching)
    )
    status_line.end()
    for notice in notices:
        print(notice, file=sys.stderr)
    print(f"Wrote {output} with {sentences:,} sentences.")
