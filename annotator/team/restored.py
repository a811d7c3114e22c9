"""Edits that were never sent to a project whose place another has taken, as after a restore from a backup."""

from pathlib import Path

from annotator.editing.nodes import counted
from annotator.project.codec import decode_tree
from annotator.project.snapshot import Snapshot
from annotator.project.storage.storage import Storage
from annotator.team import copies
from annotator.team.project import TeamProject


def take_over_unsent(old_folder: Path, project: TeamProject, is_restored: bool) -> None:
    """A restored project gets them as new edits. Others stay, and the user is told where."""
    notices = []
    for old in copies.idle_copies(old_folder, if_unsent=True):
        if is_restored and old.working_copy.copy().annotator == project.annotator:
            notices += project.synchronize().notices
            _take_over(old, project)
        if unsent := old.queue.count():
            notices.append(
                f"Another project was at this address before. Never sent to it: {counted(unsent, 'edit')}. "
                f"`annotator convert` exports that work from {old.path}."
            )
    with project.storage.database.exclusive():
        project.synchronizer.inbox.news.notices += notices


def _take_over(old: Storage, project: TeamProject) -> None:
    editable = set(project.ids())
    with Snapshot(old.path) as snapshot:
        for key in sorted(old.queue.changing(old.queue.sentences()) & editable):
            if snapshot.first_tree(key) != decode_tree(project.storage.sources.first_tree(key)):
                continue  # it was split or joined after the backup
            record = snapshot.record(key)
            if record.is_edited:
                project.save(key, record.tree, record.state, "carry over")
            project.set_status(key, record.status)
            old.write([old.queue.discarding_edits(key)])
