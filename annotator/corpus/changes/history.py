"""Undoing and redoing a change to many sentences."""

from annotator.editing.errors import EditError
from annotator.project import Project
from annotator.project.batches import Batch


def step_latest(project: Project, forwards: bool) -> str:
    if not (batch := project.latest_batch(forwards)):
        raise EditError(f"There is no change to many sentences to {'redo' if forwards else 'undo'}.")
    return step(project, batch, forwards)


def step(project: Project, batch: Batch, forwards: bool) -> str:
    """Undo or redo a change to many sentences. Returns what to tell the user."""
    followed, left = project.step_batch(batch, forwards)
    rest = f" Edited since, and so left as they are: {left:,}." * bool(left)
    return f"{'Redone' if forwards else 'Undone'}: {batch.action}. Sentences: {followed:,}.{rest}"
