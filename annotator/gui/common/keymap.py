"""Which keys run which action: the defaults in resources/keys.toml, and the user's changes."""

import re
import tomllib
from functools import cache

from PySide6.QtGui import QKeySequence

from annotator.gui.settings import Settings
from parsers.resources import RESOURCES

_SIGNS = {"Return": "Enter", "Left": "←", "Right": "→", "Up": "↑", "Down": "↓"}


@cache
def default_keys() -> dict[str, list[str]]:
    return tomllib.loads((RESOURCES / "keys.toml").read_text(encoding="utf-8"))


@cache
def spelling(name: str) -> str:
    native = QKeySequence(name).toString(QKeySequence.SequenceFormat.NativeText)
    return re.sub(r"\w+$", lambda last: _SIGNS.get(last[0], last[0]), native)


class Keymap:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings

    def keys(self, action_id: str) -> list[QKeySequence]:
        return list(map(QKeySequence, self._names(action_id)))

    def _names(self, action_id: str) -> list[str]:
        names = self._settings["keys"].get(action_id)
        return list(map(str, names if isinstance(names, list) else default_keys().get(action_id, [])))

    def spellings(self, action_id: str) -> list[str]:
        """The keys as the user's keyboard names them."""
        return list(dict.fromkeys(map(spelling, self._names(action_id))))

    def spelling(self, action_id: str) -> str:
        """The main key, if there is one."""
        return next(iter(self.spellings(action_id)), "")

    def assign(self, action_id: str, key: QKeySequence) -> str | None:
        """Make this the action's key; an empty one leaves it without. Returns the action that had the key."""
        changes = dict(self._settings["keys"])
        others = (other for other in {**default_keys(), **changes} if other != action_id)
        former = next((other for other in others if key in self.keys(other)), None)
        if former:
            changes[former] = [kept.toString() for kept in self.keys(former) if kept != key]
        changes[action_id] = [] if key.isEmpty() else [key.toString()]
        self._settings["keys"] = changes
        return former

    def reset(self) -> None:
        self._settings["keys"] = {}
