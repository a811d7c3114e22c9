"""Which sentence is next, if it is to be the one that the model is least sure of."""

import random
from collections.abc import Callable, Sequence
from functools import partial

from annotator.editing.editor import Editor
from annotator.project import Status
from annotator.workers import model_calls
from annotator.workers.model_client import ModelClient
from annotator.workers.model_server import Priority

LEAST_SURE_FIRST = "least_sure_first"
"""The project's setting."""
POOL = 400
"""Of a longer list, so many sentences are drawn and rated for each model."""
BATCH = 10


class SentenceOrder:
    def __init__(self, editor: Editor, client: ModelClient, on_change: Callable[[], None]) -> None:
        self._editor, self._client, self._on_change = editor, client, on_change
        self.is_on = bool(editor.project.setting(LEAST_SURE_FIRST, False))
        self._listed: Sequence[int] = ()
        self._unrated: list[int] = []
        self._uncertainty: dict[int, float] = {}
        self._visited: list[int] = [editor.key]  # the sentences that were shown, to go back along

    def toggle(self) -> None:
        self.is_on, self._visited = not self.is_on, [self._editor.key]
        self._editor.project.set_setting(LEAST_SURE_FIRST, self.is_on)
        self.renew()
        self._on_change()

    def choose_among(self, keys: Sequence[int]) -> None:
        self._listed, self._uncertainty = keys, {}
        self.renew()

    def renew(self) -> None:
        """Rate the sentences with the present model. Old ratings serve until then."""
        self._client.cancel("rate")
        count = len(self._listed) if self.is_on else 0
        drawn = (
            self._listed[row]
            for row in random.Random(len(self._visited)).sample(range(count), min(count, POOL))
        )
        highest = (
            sorted(self._uncertainty, key=self._uncertainty.__getitem__, reverse=True)[:POOL]
            if self.is_on
            else []
        )
        self._uncertainty = {key: self._uncertainty[key] for key in highest}
        self._unrated = list(dict.fromkeys([*highest, *drawn]))
        self._rate_some()

    def follow(self) -> None:
        """Take note of the sentence that is shown."""
        key = self._editor.key
        if self._visited[-2:-1] == [key]:
            self._visited.pop()
        elif self._visited[-1:] != [key]:
            self._visited.append(key)
            self._uncertainty.pop(key, None)
            if self.is_on and not self._uncertainty and not self._unrated:
                self.renew()

    def neighbour(self, step: int) -> int | None:
        """None leaves it to the order of the text."""
        if not self.is_on:
            return None
        if step < 0:
            return self._visited[-2] if len(self._visited) > 1 else None
        return max(self._uncertainty, key=self._uncertainty.__getitem__, default=None)

    def _rate_some(self) -> None:
        project, keys = self._editor.project, list[int]()
        while self._unrated and len(keys) < BATCH and self._client.available:
            key = self._unrated.pop(0)
            if project.summary(key).status is Status.UNTOUCHED:
                keys.append(key)
        if keys:
            question = partial(model_calls.rate, [project.sentence(key).tree for key in keys])
            self._client.ask(
                "rate", question, partial(self._store, keys), lambda _: None, Priority.BACKGROUND
            )

    def _store(self, keys: Sequence[int], ratings: Sequence[float]) -> None:
        former, shown = self.neighbour(1), {*self._visited, self._editor.key}
        self._uncertainty.update(
            (key, rating) for key, rating in zip(keys, ratings, strict=True) if key not in shown
        )
        self._rate_some()
        if self.neighbour(1) != former:
            self._on_change()
