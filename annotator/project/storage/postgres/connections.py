"""Connecting to a team's server, and saying in plain words what went wrong."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import psycopg
from psycopg import errors
from psycopg.conninfo import make_conninfo

from annotator.project.errors import (
    NotAllowedError,
    NotAMemberError,
    PasswordError,
    ProjectError,
    UnreachableError,
)
from annotator.project.storage.postgres.address import Address

Connection = psycopg.Connection[tuple[Any, ...]]

OLDEST_SERVER = 15
_DEFAULTS = {  # so that a dead line is noticed within half a minute; the URL can overrule them
    "connect_timeout": "5",
    "keepalives_idle": "10",
    "keepalives_interval": "5",
    "keepalives_count": "3",
    "tcp_user_timeout": "25000",
    "fallback_application_name": "treebank-annotator",
}
_PASSING = re.compile("the database system is|too many|slots are reserved|terminating connection")
_MISCONFIGURED = re.compile(
    "certificate|SSL error|support SSL|private key|invalid .* value|definition of service"
)
# A commit must be on the server's disk before it leaves the queue, whatever the server's default is.
_SESSION = """
    SET search_path = treebank, pg_temp; SET jit = off; SET default_transaction_isolation = 'read committed';
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'
"""


def connect(address: Address, database: str | None = None) -> Connection:
    """Passwords and TLS options are found by libpq, just as for psql. `database` replaces the address's."""
    defaults = dict(_DEFAULTS)
    if "PGCONNECT_TIMEOUT" in os.environ:
        del defaults["connect_timeout"]
    options = defaults | address.options | address.secrets | {"client_encoding": "UTF8"}
    target = make_conninfo("", **(options | {"dbname": database} if database else options))
    try:
        connection = psycopg.connect(target, autocommit=True)
    except psycopg.Error as error:
        raise _connection_error(address, error) from None
    with explaining(address):
        if (version := connection.info.server_version // 10000) < OLDEST_SERVER:
            connection.close()
            raise ProjectError(f"{address}: The server has PostgreSQL {version}. {OLDEST_SERVER} is needed.")
        connection.execute(_SESSION)
    return connection


def _connection_error(address: Address, error: psycopg.Error) -> ProjectError:
    """libpq gives no code for these, so its text must tell. That has a line for each address of the host."""
    text = str(error).strip()
    answer = re.search(
        r"failed: [^:\n]+:  (.*)", text
    )  # the server's, which begins with "FATAL:  " in English
    cause = (answer[1] if answer else text.splitlines()[0].rpartition("failed: ")[2]).rstrip(".")
    if "no password supplied" in text:
        return PasswordError(f"{address}: A password is needed. Set PGPASSWORD, or use the password file.")
    if "password authentication failed" in text:
        return PasswordError(f"{address}: The login or the password is wrong.")
    if "permission denied for database" in text:
        return not_a_member(address)
    if not _PASSING.search(text) if answer else _MISCONFIGURED.search(text):
        return ProjectError(f"{address}: The connection was refused: {cause}.")
    return UnreachableError(f"{address}: The server cannot be reached: {cause}.")


def not_a_member(address: Address) -> NotAMemberError:
    return NotAMemberError(f"{address}: You are not a member of this project. A manager can add you.")


@contextmanager
def explaining(address: Address) -> Iterator[None]:
    """Turns the errors of queries into ProjectErrors."""
    try:
        yield
    except psycopg.Error as error:
        cause = (error.diag.message_primary or str(error).strip().splitlines()[0]).rstrip(".")
        if isinstance(error, errors.RaiseException):  # our own functions, which write for the user
            raise NotAllowedError(f"{cause}.") from None
        if isinstance(error, errors.InsufficientPrivilege):
            raise NotAllowedError(f"{address}: The server does not allow that: {cause}.") from None
        if isinstance(error, psycopg.OperationalError):
            raise UnreachableError(f"{address}: The server did not answer: {cause}.") from None
        raise ProjectError(f"{address}: The server reports an error: {cause}.") from None


def without_nul(value: Any) -> Any:
    """PostgreSQL's text cannot hold that character. Trees and sources keep theirs, as JSON and as bytes."""
    return value.replace("\0", "\ufffd") if isinstance(value, str) else value
