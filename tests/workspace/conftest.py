import pytest

from annotator.editing.settings import EMPTIES, MODEL
from annotator.formats import read_string
from annotator.learning.learner import LEARNING
from annotator.project import Project, create_project
from annotator.workers.model_client import ModelClient
from annotator.workspace.workspace import Workspace
from tests.workers import scripted_model


@pytest.fixture(scope="module")
def client():
    client = ModelClient(load=scripted_model.load)
    yield client
    client.close()


@pytest.fixture
def work(client, tmp_path, monkeypatch):
    """A workspace on the scripted sentence, with all answers in."""
    scripted_model.list_parsers(monkeypatch)
    path = tmp_path / "test.treebank"
    create_project(read_string(f"{scripted_model.SENTENCE}\na b c d e f g .\nToo short", "tokens"), path)
    with Project(path) as project:
        project.set_setting(MODEL, "en")
        project.set_setting(EMPTIES, False)
        project.set_setting(LEARNING, False)
        work = Workspace(project, client)
        work.n_best.gather()
        assert client.wait(30)
        work.n_best.gather()
        yield work
        work.close()
