"""Keys, clicks and scrolls per finished sentence: python -m benchmarks.actions FOLDER

A simulated annotator begins with the bare words, and puts right the brackets, tags, edge labels and empty
elements, through real events in a window of 1920 by 1080 pixels. The project does not learn meanwhile.
"""

import os
import tempfile
from collections import Counter
from pathlib import Path

from PySide6.QtWidgets import QApplication

from annotator.editing.settings import EMPTIES, MODEL
from annotator.gui.settings import Settings
from annotator.gui.window import MainWindow
from annotator.learning.learner import LEARNING
from annotator.project import Project, create_project
from annotator.workers.model_client import ModelClient
from benchmarks.actions.devices import Devices
from benchmarks.actions.simulation import Annotator
from benchmarks.corpora import MODELS, command_line, show, trees_of, words_of
from parsers.trees import Tree

LENGTHS = {"up to 20 words": range(21), "up to 40 words": range(41), "over 40 words": range(41, 1000)}
LONG_SENTENCES = 16
PURPOSES = "brackets", "tags", "labels", "empties", "finishing"
DEVICES = "keys", "clicks", "scrolls"


def annotate(trees, model, folder, begins_parsed):
    """For each sentence: its length, its actions, and whether it came out right."""
    create_project([Tree.from_words(words_of(tree)) for tree in trees], folder / "actions.treebank")
    project = Project(folder / "actions.treebank")
    has_empties = any(tree.words != tree.terminals for tree in trees)
    for setting, value in {MODEL: model, LEARNING: False, EMPTIES: has_empties}.items():
        project.set_setting(setting, value)
    window = MainWindow(Settings(folder / "settings.json"), ModelClient())
    window.prefer("first_parse", begins_parsed)
    window.resize(1920, 1080)
    window.show()
    window.activateWindow()
    window.show_project(project)
    for key, gold in zip(project.ids(), trees, strict=True):
        devices = Devices(window)
        devices.wait()
        assert window.editor.key == key
        is_right = Annotator(devices, gold).finish()
        yield len(gold.words), devices.counts, is_right
    window.close()


def sample(trees, every):
    """Long sentences are rare, so they are drawn from all."""
    long = [tree for tree in trees if len(tree.words) > 40]
    short = [tree for tree in trees[::every] if len(tree.words) <= 40]
    return [*short, *long[:: max(1, len(long) // LONG_SENTENCES)]]


def report(title, results):
    totals = Counter()
    for _, counts, _ in results:
        for (purpose, device), count in counts.items():
            totals.update({"actions": count, purpose: count, device: count})
    means = {name: totals[name] / len(results) for name in ("actions", *DEVICES, *PURPOSES)}
    show(title, sentences=len(results), not_right=sum(not right for *_, right in results), **means)


if __name__ == "__main__":
    arguments = command_line(__doc__, ["de-squoia", "en-masc"])
    arguments.add_argument("--first-parse", action="store_true", help="begin each sentence with it")
    options = arguments.parse_args()
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application = QApplication([])
    for corpus in options.corpora:
        dev = sample(trees_of(options.folder, corpus, "dev"), options.every)
        with tempfile.TemporaryDirectory() as temporary:
            os.environ["XDG_DATA_HOME"] = temporary
            results = list(
                annotate(dev, options.model or MODELS[corpus], Path(temporary), options.first_parse)
            )
        for title, lengths in LENGTHS.items():
            if some := [result for result in results if result[0] in lengths]:
                report(f"{corpus}, {title}", some)
