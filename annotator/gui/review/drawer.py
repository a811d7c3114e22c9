"""The drawer below the tree. Its pages are imported and built when first needed, for a fast start."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtWidgets import QFrame, QSplitter, QStackedWidget

from annotator.gui.common import widgets
from annotator.gui.review.context import ReviewContext

if TYPE_CHECKING:
    from annotator.gui.review.annotators.page import AnnotatorsPage
    from annotator.gui.review.check_page import CheckPage
    from annotator.gui.review.page import Page
    from annotator.gui.review.precedents_page import PrecedentsPage
    from annotator.gui.review.search_page import SearchPage

AnyPage = TypeVar("AnyPage", bound="Page")

PAGES = ("search", "precedents", "check", "annotators")
SHARE = 0.38
"""Of the window's height."""


class Drawer(QFrame):
    def __init__(self, context: ReviewContext) -> None:
        super().__init__()
        self.setAccessibleName("Results")
        self._context = context
        self._stack = QStackedWidget()
        self._pages: list[Page] = []
        self._has_room = False
        self.tabs = {name: widgets.button(name.capitalize(), self._opener(name), "tab") for name in PAGES}
        for tab in self.tabs.values():
            tab.setCheckable(True)
        statistics = widgets.button("Statistics…", partial(context.services.run, "statistics"), "tab")
        close = widgets.button("✕", self.toggle, "tab", "Hide the results")
        self._states = QStackedWidget()
        top = widgets.row(*self.tabs.values(), statistics, self._states, close, gap=2)
        self._top = top
        top.setStretchFactor(self._states, 1)
        self.setLayout(column := widgets.column(top, self._stack, gap=8))
        column.setContentsMargins(10, 4, 10, 8)
        column.setStretch(1, 1)
        self.hide()

    # Pages

    @cached_property
    def search(self) -> SearchPage:
        from annotator.gui.review.search_page import SearchPage

        return self._added(SearchPage(self._context))

    @cached_property
    def precedents(self) -> PrecedentsPage:
        from annotator.gui.review.precedents_page import PrecedentsPage

        return self._added(PrecedentsPage(self._context))

    @cached_property
    def check(self) -> CheckPage:
        from annotator.gui.review.check_page import CheckPage

        return self._added(CheckPage(self._context))

    @cached_property
    def annotators(self) -> AnnotatorsPage:
        from annotator.gui.review.annotators.page import AnnotatorsPage

        return self._added(AnnotatorsPage(self._context))

    def show_statistics(self) -> None:
        from annotator.gui.review.statistics_dialog import StatisticsDialog

        StatisticsDialog(self, self._context).open()

    def add_page(self, page: AnyPage) -> AnyPage:
        """One that only some projects have. Its tab follows the others."""
        tab = widgets.button(page.name.capitalize(), partial(self._context.attempt, page.open), "tab")
        tab.setCheckable(True)
        self._top.insertWidget(len(self.tabs), tab)
        self.tabs[page.name] = tab
        return self._added(page)

    def follow_others(self) -> None:
        for page in self._pages:
            page.follow_others()

    def _added(self, page: AnyPage) -> AnyPage:
        self._pages.append(page)
        self._context.listeners.append(page.on_edit)
        page.opened.connect(partial(self.show_page, page))
        self._stack.addWidget(page)
        self._states.addWidget(page.state)
        return page

    def _opener(self, name: str) -> Callable[[], None]:
        return partial(self._context.attempt, lambda: getattr(self, name).open())

    @property
    def page(self) -> Page:
        return self._pages[self._stack.currentIndex()] if self._has_room else self.search

    def show_page(self, page: Page) -> None:
        self._context.background.warm_up()
        self._stack.setCurrentWidget(page)
        self._states.setCurrentWidget(page.state)
        for name, tab in self.tabs.items():
            tab.setChecked(name == page.name)
        self.show()
        if not self._has_room and isinstance(splitter := self.parent(), QSplitter):
            splitter.setSizes([round(share * splitter.height()) for share in (1 - SHARE, SHARE)])
            self._has_room = True

    def toggle(self) -> None:
        if self.isVisible():
            self.hide()
            self._context.focus_tree()
        else:
            self.page.open()

    def step(self, direction: int) -> None:
        self.show_page(self.page)
        self.page.step(direction)

    def shut_down(self) -> None:
        self._context.background.close()
        for page in self._pages:
            page.shut_down()
