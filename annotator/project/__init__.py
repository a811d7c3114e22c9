"""The project file: one SQLite database with a corpus, its source text and every edit made to it."""

from annotator.formats.reading import ReadOptions
from annotator.project.errors import (
    DamagedProjectError,
    NotAllowedError,
    ProjectError,
    ProjectInUseError,
    SaveError,
)
from annotator.project.exporting import Export, project_entries
from annotator.project.importing import create_project, import_files
from annotator.project.listing import Summary
from annotator.project.locations import (
    PROJECT_ENDING,
    is_project,
    is_url,
    project_path_for,
    projects_folder,
    projects_of,
    unused_path,
    working_folder,
)
from annotator.project.project import Project, Sentence
from annotator.project.storage.rows import Status

__all__ = [
    "PROJECT_ENDING",
    "DamagedProjectError",
    "Export",
    "NotAllowedError",
    "Project",
    "ProjectError",
    "ProjectInUseError",
    "ReadOptions",
    "SaveError",
    "Sentence",
    "Status",
    "Summary",
    "create_project",
    "import_files",
    "is_project",
    "is_url",
    "project_entries",
    "project_path_for",
    "projects_folder",
    "projects_of",
    "unused_path",
    "working_folder",
]
