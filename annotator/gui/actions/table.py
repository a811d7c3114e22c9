"""Every action, declared once: menus, context menus, the palette and the key reference come from here.

The default keys are in resources/keys.toml, under the same ids.
"""

from collections.abc import Callable, Iterator

from annotator.editing import commands, cursor
from annotator.editing.completion import Prompt
from annotator.editing.fields import Field
from annotator.gui.actions import housekeeping
from annotator.gui.actions import preconditions as needs
from annotator.gui.actions.action import Action, AnyAction, WindowAction
from annotator.gui.actions.review_table import REVIEW
from annotator.gui.actions.team_table import TEAM, TEAM_MENU
from annotator.gui.dialogs import model, pictures, text
from annotator.gui.files import choosing
from annotator.gui.scheme.opening import edit_scheme
from annotator.gui.sentences import marking
from annotator.gui.workbench import Workbench
from annotator.project import Status
from annotator.suggestions.alternatives import KEYS
from annotator.suggestions.n_best import ENTRIES


def _take(number: int) -> Action:
    return Action(
        f"take_{number}", f"Take parse {number}", lambda b: b.work.n_best.take(number - 1), needs.PARSES
    )


def _choose(number: int) -> Action:
    return Action(
        f"choose_{number}", f"Take reading or label {number}", lambda b: b.work.choose(number), needs.OPEN
    )


def _edit(id: str, title: str, field: Field, need: needs.Precondition = needs.NODE) -> Action:
    return Action(id, title, lambda b: b.prompts.edit(field), need)


def _cursor(id: str, title: str, run: Callable[[Workbench], object]) -> Action:
    return Action(id, title, run, moves_cursor=True)


def _status(id: str, title: str, status: Status) -> Action:
    return Action(id, title, lambda b: b.editor.set_status(status))


def _switch(setting: str, title: str) -> Action:
    return Action(
        setting,
        title,
        lambda b: b.services.prefer(setting, not b.settings[setting]),
        checked=lambda b: b.settings[setting],
    )


def _scheme_option(name: str, title: str) -> Action:
    return Action(
        name,
        title,
        lambda b: b.work.toggle_scheme_option(name),
        checked=lambda b: getattr(b.editor.scheme, name),
    )


def _theme(name: str, title: str) -> WindowAction:
    return WindowAction(
        f"{name}_theme", title, lambda w: w.prefer("theme", name), None, lambda w: w.settings["theme"] == name
    )


def _go_to(bench: Workbench) -> None:
    prompt = Prompt("Go to the sentence with this id", bench.editor.show_named, current="", free=True)
    bench.services.choose(prompt)


