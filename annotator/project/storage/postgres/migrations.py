"""The format of a team's database: installing the present one, and bringing older ones up to it.

To change the format, edit the .sql files, and append to MIGRATIONS a script that does the same to an existing
database. The tests have a dump of each format, which every release must open.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from psycopg import errors

from annotator.project.errors import ProjectError
from annotator.project.storage.postgres.address import Address
from annotator.project.storage.postgres.connections import Connection, connect, explaining, not_a_member
from annotator.project.storage.team_rows import Role

MIGRATIONS: list[str] = []
"""The first leads from format 1 to format 2, and so on."""


class Identity(NamedTuple):
    """Which project this is, and who has connected to it."""

    project: str
    origin: str | None
    database: str
    login: str
    role: Role
    has_assignments: bool

    @property
    def curates_by_default(self) -> bool:
        """A curator with sentences of their own annotates those, and is blind until they choose to curate."""
        return self.role.curates and not self.has_assignments


def present_format() -> int:
    return len(MIGRATIONS) + 1


def run_script(connection: Connection, name: str) -> None:
    connection.execute(Path(__file__).with_name(name).read_text(encoding="utf-8"))


def open_database(address: Address) -> tuple[Connection, Identity]:
    """As a member, in the present format."""
    connection = connect(address)
    try:
        with explaining(address):
            _migrate(connection, address)
            return connection, identity(connection, address)
    except BaseException:
        connection.close()
        raise


def identity(connection: Connection, address: Address) -> Identity:
    sql = """
        SELECT id::text, origin::text, current_database(), login(), role(), EXISTS (
            SELECT FROM assignments WHERE annotator = login()
        ) FROM treebank.project WHERE role() IS NOT NULL
    """
    with _as_member(address):
        for project, origin, database, login, role, has_assignments in connection.execute(sql):
            return Identity(project, origin, database, login, Role(role), has_assignments)
    raise not_a_member(address)


def check_format(address: Address, version: int) -> None:
    if version > present_format():
        raise ProjectError(
            f"{address}: A newer release made this project (format {version}; this one reads up to "
            f"{present_format()}). Update the program to open it."
        )


def _migrate(connection: Connection, address: Address) -> None:
    """All steps are one transaction. Only the owner of the tables can make it."""
    with _as_member(address):
        row = connection.execute("SELECT format, treebank.owner() FROM treebank.project").fetchone()
    if row is None:
        raise not_a_member(address)
    version, owner = row
    check_format(address, version)
    if version == present_format():
        return
    try:
        with connection.transaction():
            [(version,)] = connection.execute("SELECT format FROM project FOR UPDATE")
            for script in MIGRATIONS[version - 1 :]:
                connection.execute(script)
            connection.execute("SELECT grant_rights(name) FROM members")
            connection.execute("UPDATE project SET format = %s", [present_format()])
    except errors.InsufficientPrivilege:
        raise ProjectError(
            f"{address}: The project has the older format {version}. It is brought up to date when “{owner}” "
            "connects with this release."
        ) from None


@contextmanager
def _as_member(address: Address) -> Iterator[None]:
    try:
        yield
    except errors.InsufficientPrivilege:
        raise not_a_member(address) from None
    except (errors.UndefinedTable, errors.InvalidSchemaName):
        raise ProjectError(
            f"{address}: This database holds no project. `annotator team create` makes one."
        ) from None
