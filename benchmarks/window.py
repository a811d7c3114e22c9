"""How quickly the window starts and answers: python -m benchmarks.window FOLDER

FOLDER holds de-pcc/dev.export and en-masc/dev.mrg. It needs a display (xvfb-run will do), and works in a
temporary folder. With --first-start it also times a start with no compiled kernels.
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication

from annotator.editing.selection import Selection
from annotator.formats import read
from annotator.gui.settings import Settings
from annotator.gui.startup import collect_garbage_seldom
from annotator.gui.window import MainWindow
from annotator.project import create_project
from annotator.workers.model_client import ModelClient
from parsers.trees import Phrase, Tree

CORPORA = ["de-pcc/dev.export", "en-masc/dev.mrg"]


def bare(tree):
    return Tree.from_words(word.text for word in tree.words)


def spread(seconds):
    values = sorted(1000 * value for value in seconds)
    median, high = statistics.median(values), values[int(0.95 * len(values))]
    return f"median {median:.1f} ms, 95% {high:.1f} ms, most {values[-1]:.1f} ms (n={len(values)})"


class Probe(QObject):
    """Runs the event loop, and notes how long it was ever unable to turn."""

    def __init__(self):
        super().__init__()
        self.stalls, self.widget, self.painted, self.shown_at = [], None, False, None

    def eventFilter(self, watched, event):
        self.painted |= watched is self.widget and event.type() == QEvent.Type.Paint
        if event.type() != QEvent.Type.UpdateRequest:
            return False
        watched.event(event)  # paints the frame and hands it to the display
        if self.painted and self.shown_at is None:
            self.shown_at = time.perf_counter()
        return True

    def until(self, condition):
        while not condition():
            start = time.perf_counter()
            QApplication.processEvents()
            self.stalls.append(time.perf_counter() - start)
            time.sleep(0.0005)

    def pause(self, seconds):
        end = time.perf_counter() + seconds
        self.until(lambda: time.perf_counter() > end)

    def to_repaint(self, widget, action):
        """Seconds from the start of an action until the widget is painted and on the screen."""
        for watched in (widget, widget.window()):
            watched.installEventFilter(self)
        self.widget, self.painted, self.shown_at, start = widget, False, None, time.perf_counter()
        action()
        self.until(lambda: self.painted)
        for watched in (widget, widget.window()):
            watched.removeEventFilter(self)
        return (self.shown_at or time.perf_counter()) - start


def open_window(path):
    window = MainWindow(Settings(path.with_name("settings.json")), ModelClient())
    window.resize(1920, 1080)
    window.show()
    window.begin(path)
    return window


def time_launches(title, path, count, environment=()):
    runs = []
    for _ in range(count):
        command = [sys.executable, "-m", "benchmarks.launch", str(path), str(time.time())]
        runs.append(json.loads(subprocess.check_output(command, env=os.environ | dict(environment))))
    print(title)
    for unit, digits in (("s", 2), ("MB", 0)):
        medians = {name: statistics.median(run[unit][name] for run in runs) for name in runs[0][unit]}
        print("  " + ", ".join(f"{name} {value:.{digits}f} {unit}" for name, value in medians.items()))


def _opened_with(path, trees, length):
    nearest = sorted(trees, key=lambda tree: abs(len(tree.words) - length))[:6]
    create_project([replace(tree, source=None) for tree in nearest], path)
    return open_window(path), Probe()


def _fresh_edits(window, probe):
    """Gives each edit when the window is at rest, and undoes it afterwards. No two give the same tree."""
    for key in window.work.project.ids():
        window.editor.show(key)
        window.menus.run("release")
        for phrase in [node for node in window.editor.tree.walk() if isinstance(node, Phrase)][2:20:4]:
            for action in ("delete", "group"):
                window.editor.select(Selection(phrase.id))
                probe.pause(0.1)
                probe.until(lambda: window.client.wait(0) and not window.bench.panel.timer.isActive())
                probe.pause(0.05)  # for the panel to paint what followed from the last edit
                yield partial(window.menus.run, action)
                window.menus.run("undo")


def time_corrections(path, trees):
    """From an edit of a tree of about 40 words until its parses are in the side panel."""
    window, probe = _opened_with(path, trees, 40)
    n_best, seconds = window.work.n_best, []
    for edit in _fresh_edits(window, probe):
        start = time.perf_counter()
        edit()
        probe.until(lambda: not n_best.stale)
        seconds.append(time.perf_counter() - start)
    print(f"  correction to new parses at 40 words: {spread(seconds)}")
    window.close()


def time_edits(path, trees):
    """On whole trees of about 60 words, with the side panel at work."""
    window, probe = _opened_with(path, trees, 60)
    canvas = window.bench.canvas.viewport()
    seconds = [probe.to_repaint(canvas, edit) for edit in _fresh_edits(window, probe)]
    print(f"  fresh edit to repaint at 60 words: {spread(seconds)}")
    print(f"  longest stall in between: {1000 * max(probe.stalls):.0f} ms")
    window.close()


def time_arrivals(path, trees):
    """After a second on each sentence, are the next one's parses there without asking the worker?"""
    create_project(map(bare, trees[:31]), path)
    window, probe, seconds, ready = open_window(path), Probe(), [], 0
    probe.until(lambda: window.client.wait(0))
    n_best = window.work.n_best
    window.bench.panel.turn_page()  # to the whole parses
    for _ in range(30):
        probe.pause(1)
        start = time.perf_counter()
        window.menus.run("next")
        n_best.gather()
        ready += not n_best.waiting
        probe.until(lambda: n_best.entries and window.bench.panel.parses.cards[0].entry is n_best.entries[0])
        seconds.append(time.perf_counter() - start)
    print(f"  parses ready on arrival: {ready} of 30; key to panel: {spread(seconds)}")
    window.close()


