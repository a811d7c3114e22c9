"""The projects of the sample texts."""

from pathlib import Path

from annotator.project import create_project, projects_folder
from annotator.treebanks import read
from parsers.resources import RESOURCES

SAMPLES = {"de": "German sample", "en": "English sample"}


def project_of_sample(language: str) -> Path:
    """Made on first use and resumed from then on."""
    path = projects_folder() / f"{SAMPLES[language]}.treebank"
    if not path.exists():
        create_project(read(RESOURCES / "samples" / f"{language}.txt", "tokens"), path)
    return path
