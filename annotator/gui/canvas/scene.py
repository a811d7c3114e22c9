"""Which tree the canvas shows now, and with which marks."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from annotator.drawing.figure import Marks
from annotator.drawing.layout import Options
from annotator.editing.fields import Slot, label_slot
from annotator.editing.links import partners
from annotator.editing.nodes import terminals_below
from annotator.project import Status
from annotator.suggestions.disagreements import brackets_of
from annotator.workspace.workspace import Workspace
from parsers.trees import Tree


class Scene(NamedTuple):
    tree: Tree
    options: Options
    marks: Marks
    guessed: Mapping[Slot, float]


def scene(work: Workspace, details: bool) -> Scene:
    editor, n_best, reading = work.editor, work.n_best, work.readings.current
    if work.picking is None and (option := n_best.option):
        draft, own = option.entry.draft, brackets_of(option.entry.draft.tree, editor.scheme)
        disputed = [label_slot(own[each]) for each in option.brackets if each in own]
        proposed = draft.tree.nodes.keys() - editor.tree.nodes.keys()
        marks = Marks(proposed=proposed, different=disputed, covered=option.words)
    elif work.picking is None and n_best.previewed is not None:
        entry = n_best.entries[n_best.previewed]
        draft = entry.draft
        pointed = [n_best.phrase] if n_best.phrase in draft.tree.nodes and n_best.phrase else []
        marks = Marks(
            proposed=draft.tree.nodes.keys() - editor.tree.nodes.keys(),
            different=entry.differences.labels,
            reattached=entry.differences.reattached,
            selected=pointed,
            covered={word.id for word in terminals_below(draft.tree, pointed)},
        )
    elif work.picking is None and reading and not work.doubts.current:
        draft, marks = reading.draft, replace(_selection_marks(work), proposed=reading.proposed)
        marks = replace(marks, selected=set(marks.selected) - reading.proposed)
    else:
        draft, marks = editor.draft, _selection_marks(work)
    if editor.sentence.status is not Status.DONE:
        marks = replace(marks, tentative=draft.tentative, doubtful=draft.doubtful)
    options = Options(not editor.scheme.edges_on_words, True, details, work.folds.phrases)
    return Scene(draft.tree, options, marks, draft.guessed)


def _selection_marks(work: Workspace) -> Marks:
    editor, picking, focus = work.editor, work.picking, work.editor.focus
    return Marks(
        selected=editor.chosen.nodes,
        covered={word.id for word in terminals_below(editor.tree, editor.chosen.nodes)},
        cursor=editor.selection.cursor if editor.selection.marked else None,
        partners=work.found.union(partners(editor.tree, focus.id) if focus else ()),
        faulty=work.faulty | work.violations.nodes,
        targets=picking.targets if picking else (),
        current_target=picking.at if picking else None,
    )
