"""From a URL to an open working copy: for the window, for a script, and for a command."""

import getpass
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TypeVar

from annotator.editing.nodes import counted
from annotator.project import Project
from annotator.project.errors import (
    NotAllowedError,
    NotAMemberError,
    PasswordError,
    ProjectError,
    UnreachableError,
)
from annotator.project.storage.postgres.address import Address
from annotator.project.storage.postgres.connections import explaining
from annotator.project.storage.postgres.downloads import Downloads
from annotator.project.storage.postgres.migrations import Identity, open_database
from annotator.team import copies
from annotator.team.copies import Visit
from annotator.team.project import TeamProject
from annotator.team.restored import take_over_unsent
from annotator.team.script_project import ScriptProject
from annotator.team.synchronizer import held_notice

Result = TypeVar("Result")
Kind = TypeVar("Kind", bound=TeamProject)
_FIRST_DOWNLOAD = 0.3  # seconds that opening waits for the rest, once there is something to show


def open_team(address: Address | str, curating: bool | None = None) -> TeamProject:
    """For the window. A copy that is here already opens whether the server answers or not.

    Unless `curating` says otherwise, it opens as last time; at first, see `Identity.curates_by_default`.
    """
    address = Address.parse(address) if isinstance(address, str) else address
    if visit := copies.last_visit(address, unless_replaced=True):
        visit = visit if curating is None else visit._replace(is_curating=curating)
    if visit and (project := _open_known(TeamProject, address, visit)) is not None:
        synchronizer = project.synchronizer
        synchronizer.wait(lambda: synchronizer.rounds, _FIRST_DOWNLOAD)
        _take_news(project)
        if len(project) and copies.last_visit(address, unless_replaced=True):
            copies.note_visit(address, visit)
            return project
        project.close()
    project = _open_online(TeamProject, address, lambda who: _curates(who, curating))
    if not len(project):
        project.close()
        raise ProjectError(f"{address}: Nothing is assigned to you yet. A manager can do that.")
    return project


def open_for_script(url: str, read_only: bool) -> Project:
    """It is up to date if the server can be reached, and else as it was last."""
    address = Address.parse(url)
    try:
        project = asking_for_password(
            address, lambda each: _open_online(ScriptProject, each, lambda who: who.curates_by_default)
        )
    except UnreachableError:
        visit = copies.last_visit(address, unless_replaced=True)
        known = visit and _open_known(
            ScriptProject, address, visit._replace(is_curating=visit.curates_by_default)
        )
        if known is None:
            raise
        project = known
    if read_only:
        project.refuse_changes()
    return project


@contextmanager
def synchronized(address: Address, tell: Callable[[str], None]) -> Iterator[Path]:
    """For a command: a copy with all that the member may see now. Its changes are sent afterwards."""
    with ExitStack() as stack:
        with _open_online(TeamProject, address, lambda who: who.role.curates, stack) as project:
            for notice in project.synchronize().notices:
                tell(notice)
        try:
            yield project.path
        finally:
            _send(project.path, address)


def _send(path: Path, address: Address) -> None:
    with Project(path, read_only=True) as copy:
        if not copy.storage.queue.next(0, 1):
            return
        held = copy.storage.queue.held()
    with TeamProject(path, address, is_reserved=True) as project:
        try:
            project.synchronizer.synchronize()
        except ProjectError as error:
            waiting = f"Not sent yet: {counted(project.state.unsent, 'edit')}"
            raise ProjectError(f"{error} {waiting}. That is done when the project is next opened.") from error
        if refused := project.storage.queue.held() - held:
            raise ProjectError(held_notice(len(refused)))


def asking_for_password(address: Address, action: Callable[[Address], Result]) -> Result:
    """As psql does: on a terminal, if the server wants one and none was given or it was wrong."""
    try:
        return action(address)
    except PasswordError as error:
        if not (sys.stderr and sys.stderr.isatty()):
            raise
        try:
            password = getpass.getpass(f"Password for {address}: ")
        except EOFError:
            raise error from None
    return action(address.with_password(password))


def _curates(who: Identity, wanted: bool | None) -> bool:
    if wanted and not who.role.curates:
        raise NotAllowedError("Only a curator or a manager can curate.")
    return who.curates_by_default if wanted is None else wanted


def _open_known(kind: type[Kind], address: Address, visit: Visit) -> Kind | None:
    with ExitStack() as undo:
        path, reservation = copies.reserve(address, visit)
        undo.callback(reservation.close)
        if not path.exists():
            return None
        project = kind(path, address, is_reserved=True)
        project.at_close.push(undo.pop_all())
    return project


def _open_online(
    kind: type[Kind],
    address: Address,
    curates: Callable[[Identity], bool],
    reservations: ExitStack | None = None,
) -> Kind:
    """With `reservations`, the copy stays reserved after the project is closed, until that stack is."""
    last = copies.last_visit(address)
    try:
        connection, who = open_database(address)
    except NotAMemberError:
        if last:
            copies.remove_copies(last.folder)
        raise
    with ExitStack() as undo, ExitStack() as until_handed_over:
        until_handed_over.callback(connection.close)
        visit = Visit.of(who, curates(who))
        path, reservation = copies.reserve(address, visit)
        (reservations or undo).callback(reservation.close)
        if not who.role.curates:
            copies.remove_copies(visit.folder, only_curating=True)
        if not path.exists():
            with explaining(address):
                copies.make_copy(path, address, who, Downloads(connection, visit.is_curating))
        project = kind(path, address, connection, is_reserved=True)
        until_handed_over.pop_all()
        project.at_close.push(undo.pop_all())
    try:
        _await_first_sentences(project)
        if last and last.project != who.project:
            take_over_unsent(last.folder, project, is_restored=last.project == who.origin)
        # A command does not decide whether the window opens for curation.
        copies.note_visit(
            address, visit._replace(is_curating=who.curates_by_default) if reservations else visit
        )
    except BaseException:
        project.close()
        raise
    return project


def _await_first_sentences(project: TeamProject) -> None:
    synchronizer, fetcher = project.synchronizer, project.synchronizer.fetcher

    def has_begun() -> bool:
        return synchronizer.rounds > 0 and not (fetcher.listed and fetcher.listed[0] in fetcher.missing)

    if not synchronizer.wait(has_begun) and synchronizer.error:
        raise synchronizer.error
    synchronizer.wait(lambda: not fetcher.missing, _FIRST_DOWNLOAD)
    _take_news(project)


def _take_news(project: TeamProject) -> None:
    """Nothing has been shown yet, so only the notices are news to the caller."""
    with project.storage.database.exclusive():
        notices = project.refresh().notices
        project.synchronizer.inbox.news.notices += notices
