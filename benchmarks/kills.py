"""SIGKILL at random moments of a loop that opens a project, edits it, changes it everywhere and closes it.

python -m benchmarks.kills FOLDER      (with en-masc/train.mrg; Linux)

After each kill the project file must open, be sound, and hold every change that was reported as saved.
A change to all sentences must be there whole or not at all.
"""

import os
import random
import signal
import sys
import tempfile
import time
from collections import Counter
from itertools import count
from pathlib import Path

from annotator import open_project
from annotator.project import ProjectError, import_files
from annotator.project.batches import Edit
from tests.formats.samples import with_word
from tests.project.helpers import retype

KILLS, SENTENCES = 1000, 30
STEPS = OPENING, EDITING, CHANGING, CLOSING = "opening", "editing", "changing everywhere", "closing"


def work(path, first, report):
    """Each line of the report says which step begins, and so that the one before it is done."""
    for number in count(first):
        report(OPENING, number)
        project = open_project(path)
        report(EDITING, number)
        retype(project, 1, str(number))
        edits = [
            Edit(key, with_word(project.sentence(key).tree, 0, text=str(number))) for key in project.ids()[1:]
        ]
        report(CHANGING, number)
        project.batch_writer().write(edits, "retype")
        report(CLOSING, number)
        project.close()


def kill_during(step, delay, path, first):
    """Returns the step and the round in which the kill came."""
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            work(path, first, lambda step, number: os.write(writer, f"{step}:{number}\n".encode()))
        finally:
            os._exit(1)
    os.close(writer)
    with os.fdopen(reader) as reports:
        line = next(line for line in reports if line.startswith(step))
        time.sleep(delay)
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        step, number = [line, *reports][-1].split(":")
    return step, int(number)


def stored(path):
    """The first word of the edited sentence, and the first words of the others."""
    with open_project(path) as project:
        assert project.storage.database.query("PRAGMA integrity_check") == [("ok",)]
        first, *others = (tree.words[0].text for tree in project.trees())
    return first, set(others)


def main(folder, scratch):
    lines = (folder / "en-masc/train.mrg").read_bytes().splitlines(keepends=True)
    (source := scratch / "corpus.mrg").write_bytes(b"".join(lines[:SENTENCES]))
    import_files([source], path := scratch / "corpus.treebank")
    dice, steps, faults = random.Random(0), Counter(), Counter(lost=0, refused=0, journals=0)
    _, number = kill_during(CLOSING, 0, path, 0)
    for kill in range(KILLS):
        edited, [changed] = stored(path)
        first = number + 1
        step, number = kill_during(STEPS[kill % len(STEPS)], dice.expovariate(1 / 0.003), path, first)
        steps[step] += 1
        faults["journals"] += path.with_name(f"{path.name}-journal").exists()
        if number > first:
            edited = changed = str(number - 1)
        new = str(number)
        may_be_edited = {OPENING: [edited], EDITING: [edited, new]}.get(step, [new])
        may_be_changed = {CHANGING: [{changed}, {new}], CLOSING: [{new}]}.get(step, [{changed}])
        try:
            word, others = stored(path)
            faults["lost"] += word not in may_be_edited or others not in may_be_changed
        except ProjectError:
            faults["refused"] += 1
    print(f"{KILLS} kills: {dict(steps)}\n{dict(faults)}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(sys.argv[1]), Path(name))
