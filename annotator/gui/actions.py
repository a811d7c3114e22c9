"""Every action, declared once: menus, context menus, the palette and the key reference come from here.

The default keys are in resources/keys.toml, under the same ids.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from annotator.assist.review import ENTRIES
from annotator.editing import commands, cursor
from annotator.editing.fields import Field
from annotator.gui import dialogs, learning, pictures
from annotator.gui.action import Action
from annotator.gui.corpus.actions import REVIEW
from annotator.gui.needs import (
    ATTACHED,
    CONSTRAINTS,
    ENCODER,
    NODE,
    NODE_OR_READING,
    PARSES,
    PHRASE,
    POINTING,
    PREVIEW,
    PROJECT,
    QUESTION,
    REDO,
    REMOVABLE,
    SECONDARY,
    SELECTION,
    UNDO,
    WORD,
    Need,
)
from annotator.project import Status

if TYPE_CHECKING:
    from annotator.gui.window import MainWindow


def _take(number: int) -> Action:
    return Action(f"take_{number}", f"Take parse {number}", lambda w: w.work.review.take(number - 1), PARSES)


def _edit(id: str, title: str, field: Field, need: Need = NODE) -> Action:
    return Action(id, title, lambda w: w.bench.prompts.edit(field), need)


def _steer(id: str, title: str, run: Callable[[MainWindow], object]) -> Action:
    return Action(id, title, run, PROJECT, steers=True)


def _status(id: str, title: str, status: Status) -> Action:
    return Action(id, title, lambda w: w.editor.set_status(status), PROJECT)


def _switch(setting: str, title: str) -> Action:
    return Action(
        setting,
        title,
        lambda w: w.prefer(setting, not w.settings[setting]),
        PROJECT,
        lambda w: w.settings[setting],
    )


def _liberty(name: str, title: str) -> Action:
    return Action(
        name,
        title,
        lambda w: w.work.toggle_liberty(name),
        PROJECT,
        lambda w: w.has_project and getattr(w.editor.scheme, name),
    )


def _theme(name: str, title: str) -> Action:
    return Action(
        f"{name}_theme", title, lambda w: w.prefer("theme", name), None, lambda w: w.settings["theme"] == name
    )


MENUS: dict[str, list[list[Action]]] = {
    "&File": [
        [
            Action("open", "Open a file or project…", dialogs.open_files),
            Action("open_folder", "Open a folder…", dialogs.open_folder),
            Action("recent", "Open a recent project…", dialogs.open_recent),
            Action("paste", "Paste text…", dialogs.paste_text),
        ],
        [
            Action("save", "Save", dialogs.save, PROJECT),
            Action("export", "Export…", dialogs.export, PROJECT),
            Action("save_picture", "Save a picture of the tree…", pictures.save_picture, PROJECT),
        ],
        [
            Action("close", "Close the project", lambda w: w.close_project(), PROJECT),
            Action("quit", "Quit", lambda w: w.close()),
        ],
    ],
    "&Edit": [
        [
            Action("undo", "Undo", lambda w: w.bench.drawer.undo(), UNDO),
            Action("redo", "Redo", lambda w: w.bench.drawer.undo(forwards=True), REDO),
        ],
        [
            _edit("category", "Category…", Field.CATEGORY, NODE_OR_READING),
            _edit("tag", "Tag…", Field.TAG, WORD),
            _edit("edge", "Edge label…", Field.EDGE, NODE_OR_READING),
            _edit("morphology", "Morphology…", Field.MORPHOLOGY),
            _edit("lemma", "Lemma…", Field.LEMMA),
            _edit("comment_node", "Comment on the node…", Field.COMMENT),
        ],
        [
            _edit("word", "Correct or split the word…", Field.TEXT, WORD),
            Action("join_words", "Join words", lambda w: commands.join_words(w.editor), SELECTION),
            Action("remove_words", "Remove words", lambda w: commands.remove_words(w.editor), SELECTION),
        ],
        [
            Action("copy_picture", "Copy the tree as a picture", pictures.copy_picture, PROJECT),
            Action("copy_tikz", "Copy the tree as TikZ", pictures.copy_tikz, PROJECT),
        ],
    ],
    "Se&lect": [
        [
            _steer("left", "Left", lambda w: w.bench.sideways(-1)),
            _steer("right", "Right", lambda w: w.bench.sideways(1)),
            _steer("up", "Parent", lambda w: w.bench.vertically(-1)),
            _steer("down", "First child", lambda w: w.bench.vertically(1)),
            _steer("home", "First word", lambda w: cursor.to_end(w.editor, -1)),
            _steer("end", "Last word", lambda w: cursor.to_end(w.editor, 1)),
            Action("doubt", "Next doubtful node", lambda w: w.work.doubts.step(1), PROJECT),
            Action("previous_doubt", "Previous doubtful node", lambda w: w.work.doubts.step(-1), PROJECT),
        ],
        [
            _steer("extend_left", "Extend to the left", lambda w: w.bench.sideways(-1, extending=True)),
            _steer("extend_right", "Extend to the right", lambda w: w.bench.sideways(1, extending=True)),
            _steer("extend_home", "Extend to the first word", lambda w: cursor.to_end(w.editor, -1, True)),
            _steer("extend_end", "Extend to the last word", lambda w: cursor.to_end(w.editor, 1, True)),
            Action(
                "mark", "Hold selected, to leave a gap", lambda w: cursor.toggle_mark(w.editor), SELECTION
            ),
            Action("select_all", "Select all", lambda w: cursor.select_all(w.editor), PROJECT),
            _steer("cancel", "Clear the selection, or go back", lambda w: w.work.cancel()),
        ],
    ],
    "&Tree": [
        [
            Action("accept", "Keep what is proposed", lambda w: w.work.accept(), PREVIEW),
            Action("next_reading", "Next reading", lambda w: w.work.cycle(1), PROJECT),
            Action("previous_reading", "Previous reading", lambda w: w.work.cycle(-1), PROJECT),
        ],
        [
            Action("group", "Group flat", lambda w: w.bench.prompts.group(), SELECTION),
            Action("wrap", "Wrap in a phrase…", lambda w: w.bench.prompts.wrap(), SELECTION),
            Action("move", "Move to another parent…", lambda w: w.bench.prompts.move(), SELECTION),
            Action("detach", "Detach", lambda w: commands.detach(w.editor), ATTACHED),
            Action("delete", "Dissolve", lambda w: commands.delete(w.editor), REMOVABLE),
            Action("clear", "Remove all phrases", lambda w: commands.clear(w.editor), PROJECT),
        ],
        [
            Action("secondary", "Add a secondary edge…", lambda w: w.bench.prompts.add_secondary(), NODE),
            Action(
                "no_secondary",
                "Remove a secondary edge",
                lambda w: w.bench.prompts.remove_secondary(),
                SECONDARY,
            ),
        ],
        [
            Action(
                "empty_before",
                "Empty element before…",
                lambda w: w.bench.prompts.insert_empty(False),
                SELECTION,
            ),
            Action(
                "empty_after", "Empty element after…", lambda w: w.bench.prompts.insert_empty(True), SELECTION
            ),
            Action("coindex", "Co-index with an antecedent…", lambda w: w.bench.prompts.coindex(), NODE),
            Action(
                "gap_index", "Co-index for gapping…", lambda w: w.bench.prompts.coindex(gapping=True), PHRASE
            ),
            _edit("index", "Type or remove the index…", Field.INDEX),
            Action(
                "empties",
                "Propose the empty elements afresh",
                lambda w: w.work.tracer.propose_afresh(),
                PROJECT,
            ),
        ],
    ],
    "&Parses": [
        [
            Action("next_parse", "Preview the next parse", lambda w: w.work.review.step(1), PARSES),
            Action("previous_parse", "Preview the previous parse", lambda w: w.work.review.step(-1), PARSES),
            Action("compare", "Two parses side by side", lambda w: w.work.review.compare(), PARSES),
        ],
        [
            Action("yes", "Answer yes", lambda w: w.work.review.answer(True), QUESTION),
            Action("no", "Answer no", lambda w: w.work.review.answer(False), QUESTION),
            Action("require", "Require the phrase", lambda w: w.work.constrain(True), POINTING),
            Action("forbid", "Forbid the phrase", lambda w: w.work.constrain(False), POINTING),
            Action(
                "unconstrain",
                "Withdraw all that is required or forbidden",
                lambda w: commands.drop_constraints(w.editor),
                CONSTRAINTS,
            ),
            Action(
                "release",
                "Let the parsers replace these phrases",
                lambda w: commands.release(w.editor),
                PROJECT,
            ),
        ],
        [_take(number) for number in range(1, ENTRIES + 1)],
    ],
    "&Sentence": [
        [
            Action("done", "Mark done and go on", lambda w: w.bench.finish(), PROJECT),
            Action("flag", "Flag or unflag", lambda w: w.editor.toggle_flag(), PROJECT),
            _status("in_progress", "Mark in progress", Status.IN_PROGRESS),
            _status("untouched", "Mark untouched", Status.UNTOUCHED),
            Action("comment", "Comment on the sentence…", dialogs.edit_comments, PROJECT),
        ],
        [
            Action("next", "Next sentence", lambda w: w.bench.go(1), PROJECT),
            Action("previous", "Previous sentence", lambda w: w.bench.go(-1), PROJECT),
            Action(
                "least_sure",
                "Go on to the least sure sentence, not the following",
                lambda w: w.work.order.toggle(),
                PROJECT,
                lambda w: w.has_project and w.work.order.is_on,
            ),
        ],
        [
            Action(
                "split_sentence",
                "Begin a new sentence here",
                lambda w: commands.split_sentence(w.editor),
                SELECTION,
            ),
            Action("join_sentences", "Join with the next sentence", lambda w: w.editor.join_next(), PROJECT),
        ],
    ],
    "&Corpus": [
        [
            Action("filter", "Filter by text or id", lambda w: w.bench.start_filter(), PROJECT),
            Action("filter_status", "Filter by status…", dialogs.filter_by_status, PROJECT),
            Action("go_to", "Go to a sentence…", dialogs.go_to, PROJECT),
        ],
        [
            Action("model", "Choose the model…", dialogs.choose_model, PROJECT),
            Action("download", "Download the model's encoder", lambda w: w.work.fetch_encoder(), ENCODER),
            Action("parsers", "Switch a parser on or off…", dialogs.switch_parser, PROJECT),
            Action(
                "learning",
                "Learn from done sentences",
                lambda w: w.work.toggle_learning(),
                PROJECT,
                lambda w: w.has_project and w.work.learner.is_on,
            ),
            Action("learnt", "What the model has learnt…", learning.show_account, PROJECT),
            Action("export_model", "Export the model…", learning.export_model, PROJECT),
        ],
        [
            _liberty("crossing_branches", "Allow crossing branches"),
            _liberty("edges_on_words", "Label every edge, as NeGra does"),
            Action(
                "automatic_empties",
                "Add empty elements to complete trees",
                lambda w: w.work.toggle_empties(),
                PROJECT,
                lambda w: w.has_project and w.work.tracer.is_on,
            ),
        ],
        [Action("damage", "Broken sentences…", dialogs.show_damage, PROJECT)],
    ],
    "&Review": REVIEW,
    "&View": [
        [
            _steer("zoom_in", "Zoom in", lambda w: w.bench.canvas.zoom(1)),
            _steer("zoom_out", "Zoom out", lambda w: w.bench.canvas.zoom(-1)),
            _steer("fit", "Fit the whole tree", lambda w: w.bench.canvas.fit(whole=True)),
            _steer("zoom_auto", "Automatic zoom", lambda w: w.bench.canvas.fit(whole=False)),
            Action("collapse", "Collapse or expand", lambda w: w.work.toggle_collapsed(), PROJECT),
        ],
        [
            _switch("sentence_list", "Show the sentence list"),
            _switch("side_panel", "Show the suggestions"),
            _switch("context", "Show the neighbouring sentences"),
            _switch("details", "Show morphology and lemmas"),
        ],
        [
            _theme("system", "Theme of the system"),
            _theme("light", "Light theme"),
            _theme("dark", "Dark theme"),
        ],
    ],
    "&Help": [
        [
            Action("palette", "Command palette…", lambda w: w.menus.show_palette()),
            Action("keys", "Keys…", lambda w: w.show_keys()),
        ]
    ],
}

CONTEXT_MENUS = {
    "parse": [["accept", "require", "forbid"], ["compare", "cancel"]],
    "word": [
        ["tag", "edge", "morphology", "lemma", "comment_node"],
        ["accept", "wrap", "move", "detach", "delete"],
        ["secondary", "no_secondary", "empty_before", "empty_after"],
        ["word", "join_words", "split_sentence", "precedents"],
    ],
    "phrase": [
        ["category", "edge", "comment_node"],
        ["accept", "next_reading", "wrap", "move", "detach", "delete"],
        ["secondary", "no_secondary", "empty_before", "empty_after", "coindex"],
        ["release", "collapse", "precedents"],
    ],
    "several": [
        ["accept", "next_reading", "group", "wrap"],
        ["move", "detach", "delete"],
        ["require", "forbid"],
        ["mark", "join_words", "precedents"],
    ],
    "sentence": [
        ["undo", "redo"],
        ["release", "clear"],
        ["comment", "flag", "done"],
        ["fit", "copy_picture", "save_picture"],
    ],
}
"""By what is pointed at. Of each, only the actions that are enabled show."""


def all_actions() -> Iterator[tuple[str, Action]]:
    """Each with the name of its menu."""
    for menu, sections in MENUS.items():
        yield from ((menu.replace("&", ""), action) for section in sections for action in section)


ACTIONS = {action.id: action for _, action in all_actions()}
