"""Search in a project of en-masc train against pytregex, and the time to the first hits in the window.

pytregex gets the trees in memory and without function tags, and its reading them is not timed. Our time
includes opening the project, reading its index and listing each match. Both are processor time, the best of
`--runs`; the window is timed by the clock.
"""

import gc
import os
import tempfile
import time
from pathlib import Path

from annotator.project import Project, create_project
from annotator.project.snapshot import Snapshot
from annotator.workers.model_client import ModelClient
from benchmarks.corpora import command_line, show, trees_of
from tests.corpus.helpers import Peer, own_places

QUERIES = (
    "NP < PP",
    "VP << (SBAR < IN)",
    "NP $ VP",
    "/^VB/ . RP",
    "NP <, DT <- NNS",
    "S !< NP",
    "ADJP|ADVP > VP",
    "MD .. VBN",
    "PP < (IN < of) & > NP",
)


def timed(work, runs):
    times = []
    for _ in range(runs):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return result, min(times)


def against_peer(peer, path, runs):
    def own(query):
        with Snapshot(path) as snapshot:
            return own_places(query, snapshot.blocks())

    for query in QUERIES:
        ours, our_time = timed(lambda query=query: own(query), runs)
        theirs, their_time = timed(lambda query=query: peer.run(query), runs)
        show(
            query,
            matches=len(ours),
            same=ours == peer.places(theirs),
            ms=1000 * our_time,
            pytregex_ms=1000 * their_time,
            times_as_fast=their_time / our_time,
        )


def in_the_window(path):
    """From Enter until the first rows are painted, a second after the search was opened."""
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtCore import Qt
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    from annotator.gui.settings import Settings
    from annotator.gui.window import MainWindow

    application, project = QApplication([]), Project(path)
    project.set_setting("model", "")
    window = MainWindow(Settings(path.with_name("settings.json")), ModelClient())
    window.resize(1600, 950)
    window.show()
    window.show_project(project)
    window.menus.run("search")
    page = window.bench.drawer.search

    def wait_for(is_there):
        while not is_there():
            application.processEvents()
            time.sleep(0.001)
        application.processEvents()
        return 1000 * (time.perf_counter() - start)

    start = time.perf_counter()
    wait_for(lambda: time.perf_counter() > start + 1)
    for query in (*QUERIES, "in front of"):
        page.field.setText(query)
        start = time.perf_counter()
        QTest.keyClick(page.field, Qt.Key.Key_Return)
        show(
            query, first_hits_ms=wait_for(lambda: page.hits.items), all_ms=wait_for(lambda: not page.is_busy)
        )
    window.close()


def main():
    parser = command_line(__doc__)
    parser.add_argument("--runs", type=int, default=1)
    options = parser.parse_args()
    peer = Peer(trees_of(options.folder, "en-masc", "train")[:: options.every])
    gc.freeze()  # or each collection, on either side, would go through all the trees
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "masc.treebank")
        print(f"{create_project(peer.trees, path)} sentences")
        against_peer(peer, path, options.runs)
        in_the_window(path)


if __name__ == "__main__":
    main()
