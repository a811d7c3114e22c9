import pytest

from annotator.assist.assistant import Assistant
from annotator.assist.learner import LEARNING
from annotator.assist.settings import EMPTIES, MODEL
from annotator.assist.workspace import Workspace
from annotator.formats import read_string
from annotator.project import Project, create_project
from tests.assist import scripted_model


@pytest.fixture(scope="module")
def assistant():
    assistant = Assistant(load=scripted_model.load)
    yield assistant
    assistant.close()


@pytest.fixture
def work(assistant, tmp_path, monkeypatch):
    """A workspace on the scripted sentence, with all answers in."""
    scripted_model.list_parsers(monkeypatch)
    path = tmp_path / "test.treebank"
    create_project(read_string(f"{scripted_model.SENTENCE}\na b c d e f g .\nToo short", "tokens"), path)
    with Project(path) as project:
        project.set_setting(MODEL, "en")
        project.set_setting(EMPTIES, False)
        project.set_setting(LEARNING, False)
        work = Workspace(project, assistant)
        work.review.gather()
        assert assistant.wait(30)
        work.review.gather()
        yield work
        work.close()
