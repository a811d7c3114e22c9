import pytest

from annotator.editing.editor import Editor
from annotator.formats import read_string
from annotator.project import Project, create_project
from tests.editing.helpers import PENN


@pytest.fixture
def edit(tmp_path):
    """Opens an editor on a new project of these sentences."""
    projects = []

    def open_editor(text, scheme=PENN, format=None):
        path = tmp_path / f"{len(projects)}.treebank"
        create_project(read_string(text, format) if isinstance(text, str) else text, path)
        projects.append(Project(path))
        return Editor(projects[-1], scheme)

    yield open_editor
    for project in projects:
        project.close()
