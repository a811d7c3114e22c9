"""The actions on the whole corpus, which gui/actions.py puts into its menus."""

from __future__ import annotations

from typing import TYPE_CHECKING

from annotator.gui.action import Action
from annotator.gui.needs import PROJECT, SELECTION

if TYPE_CHECKING:
    from annotator.gui.corpus.drawer import Drawer
    from annotator.gui.window import MainWindow


def _drawer(window: MainWindow) -> Drawer:
    return window.bench.drawer


REVIEW = [
    [
        Action("search", "Search…", lambda w: _drawer(w).search.open(), PROJECT),
        Action("precedents", "Precedents", lambda w: _drawer(w).precedents.look_up(), SELECTION),
        Action("check", "Check the corpus", lambda w: _drawer(w).check.run(), PROJECT),
        Action("statistics", "Statistics…", lambda w: _drawer(w).show_statistics(), PROJECT),
    ],
    [
        Action("next_result", "Next result", lambda w: _drawer(w).step(1), PROJECT),
        Action("previous_result", "Previous result", lambda w: _drawer(w).step(-1), PROJECT),
        Action("dismiss", "Dismiss the finding", lambda w: _drawer(w).check.dismiss(), PROJECT),
        Action("export_results", "Export the matches…", lambda w: _drawer(w).search.export(), PROJECT),
        Action(
            "drawer",
            "Show the results",
            lambda w: _drawer(w).toggle(),
            PROJECT,
            lambda w: w.has_project and _drawer(w).isVisible(),
        ),
    ],
    [
        Action("change", "Change everywhere…", lambda w: _drawer(w).search.change(), PROJECT),
        Action("undo_batch", "Undo the change everywhere", lambda w: _drawer(w).step_batch(False), PROJECT),
        Action("redo_batch", "Redo the change everywhere", lambda w: _drawer(w).step_batch(True), PROJECT),
    ],
    [
        Action("take_in", "Take in a colleague’s work…", lambda w: _drawer(w).annotators.take_in(), PROJECT),
        Action("agreement", "Agreement with a colleague", lambda w: _drawer(w).annotators.open(), PROJECT),
        Action("reconcile", "Reconcile…", lambda w: _drawer(w).annotators.reconcile(), PROJECT),
        Action("own_name", "Your name as annotator…", lambda w: _drawer(w).annotators.rename(), PROJECT),
    ],
]
