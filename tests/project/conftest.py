import pytest

from annotator.project import Project, import_files
from tests.formats import samples


@pytest.fixture
def make_project(tmp_path):
    """Imports a text as corpus.mrg, and opens the project."""
    projects = []

    def make(content=samples.PENN):
        source = samples.saved(tmp_path, content, "corpus.mrg")
        import_files([source], tmp_path / "corpus.treebank")
        projects.append(Project(tmp_path / "corpus.treebank"))
        return projects[0]

    yield make
    for project in projects:
        project.close()


@pytest.fixture
def project(make_project):
    return make_project()
