"""Fixtures for tests on a real PostgreSQL server. ANNOTATOR_TEST_SERVER has the URL of one of its superusers.

Each test gets a database of its own. Logins are made with a random prefix, and dropped at the end.
"""

import base64
import hashlib
import hmac
import os
import secrets
import selectors
import socket
import threading
import time
from contextlib import ExitStack, contextmanager, suppress
from urllib.parse import quote

import platformdirs
import psycopg
import pytest
from psycopg import sql
from psycopg.conninfo import conninfo_to_dict

from annotator.project import import_files
from annotator.project.storage.sqlite import opening
from annotator.team import Address, Role, Team, create_team, open_team, synchronizer

PASSWORD = "correct horse"
TEXT = "".join(f"(S (N Word{n}) (V goes{n}) (A far{n}) (B away{n}))\n" for n in range(1, 7))
ROLES = {"first": Role.ANNOTATOR, "second": Role.ANNOTATOR, "curator": Role.CURATOR, "deputy": Role.MANAGER}


class Server:
    def __init__(self, url):
        self.admin = psycopg.connect(url, autocommit=True)
        options = conninfo_to_dict(url)
        self.host, self.port = options["host"], int(options.get("port", 5432))
        self.prefix = f"t{secrets.token_hex(4)}_"
        # A cheap hash, as the usual 4,096 rounds at each login would be much of the tests' time.
        for name in ("leader", "outsider", *ROLES):
            rights = "CREATEDB CREATEROLE" if name == "leader" else ""
            self.admin.execute(f"CREATE ROLE {self.prefix}{name} LOGIN {rights} PASSWORD '{_cheap_hash()}'")

    def drop(self, kind, pattern):
        catalog = "datname FROM pg_database" if kind == "DATABASE" else "rolname FROM pg_roles"
        for (name,) in self.admin.execute(f"SELECT {catalog}").fetchall():
            if name.startswith(pattern):
                force = sql.SQL("(FORCE)" if kind == "DATABASE" else "")
                self.admin.execute(
                    sql.SQL("DROP {} {} {}").format(sql.SQL(kind), sql.Identifier(name), force)
                )


def _cheap_hash():
    salted = hashlib.pbkdf2_hmac("sha256", PASSWORD.encode(), b"salt", 1)
    client, server = (hmac.digest(salted, key, "sha256") for key in (b"Client Key", b"Server Key"))
    salt, stored, server = (
        base64.b64encode(x).decode() for x in (b"salt", hashlib.sha256(client).digest(), server)
    )
    return f"SCRAM-SHA-256$1:{salt}${stored}:{server}"


def _without_waiting_for_the_disk(path, connection, prepare=opening._prepare):
    prepare(path, connection)
    connection.execute("PRAGMA synchronous = OFF")


class Line:
    """A relay on the loopback interface, between the tests' clients and their server. It can be cut."""

    def __init__(self, server):
        self._target, self._listener = (server.host, server.port), socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        self.is_cut = self.is_silent = self.loses_next_commit = self._is_closed = False
        self._peers, self._doomed, self._selector = {}, set(), selectors.DefaultSelector()
        self._selector.register(self._listener, selectors.EVENT_READ)
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def close(self):
        self._is_closed = True
        self._thread.join()
        for end in (self._listener, *self._peers):
            end.close()

    def _run(self):
        while not self._is_closed:
            ready = self._selector.select(0.01)
            if self.is_silent:
                time.sleep(0.01)
                continue
            for key, _ in ready:
                self._accept() if key.fileobj is self._listener else self._relay(key.fileobj)

    def _accept(self):
        client, _ = self._listener.accept()
        if self.is_cut:
            client.close()
            return
        server = socket.create_connection(self._target)
        self._peers |= {client: server, server: client}
        for end in (client, server):
            end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._selector.register(end, selectors.EVENT_READ)

    def _relay(self, end):
        if end not in self._peers:
            return
        with suppress(OSError):
            data = end.recv(1 << 16)
            if data and not self.is_cut and end not in self._doomed:
                if self.loses_next_commit and b"COMMIT" in data:  # the server commits, and nobody hears of it
                    self.loses_next_commit = False
                    self._doomed.add(self._peers[end])
                self._peers[end].sendall(data)
                return
        for each in (end, self._peers[end]):
            self._selector.unregister(each)
            del self._peers[each]
            each.close()


class SharedProject:
    """Its people are called by their short names: "leader", who owns it, "outsider", and those of ROLES."""

    def __init__(self, server, folder, monkeypatch):
        self.server, self.folder, self._monkeypatch = server, folder, monkeypatch
        self.database, self.port = f"{server.prefix}{secrets.token_hex(3)}", server.port
        self.stack = ExitStack()

    def name(self, who):
        return self.server.prefix + who

    def url(self, who="leader"):
        return f"postgresql://{quote(self.name(who))}@{self.server.host}:{self.port}/{self.database}"

    def address(self, who="leader"):
        return Address.parse(self.url(who))

    def create(self, text=TEXT):
        path = self.folder / f"{secrets.token_hex(3)}.treebank"
        (source := path.with_suffix(".mrg")).write_text(text)
        import_files([source], path)
        create_team(self.address(), path)
        with self.managed() as team:
            for who, role in ROLES.items():
                team.add(self.name(who), role)
        return self

    def managed(self, who="leader"):
        return Team(self.address(who))

    def assign(self, *people, **options):
        with self.managed() as team:
            return team.assign([self.name(who) for who in people], **options)

    def open(self, who, curating=None):
        """As the window does, and up to date."""
        project = self.stack.enter_context(open_team(self.address(who), curating))
        project.synchronize()
        return project

    def use_machine(self, name):
        folder = self.folder / name
        self._monkeypatch.setattr(platformdirs, "user_data_path", lambda *_, **__: folder)

    def line(self):
        """From now on, all URLs lead through it."""
        line = Line(self.server)
        self.stack.callback(line.close)
        self.port = line.port
        return line

    @contextmanager
    def psql(self, who="leader"):
        with psycopg.connect(self.url(who), port=self.server.port, autocommit=True) as connection:
            yield connection

    def query(self, statement, *parameters, who="leader"):
        with self.psql(who) as connection:
            cursor = connection.execute(statement, parameters or None)
            return cursor.fetchall() if cursor.description is not None else cursor.rowcount

    def drop(self):
        self.server.drop("DATABASE", self.database)


@pytest.fixture(scope="session")
def server():
    if not (url := os.environ.get("ANNOTATOR_TEST_SERVER")):
        pytest.skip(
            "needs a PostgreSQL server: set ANNOTATOR_TEST_SERVER to what scripts/local-server prints"
        )
    server = Server(url)
    yield server
    server.drop("DATABASE", server.prefix)
    server.drop("ROLE", server.prefix)
    server.admin.close()


@pytest.fixture
def no_team(server, tmp_path, monkeypatch):
    """An address at which there is no database yet."""
    monkeypatch.setenv("PGPASSWORD", PASSWORD)
    monkeypatch.setattr(synchronizer, "POLL_INTERVAL", 0.05)
    monkeypatch.setattr(opening, "_prepare", _without_waiting_for_the_disk)
    project = SharedProject(server, tmp_path, monkeypatch)
    with project.stack:
        yield project
    project.drop()


@pytest.fixture
def team(no_team):
    """Six sentences, and a member of each of ROLES. Nothing is assigned."""
    return no_team.create()
