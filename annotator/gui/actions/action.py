"""The two kinds of action: those on the open project, and those that work without one."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, Protocol

from PySide6.QtWidgets import QWidget

from annotator.gui.actions.preconditions import PROJECT, Precondition
from annotator.gui.settings import Settings
from annotator.gui.workbench import Workbench


class Action(NamedTuple):
    id: str
    title: str
    run: Callable[[Workbench], object]
    need: Precondition = PROJECT
    checked: Callable[[Workbench], bool] | None = None
    moves_cursor: bool = False  # and does no more, so it waits for no answer and a picking goes on


class Application(Protocol):
    """What a `WindowAction` may ask of the main window."""

    settings: Settings

    def open_chosen(self, choose: Callable[[QWidget, str], list[Path]]) -> None: ...
    @property
    def is_curating(self) -> bool: ...

    def connect_to_team(self) -> None: ...
    def switch_curating(self) -> None: ...
    def open_recent(self) -> None: ...
    def restore_backup(self) -> None: ...
    def rename_project(self) -> None: ...
    def close_project(self) -> bool: ...
    def close(self) -> bool: ...
    def prefer(self, setting: str, value: object) -> None: ...
    def show_palette(self) -> None: ...
    def show_keys(self) -> None: ...
    def report_problem(self) -> None: ...


class WindowAction(NamedTuple):
    id: str
    title: str
    run: Callable[[Application], object]
    need: Precondition | None = None  # with None, it works on the welcome page too
    checked: Callable[[Application], bool] | None = None
    moves_cursor: bool = False


AnyAction = Action | WindowAction
