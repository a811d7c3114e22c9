import pytest

from annotator.project import Project, create_project
from tests.corpus.helpers import ENGLISH, trees_of


@pytest.fixture
def project(tmp_path):
    create_project(trees_of(ENGLISH), tmp_path / "first.treebank")
    with Project(tmp_path / "first.treebank") as project:
        project.rename_annotator("first")
        yield project
