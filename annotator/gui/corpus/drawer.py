"""The drawer below the tree. Its pages are imported and built when first needed, for a fast start."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache, partial
from typing import TYPE_CHECKING, Any, TypeVar

from PySide6.QtWidgets import QFrame, QSplitter, QStackedWidget

from annotator.assist.workspace import Workspace
from annotator.corpus.background import Background
from annotator.corpus.context import Spot
from annotator.editing.errors import EditError
from annotator.editing.nodes import terminals_below
from annotator.editing.selection import Selection
from annotator.gui import widgets
from annotator.project.snapshot import Snapshot

if TYPE_CHECKING:
    from annotator.gui.corpus.annotators_page import AnnotatorsPage
    from annotator.gui.corpus.check_page import CheckPage
    from annotator.gui.corpus.page import Page
    from annotator.gui.corpus.precedents_page import PrecedentsPage
    from annotator.gui.corpus.search_page import SearchPage
    from annotator.gui.window import MainWindow

AnyPage = TypeVar("AnyPage", bound="Page")

PAGES = ("search", "precedents", "check", "annotators")
SHARE = 0.38
"""Of the window's height."""


class Drawer(QFrame):
    def __init__(self, window: MainWindow, work: Workspace) -> None:
        super().__init__()
        self.setAccessibleName("Results")
        self.main, self.work = window, work
        self.background = Background(work.assistant.post)
        self.tree = lru_cache(maxsize=256)(lambda key: work.project.sentence(key).tree)
        self._stack = QStackedWidget()
        self._pages: list[Page] = []
        self._has_room = False
        self.tabs = {name: widgets.button(name.capitalize(), self._opener(name), "tab") for name in PAGES}
        for tab in self.tabs.values():
            tab.setCheckable(True)
        statistics = widgets.button("Statistics…", partial(window.menus.run, "statistics"), "tab")
        close = widgets.button("✕", self.toggle, "tab", "Hide the results")
        self._states = QStackedWidget()
        top = widgets.row(*self.tabs.values(), statistics, self._states, close, gap=2)
        top.setStretchFactor(self._states, 1)
        self.setLayout(column := widgets.column(top, self._stack, gap=8))
        column.setContentsMargins(10, 4, 10, 8)
        column.setStretch(1, 1)
        work.editor.saved.connect(self._on_edit)
        self.hide()

    # Pages

    @cached_property
    def search(self) -> SearchPage:
        from annotator.gui.corpus.search_page import SearchPage

        return self._added(SearchPage(self))

    @cached_property
    def precedents(self) -> PrecedentsPage:
        from annotator.gui.corpus.precedents_page import PrecedentsPage

        return self._added(PrecedentsPage(self))

    @cached_property
    def check(self) -> CheckPage:
        from annotator.gui.corpus.check_page import CheckPage

        return self._added(CheckPage(self))

    @cached_property
    def annotators(self) -> AnnotatorsPage:
        from annotator.gui.corpus.annotators_page import AnnotatorsPage

        return self._added(AnnotatorsPage(self))

    def show_statistics(self) -> None:
        from annotator.gui.corpus.statistics_dialog import StatisticsDialog

        StatisticsDialog(self).open()

    def _added(self, page: AnyPage) -> AnyPage:
        self._pages.append(page)
        self._stack.addWidget(page)
        self._states.addWidget(page.state)
        return page

    def _opener(self, name: str) -> Callable[[], None]:
        return partial(self.main.attempt, lambda: getattr(self, name).open())

    @property
    def page(self) -> Page:
        return self._pages[self._stack.currentIndex()] if self._pages else self.search

    def show_page(self, page: Page) -> None:
        self.background.warm_up()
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
            self.main.bench.setFocus()
        else:
            self.page.open()

    def step(self, direction: int) -> None:
        self.show_page(self.page)
        self.page.step(direction)

    def retire(self) -> None:
        self.background.close()
        for page in self._pages:
            page.retire()

    # What the pages need

    def start(
        self,
        topic: str,
        job: Callable[[Snapshot], Iterable[Any]],
        on_item: Callable[[Any], None],
        on_end: Callable[[str], None],
    ) -> None:
        from annotator.corpus.jobs import in_project

        project = self.work.project
        self.background.start(
            topic, partial(in_project, project.path, not project.read_only, job), on_item, on_end
        )

    def go_to(self, spot: Spot) -> None:
        """Show the sentence. One node is selected, ready for an edit; several are only marked."""
        work = self.work
        if spot.key not in work.project.ids():
            raise EditError("That sentence has been joined with another since.")
        self.main.bench.show_sentence(spot.key)
        nodes = [node_id for node_id in spot.nodes if node_id in work.editor.tree.nodes]
        if nodes:
            first = nodes[0] if len(nodes) == 1 else terminals_below(work.editor.tree, nodes)[0].id
            work.editor.select(Selection(first))
            work.found = {*spot.others, *(nodes if nodes[1:] else ())}
            work.changed.emit()
            canvas, words = self.main.bench.canvas, terminals_below(work.editor.tree, nodes)
            for node_id in (words[-1].id, words[0].id, first):  # as much of it as there is room for
                if box := canvas.tree_layout.boxes.get(node_id):
                    canvas.reveal(box)

    @contextmanager
    def changing_many(self) -> Iterator[None]:
        """Around a batch. The editor first lets go of its last edit, which a late answer could amend."""
        editor = self.work.editor
        self.work.catch_up()
        editor.show(editor.key)
        try:
            yield
        finally:
            self.work.project.reload()
            editor.show(editor.key)
            self.main.bench.sentences.reload()
            self.tree.cache_clear()
            for page in self._pages:
                page.on_edit(None)

    def step_batch(self, forwards: bool) -> None:
        from annotator.corpus.changes import step_latest

        with self.changing_many():
            report = step_latest(self.work.project, forwards)
        self.work.say(report)

    def undo(self, forwards: bool = False) -> None:
        """Where a change to many sentences is next in the history, all of them follow."""
        from annotator.corpus.changes import step

        editor = self.work.editor
        if batch := self.work.project.batch_at(editor.key, forwards):
            with self.changing_many():
                report = step(self.work.project, batch, forwards)
            self.work.say(report)
        else:
            editor.redo() if forwards else editor.undo()

    def _on_edit(self) -> None:
        self.tree.cache_clear()
        for page in self._pages:
            page.on_edit(self.work.editor.key)