MENUS: dict[str, list[list[AnyAction]]] = {
    "&File": [
        [
            WindowAction("open", "Open a file or project…", lambda w: w.open_chosen(choosing.choose_files)),
            WindowAction("open_folder", "Open a folder…", lambda w: w.open_chosen(choosing.choose_folder)),
            WindowAction("recent", "Open a recent project…", lambda w: w.open_recent()),
            WindowAction("paste", "Paste text…", lambda w: w.open_chosen(choosing.paste_text)),
            WindowAction("connect", "Connect to a team…", lambda w: w.connect_to_team()),
            WindowAction("restore_backup", "Restore a backup…", lambda w: w.restore_backup()),
        ],
        [
            Action("add_text", "Add text…", housekeeping.add_text),
            Action("add_files", "Add files…", lambda b: housekeeping.add_chosen(b, choosing.choose_files)),
            Action(
                "add_folder", "Add a folder…", lambda b: housekeeping.add_chosen(b, choosing.choose_folder)
            ),
        ],
        [
            Action("save", "Save", Workbench.save),
            Action("save_copy", "Save a copy…", housekeeping.save_copy),
            WindowAction(
                "rename", "Rename or move the project…", lambda w: w.rename_project(), needs.PROJECT
            ),
            Action("export", "Export…", Workbench.export),
            Action(
                "save_picture",
                "Save a picture of the tree…",
                lambda b: pictures.save_picture(b, b.work, b.picture()),
            ),
        ],
        [
            WindowAction("close", "Close the project", lambda w: w.close_project(), needs.PROJECT),
            WindowAction("quit", "Quit", lambda w: w.close()),
        ],
    ],
    "&Edit": [
        [
            Action("undo", "Undo", housekeeping.undo, needs.UNDO),
            Action("redo", "Redo", lambda b: housekeeping.undo(b, forwards=True), needs.REDO),
        ],
        [
            _edit("category", "Category…", Field.CATEGORY, needs.NODE_OR_READING),
            _edit("tag", "Tag…", Field.TAG, needs.WORD),
            _edit("edge", "Edge label…", Field.EDGE, needs.NODE_OR_READING),
            _edit("morphology", "Morphology…", Field.MORPHOLOGY),
            _edit("lemma", "Lemma…", Field.LEMMA),
            _edit("comment_node", "Comment on the node…", Field.COMMENT),
        ],
        [
            _edit("word", "Correct or split the word…", Field.TEXT, needs.WORD),
            Action("mark_words", "Mark the words…", lambda b: marking.mark_words(b, b.editor), needs.OPEN),
            Action("join_words", "Join words", lambda b: commands.join_words(b.editor), needs.SELECTION),
            Action(
                "remove_words", "Remove words", lambda b: commands.remove_words(b.editor), needs.SELECTION
            ),
        ],
        [
            Action(
                "copy_picture",
                "Copy the tree as a picture",
                lambda b: pictures.copy_picture(b.work, b.picture()),
            ),
            Action("copy_tikz", "Copy the tree as TikZ", lambda b: pictures.copy_tikz(b.work, b.picture())),
        ],
    ],
    "Se&lect": [
        [
            _cursor("left", "Left", lambda b: b.sideways(-1)),
            _cursor("right", "Right", lambda b: b.sideways(1)),
            _cursor("up", "Parent", lambda b: b.vertically(-1)),
            _cursor("down", "First child", lambda b: b.vertically(1)),
            _cursor("home", "First word", lambda b: cursor.to_end(b.editor, -1)),
            _cursor("end", "Last word", lambda b: cursor.to_end(b.editor, 1)),
            Action("doubt", "Most doubtful place, then the next", lambda b: b.work.doubts.step(1)),
            Action("previous_doubt", "Previous doubtful place", lambda b: b.work.doubts.step(-1)),
        ],
        [
            _cursor("extend_left", "Extend to the left", lambda b: b.sideways(-1, extending=True)),
            _cursor("extend_right", "Extend to the right", lambda b: b.sideways(1, extending=True)),
            _cursor("extend_home", "Extend to the first word", lambda b: cursor.to_end(b.editor, -1, True)),
            _cursor("extend_end", "Extend to the last word", lambda b: cursor.to_end(b.editor, 1, True)),
            Action(
                "mark",
                "Hold selected, to leave a gap",
                lambda b: cursor.toggle_mark(b.editor),
                needs.SELECTION_TO_READ,
            ),
            Action("select_all", "Select all", lambda b: cursor.select_all(b.editor)),
            _cursor("cancel", "Clear the selection, or go back", lambda b: b.work.cancel()),
        ],
    ],
    "&Tree": [
        [
            Action("accept", "Keep what is proposed", lambda b: b.prompts.accept(), needs.PREVIEW),
            Action("next_reading", "Next reading", lambda b: b.work.cycle(1), needs.OPEN),
            Action("previous_reading", "Previous reading", lambda b: b.work.cycle(-1), needs.OPEN),
        ],
        [
            Action("group", "Group flat", lambda b: b.prompts.group(), needs.SELECTION),
            Action("wrap", "Wrap in a phrase…", lambda b: b.prompts.wrap(), needs.SELECTION),
            Action("move", "Move to another parent…", lambda b: b.prompts.move(), needs.SELECTION),
            Action("detach", "Detach", lambda b: commands.detach(b.editor), needs.ATTACHED),
            Action("delete", "Dissolve", lambda b: commands.delete(b.editor), needs.REMOVABLE),
            Action("clear", "Remove all phrases", lambda b: commands.clear(b.editor), needs.OPEN),
        ],
        [
            Action("secondary", "Add a secondary edge…", lambda b: b.prompts.add_secondary(), needs.NODE),
            Action(
                "no_secondary",
                "Remove a secondary edge",
                lambda b: b.prompts.remove_secondary(),
                needs.SECONDARY,
            ),
        ],
        [
            Action(
                "empty_before",
                "Empty element before…",
                lambda b: b.prompts.insert_empty(False),
                needs.SELECTION,
            ),
            Action(
                "empty_after", "Empty element after…", lambda b: b.prompts.insert_empty(True), needs.SELECTION
            ),
            Action("coindex", "Co-index with an antecedent…", lambda b: b.prompts.coindex(), needs.NODE),
            Action(
                "gap_index", "Co-index for gapping…", lambda b: b.prompts.coindex(gapping=True), needs.PHRASE
            ),
            _edit("index", "Type or remove the index…", Field.INDEX),
            Action(
                "empties",
                "Propose the empty elements afresh",
                lambda b: b.work.empties.propose_afresh(),
                needs.OPEN,
            ),
        ],
    ],
    "&Parses": [
        [
            Action("next_parse", "Preview the next parse", lambda b: b.work.n_best.step(1), needs.PARSES),
            Action(
                "previous_parse", "Preview the previous parse", lambda b: b.work.n_best.step(-1), needs.PARSES
            ),
            Action("compare", "Two parses side by side", lambda b: b.work.n_best.compare(), needs.PARSES),
            Action("turn_page", "Decisions or whole parses", lambda b: b.panel.turn_page()),
            _switch("first_parse", "Begin each sentence with its first parse"),
        ],
        [
            Action("yes", "Answer yes", lambda b: b.work.n_best.answer(True), needs.QUESTION),
            Action("no", "Answer no", lambda b: b.work.n_best.answer(False), needs.QUESTION),
            Action("require", "Require the phrase", lambda b: b.work.constrain(True), needs.POINTING),
            Action("forbid", "Forbid the phrase", lambda b: b.work.constrain(False), needs.POINTING),
            Action(
                "unconstrain",
                "Withdraw all that is required or forbidden",
                lambda b: commands.drop_constraints(b.editor),
                needs.CONSTRAINTS,
            ),
            Action(
                "release",
                "Let the parsers replace these phrases",
                lambda b: commands.release(b.editor),
                needs.OPEN,
            ),
        ],
        [_choose(number) for number in range(1, KEYS + 1)],
        [_take(number) for number in range(1, ENTRIES + 1)],
    ],
    "&Sentence": [
        [
            Action("done", "Mark done and go on", lambda b: b.finish()),
            Action("reopen", "Reopen", lambda b: b.editor.set_status(Status.IN_PROGRESS), needs.DONE),
            Action("flag", "Flag or unflag", lambda b: b.editor.toggle_flag()),
            _status("in_progress", "Mark in progress", Status.IN_PROGRESS),
            _status("untouched", "Mark untouched", Status.UNTOUCHED),
            Action(
                "comment", "Comment on the sentence…", lambda b: text.edit_comments(b, b.editor), needs.OPEN
            ),
        ],
        [
            Action("next", "Next sentence", lambda b: b.go(1)),
            Action("previous", "Previous sentence", lambda b: b.go(-1)),
            Action(
                "least_sure",
                "Go on to the least sure sentence, not the following",
                lambda b: b.work.order.toggle(),
                checked=lambda b: b.work.order.is_on,
            ),
        ],
        [
            Action(
                "split_sentence",
                "Begin a new sentence here",
                lambda b: commands.split_sentence(b.editor),
                needs.SELECTION,
            ),
            Action(
                "join_sentences", "Join with the next sentence", lambda b: b.editor.join_next(), needs.OPEN
            ),
            Action("remove_sentence", "Remove the sentence", housekeeping.remove_sentence, needs.OPEN),
            Action(
                "bring_back",
                "Bring back a removed sentence…",
                lambda b: b.services.choose(b.work.removals.prompt()),
            ),
        ],
    ],
    "&Corpus": [
        [
            Action("filter", "Filter by text or id", lambda b: b.start_filter()),
            Action(
                "filter_status", "Filter by status…", lambda b: b.services.choose(b.sentences.status_prompt())
            ),
            Action("go_to", "Go to a sentence…", _go_to),
        ],
        [
            Action("model", "Choose the model…", lambda b: b.services.choose(model.model_prompt(b, b.work))),
            Action(
                "download", "Download the model's encoder", lambda b: b.work.download_encoder(), needs.ENCODER
            ),
            Action(
                "parsers",
                "Switch a parser on or off…",
                lambda b: b.services.choose(model.parser_prompt(b.work)),
            ),
            Action(
                "learning",
                "Learn from done sentences",
                lambda b: b.work.toggle_learning(),
                checked=lambda b: b.work.learner.is_on,
            ),
            Action("learnt", "What the model has learnt…", lambda b: model.show_account(b, b.work)),
            Action("export_model", "Export the model…", lambda b: model.export_model(b, b.work)),
        ],
        [
            Action("scheme", "Scheme: labels and rules…", lambda b: edit_scheme(b, b.review, b.drawer)),
            _scheme_option("crossing_branches", "Allow crossing branches"),
            _scheme_option("edges_on_words", "Label every edge, as NeGra does"),
            Action(
                "automatic_empties",
                "Add empty elements to complete trees",
                lambda b: b.work.toggle_empties(),
                checked=lambda b: b.work.empties.is_on,
            ),
        ],
        [Action("damage", "Broken sentences…", Workbench.show_damage)],
    ],
    "&Review": REVIEW,
    TEAM_MENU: TEAM,
    "&View": [
        [
            _cursor("zoom_in", "Zoom in", lambda b: b.canvas.zoom(1)),
            _cursor("zoom_out", "Zoom out", lambda b: b.canvas.zoom(-1)),
            _cursor("fit", "Fit the whole tree", lambda b: b.canvas.fit_by_folding()),
            _cursor("zoom_auto", "Automatic zoom", lambda b: b.canvas.zoom_automatically()),
            Action("collapse", "Collapse or expand", lambda b: b.work.toggle_collapsed()),
            _switch("fold_finished", "Collapse finished phrases"),
            _switch("brackets", "Indented brackets"),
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
            WindowAction("palette", "Command palette…", lambda w: w.show_palette()),
            WindowAction("keys", "Keys…", lambda w: w.show_keys()),
            WindowAction("report", "Report a problem…", lambda w: w.report_problem()),
        ]
    ],
}

CONTEXT_MENUS = {
    "parse": [["accept", "require", "forbid"], ["compare", "cancel"]],
    "word": [
        ["tag", "edge", "morphology", "lemma", "comment_node"],
        ["accept", "wrap", "move", "detach", "delete"],
        ["secondary", "no_secondary", "empty_before", "empty_after"],
        ["word", "mark_words", "join_words", "split_sentence", "precedents"],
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
        ["comment", "flag", "done", "reopen"],
        ["fit", "copy_picture", "save_picture"],
    ],
}
"""By what is pointed at. Of each, only the actions that are enabled show."""


def all_actions() -> Iterator[tuple[str, AnyAction]]:
    """Each with the name of its menu."""
    for menu, sections in MENUS.items():
        yield from ((menu.replace("&", ""), action) for section in sections for action in section)


ACTIONS = {action.id: action for _, action in all_actions()}
