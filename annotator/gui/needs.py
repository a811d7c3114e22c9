"""When an action is enabled, and what to say when it is not."""

from collections.abc import Callable
from typing import NamedTuple

from annotator.assist.workspace import Workspace
from parsers.trees import ROOT, Phrase, Word


class Need(NamedTuple):
    is_met: Callable[[Workspace], object]
    reason: str  # said when its key is pressed in vain


def _is_attached(work: Workspace) -> bool:
    return any(work.editor.tree.nodes[node].parent != ROOT for node in work.editor.chosen.nodes)


def _has_secondary(work: Workspace) -> bool:
    return bool(work.editor.focus and work.editor.focus.secondary)


def _is_removable(work: Workspace) -> bool:
    nodes = (work.editor.tree.nodes[node] for node in (*work.editor.picked, *work.editor.chosen.nodes))
    return any(isinstance(node, Phrase) or node.empty for node in nodes)


def _is_pointing(work: Workspace) -> bool:
    return bool(work.review.phrase if work.review.previewed is not None else work.editor.selection)


def _is_proposing(work: Workspace) -> bool:
    looked_at = work.aim or work.doubts.current or work.review.previewed is not None
    return bool(looked_at or work.readings.all or work.readings.waiting)


PROJECT = Need(lambda work: True, "")
SELECTION = Need(lambda work: work.editor.selection, "Select some words or a phrase first.")
NODE = Need(lambda work: work.editor.focus, "Select one word or phrase first.")
NODE_OR_READING = Need(lambda work: work.editor.focus or work.readings.current, NODE.reason)
WORD = Need(lambda work: isinstance(work.editor.focus, Word), "Select one word first.")
PHRASE = Need(lambda work: isinstance(work.editor.focus, Phrase), "Select one phrase first.")
ATTACHED = Need(_is_attached, "Select something that has a parent.")
REMOVABLE = Need(_is_removable, "Select a phrase to dissolve, or an empty element to remove.")
SECONDARY = Need(_has_secondary, "Select a node that has a secondary edge.")
POINTING = Need(_is_pointing, "Select some words, or point at a proposed phrase.")
PREVIEW = Need(_is_proposing, "Nothing is proposed: select words that belong together.")
PARSES = Need(lambda work: work.review.entries or work.review.stale, "There are no parses.")
QUESTION = Need(lambda work: work.review.question or work.review.stale, "There is no question to answer.")
CONSTRAINTS = Need(
    lambda work: work.editor.draft.required or work.editor.draft.forbidden,
    "Nothing is required or forbidden.",
)
ENCODER = Need(lambda work: work.fetcher.missing, "The model lacks no encoder.")
UNDO = Need(lambda work: work.editor.sentence.can_undo, "There is nothing to undo in this sentence.")
REDO = Need(lambda work: work.editor.sentence.can_redo, "There is nothing to redo in this sentence.")
