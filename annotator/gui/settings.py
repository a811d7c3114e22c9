"""The user's preferences, in one JSON file."""

from __future__ import annotations

import contextlib
import json
import os
from pathlib import Path
from typing import Any

from platformdirs import user_config_path

FORMAT_VERSION = 1
RECENT_PROJECTS = 8
DEFAULTS: dict[str, Any] = {
    "theme": "system",
    "recent": [],  # paths of projects, the latest first
    "keys": {},  # action id: keys, where they differ from the default
    "annotator": "",  # the user's name
    "name_asked": False,
    "team_url": "",  # the last one, without its password
    "geometry": "",
    "model": "",  # the one that was last used, to be loaded ahead
    "sentence_list": True,
    "side_panel": True,
    "context": True,
    "details": True,
    "brackets": False,
    "fold_finished": False,
    "first_parse": False,
    "offer_encoder": True,
}


class Settings:
    """Preferences are never worth an error: what cannot be read or written falls back to the default.

    A file of a later format is neither read nor changed, since its names may mean something else there.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            stored = json.loads(path.read_text(encoding="utf-8"))
        except (OSError, ValueError):
            stored = {}
        stored = stored if isinstance(stored, dict) else {}
        version = stored.get("format", FORMAT_VERSION)
        self._is_newer = isinstance(version, int) and version > FORMAT_VERSION
        self._stored: dict[str, Any] = stored if version == FORMAT_VERSION else {}

    @property
    def notice(self) -> str:
        """What the user should be told at the start, if anything."""
        if not self._is_newer:
            return ""
        return f"{self.path} is from a newer release. The defaults apply, and changes to them are not kept."

    @staticmethod
    def of_user() -> Settings:
        return Settings(user_config_path("treebank-annotator", appauthor=False) / "settings.json")

    def __getitem__(self, name: str) -> Any:
        value = self._stored.get(name)
        return value if isinstance(value, type(DEFAULTS[name])) else DEFAULTS[name]

    def __setitem__(self, name: str, value: Any) -> None:
        current = Settings(self.path)  # another window may have changed other settings
        self._stored = {"format": FORMAT_VERSION, **self._stored, **current._stored, name: value}
        if current._is_newer:
            return
        with contextlib.suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            draft = self.path.with_suffix(".new")
            draft.write_text(json.dumps(self._stored, indent=2), encoding="utf-8")
            draft.replace(self.path)

    def recent_projects(self) -> list[Path]:
        names = (name for name in self["recent"] if isinstance(name, str))
        return [Path(name) for name in names if os.path.isfile(name)]  # noqa: PTH113 (Path.is_file can raise)

    def remember_project(self, path: Path) -> None:
        paths = dict.fromkeys([path.resolve(), *self.recent_projects()])
        self["recent"] = [str(each) for each in paths][:RECENT_PROJECTS]
