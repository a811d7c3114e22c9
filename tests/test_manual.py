"""The manual's examples run as they are written, and its links lead somewhere."""

import io
import re
import shlex
import sys
from itertools import islice
from pathlib import Path

import pytest

from annotator.cli import main
from annotator.formats import read, write
from annotator.project import Project, Status
from annotator.schemes.toml_text import from_toml
from parsers import load_model
from parsers.resources import RESOURCES
from tests.parsers.toy_encoder import write_encoder

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
CHECKED_BY_CI = (["scripts/run"], ["scripts/test"], ["pip", "install", "."], ["annotator"])
"""These install, test or open the window: see .ci/run and scripts/check-install."""

INPUTS = {
    "README.md": [],
    "docs/tutorial.md": ["sample.mrg"],
    "docs/models.md": ["text.txt", "treebank.export", "gold.mrg"],
    "docs/training.md": ["train.mrg", "dev.mrg", "text.txt"],
    "docs/formats.md": ["corpus.export", "texts/1.mrg", "more.mrg.gz", "corpus.mrg.treebank"],
    "docs/curation.md": ["text.txt", "handed-in/annotator1.mrg", "handed-in/annotator2.mrg"],
    "docs/schemes.md": ["corpus.mrg", "corpus.mrg.treebank"],
    "docs/pictures.md": ["corpus.export", "corpus.mrg.treebank"],
}
"""The files that each page takes for granted."""


@pytest.fixture(scope="module")
def trees():
    model = load_model("en")
    sample = islice(read(RESOURCES / "samples" / "en.txt"), 4)
    return [model.parse([word.text for word in tree.words])[0].tree for tree in sample]


def run_line(line, monkeypatch):
    words, piped = shlex.split(line, comments=True), ""
    if words in CHECKED_BY_CI:
        return
    if words[0] == "echo":
        _, piped, _, *words = words
    assert words[0] == "annotator", line
    if "--encoder" in words:  # a toy stands in, so that nothing is downloaded
        write_encoder(Path("encoder"))
        words[words.index("--encoder") + 1] = "encoder"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(piped.encode()), "utf-8"))
    with pytest.raises(SystemExit) as exit:
        main(words[1:])
    assert exit.value.code == 0, line
    assert "-o" not in words or Path(words[words.index("-o") + 1]).exists(), line


@pytest.mark.parametrize("page", INPUTS)
def test_the_examples_run(page, trees, tmp_path, monkeypatch, qapp):
    monkeypatch.chdir(tmp_path)
    for path in map(Path, INPUTS[page]):
        path.parent.mkdir(exist_ok=True)
        write(trees, path)
    if "corpus.mrg.treebank" in INPUTS[page]:
        with Project(Path("corpus.mrg.treebank")) as project:
            project.set_status(1, Status.DONE)
    blocks = BLOCK.findall((ROOT / page).read_text(encoding="utf-8"))
    assert blocks
    for language, code in blocks:
        if language == "python":
            exec(compile(code, page, "exec"), {})
        elif language == "toml" and page == "docs/schemes.md":
            assert from_toml(code, page).rules
        elif language == "sh":
            for line in code.splitlines():
                run_line(line, monkeypatch)


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CONTRIBUTING.md"], ids=lambda page: page.name)
def test_links_and_paths_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / name if name else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{name}#{anchor}"
    for path in re.findall(r"`((?:annotator|parsers|tests)/[\w/]+\.py)`", prose(page)):
        assert (ROOT / path).exists()


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"](docs/{page.name})" not in prose(PAGES[0])] == []
