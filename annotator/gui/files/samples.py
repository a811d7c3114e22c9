"""Projects that have no file of the user's behind them: the samples, and pasted text."""

import re
from pathlib import Path

from annotator.formats import read_string
from annotator.project import create_project, projects_folder, unused_path
from annotator.treebanks import read
from parsers.resources import RESOURCES

SAMPLES = {"de": "German sample", "en": "English sample"}


def project_of_sample(language: str) -> Path:
    """Made on first use and resumed from then on."""
    path = projects_folder() / f"{SAMPLES[language]}.treebank"
    if not path.exists():
        create_project(read(RESOURCES / "samples" / f"{language}.txt", "tokens"), path)
    return path


def project_of_text(text: str) -> Path:
    """A new project, named after its first words."""
    trees = read_string(text)
    first_words = re.findall(r"[^\W_]+", " ".join(word.text for tree in trees[:1] for word in tree.words))
    path = unused_path(projects_folder() / f"{' '.join(['Pasted', *first_words[:4]])[:50]}.treebank")
    create_project(trees, path)
    return path
