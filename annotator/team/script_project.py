"""A team's project as `open_project` gives it to a script."""

import logging
from collections.abc import Mapping, Sequence

from annotator.editing.nodes import counted
from annotator.project import SaveError, Sentence, Status
from annotator.project.listing import Statuses
from annotator.project.project import State
from annotator.project.storage.rows import Row
from annotator.team.project import TeamProject
from parsers.trees import Tree

_LOG = logging.getLogger("annotator")
_PATIENCE = 10.0  # seconds, at closing. A script may never run again, so it waits longer than a window


class ScriptProject(TeamProject):
    """A script has no timer to call `refresh`, and no use for a list that is still growing."""

    _IS_STRICT = True
    _is_read_only = False

    def refuse_changes(self) -> None:
        self._is_read_only = True

    def _write(self, *rows: Row) -> None:
        if self._is_read_only:
            raise SaveError("The project is open for reading only.")
        super()._write(*rows)

    def __len__(self) -> int:
        return len(self.ids())

    def ids(self, status: Statuses = None, text: str = "") -> Sequence[int]:
        fetcher = self.synchronizer.fetcher
        if fetcher.missing and not (status or text or self.synchronizer.error):
            return list(fetcher.listed)
        self._catch_up()
        return super().ids(status, text)

    def counts(self) -> Mapping[Status, int]:
        self._catch_up()
        return super().counts()

    def _sentence(self, key: int, tree: Tree | None) -> Sentence:
        """A newer tree may have arrived."""
        self._catch_up(key)
        with self._editing():
            self.synchronizer.inbox.seen.pop(key, None)
            return super()._sentence(key, None)

    def save(
        self, key: int, tree: Tree, state: State | None = None, action: str = "", amend: bool = False
    ) -> Sentence:
        self._catch_up(key)
        return super().save(key, tree, state, action, amend)

    def set_status(self, key: int, status: Status | str) -> Sentence:
        self._catch_up(key)
        return super().set_status(key, status)

    def _catch_up(self, key: int | None = None) -> None:
        """Wait for one sentence, or for all."""
        if self._is_editing:  # the synchronizer would be waiting in turn
            return
        fetcher = self.synchronizer.fetcher

        def is_here() -> bool:
            return not fetcher.missing if key is None else key not in fetcher.missing

        if not is_here():
            fetcher.urgent = key
            self.synchronizer.wait(is_here)
        self._tell_notices()

    def _tell_notices(self) -> None:
        for notice in self._take_news().notices:
            _LOG.warning(notice)

    def _stop_synchronizing(self) -> None:
        self._tell_notices()
        self.synchronizer.close(_PATIENCE)
        if (state := self.state).unsent:
            _LOG.warning(
                f"{self.address}: Not sent yet: {counted(state.unsent, 'edit')}. That is safe on this "
                f"computer, and is tried again when the project is next opened. {state.problem}"
            )
        if conflicts := {conflict.sentence for conflict in self.conflicts()}:
            _LOG.warning(
                f"{self.address}: Edited on two computers: {counted(len(conflicts), 'sentence')}. "
                "Both versions are kept, and the window lets you choose."
            )