def time_learning(path, trees):
    """Selecting goes on while the first done sentence is learnt and the new model takes over."""
    create_project(map(bare, trees[5:7]), path)
    window, probe, seconds = open_window(path), Probe(), []
    probe.until(lambda: window.work.n_best.entries and not window.work.n_best.is_preliminary)
    worker, start, probe.stalls = window.client.process, time.perf_counter(), []
    for action in ("take_1", "done"):
        window.menus.run(action)
    while window.client.process is worker and (window.work.learner.channel or window.work.learner.in_use):
        asked = time.perf_counter()
        window.editor.select(Selection(2 + len(seconds) % 2, 1))
        probe.until(lambda: not window.work.readings.waiting)
        seconds.append(time.perf_counter() - asked)
        probe.pause(0.2)
    print(f"  done to new model in use: {time.perf_counter() - start:.1f} s")
    print(f"  meanwhile, selection to reading: {spread(seconds)}")
    print(f"  longest stall: {1000 * max(probe.stalls):.0f} ms")
    window.close()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--corpora", nargs="+", default=CORPORA, choices=CORPORA)
    parser.add_argument("--first-start", action="store_true")
    arguments = parser.parse_args()
    QApplication([])
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        os.environ["XDG_CONFIG_HOME"] = temporary  # the user's own settings stay as they are
        for number, name in enumerate(arguments.corpora):
            trees, path = list(read(arguments.folder / name)), folder / f"start{number}.treebank"
            create_project(map(bare, trees), path)
            collect_garbage_seldom()  # as the program does at its start
            if arguments.first_start:
                empty = {
                    name: str(folder / f"first{number}") for name in ("NUMBA_CACHE_DIR", "XDG_CONFIG_HOME")
                }
                time_launches("very first start", path, 1, empty)
            time_launches(name, path, 3)
            time_edits(folder / f"edits{number}.treebank", trees)
            time_corrections(folder / f"corrections{number}.treebank", trees)
            time_arrivals(folder / f"arrivals{number}.treebank", trees)
            time_learning(folder / f"learning{number}.treebank", trees)


if __name__ == "__main__":
    main()
