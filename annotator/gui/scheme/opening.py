"""The ways into the scheme from the window's menus."""

from PySide6.QtWidgets import QWidget

from annotator.editing.errors import EditError
from annotator.gui.review.context import ReviewContext
from annotator.gui.review.drawer import Drawer
from annotator.workspace.rule_prompt import rule_prompt


def edit_scheme(parent: QWidget, context: ReviewContext, drawer: Drawer) -> None:
    from annotator.gui.scheme.dialog import SchemeDialog  # not above, for a fast start

    def search(query: str, ignore_case: bool) -> None:
        page = drawer.search
        page.open()
        page.field.setText(query)
        page.any_case.setChecked(ignore_case)
        page.run()

    SchemeDialog(parent, context, search).open()


def save_search_as_rule(context: ReviewContext, drawer: Drawer) -> None:
    """The search runs too, so that its matches are in view while the message is typed."""
    page = drawer.search
    page.open()
    if not page.field.text().strip():
        raise EditError("Search for what should not occur, and then save that search as a rule.")
    before = page.query
    page.run()
    if page.query and page.query is not before:  # or else the fault is on show
        context.services.choose(rule_prompt(context.work, page.query))
