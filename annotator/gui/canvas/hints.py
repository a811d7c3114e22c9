"""What the keys do now, and how the model and the project file are doing."""

from typing import NamedTuple

from annotator.editing.checks import omissions
from annotator.editing.completion import percent
from annotator.editing.fields import Field
from annotator.learning.report import model_name
from annotator.workers.model_client import PREPARING
from annotator.workspace.workspace import Workspace
from parsers.trees import Phrase

_DOUBTED = {Field.CATEGORY: "phrase", Field.EDGE: "edge label", Field.TAG: "tag", Field.TEXT: "empty element"}
_REMEDIES = {
    Field.CATEGORY: [("category", "category"), ("delete", "dissolve"), ("next_reading", "read anew")],
    Field.EDGE: [("edge", "correct it"), ("move", "move")],
    Field.TAG: [("tag", "correct it")],
    Field.TEXT: [("delete", "remove"), ("coindex", "other antecedent"), ("word", "correct it")],
}


class Hint(NamedTuple):
    action: str  # its id; "" for a plain remark
    text: str


def hints(work: Workspace) -> list[Hint]:
    """The most useful first, for the line may be too short for all."""
    return [Hint(*pair) for pair in (*_violation(work), *_pairs(work))]


def _violation(work: Workspace) -> list[tuple[str, str]]:
    """That of the selected node; with nothing selected, the first."""
    editor, found = work.editor, work.violations.all
    if editor.selection or work.picking or work.n_best.previewed is not None:
        found = work.violations.at(editor.focus.id) if editor.focus and not work.picking else []
    return [("", each.text + (f" and {len(found) - 1} more" if found[1:] else "")) for each in found[:1]]


def _pairs(work: Workspace) -> list[tuple[str, str]]:
    editor, n_best, readings, focus = work.editor, work.n_best, work.readings, work.editor.focus
    if editor.is_done:
        return [("", "This sentence is done"), ("reopen", "reopen it"), ("next", "next sentence")]
    if work.picking:
        return [("", work.picking.prompt), ("accept", "this one"), ("right", "another"), ("cancel", "none")]
    if n_best.previewed is not None:
        steps = [("next_parse", "next parse"), ("cancel", "back")]
        if n_best.hovered is not None:
            clicked = "this phrase; beside the ovals it takes all" if n_best.phrase else "the whole parse"
            steps.insert(0, ("", f"A click takes {clicked}"))
        if n_best.phrase is not None:
            return [("accept", "take this phrase"), ("require", "require"), ("forbid", "forbid"), *steps]
        single = [("right", "one phrase"), ("compare", "side by side")] * (n_best.compared is None)
        return [("accept", f"take parse {n_best.previewed + 1}"), *steps, *single]
    if n_best.option:
        return [
            ("", n_best.option.description),
            ("", "A click settles this place and leaves the others open"),
        ]
    if doubt := work.doubts.current:
        sure = f"The {_DOUBTED[doubt.field]} is {percent(editor.draft.guessed[doubt])} sure"
        return [("", sure), ("accept", "it is right"), ("doubt", "next doubt"), *_REMEDIES[doubt.field]]
    grouping = [("group", "group flat"), ("wrap", "name a phrase")]
    if reading := readings.current:
        ground = "as you built it before" if reading.probability is None else percent(reading.probability)
        place = f"Reading {readings.index + 1} of {len(readings.all)}, {ground}"
        more = [
            ("mark", "leave a gap"),
            ("cancel", "clear"),
            ("", reading.note),
            ("precedents", "precedents"),
        ]
        return [("accept", "keep"), ("next_reading", "next reading"), ("", place), *grouping, *more]
    complete = bool(n_best.entries and n_best.entries[0].is_taken) or not omissions(
        editor.tree, editor.scheme
    )
    onward = [("done", "done")] if complete else [("take_1", "take the first parse")] * bool(n_best.entries)
    if doubts := len(work.doubts.marked):
        onward.append(("doubt", f"{doubts} doubtful"))
    if isinstance(focus, Phrase):
        edits = [("category", "category"), ("edge", "edge label"), ("move", "move"), ("delete", "dissolve")]
        if focus.id not in editor.picked:
            return [("", "These words are a phrase already"), ("next_reading", "read anew"), *edits]
        return [*onward, *edits, ("extend_right", "select more"), ("next_reading", "read anew")]
    if focus:
        edits = [("tag", "tag"), ("edge", "edge label"), ("move", "move"), ("word", "correct")]
        return [("extend_right", "select more"), *edits, ("up", "parent"), ("wrap", "wrap"), *onward]
    if editor.selection:
        waiting = ("", "The model is at work…" * readings.waiting)
        grouping = grouping if work.client.available else [("accept", "name the phrase")]
        return [waiting, *grouping, ("move", "move"), ("mark", "leave a gap"), ("cancel", "clear")]
    rest = [("next_parse", "look through parses")] * (len(n_best.entries) > 1)
    rest += [("clear", "annotate afresh")] * complete + [("palette", "all commands")]
    return [("", "Drag over words that belong together" * (not complete)), *onward, *rest]


def notice(work: Workspace) -> str:
    """What to say on the canvas."""
    preparing = work.readings.waiting and not work.client.ready
    return work.notice or work.readings.refusal or PREPARING * preparing


def state(work: Workspace) -> str:
    client = work.client
    if client.model is None:
        model = "no model"
    elif client.problem:
        model = "the model failed"
    elif not client.ready:
        model = "loading the model…"
    else:
        model = f"model: {model_name(work.learner)}"
    learning = " · learning…" * bool(work.learner.channel)
    return f"{model}{learning} · {'NOT saved' if work.project.save_error else 'saved'}"
