"""The parsers' lists for the open sentence and the next, computed in the background."""

from collections.abc import Callable, Sequence
from functools import partial

from annotator.assist import questions
from annotator.assist.adoption import ParseTask
from annotator.assist.assistant import Assistant
from annotator.assist.worker import Lane
from parsers.suggestion import Suggestion

REMEMBERED_LISTS = 90


class Parses:
    """Asks for one list at a time, so that a new agenda takes effect at once."""

    def __init__(self, assistant: Assistant, on_answer: Callable[[], None]) -> None:
        self._assistant, self._on_answer = assistant, on_answer
        self.lists: dict[tuple[ParseTask, str], list[Suggestion] | str] = {}  # a text says why there is none
        self._agenda: Sequence[tuple[ParseTask, str]] = ()
        self._busy = False

    def work_on(self, tasks: Sequence[ParseTask], parsers: Sequence[str]) -> None:
        self._agenda = [(task, parser) for task in tasks if task.tree.words for parser in parsers]
        self._go_on()

    def _go_on(self) -> None:
        job = next((job for job in self._agenda if job not in self.lists), None)
        if job and not self._busy and self._assistant.available:
            self._busy = True
            task, parser = job
            store = partial(self._store, job)
            self._assistant.ask("parse", partial(questions.parse, *task, parser), store, store, Lane.SLOW)

    def _store(self, job: tuple[ParseTask, str], outcome: list[Suggestion] | str) -> None:
        self._busy = False
        self.lists[job] = outcome
        if len(self.lists) > REMEMBERED_LISTS:
            del self.lists[next(old for old in self.lists if old not in self._agenda)]
        self._go_on()
        self._on_answer()
