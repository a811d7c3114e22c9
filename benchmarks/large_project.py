"""Large projects beside a small one, in the real window: import, open, scroll, edit, export.

python -m benchmarks.large_project FOLDER [--sizes N...] [--longest WORDS]

It repeats en-masc/train.mrg, and needs Linux and about 2 GB of disk for each million sentences.
"""

import argparse
import filecmp
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from itertools import chain, cycle, islice, repeat
from pathlib import Path

from PySide6.QtWidgets import QApplication

from annotator.editing import commands
from annotator.editing.fields import Field, Slot
from annotator.formats import read_string
from annotator.gui.settings import Settings
from annotator.gui.window import MainWindow
from annotator.project import Status, import_files
from annotator.workers.model_client import ModelClient
from benchmarks.reading import peak_megabytes
from tests.project.helpers import export_project

STEPS = 100


@contextmanager
def timed(title):
    start = time.perf_counter()
    yield
    print(f"  {title}: {time.perf_counter() - start:.2f} s", flush=True)


def median_milliseconds(window, step):
    """Each step with the repaint that follows it."""
    times = []
    for number in range(STEPS):
        start = time.perf_counter()
        step(number)
        QApplication.processEvents()
        window.repaint()
        times.append(time.perf_counter() - start)
    return f"{1000 * statistics.median(times):.1f} ms"


def time_filters(window):
    sentences = window.bench.sentences
    with timed("filter by status"):
        sentences.status.setCurrentText(Status.UNTOUCHED.capitalize())
        window.repaint()
    sentences.status.setCurrentIndex(0)
    sentences.text.setText("the harbour")
    turns = []
    with timed("filter by text, to its end"):
        for step in chain([sentences.reload], repeat(QApplication.processEvents)):
            start = time.perf_counter()
            step()
            turns.append(time.perf_counter() - start)
            if "listed" in sentences.progress.text():
                break
    print(f"  longest stall meanwhile: {1000 * max(turns):.0f} ms")
    sentences.text.clear()
    sentences.reload()


def measure(source):
    path = source.with_suffix(".treebank")
    application = QApplication([])
    window = MainWindow(Settings(source.with_suffix(".json")), ModelClient())
    window.resize(1600, 950)
    window.show()
    application.processEvents()
    with timed("import"):
        import_files([source], path)
    print(f"  file: {path.stat().st_size / 1e6:.0f} MB from {source.stat().st_size / 1e6:.0f} MB")
    with timed("open, until painted"):
        window.open_paths([path])
        window.repaint()
    window.client.wait(300)
    project, editor, chance = window.work.project, window.editor, random.Random(0)
    bar = window.bench.sentences.view.verticalScrollBar()
    print(
        "  scroll to a random place:",
        median_milliseconds(window, lambda _: bar.setValue(chance.randint(0, bar.maximum()))),
    )

    def retype(number):
        commands.set_field(editor, Slot(editor.tree.words[0].id, Field.LEMMA), f"lemma{number}")

    print("  edit and save:", median_milliseconds(window, retype))
    with timed("join two sentences, and undo it"):
        editor.join_next()
        editor.undo()
        window.repaint()
    for title, command in (
        ("a search", ["search", "__ < (__ $.. __ !<< /ing$/)", path]),
        ("an export", ["convert", path, "-o", source.with_name("beside.mrg")]),
    ):
        with subprocess.Popen(
            [sys.executable, "-m", "annotator", *command], stdout=subprocess.DEVNULL
        ) as other:
            time.sleep(2)
            median = median_milliseconds(window, lambda number, title=title: retype(f"{title}{number}"))
            print(f"  edit and save beside {title}:", median if other.poll() is None else "it ended too soon")
            other.terminate()
    time_filters(window)
    for _ in range(3 * STEPS):
        project.undo(editor.key)
    with timed("export"):
        export_project(project, source.with_name("exported.mrg"))
    assert filecmp.cmp(source, source.with_name("exported.mrg"), shallow=False)
    print(f"  peak memory: {peak_megabytes(Path('/proc/self/status').read_text()):.0f} MB")
    window.close()


def main(folder, sizes, longest):
    lines = (folder / "en-masc/train.mrg").read_bytes().splitlines(keepends=True)
    if longest:
        lines = [line for line in lines if len(read_string(line.decode(), "penn")[0].words) <= longest]
    for size in sizes:
        print(f"{size:,} sentences", flush=True)
        with tempfile.TemporaryDirectory() as name:
            source = Path(name, "corpus.mrg")
            with source.open("wb") as stream:
                stream.writelines(islice(cycle(lines), size))
            subprocess.run([sys.executable, "-m", __spec__.name, source], check=True)


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("folder", type=Path)
    arguments.add_argument("--sizes", nargs="+", type=int, default=[50, 500_000])
    arguments.add_argument("--longest", type=int, help="leave out longer sentences, to save time and disk")
    given = arguments.parse_args()
    main(given.folder, given.sizes, given.longest) if given.folder.is_dir() else measure(given.folder)
