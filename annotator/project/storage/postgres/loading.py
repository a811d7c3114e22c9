"""Making a team's database and filling it with text; and reading what only a backup needs."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from typing import Any, NamedTuple

import psycopg
from psycopg import errors, sql

from annotator.project.errors import NotAMemberError, PasswordError, ProjectError, UnreachableError
from annotator.project.storage.postgres.address import Address
from annotator.project.storage.postgres.connections import Connection, connect, explaining, without_nul
from annotator.project.storage.postgres.migrations import present_format, run_script
from annotator.project.storage.rows import AGREED, Status
from annotator.project.storage.team_rows import Member, Role

DOCUMENT_COLUMNS = "id", "relative_name", "format", "encoding", "byte_order_mark", "newline", "language"
"""The others describe a file on the manager's computer."""

_MARK_AGREED = f"""
    UPDATE sentences s SET is_agreed = true
    FROM versions v JOIN edits e ON (e.annotator, e.id) = (v.annotator, v.edit)
    JOIN revisions r ON (r.annotator, r.id) = (e.annotator, e.revision)
    WHERE v.sentence = s.id AND v.annotator = '{AGREED}' AND e.status = '{Status.DONE}' AND r.own IS NOT NULL
"""
_HAS_OTHER_TABLES = "SELECT FROM pg_tables WHERE schemaname NOT IN ('pg_catalog', 'information_schema')"


class Loader:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        [(self.login,)] = connection.execute("SELECT login()")

    def copy(self, table: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        with self._connection.cursor() as cursor:
            with cursor.copy(f"COPY {table} ({', '.join(columns)}) FROM STDIN") as stream:
                for row in rows:
                    stream.write_row([without_nul(value) for value in row])
            if cursor.rowcount:  # statistics of an empty table would mislead the planner once it fills
                cursor.execute(f"ANALYZE {table}")

    def add_members(self, members: Iterable[Member]) -> list[Member]:
        """The caller is a manager. Someone who has no login on this server counts as removed."""
        logins = {
            name for (name,) in self._connection.execute("SELECT rolname FROM pg_roles WHERE rolcanlogin")
        }
        others = [each for each in members if each.name != self.login]
        rows = [each._replace(is_removed=bool(each.is_removed) or each.name not in logins) for each in others]
        self.copy("members", Member._fields, [Member(self.login, Role.MANAGER, False), *rows])
        return rows

    def finish(self, origin: str | None, highest_number: int) -> None:
        self._connection.execute(
            "INSERT INTO project (format, origin, places, highest_key, highest_number) "
            "VALUES (%s, %s, (SELECT max(place) FROM originals), (SELECT max(id) FROM sentences), %s)",
            [present_format(), origin, highest_number],
        )
        self._connection.execute(_MARK_AGREED)
        run_script(self._connection, "changes.sql")
        run_script(self._connection, "access.sql")
        self._connection.execute("SELECT grant_rights(name) FROM members")


class Highest(NamedTuple):
    document: int
    section: int
    place: int
    key: int


class Extension:
    """Of a project that exists, by any manager. Use it within one transaction."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def make_room(self, places: int, keys: int, highest_number: int) -> Highest:
        """Returns the ids after which the new rows begin."""
        [row] = self._connection.execute(
            "SELECT * FROM make_room(%s, %s, %s)", [places, keys, highest_number]
        )
        return Highest._make(row)

    def document_names(self) -> set[str]:
        return {name for (name,) in self._connection.execute("SELECT relative_name FROM documents")}

    def insert(self, table: str, columns: Sequence[str], rows: Iterable[Any]) -> None:
        """COPY would be quicker, but it is refused where policies apply."""
        statement = f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({', '.join(['%s'] * len(columns))})"
        with self._connection.cursor() as cursor:
            cursor.executemany(
                statement, ([without_nul(getattr(row, name)) for name in columns] for row in rows)
            )


@contextmanager
def new_database(address: Address) -> Iterator[Loader]:
    """The project appears whole or not at all, and so does the database if it was missing."""
    connection, was_made = _connect_or_make(address)
    try:
        with closing(connection), explaining(address), connection.transaction():
            _prepare(connection, address)
            run_script(connection, "tables.sql")
            yield Loader(connection)
    except BaseException:
        if was_made:
            with suppress(ProjectError, psycopg.Error), _maintenance(address) as other:
                other.execute(sql.SQL("DROP DATABASE {}").format(sql.Identifier(address.database)))
        raise


def _prepare(connection: Connection, address: Address) -> None:
    if connection.execute("SELECT FROM pg_namespace WHERE nspname = 'treebank'").rowcount:
        raise _taken(address)
    if (encoding := connection.info.parameter_status("server_encoding")) not in ("UTF8", "SQL_ASCII"):
        raise ProjectError(f"{address}: The database has the encoding {encoding}, and UTF8 is needed.")
    if not connection.execute(_HAS_OTHER_TABLES).rowcount:  # else its other users must still get in
        name = sql.Identifier(connection.info.dbname)
        connection.execute(sql.SQL("REVOKE ALL ON DATABASE {} FROM PUBLIC").format(name))


def _taken(address: Address) -> ProjectError:
    return ProjectError(f"{address}: The database is in use, and is never overwritten. Choose another name.")


def _connect_or_make(address: Address) -> tuple[Connection, bool]:
    try:
        return connect(address), False
    except (PasswordError, UnreachableError):
        raise
    except NotAMemberError:
        raise _taken(address) from None
    except ProjectError as refusal:
        with explaining(address), _maintenance(address) as connection:
            if connection.execute("SELECT FROM pg_database WHERE datname = %s", [address.database]).rowcount:
                raise refusal from None
            _make(connection, address)
    return connect(address), True


def _maintenance(address: Address) -> Connection:
    """To one of the databases that every server has."""
    try:
        return connect(address, "postgres")
    except ProjectError:
        return connect(address, "template1")


def _make(connection: Connection, address: Address) -> None:
    if len(address.database.encode()) > 63:
        raise ProjectError(f"{address}: The name of a database has at most 63 bytes.")
    statement = sql.SQL("CREATE DATABASE {} TEMPLATE template0 ENCODING 'UTF8' LOCALE 'C'")
    try:
        connection.execute(statement.format(sql.Identifier(address.database)))
    except errors.InsufficientPrivilege:
        raise ProjectError(
            f"{address}: The database does not exist, and you may not make one. Ask the server’s "
            "administrator for an empty database that you own, or for the right CREATEDB."
        ) from None


def edit_log(connection: Connection) -> Iterator[tuple[Any, ...]]:
    sql = "SELECT annotator, sentence, status, time, author FROM edits WHERE time > 0 ORDER BY time"
    with connection.cursor("edit_log") as cursor:
        cursor.itersize = 5000
        yield from cursor.execute(sql)


def highest_number(connection: Connection) -> int:
    [(number,)] = connection.execute("SELECT highest_number FROM project")
    return int(number)
