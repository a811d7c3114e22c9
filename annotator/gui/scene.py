"""Which tree the canvas shows now, and with which marks."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from annotator.assist.workspace import Workspace
from annotator.drawing.figure import Marks
from annotator.drawing.layout import Options
from annotator.editing.fields import Slot
from annotator.editing.links import partners
from annotator.editing.nodes import lineage, terminals_below
from annotator.project import Status
from parsers.trees import Tree


class Scene(NamedTuple):
    tree: Tree
    options: Options
    marks: Marks
    guessed: Mapping[Slot, float]


def scene(work: Workspace, details: bool) -> Scene:
    editor, review, reading = work.editor, work.review, work.readings.current
    if work.aim is None and review.previewed is not None:
        entry = review.entries[review.previewed]
        draft = entry.draft
        pointed = [review.phrase] if review.phrase in draft.tree.nodes and review.phrase else []
        marks = Marks(
            proposed=draft.tree.nodes.keys() - editor.tree.nodes.keys(),
            different=entry.differences.labels,
            reattached=entry.differences.reattached,
            selected=pointed,
            covered={word.id for word in terminals_below(draft.tree, pointed)},
        )
    elif work.aim is None and reading and not work.doubts.current:
        draft, marks = reading.draft, replace(_selection_marks(work), proposed=reading.proposed)
        marks = replace(marks, selected=set(marks.selected) - reading.proposed)
    else:
        draft, marks = editor.draft, _selection_marks(work)
    if editor.sentence.status is not Status.DONE:
        marks = replace(marks, tentative=draft.tentative, doubtful=draft.doubtful)
    opened = {phrase for node in editor.chosen.nodes for phrase in lineage(editor.tree, node)}
    options = Options(not editor.scheme.edges_on_words, True, details, frozenset(work.collapsed - opened))
    return Scene(draft.tree, options, marks, draft.guessed)


def _selection_marks(work: Workspace) -> Marks:
    editor, aim, focus = work.editor, work.aim, work.editor.focus
    return Marks(
        selected=editor.chosen.nodes,
        covered={word.id for word in terminals_below(editor.tree, editor.chosen.nodes)},
        cursor=editor.selection.cursor if editor.selection.marked else None,
        partners=work.found.union(partners(editor.tree, focus.id) if focus else ()),
        faulty=work.faulty,
        targets=aim.targets if aim else (),
        aimed_at=aim.at if aim else None,
    )
