"""The table of actions as Qt shows it: menu bar, keys, context menus and the command palette."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar

from annotator import log
from annotator.editing.completion import Offer, Prompt
from annotator.editing.errors import EditError
from annotator.gui.actions.action import Action, AnyAction, Application, WindowAction
from annotator.gui.actions.table import ACTIONS, CONTEXT_MENUS, MENUS, all_actions
from annotator.gui.actions.team_table import TEAM_MENU
from annotator.gui.common.keymap import Keymap
from annotator.gui.common.widgets import Attempt, tooltip
from annotator.gui.workbench import Workbench
from annotator.workspace.workspace import Workspace
from parsers.trees import Word


def _pointed_at(work: Workspace) -> str:
    if work.n_best.previewed is not None:
        return "parse"
    if focus := work.editor.focus:
        return "word" if isinstance(focus, Word) else "phrase"
    return "several" if work.editor.selection else "sentence"


class Menus:
    def __init__(self, bar: QMenuBar, application: Application, keymap: Keymap, attempt: Attempt) -> None:
        self._application, self._keymap, self._attempt = application, keymap, attempt
        self.bench: Workbench | None = None
        self.context_menu = QMenu(bar)
        self._items = {action.id: self._item(action, bar) for action in ACTIONS.values()}
        self._menus = {title: bar.addMenu(title) for title in MENUS}
        for title, sections in MENUS.items():
            self._fill(self._menus[title], [[action.id for action in each] for each in sections])
        for menu in bar.findChildren(QMenu):
            menu.aboutToShow.connect(partial(self._enable, self.is_enabled))
            menu.aboutToShow.connect(partial(self._give_reasons, menu))
            menu.aboutToHide.connect(self.refresh)
        self.bind_keys()

    def _item(self, action: AnyAction, bar: QMenuBar) -> QAction:
        item = QAction(action.title, bar, checkable=action.checked is not None)
        item.setAutoRepeat(action.moves_cursor or action.id in ("next", "previous", "undo", "redo"))
        item.triggered.connect(lambda: self.run(action.id))
        return item

    def _fill(self, menu: QMenu, sections: list[list[str]]) -> None:
        for section in sections:
            menu.addActions([self._items[action_id] for action_id in section])
            menu.addSeparator()

    def bind_keys(self) -> None:
        for action_id, item in self._items.items():
            item.setShortcuts(self._keymap.keys(action_id))

    def refresh(self) -> None:
        """Outside the menus every key of an open project is live, so that it can say why it does nothing."""
        self._enable(lambda action: action.need is None or self.bench is not None)
        self._menus[TEAM_MENU].menuAction().setVisible(bool(self.bench and self.bench.teamwork))

    def _give_reasons(self, menu: QMenu) -> None:
        """An item that a member's role forbids says why when the pointer rests on it."""
        menu.setToolTipsVisible(True)
        for action_id, item in self._items.items():
            item.setToolTip(tooltip(self.bench.refusal(action_id)) if self.bench else "")

    def _enable(self, is_enabled: Callable[[AnyAction], bool]) -> None:
        for action in ACTIONS.values():
            self._items[action.id].setEnabled(is_enabled(action))
            if isinstance(action, WindowAction) and action.checked:
                self._items[action.id].setChecked(action.checked(self._application))
            elif isinstance(action, Action) and action.checked:
                self._items[action.id].setChecked(bool(self.bench and action.checked(self.bench)))

    def is_enabled(self, action: AnyAction) -> bool:
        if action.need is None or self.bench is None:
            return action.need is None
        is_locked = action.need.edits and self.bench.editor.is_done
        return not (is_locked or self.bench.refusal(action.id)) and bool(action.need.is_met(self.bench.work))

    def run(self, action_id: str) -> None:
        log.note_action(action_id)
        self._attempt(partial(self._run, ACTIONS[action_id]))

    def _run(self, action: AnyAction) -> None:
        if self.bench and (refusal := self.bench.refusal(action.id)):
            raise EditError(refusal)
        if self.bench and action.need and not action.moves_cursor:
            work = self.bench.work
            work.catch_up()
            if action.id not in ("accept", "next_reading", "previous_reading"):
                work.set_picking(None)
            if action.need.edits:
                work.editor.require_open()
            if not action.need.is_met(work):
                raise EditError(work.readings.refusal or action.need.reason)
        if isinstance(action, WindowAction):
            action.run(self._application)
        elif self.bench:
            action.run(self.bench)

    def show_context_menu(self, at: QPoint) -> None:
        sections = CONTEXT_MENUS[_pointed_at(self.bench.work)] if self.bench else []
        self.context_menu.clear()
        enabled = [[each for each in section if self.is_enabled(ACTIONS[each])] for section in sections]
        self._fill(self.context_menu, enabled)
        self.context_menu.popup(at)

    def palette(self) -> Prompt:
        listed = {action.title: (menu, action) for menu, action in all_actions() if self.is_enabled(action)}
        offers = [
            Offer(title, menu, self._keymap.spelling(each.id)) for title, (menu, each) in listed.items()
        ]
        return Prompt("Command", lambda title: self.run(listed[title][1].id), offers, width=560)
