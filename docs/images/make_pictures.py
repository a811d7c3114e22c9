"""Renew the pictures of the first part of the tutorial: xvfb-run python -m docs.images.make_pictures"""

import os
import tempfile
from pathlib import Path

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from annotator.gui.settings import Settings
from annotator.gui.window import MainWindow
from annotator.learning.learner import LEARNING
from annotator.project import Project, create_project
from annotator.workers.model_client import ModelClient
from benchmarks.actions.devices import Devices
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


if __name__ == "__main__":
    application = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(XDG_DATA_HOME=folder, ANNOTATOR_ENCODER="off")
        lines = (ROOT / "resources" / "samples" / "en.txt").read_text(encoding="utf-8").splitlines()
        create_project([Tree.from_words(line.split()) for line in lines], Path(folder) / "sample.treebank")
        project = Project(Path(folder) / "sample.treebank")
        project.set_setting(LEARNING, False)
        window = MainWindow(Settings(Path(folder) / "settings.json"), ModelClient())
        window.prefer("offer_encoder", False)
        window.resize(1366, 749)
        window.show()
        window.activateWindow()
        window.show_project(project)
        follow_tutorial(window)
        window.close()
