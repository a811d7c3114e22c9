import random
from contextlib import suppress

import pytest

from annotator.editing.errors import EditError
from annotator.project import Project, ProjectError, Status, create_project, order
from annotator.project.storage.rows import Setting
from annotator.project.storage.sentences import SentenceQueries
from parsers.trees import Tree
from tests.project.helpers import join, split


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setattr(order, "NOTED_FROM", 1)
    create_project([Tree.from_words("abcdefgh")] * 12, tmp_path / "p.treebank")
    return tmp_path / "p.treebank"


def in_the_file(project):
    sql = "SELECT id FROM sentences WHERE hidden = 0 ORDER BY place, part"
    return [key for (key,) in project.storage.database.query(sql)]


@pytest.mark.parametrize("seed", range(5))
def test_the_note_follows_splits_joins_and_their_undoing_without_reading_the_list(path, monkeypatch, seed):
    monkeypatch.delattr(SentenceQueries, "runs")
    chance = random.Random(seed)
    for _ in range(8):
        with Project(path) as project:
            assert list(project.listed()) == in_the_file(project)
            for _ in range(6):  # as a release that keeps no note would do
                key, kind = chance.choice(in_the_file(project)), chance.randrange(4)
                with suppress(ProjectError, EditError):
                    if kind == 0 and len(project.sentence(key).tree.words) > 1:
                        split(project, key, 1)
                    elif kind == 1 and project.neighbour(key, 1):
                        join(project, key)
                    else:
                        (project.undo if kind == 2 else project.redo)(key)


@pytest.mark.parametrize(
    "text", ["", "[]", '{"runs": [], "hidden": []}', '{"runs": [[9, 13]], "hidden": []}']
)
def test_a_spoilt_note_is_made_anew(path, text):
    with Project(path) as project:
        project.storage.commit([Setting(order.SETTING, text)])
    for read_only in (True, False):
        with Project(path, read_only) as project:
            assert list(project.listed()) == list(range(1, 13))
    with Project(path) as project:
        assert project.setting(order.SETTING)["runs"] == [[1, 13]]


def test_the_untouched_sentences_are_all_but_the_others(path):
    with Project(path) as project:
        project.set_status(3, Status.DONE)
        project.set_status(4, Status.FLAGGED)
        join(project, 7)
        assert list(project.ids(Status.UNTOUCHED)) == [1, 2, 5, 6, 9, 10, 11, 12]
        assert list(project.ids([Status.UNTOUCHED, Status.DONE])) == [1, 2, 3, 5, 6, 9, 10, 11, 12]
        assert list(project.ids(list(Status))) == in_the_file(project)
