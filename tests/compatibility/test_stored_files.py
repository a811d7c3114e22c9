"""The second promise: what release 0.1.0 stored opens whole. write_format_1.py says how it was made."""

import json
import shutil
from contextlib import suppress
from pathlib import Path

import pytest

from annotator.cli import main
from annotator.formats import read
from annotator.gui.settings import FORMAT_VERSION, Settings
from annotator.project import Project
from parsers import load_model
from tests.compatibility import write_format_2

RELEASED = Path(__file__).with_name("format_1")


def kept(name):
    return json.loads((RELEASED / name).read_bytes())


@pytest.fixture(autouse=True)
def copies(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(RELEASED, tmp_path / "files"))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))


@pytest.fixture
def run(capsys):
    def run(*arguments):
        with suppress(SystemExit):  # the broken sentence makes some commands end with 1
            main(arguments)
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize("read_only", [True, False])
def test_a_project_has_its_sentences_and_settings(read_only):
    with Project("corpus.treebank", read_only=read_only) as project:
        sentences = map(project.sentence, project.ids())
        assert [[s.key, str(s.tree), s.status, s.state] for s in sentences] == kept("sentences.json")
        assert project.sentence(3).tree.nodes[2].secondary
        assert (project.setting("model"), project.setting("liberties")) == ("de", {"crossing_branches": True})
        assert len(project.damage()) == 1
    assert (
        not read_only or Path("corpus.treebank").read_bytes() == (RELEASED / "corpus.treebank").read_bytes()
    )


def test_a_project_exports_the_same_text(run):
    run("convert", "corpus.treebank", "-o", "again.export")
    assert Path("again.export").read_bytes() == Path("exported.export").read_bytes()


def test_a_project_has_its_history():
    with Project("corpus.treebank") as project:
        steps = (project.sentence, project.redo, project.undo, project.undo)
        original = next(read("parsed.export")).words[1].text
        assert [step(1).tree.words[1].text for step in steps] == [
            "Weinlese",
            "Apfelernte",
            "Weinlese",
            original,
        ]


def test_a_change_to_many_sentences_can_still_be_found_and_undone(run):
    count = ("search", "ADJD < ganzen|frisches", "corpus.treebank", "--count")
    assert int(run(*count)) > 0
    assert run("undo", "corpus.treebank").startswith("Undone: relabel match as ADJD")
    assert int(run(*count)) == 0


def test_a_project_has_the_colleagues_work(run):
    result = json.loads(run("compare", "corpus.treebank", "--with", "second", "--json"))
    assert result["different"] and result["edge_labels"] < 100


@pytest.mark.parametrize("recipe", ["paper", "best"])
def test_a_model_gives_the_answers_that_it_gave(recipe, encoders_on):
    answers = kept("answers.json")[recipe]
    load_model(f"{recipe}.model").save("again.model")
    for model in map(load_model, (f"{recipe}.model", "again.model")):
        words = answers["words"]
        assert model.tag(words) == answers["tags"]
        assert str(model.fill(words, range(4, 8))[0].tree) == answers["fill"]
        parses = {name: str(model.parse(words, parser=name)[0].tree) for name in answers["parses"]}
        assert parses == answers["parses"]


@pytest.mark.parametrize("switch", ["on", "off"])
def test_a_model_of_format_2_gives_the_answers_that_it_gave(switch, monkeypatch):
    monkeypatch.setenv("ANNOTATOR_ENCODER", switch)
    folder = RELEASED.with_name("format_2")
    answers, model = json.loads((folder / "answers.json").read_bytes()), load_model(folder / "taught.model")
    assert model.has_encoder == (switch == "on")
    assert write_format_2.answers(model, answers["words"]) == answers[switch]


def test_a_model_of_format_3_gives_the_answers_that_it_gave(encoders_on, monkeypatch):
    folder = RELEASED.with_name("format_3")
    monkeypatch.chdir(folder)  # the model names its encoder by a relative path
    answers, model = json.loads((folder / "answers.json").read_bytes()), load_model(folder / "tuned.model")
    assert model.has_encoder and model.parts["network"].source.adapters
    assert write_format_2.answers(model, answers["words"]) == answers["on"]


def test_settings_are_read_and_outlast_a_change():
    stored = kept("settings.json")
    assert stored.pop("format") == 1
    Settings(Path("settings.json"))["geometry"] = "moved"
    settings = Settings(Path("settings.json"))
    assert {name: settings[name] for name in stored} == stored and not settings.notice


def test_settings_of_a_later_format_are_neither_read_nor_changed():
    text = json.dumps({"format": FORMAT_VERSION + 1, "theme": "dark"})
    Path("settings.json").write_text(text, encoding="utf-8")
    settings = Settings(Path("settings.json"))
    assert settings["theme"] == "system" and "newer release" in settings.notice
    settings["theme"] = "light"
    assert (settings["theme"], Path("settings.json").read_text(encoding="utf-8")) == ("light", text)
