"""The table of actions as Qt shows it: menu bar, keys, context menus and the command palette."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from annotator.assist.workspace import Workspace
from annotator.editing.completion import Offer
from annotator.editing.errors import EditError
from annotator.gui.action import Action
from annotator.gui.actions import ACTIONS, CONTEXT_MENUS, MENUS, all_actions
from annotator.gui.chooser import Prompt
from parsers.trees import Word

if TYPE_CHECKING:
    from annotator.gui.window import MainWindow


def _pointed_at(work: Workspace) -> str:
    if work.review.previewed is not None:
        return "parse"
    if focus := work.editor.focus:
        return "word" if isinstance(focus, Word) else "phrase"
    return "several" if work.editor.selection else "sentence"


class Menus:
    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self.context_menu = QMenu(window)
        self._items = {action.id: self._item(action) for action in ACTIONS.values()}
        for title, sections in MENUS.items():
            self._fill(window.menuBar().addMenu(title), [[action.id for action in each] for each in sections])
        for menu in window.findChildren(QMenu):
            menu.aboutToShow.connect(partial(self._enable, self.is_enabled))
            menu.aboutToHide.connect(self.refresh)
        self.bind_keys()

    def _item(self, action: Action) -> QAction:
        item = QAction(action.title, self._window, checkable=action.checked is not None)
        item.setAutoRepeat(action.steers or action.id in ("next", "previous", "undo", "redo"))
        item.triggered.connect(lambda: self.run(action.id))
        return item

    def _fill(self, menu: QMenu, sections: list[list[str]]) -> None:
        for section in sections:
            menu.addActions([self._items[action_id] for action_id in section])
            menu.addSeparator()

    def bind_keys(self) -> None:
        for action_id, item in self._items.items():
            item.setShortcuts(self._window.keymap.keys(action_id))

    def refresh(self) -> None:
        """Outside the menus every key of an open project is live, so that it can say why it does nothing."""
        self._enable(lambda action: action.need is None or self._window.has_project)

    def _enable(self, is_enabled: Callable[[Action], bool]) -> None:
        for action in ACTIONS.values():
            self._items[action.id].setEnabled(is_enabled(action))
            if action.checked:
                self._items[action.id].setChecked(action.checked(self._window))

    def is_enabled(self, action: Action) -> bool:
        return action.need is None or (
            self._window.has_project and bool(action.need.is_met(self._window.work))
        )

    def run(self, action_id: str) -> None:
        window, action = self._window, ACTIONS[action_id]

        def step() -> None:
            if action.need and not action.steers:
                window.work.catch_up()
                if action_id not in ("accept", "next_reading", "previous_reading"):
                    window.work.take_aim(None)
                if not action.need.is_met(window.work):
                    raise EditError(window.work.readings.refusal or action.need.reason)
            action.run(window)

        window.chooser.dismiss()
        window.attempt(step)

    def show_context_menu(self, at: QPoint) -> None:
        sections = CONTEXT_MENUS[_pointed_at(self._window.work)]
        self.context_menu.clear()
        enabled = [[each for each in section if self.is_enabled(ACTIONS[each])] for section in sections]
        self._fill(self.context_menu, enabled)
        self.context_menu.popup(at)

    def show_palette(self) -> None:
        window = self._window
        listed = {action.title: (menu, action) for menu, action in all_actions() if self.is_enabled(action)}
        offers = [
            Offer(title, menu, window.keymap.spelling(each.id)) for title, (menu, each) in listed.items()
        ]
        window.choose(Prompt("Command", lambda title: self.run(listed[title][1].id), offers, width=560))
