"""When an action is enabled, and what to say when it is not."""

from collections.abc import Callable
from typing import NamedTuple

from annotator.workspace.workspace import Workspace
from parsers.trees import ROOT, Phrase, Word


class Precondition(NamedTuple):
    is_met: Callable[[Workspace], object]
    reason: str  # said when its key is pressed in vain
    edits: bool = True  # so that a done sentence must be reopened first


def _is_attached(work: Workspace) -> bool:
    return any(work.editor.tree.nodes[node].parent != ROOT for node in work.editor.chosen.nodes)


def _has_secondary(work: Workspace) -> bool:
    return bool(work.editor.focus and work.editor.focus.secondary)


def _is_removable(work: Workspace) -> bool:
    nodes = (work.editor.tree.nodes[node] for node in (*work.editor.picked, *work.editor.chosen.nodes))
    return any(isinstance(node, Phrase) or node.empty for node in nodes)


def _is_pointing(work: Workspace) -> bool:
    return bool(work.n_best.phrase if work.n_best.previewed is not None else work.editor.selection)


def _can_accept(work: Workspace) -> bool:
    return work.is_proposing or bool(work.editor.selection and not work.client.available)


PROJECT = Precondition(lambda work: True, "", edits=False)
OPEN = Precondition(lambda work: True, "")
DONE = Precondition(lambda work: work.editor.is_done, "This sentence is open already.", edits=False)
SELECTION = Precondition(lambda work: work.editor.selection, "Select some words or a phrase first.")
SELECTION_TO_READ = SELECTION._replace(edits=False)
NODE = Precondition(lambda work: work.editor.focus, "Select one word or phrase first.")
NODE_OR_READING = Precondition(lambda work: work.editor.focus or work.readings.current, NODE.reason)
WORD = Precondition(lambda work: isinstance(work.editor.focus, Word), "Select one word first.")
PHRASE = Precondition(lambda work: isinstance(work.editor.focus, Phrase), "Select one phrase first.")
ATTACHED = Precondition(_is_attached, "Select something that has a parent.")
REMOVABLE = Precondition(_is_removable, "Select a phrase to dissolve, or an empty element to remove.")
SECONDARY = Precondition(_has_secondary, "Select a node that has a secondary edge.")
POINTING = Precondition(_is_pointing, "Select some words, or point at a proposed phrase.")
PREVIEW = Precondition(_can_accept, "Nothing is proposed: select words that belong together.")
PARSES = Precondition(lambda work: work.n_best.entries or work.n_best.stale, "There are no parses.")
QUESTION = Precondition(
    lambda work: work.n_best.question or work.n_best.stale, "There is no question to answer."
)
CONSTRAINTS = Precondition(
    lambda work: work.editor.draft.required or work.editor.draft.forbidden,
    "Nothing is required or forbidden.",
)
ENCODER = Precondition(lambda work: work.download.missing, "The model lacks no encoder.", edits=False)
UNDO = Precondition(
    lambda work: work.editor.sentence.can_undo or work.removals.can_step(forwards=False),
    "There is nothing to undo in this sentence.",
    edits=False,
)
REDO = Precondition(
    lambda work: work.editor.sentence.can_redo or work.removals.can_step(forwards=True),
    "There is nothing to redo in this sentence.",
    edits=False,
)
