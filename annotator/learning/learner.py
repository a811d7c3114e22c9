"""The project's own model: when it is updated, and what it has learnt from."""

import shutil
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from annotator.editing.editor import Editor
from annotator.formats.output import atomic_output
from annotator.learning import updating
from annotator.learning.updating import Update, UpdateJob
from annotator.project import Status
from annotator.project.locations import model_path
from annotator.workers.channel import Channel
from annotator.workers.model_client import ModelClient

LEARNING = "learning"
"""The project's setting that switches it off."""
LEARNT = "learnt"
"""The project's setting with the `base` model, the update that made the model `in_use`, the `latest`
update, how many sentences were `done` then, and the mark that the `scheme` had."""
LONGEST_WAIT = 25
"""An update is due after a tenth more done sentences, or after so many."""


class Learner:
    def __init__(self, editor: Editor, client: ModelClient, on_change: Callable[[bool], None]) -> None:
        """`on_change` is told whether there is a new model."""
        self._editor, self._project, self._client = editor, editor.project, client
        self._on_change = on_change
        self.base: str | None = None
        self._is_started = False  # it is not where the base model is missing
        self.channel: Channel | None = None  # to the update that is running
        self._scratch: Path | None = None
        self._changed: set[int] = set()  # the sentences that became done, or changed while done, since then
        self._seen = editor.sentence

    # What there is

    @property
    def is_on(self) -> bool:
        return bool(self._project.setting(LEARNING, True))

    @property
    def path(self) -> Path:
        return model_path(self._project.path)

    @property
    def in_use(self) -> Update | None:
        """The update that made the project's model, if it has one."""
        return self._update("in_use") if self.path.is_file() else None

    @property
    def latest(self) -> Update | None:
        return self._update("latest")

    @property
    def model(self) -> str | None:
        """The one to work with."""
        return str(self.path) if self.in_use else self.base

    @property
    def _record(self) -> dict[str, Any]:
        record: dict[str, Any] = self._project.setting(LEARNT, {})
        return record if record.get("base") == self.base and self.is_on else {}

    def _update(self, name: str) -> Update | None:
        stored = self._record.get(name)
        return Update(**{key: stored[key] for key in Update._fields if key in stored}) if stored else None

    def _note(self, **entries: object) -> None:
        self._project.set_setting(LEARNT, {**self._record, "base": self.base, **entries})

    def export(self, target: Path) -> None:
        with atomic_output(target) as stream:
            stream.write(self.path.read_bytes())

    def discard(self) -> None:
        """The model's file has proved unusable."""
        self._note(in_use=None, done=0)
        self.start(self.base)

    # Updating

    def start(self, base: str | None) -> None:
        """Learn on top of this model, beginning with what an earlier day has left."""
        self.stop()
        self.base, self._is_started = base, True
        if self.in_use and updating.has_undone_renaming(self.path, self._project):
            self._note(in_use=None, done=0)
        record = self._record
        is_outdated = updating.lacks_network(self.path, base) if self.in_use else record.get("in_use")
        is_outdated = is_outdated or (self._done and record.get("scheme", "") != self._scheme_mark)
        if record.get("done", 0) != self._done or is_outdated:
            self._begin_update()

    def stop(self) -> None:
        if self.channel:
            self.channel.close()
        if self._scratch:
            shutil.rmtree(self._scratch, ignore_errors=True)
        self.channel = self._scratch = None

    @property
    def _done(self) -> int:
        return self._project.counts()[Status.DONE]

    @property
    def _scheme_mark(self) -> str:
        return updating.scheme_mark(self._project, self.base)

    @property
    def due_in(self) -> int:
        """The done sentences that are lacking for the next update."""
        return min(1 + int(self._record.get("done", 0)) // 10, LONGEST_WAIT) - len(self._changed)

    def follow(self) -> None:
        """Take note of a change to the open sentence."""
        before, now = self._seen, self._editor.sentence
        if now is before:
            return
        self._seen = now
        is_same = (before.status, before.tree) == (now.status, now.tree)
        if before.key == now.key and Status.DONE in (before.status, now.status) and not is_same:
            self._changed.add(now.key)
            self._update_if_due()

    def _update_if_due(self) -> None:
        if self.due_in <= 0 and not self.channel:
            self._begin_update()

    def _begin_update(self) -> None:
        project = self._project
        if not (self.is_on and self._is_started) or project.read_only or project.save_error:
            return
        self._changed = set()
        if not self._done:  # so all is to be unlearnt
            had_model = bool(self.in_use)
            project.set_setting(LEARNT, {})
            if had_model:
                self._on_change(True)
            return
        self._scratch = self.path.with_name(f".{self.path.name}.new")
        job = UpdateJob(project.path, self.base, self.path, bool(self.in_use), self._scratch)
        on_update = partial(self._on_update, self._done, self._scheme_mark)
        self.channel = Channel(partial(updating.serve, job), on_update, self._client.post)

    def _on_update(self, done: int, scheme_mark: str, update: Update | None) -> None:
        self.stop()
        update = update or Update(failure="The process that learns was ended, perhaps for lack of memory.")
        self._note(done=done, scheme=scheme_mark)
        if update != Update():
            self._note(latest=update._asdict(), **{"in_use": update._asdict()} if update.replaced else {})
        self._update_if_due()
        self._on_change(update.replaced)
