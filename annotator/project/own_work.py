"""The sentences that the annotator has worked on, as models learn from them."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from annotator.project.codec import decode_tree, storable
from annotator.project.project import Project, Sentence
from annotator.project.snapshot import Record, Snapshot
from annotator.project.storage.rows import AGREED, Revision, Version
from parsers.trees import Tree


def done_records(path: Path) -> list[Record]:
    """In the order of the text, and on a connection of its own.

    A team's curator learns from all: where no version is agreed yet, from one that an annotator has done.
    """
    with Snapshot(path) as snapshot:
        done = snapshot.storage.sentences.done
        if snapshot.owner != AGREED:
            return [snapshot.record(key) for key in done(snapshot.owner)]
        whose: dict[int, str | None] = {key: name for name in snapshot.colleagues() for key in done(name)}
        whose.update(dict.fromkeys(done(AGREED)))
        keys = snapshot.storage.sentences.keys(AGREED)
        return [snapshot.record(key, whose[key]) for key in keys if key in whose]


def worked_on(project: Project, runs: Sequence[str], limit: int) -> Iterator[Sentence]:
    """Edited or done sentences that may have these runs of words, the last edited first."""
    keys = project.storage.sentences.worked_on(project.annotator, [storable(run) for run in runs], limit)
    return map(project.sentence, keys)


def history(project: Project, key: int, limit: int) -> Iterator[tuple[Tree, dict[str, Any]]]:
    """The trees and states that undo would pass, beginning with the present one."""
    version = project.storage.get(Version, key, project.annotator)
    revision_id = version.revision if version else None
    for _ in range(limit):
        if not (revision := project.storage.get(Revision, revision_id)):
            return
        yield decode_tree(revision.tree), json.loads(revision.state)
        revision_id = revision.parent
