"""What an action is. The tables of them are in actions.py and corpus/actions.py."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from annotator.gui.needs import Need

if TYPE_CHECKING:
    from annotator.gui.window import MainWindow


class Action(NamedTuple):
    id: str
    title: str
    run: Callable[[MainWindow], object]
    need: Need | None = None  # with None, it works on the welcome page too
    checked: Callable[[MainWindow], bool] | None = None
    steers: bool = False  # it only moves a cursor: it waits for no answer, and a pick goes on
