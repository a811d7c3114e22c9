"""What the database itself allows each role, to a member who uses psql in place of the program."""

import psycopg
import pytest
from psycopg import errors

from annotator.project import Status
from annotator.team import Role, open_team
from tests.project.helpers import join, retype
from tests.team.helpers import versions
from tests.team_server import SharedProject

EVERYBODY = ("first", "second", "curator", "deputy")
TABLES = (
    *("project", "members", "settings", "documents", "sections", "originals", "damage", "sentences"),
    *("assignments", "boundaries", "revisions", "edits", "versions", "alternatives", "questions"),
)


@pytest.fixture
def busy(no_team):
    """A row in each table. Both annotators have sentence 1, the second also 2 and 3; 1 and 2 are agreed."""
    team = no_team.create(
        "(S (A One))\n(S (A Two))\n(S (A Three))\n(S (A Four))\n(S (A Five))\n(S (A Broken)"
    )
    team.assign("first", "second", overlap=2, sentences=[1])
    team.assign("second", sentences=[2, 3])
    for who in ("first", "second"):
        projects = [team.open(who), team.open(who)]
        trees = [project.sentence(1).tree for project in projects]
        for project, tree in zip(projects, trees, strict=True):
            project.save(1, tree.with_nodes(tree.words[0]._replace(text=f"By-{who}-{id(project)}")))
        project.ask(1, f"Asked-{who}")
        for project in projects:
            project.synchronize()
    deputy = team.open("deputy")
    for key in (1, 2):
        retype(deputy, key, f"Draft-{key}")
        retype(deputy, key, f"Agreed-{key}")
        deputy.set_status(key, Status.DONE)
    retype(deputy, 3, "Draft-3")
    join(deputy, 4)
    deputy.set_setting("scheme", "")
    deputy.synchronize()
    team.stack.close()
    return team


def rows(team, who):
    with team.psql(who) as psql:
        return {table: psql.execute(f"SELECT * FROM treebank.{table}").fetchall() for table in TABLES}


def test_what_each_role_reads(busy):
    listed = busy.query("SELECT tablename, rowsecurity FROM pg_tables WHERE schemaname = 'treebank'")
    assert dict(listed) == dict.fromkeys(TABLES, True)
    everything = rows(busy, "leader")
    assert all(everything.values())
    assert rows(busy, "curator") == rows(busy, "deputy") == everything

    first, second = rows(busy, "first"), rows(busy, "second")
    assert {table: len(found) for table, found in first.items()} == {
        **{"project": 1, "members": 1, "settings": 1, "documents": 1, "sections": 1, "originals": 2},
        **{"damage": 0, "sentences": 2, "assignments": 1, "boundaries": 0, "revisions": 3, "edits": 4},
        **{"versions": 2, "alternatives": 1, "questions": 1},
    }
    signs = "By-first By-second Asked-first Asked-second Agreed-1 Agreed-2 Draft One Two Three Four Broken"
    seen = [[sign for sign in signs.split() if sign in repr(found)] for found in (first, second)]
    assert seen == [
        ["By-first", "Asked-first", "Agreed-2", "One", "Two"],
        ["By-second", "Asked-second", "One", "Two", "Three"],
    ]
    assert busy.name("second") not in repr(first)
    assert busy.query("SELECT * FROM pg_stats WHERE schemaname = 'treebank'", who="first") == []

    busy.assign("first", sentences=[3])
    busy.assign("second", sentences=[1], agreed_too=True)
    after = repr(rows(busy, "first"))
    assert "By-first" not in after and "Agreed-1" not in after  # it may come back to them


def changes(psql, statement):
    try:
        with psql.transaction(force_rollback=True):
            return psql.execute(statement).rowcount != 0  # -1 for a statement that counts no rows
    except (errors.InsufficientPrivilege, errors.RaiseException):
        return False


