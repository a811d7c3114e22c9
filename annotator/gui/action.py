"""What an action is. The tables of them are in actions.py and corpus/actions.py."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from annotator.assist.workspace import Workspace

if TYPE_CHECKING:
    from annotator.gui.window import MainWindow


class Need(NamedTuple):
    """When an action is enabled."""

    is_met: Callable[[Workspace], object]
    reason: str  # said when its key is pressed in vain


class Action(NamedTuple):
    id: str
    title: str
    run: Callable[[MainWindow], object]
    need: Need | None = None  # with None, it works on the welcome page too
    checked: Callable[[MainWindow], bool] | None = None
    steers: bool = (
        False  # it only moves a cursor: it waits for no answer, and a pick that is under way goes on
    )


PROJECT = Need(lambda work: True, "")
SELECTION = Need(lambda work: work.editor.selection, "Select some words or a phrase first.")
