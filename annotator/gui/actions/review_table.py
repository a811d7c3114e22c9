"""The actions on the whole corpus, which `table` puts into its menus."""

from annotator.gui.actions.action import Action, AnyAction
from annotator.gui.actions.preconditions import PROJECT, SELECTION_TO_READ
from annotator.gui.scheme.opening import save_search_as_rule

REVIEW: list[list[AnyAction]] = [
    [
        Action("search", "Search…", lambda b: b.drawer.search.open()),
        Action("precedents", "Precedents", lambda b: b.drawer.precedents.look_up(), SELECTION_TO_READ),
        Action("check", "Check the corpus", lambda b: b.drawer.check.run()),
        Action("statistics", "Statistics…", lambda b: b.drawer.show_statistics()),
    ],
    [
        Action("next_result", "Next result", lambda b: b.drawer.step(1)),
        Action("previous_result", "Previous result", lambda b: b.drawer.step(-1)),
        Action("dismiss", "Dismiss the finding", lambda b: b.drawer.check.dismiss()),
        Action("export_results", "Export the matches…", lambda b: b.drawer.search.export()),
        Action("save_rule", "Save the search as a rule…", lambda b: save_search_as_rule(b.review, b.drawer)),
        Action(
            "drawer",
            "Show the results",
            lambda b: b.drawer.toggle(),
            PROJECT,
            lambda b: b.drawer.isVisible(),
        ),
    ],
    [
        Action("change", "Change everywhere…", lambda b: b.drawer.search.change()),
        Action("undo_batch", "Undo the change everywhere", lambda b: b.review.step_batch(False)),
        Action("redo_batch", "Redo the change everywhere", lambda b: b.review.step_batch(True)),
    ],
    [
        Action("take_in", "Take in a colleague’s work…", lambda b: b.drawer.annotators.take_in()),
        Action(
            "take_in_folder", "Take in a folder of files…", lambda b: b.drawer.annotators.take_in_folder()
        ),
        Action("versions", "Versions of this sentence…", lambda b: b.drawer.annotators.show_versions()),
        Action("agreement", "Agreement between annotators", lambda b: b.drawer.annotators.open()),
        Action("reconcile", "Reconcile…", lambda b: b.drawer.annotators.reconcile()),
        Action("own_name", "Your name as annotator…", lambda b: b.services.choose(b.name_strip.prompt())),
    ],
]