def test_what_each_role_writes(busy):
    sessions = {who: busy.stack.enter_context(busy.psql(who)) for who in EVERYBODY}
    for psql in sessions.values():
        psql.execute("SET search_path = treebank")

    def allowed(statement):
        return [who for who, psql in sessions.items() if changes(psql, statement)]

    first, curators = busy.name("first"), ["curator", "deputy"]

    for table in TABLES:
        managed = ["deputy"] if table == "assignments" else []
        assert allowed(f"DELETE FROM {table}") == managed, table
        assert allowed(f"TRUNCATE {table} CASCADE") == allowed(f"DROP TABLE {table} CASCADE") == []
        assert allowed(f"ALTER TABLE {table} DISABLE ROW LEVEL SECURITY") == []
    rights = """
        SELECT privilege_type, table_name, column_name FROM information_schema.column_privileges
        WHERE grantee = %s AND privilege_type <> 'SELECT'
    """
    granted = {who: busy.query(rights, busy.name(who)) for who in EVERYBODY}
    inserted = {who: {table for kind, table, _ in granted[who] if kind == "INSERT"} for who in EVERYBODY}
    updated = {
        who: {f"{t}.{column}" for kind, t, column in granted[who] if kind == "UPDATE"} for who in EVERYBODY
    }
    assert inserted["first"] == {"revisions", "edits", "questions"} == inserted["curator"] - {"boundaries"}
    assert inserted["deputy"] - inserted["curator"] == {
        *("assignments", "settings", "documents", "sections", "originals", "damage", "sentences")
    }
    assert updated["first"] == {"revisions.tree", "revisions.state"}
    assert updated["curator"] - updated["first"] == {f"questions.answer{end}" for end in ("", "er", "ed")}
    assert updated["deputy"] - updated["curator"] == {"settings.value"}

    revision = "revisions (annotator, id, sentence, time, action, tree, state) VALUES ({}, 0, '', '', '')"
    edit = "edits (annotator, id, sentence, undone, status, words, time) VALUES ({}, '{{}}', 'done', '', 0)"
    for statement in (f"INSERT INTO {revision}", f"INSERT INTO {edit}"):
        assert allowed(statement.format(f"'{first}', 'x', 1")) == ["first"]
        assert allowed(statement.format("login(), 'x', 1")) == ["first", "second"]
        assert allowed(statement.format("login(), 'x', 2")) == ["second"]
        assert allowed(statement.format("login(), 'x', 4")) == []
        assert allowed(statement.format("'(agreed)', 'x', 1")) == curators
        assert allowed(statement.format("'a guest', 'x', 1")) == curators
    boundary = """
        INSERT INTO boundaries (id, is_join, first, second, second_name, first_tree, second_tree, whole_tree,
            first_words, second_words) VALUES ('x', true, 1, 2, '', '', '', '', '', '')
    """
    expected = {
        f"UPDATE revisions SET tree = '' WHERE annotator = '{first}'": ["first"],
        "UPDATE revisions SET tree = '' WHERE annotator = '(agreed)'": ["deputy"],  # who wrote them
        "INSERT INTO questions (id, sentence, text, time) VALUES ('x', 3, '', 0)": ["second", *curators],
        f"INSERT INTO questions (id, sentence, text, time, asker) VALUES ('x', 1, '', 0, '{first}')": [],
        "UPDATE questions SET answer = '', answerer = login()": curators,
        f"UPDATE questions SET answer = '', answerer = '{first}'": [],
        boundary: curators,
        f"INSERT INTO assignments VALUES ('{first}', 3)": ["deputy"],
        "UPDATE settings SET value = '1'": ["deputy"],
        "UPDATE members SET role = 'manager'": [],
        f"SELECT add_member('{first}', 'manager', NULL)": ["deputy"],
        f"SELECT remove_member('{first}')": ["deputy"],
        f"SELECT remove_member('{busy.name('leader')}')": [],
        f"SELECT grant_rights('{first}')": [],
        "SELECT * FROM make_room(1, 1, 1)": ["deputy"],
        "INSERT INTO sentences VALUES (99, 1, 1, 0, '', '')": ["deputy"],
        "SELECT * FROM reserve_keys(1)": curators,
        f"SET ROLE {busy.name('leader')}": [],
    }
    assert {statement: allowed(statement) for statement in expected} == expected


def test_a_member_gets_nothing_of_another_project_on_the_server(team, tmp_path, monkeypatch):
    other = SharedProject(team.server, tmp_path, monkeypatch).create()
    with other.managed() as managed:
        managed.add(other.name("deputy"), Role.ANNOTATOR)
        managed.remove(other.name("curator"))
    assert other.query("SELECT * FROM treebank.sentences", who="deputy") == []  # a manager elsewhere
    for who in ("curator", "outsider"):
        with pytest.raises(psycopg.OperationalError, match="permission denied for database"):
            other.query("SELECT 1", who=who)
    other.query(f"GRANT CONNECT ON DATABASE {other.database} TO PUBLIC")
    for table in TABLES:
        with pytest.raises(errors.InsufficientPrivilege):
            other.query(f"SELECT * FROM treebank.{table}", who="outsider")
    other.query(
        "GRANT USAGE ON SCHEMA treebank TO PUBLIC; GRANT SELECT ON ALL TABLES IN SCHEMA treebank TO PUBLIC"
    )
    assert not any(rows(other, "outsider").values())
    other.drop()


def test_a_removed_member_loses_an_open_session_too(team):
    team.assign("first")
    with team.psql("first") as psql, team.managed("deputy") as managed:
        assert psql.execute("SELECT FROM treebank.sentences").rowcount == 6
        managed.remove(team.name("first"))
        with pytest.raises(errors.InsufficientPrivilege):
            psql.execute("SELECT FROM treebank.sentences")


def test_what_is_no_tree_does_not_stop_a_curator(team):
    team.assign("first")
    team.query(
        "INSERT INTO treebank.revisions (annotator, id, sentence, time, action, tree, state) "
        "VALUES (current_user, 'x', 1, 0, '', '(S typed by hand)', ''); "
        "INSERT INTO treebank.edits (annotator, id, sentence, revision, undone, status, words, time) "
        "VALUES (current_user, 'x', 1, 'x', '{y}', 'done', '', 0)",
        who="first",
    )
    with open_team(team.url("curator")) as curator:
        assert "is no tree" in curator.synchronize().notices[0]
        assert versions(curator, 1) == {"first": "Word1 goes1 far1 away1"}
