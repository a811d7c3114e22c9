"""Getting a model's encoder, in the window and by command, from a hub that the test runs."""

import subprocess
import sys

import pytest

from annotator.gui.suggestions.encoder_offer import ACCEPT, CANCEL, DECLINE
from annotator.project import Project, Status, create_project
from parsers import train_model
from parsers.model import Model
from parsers.parts import Parts
from parsers.storage.catalog import NETWORK, full_parsers
from parsers.storage.pretrained import EncoderSource
from parsers.trees import Tree
from tests.parsers.toy import toy_trees, words_of
from tests.parsers.toy_encoder import COMMIT, NAME, hub, write_encoder


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """It holds an encoder, and a model that names that as one of the hub."""
    write_encoder(folder := tmp_path_factory.mktemp("hub"))
    model = train_model(toy_trees(50), encoder=folder)
    parts = {role: model.parts.packed(role) for role in model.parts}
    parts[NETWORK]["encoder"] = EncoderSource(NAME, COMMIT, 8)._asdict()
    Model(model.scheme, model.about, Parts(model.scheme, parts)).save(folder / "toy.model")
    return folder


@pytest.fixture
def served(folder, tmp_path, monkeypatch, encoders_on):
    with hub(folder) as address:
        monkeypatch.setattr("huggingface_hub.constants.HF_HUB_CACHE", str(tmp_path / "cache"))
        monkeypatch.delenv("HF_HUB_OFFLINE", raising=False)
        settings = {"HF_ENDPOINT": address, "HF_HUB_CACHE": str(tmp_path / "cache"), "no_proxy": "127.0.0.1"}
        for name, value in (settings | {"HF_HOME": str(tmp_path), "HF_HUB_DISABLE_TELEMETRY": "1"}).items():
            monkeypatch.setenv(name, value)
        yield address


def open_project(launch, tmp_path, folder, done=0):
    create_project(
        [Tree.from_words(words_of(toy_trees(1, seed=3)[0])), *toy_trees(done)],
        path := tmp_path / "p.treebank",
    )
    with Project(path) as project:
        project.set_setting("model", str(folder / "toy.model"))
        for key in project.ids()[1:]:
            project.set_status(key, Status.DONE)
    user = launch(file=path)
    user.wait()
    return user, user.window.bench.offer


def until(user, holds):
    user.qtbot.waitUntil(lambda: bool(holds()), timeout=120_000)


def test_one_click_fetches_the_encoder_and_the_network_joins_in(launch, tmp_path, folder, served):
    user, offer = open_project(launch, tmp_path, folder)
    assert NAME in offer.message.text() and NETWORK not in user.panel.switches
    assert not (tmp_path / "cache").exists()
    user.click(offer.buttons[ACCEPT])
    assert offer.buttons[CANCEL].isVisible() and not offer.buttons[ACCEPT].isVisible()
    until(user, offer.isHidden)
    until(user, lambda: any(NETWORK in entry.parsers for entry in user.window.work.n_best.entries))
    assert user.panel.switches[NETWORK].isChecked()


def test_what_the_project_has_learnt_is_learnt_again_with_the_network(launch, tmp_path, folder, served):
    user, offer = open_project(launch, tmp_path, folder, done=6)
    learner = user.window.work.learner
    until(user, lambda: learner.in_use)
    assert NETWORK not in full_parsers(learner.path)
    user.click(offer.buttons[ACCEPT])
    until(user, lambda: NETWORK in user.panel.switches)
    assert NETWORK in full_parsers(learner.path)


def test_the_offer_can_be_declined_and_a_failure_is_told(launch, tmp_path, folder, served, monkeypatch):
    monkeypatch.setenv("HF_ENDPOINT", f"{served}/nothing")
    user, offer = open_project(launch, tmp_path, folder)
    user.click(offer.buttons[DECLINE])
    assert offer.isHidden() and not user.window.settings["offer_encoder"]
    user.run("Download the model's encoder")
    until(user, lambda: "could not be fetched" in user.notice)
    assert user.cards


def test_the_commands_download_only_when_told_to(tmp_path, folder, served):
    def annotator(*arguments):
        command = [sys.executable, "-m", "annotator", *map(str, arguments)]
        return subprocess.run(command, input="la miko .", capture_output=True, text=True, check=False)

    model = folder / "toy.model"
    parse = "parse", "-", "--from", "tokens", "--model", model, "--parser", NETWORK
    refused = annotator(*parse)
    assert refused.returncode == 1 and "annotator download" in refused.stderr
    assert annotator("download", model).returncode == 0

    assert "miko" in annotator(*parse).stdout
