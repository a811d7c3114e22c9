import time

from annotator.project.snapshot import Snapshot
from tests.formats.samples import words


def first_word(project, key):
    return words(project.sentence(key).tree)[0]


def versions(curator, key):
    """The words of each person's version, by their short name."""
    with Snapshot(curator.path) as snapshot:
        found = snapshot.versions(key)
    return {name.partition("_")[2]: " ".join(words(record.tree)) for name, record in found.items()}


def eventually(condition):
    deadline = time.monotonic() + 20
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return result
