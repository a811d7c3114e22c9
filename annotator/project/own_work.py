"""The sentences that the annotator has worked on, as models learn from them."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from annotator.project.codec import decode_tree, storable
from annotator.project.listing import Status
from annotator.project.project import Project, Sentence
from annotator.project.snapshot import Record, Snapshot
from annotator.project.store import Revision
from parsers.trees import Tree

_LONGEST_PATTERN = 1000  # characters; SQLite has a limit


def done_records(path: Path) -> list[Record]:
    """In the order of the text, and on a connection of its own."""
    with Snapshot(path) as snapshot:
        sql = (
            "SELECT s.id FROM versions v JOIN sentences s ON s.id = v.sentence "
            "WHERE v.annotator = ? AND v.status = ? AND s.hidden = 0 ORDER BY s.place, s.part"
        )
        return [snapshot.record(key) for (key,) in snapshot.query(sql, snapshot.owner, Status.DONE)]


def worked_on(project: Project, runs: Sequence[str], limit: int) -> Iterator[Sentence]:
    """Edited or done sentences that may have these runs of words, the last edited first."""
    loose = ("".join(c if c.isascii() and c not in "%\0" else "_" for c in storable(run)) for run in runs)
    pattern = f"%{'%'.join(loose)}"[:_LONGEST_PATTERN] + "%"  # LIKE ignores case only within ASCII
    sql = (
        "SELECT sentence FROM versions WHERE annotator = ? AND (revision IS NOT NULL OR status = ?) "
        "AND words LIKE ? ORDER BY revision DESC LIMIT ?"
    )
    rows = project.store.query(sql, project.annotator, Status.DONE, pattern, limit)
    return (project.sentence(key) for (key,) in rows)


def history(project: Project, key: int, limit: int) -> Iterator[tuple[Tree, dict[str, Any]]]:
    """The trees and states that undo would pass, beginning with the present one."""
    sql = "SELECT revision FROM versions WHERE sentence = ? AND annotator = ?"
    [(revision_id,)] = project.store.query(sql, key, project.annotator) or [(None,)]
    for _ in range(limit):
        if revision_id is None:
            return
        revision = project.store.get(Revision, revision_id)
        yield decode_tree(revision.tree), json.loads(revision.state)
        revision_id = revision.parent
