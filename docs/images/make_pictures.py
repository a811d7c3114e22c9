"""Renew the pictures of the tutorial and of the search: xvfb-run python -m docs.images.make_pictures"""

import os
import tempfile
from contextlib import closing
from pathlib import Path

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from annotator.gui.settings import Settings
from annotator.gui.window import MainWindow
from annotator.learning.learner import LEARNING
from annotator.project import Project, create_project
from annotator.workers.model_client import ModelClient
from benchmarks.actions.devices import Devices
from parsers import load_model
from parsers.trees import Tree

ROOT = Path(__file__).parents[2]


def follow_tutorial(window):
    devices = Devices(window)

    def save(name):
        devices.wait()
        devices.wait()
        window.grab().save(str(ROOT / "docs" / "images" / f"{name}.png"))

    def press(*actions):
        for action in actions:
            devices.press(action)

    devices.wait()
    words = window.editor.tree.words
    devices.sweep(words[4], words[7], adding=False)
    save("tutorial-phrase")
    press("accept", "take_1", "done")
    option, card = next(pair for pair in devices.options_in_view() if not pair[0].brackets)
    window.work.n_best.point_at(option)
    save("tutorial-parses")
    devices.click(card, card.rect().center())
    press("done", "take_1")
    _, card = devices.options_in_view()[1]
    devices.click(card, card.rect().center())
    devices.select(next(node for node in window.editor.tree.walk() if node.label == "PP"))
    press("edge")
    QTest.keyClicks(window.chooser.field, "dir")
    save("tutorial-label")
    press("accept", "done", "take_1")
    save("tutorial-trace")


def show_search(window):
    window.prefer("side_panel", False)
    window.menus.run("search")
    page = window.bench.drawer.search
    page.tally.setCurrentText("Count by edge")
    QTest.keyClicks(page.field, "PP < APPR|APPRART=p")
    page.run()
    while not page.counts.items:
        QTest.qWait(100)
    for _ in range(4):
        page.step(1)
    window.bench.setFocus()
    window.client.wait(60)
    QTest.qWait(500)
    window.grab().save(str(ROOT / "docs" / "images" / "search.png"))


def sample(language):
    lines = (ROOT / "resources" / "samples" / f"{language}.txt").read_text(encoding="utf-8").splitlines()
    return [line.split() for line in lines]


def window_with(trees, path, size):
    create_project(trees, path)
    project = Project(path)
    project.set_setting(LEARNING, False)
    window = MainWindow(Settings(path.with_suffix(".json")), ModelClient())
    window.prefer("offer_encoder", False)
    window.resize(*size)
    window.show()
    window.activateWindow()
    window.show_project(project)
    return closing(window)


if __name__ == "__main__":
    application = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(XDG_DATA_HOME=folder, ANNOTATOR_ENCODER="off")
        with window_with(
            map(Tree.from_words, sample("en")), Path(folder, "en.treebank"), (1366, 749)
        ) as window:
            follow_tutorial(window)
        model = load_model("de")
        parsed = [model.parse(words)[0].tree for words in sample("de")]
        with window_with(parsed, Path(folder, "de.treebank"), (1400, 860)) as window:
            show_search(window)
