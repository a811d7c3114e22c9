"""The lists of parses for the open sentence and the next, computed in the background."""

from collections.abc import Callable, Sequence
from functools import partial

from annotator.suggestions.adoption import ParseTask
from annotator.workers import model_calls
from annotator.workers.model_client import ModelClient
from annotator.workers.model_server import Priority
from parsers.suggestion import Suggestion

REMEMBERED_LISTS = 30
FASTEST_PARSER = "maxent"
"""It stands in for `combined` until all parsers are loaded and, on the very first start, compiled."""

Outcome = list[Suggestion] | str
"""A text says why there are no parses."""


class ParseCache:
    """Asks for one list at a time, so that a new agenda takes effect at once."""

    def __init__(self, client: ModelClient, on_answer: Callable[[], None]) -> None:
        self._client, self._on_answer = client, on_answer
        self.is_preliminary = True  # only the fastest parser answers
        self._without: tuple[str, ...] = ()
        self._lists: dict[tuple[ParseTask, str], Outcome] = {}
        self._agenda: Sequence[ParseTask] = ()
        self._busy = self._preparing = False

    def leave_out(self, parsers: Sequence[str]) -> None:
        self._without, self._agenda = tuple(parsers), ()
        self.is_preliminary &= FASTEST_PARSER not in parsers
        self.forget()

    def forget(self) -> None:
        """All but the open sentence's list, which must not be reordered under the annotator's finger."""
        self._client.cancel("parse")
        self._lists = {job: each for job, each in self._lists.items() if job[0] in self._agenda[:1]}
        self._busy = False
        self._go_on()

    def work_on(self, tasks: Sequence[ParseTask]) -> None:
        self._agenda = [task for task in tasks if task.tree.words]
        self._go_on()

    def outcome(self, task: ParseTask) -> Outcome | None:
        return self._lists.get((task, "combined"), self._lists.get((task, FASTEST_PARSER)))

    def _go_on(self) -> None:
        parser = FASTEST_PARSER if self.is_preliminary else "combined"
        task = next((task for task in self._agenda if (task, parser) not in self._lists), None)
        if task and not self._busy and self._client.available:
            self._busy = True
            store = partial(self._store, (task, parser))
            question = partial(model_calls.parse, *task, parser, self._without)
            self._client.ask("parse", question, store, store, Priority.SLOW, ordered=True)

    def _store(self, job: tuple[ParseTask, str], outcome: Outcome) -> None:
        self._busy = False
        self._lists[job] = outcome
        if len(self._lists) > REMEMBERED_LISTS:
            del self._lists[next(old for old in self._lists if old[0] not in self._agenda)]
        if self.is_preliminary and not self._preparing:
            self._preparing, then = True, self._on_prepared
            self._client.ask("prepare", model_calls.warm_up_parsers, then, then, Priority.BACKGROUND)
        self._go_on()
        self._on_answer()

    def _on_prepared(self, _failure: str | None) -> None:
        """A failure will be met again by the next parse, and shown in its place."""
        self.is_preliminary = False
        self._go_on()
        self._on_answer()
