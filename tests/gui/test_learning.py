"""Learning as the annotator meets it, with real models of an invented language."""

import pytest
from PySide6.QtWidgets import QFileDialog

from annotator.learning import report
from annotator.project import Project, Status, create_project
from parsers import load_model
from parsers.trees import Tree
from tests.parsers.toy import toy_trees, words_of


def until_learnt(user, sentences):
    def is_in_use():
        return user.window.bench.hint_line.state == f"model: {sentences} · saved"

    user.qtbot.waitUntil(is_in_use, timeout=300_000)
    user.wait()


@pytest.fixture
def path(tmp_path):
    """Twelve trees, of which eight are done; then bare sentences."""
    path, texts = tmp_path / "toy.treebank", ["la miko vidas la rano .", "en zorg blip de krak tre la"]
    bare = [words_of(toy_trees(1, seed=3)[0]), *map(str.split, texts)]
    create_project([*toy_trees(12), *map(Tree.from_words, bare)], path)
    with Project(path) as project:
        for key in project.ids()[:8]:
            project.set_status(key, Status.DONE)
        project.set_setting("position", project.ids()[8])
    return path


def test_a_new_language_is_learnt_in_the_background_and_handed_to_a_colleague(launch, path, monkeypatch):
    user = launch(file=path)
    work = user.window.work
    assert user.window.bench.hint_line.state == "no model · learning… · saved"
    until_learnt(user, "8 sentences")

    first_worker = user.window.client.process
    user.press("Ctrl+Return")
    assert work.learner.channel and user.cards
    until_learnt(user, "9 sentences")
    user.qtbot.waitUntil(lambda: user.window.client.process is not first_worker, timeout=60_000)
    assert "has learnt from 9 sentences" in next(report.account(work.learner))

    work.editor.show(work.project.ids()[13])
    user.wait()
    user.press("1")
    assert user.saved == "(CL (NG-su la miko) vidas (NG-obj la rano)) ."

    user.run("least sure")
    user.press("PgDown")
    assert user.saved.startswith("en zorg")
    user.press("PgUp")
    assert user.saved.startswith("(CL")

    exported = path.with_name("for a colleague.model")
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(exported), ""))
    user.run("export the model")
    assert load_model(exported).tag(["la", "miko"]) == ["det", "noun"]

    user.press("Ctrl+W")
    user.window.begin(path)
    assert not user.window.work.learner.channel
    until_learnt(user, "9 sentences")


def test_an_update_that_dies_and_a_model_file_that_is_damaged_cost_nothing(launch, path):
    user = launch(file=path)
    learner = user.window.work.learner
    learner.channel.process.kill()
    user.qtbot.waitUntil(lambda: not learner.channel)
    assert "failed, and changed nothing" in " ".join(report.account(learner))
    user.press("Ctrl+Return")
    until_learnt(user, "9 sentences")

    user.press("Ctrl+W")
    learner.path.write_bytes(learner.path.read_bytes()[:1000])
    user.window.begin(path)
    assert "being learnt again" in user.notice
    user.press("Ctrl+W")
    assert {each.name for each in path.parent.glob("*toy*")} == {path.name, learner.path.name}
