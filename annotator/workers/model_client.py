"""The window's end of the worker process: asks, hands out the answers, and restarts a worker that died."""

import queue
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

from annotator import log
from annotator.editing.events import Event
from annotator.workers import model_calls, model_server
from annotator.workers.channel import Channel
from annotator.workers.model_calls import Model
from annotator.workers.model_server import Job, Priority, Reply
from annotator.workers.scheme_binding import SchemeBinding
from parsers.suggestion import Suggestion

Answer = TypeVar("Answer")

ATTEMPTS = 2
"""A question is given up when this many workers have died over it."""
PREPARING = "The model is being loaded."
_WARM_UP = "warm up"


@dataclass
class _Request:
    topic: str
    priority: Priority
    question: Callable[[Model], Any]
    on_answer: Callable[[Any], None]
    on_failure: Callable[[str], None]
    ordered: bool = False
    current: bool = True  # false once a newer request on its topic has come
    attempts: int = 0


class Ordering:
    """Puts suggestions into the order in which they are shown. This one keeps the model's."""

    def at_once(self, suggestions: list[Suggestion]) -> list[Suggestion]:
        return suggestions

    def later(self, suggestions: list[Suggestion], then: Callable[[list[Suggestion]], None]) -> None:
        then(suggestions)


class ModelClient:
    """All methods and callbacks run in the owner's thread.

    `wake` is called from another thread when an answer has come; the owner should then call `deliver`.
    Requests wait here, not in the worker, so that a newer one on the same topic can replace them.
    """

    def __init__(
        self, wake: Callable[[], None] = lambda: None, load: Callable[[str], Model] = model_server.load
    ) -> None:
        self.model: str | None = None
        self.ready = False  # the model is loaded, and has answered once
        self.problem = ""  # why it never will be
        self.changed = Event()
        self.binding = SchemeBinding()  # these two hold the answers to the open project's scheme
        self.ordering = Ordering()
        self.wake, self._load = wake, load
        self._worker: Channel | None = None
        self._successor: Channel | None = None
        self._on_problem: Callable[[], None] = lambda: None
        self._callbacks: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        self._waiting: dict[str, _Request] = {}
        self._running: dict[Priority, _Request] = {}
        self._being_ordered: dict[str, _Request] = {}  # the worker has answered these

    @property
    def available(self) -> bool:
        """Whether questions will be answered, now or after the warm-up."""
        return self.model is not None and not self.problem

    @property
    def process(self) -> BaseProcess | None:
        return self._worker.process if self._worker else None

    def use(self, model: str | None, on_problem: Callable[[], None] = lambda: None) -> None:
        """Turn to another model, or to none. Open requests are dropped."""
        self.forget()
        self._on_problem = on_problem
        if model != self.model or self.problem:
            self.cancel(_WARM_UP)
            if model is None or self.problem:  # so that a file of the same name is read afresh
                self._running.clear()
                self._stop()
            self.model, self.problem = model, ""
            self._warm_up()
        self.changed.emit()

    def start_ahead(self) -> None:
        """Have the worker load its libraries, while it is not yet known which model is needed."""
        self._worker = self._worker or self._new_worker(self._receive)
        self._worker.send(None)

    def hand_over(self, model: str, on_done: Callable[[str], None]) -> None:
        """Turn to this model without a pause: a second worker loads it, and then takes the open requests.

        `on_done` is told why that failed, or "". After a failure the first worker goes on.
        """

        def on_reply(reply: Reply | None) -> None:
            if reply is None or reply.failure:
                self._drop_successor()
                on_done(reply.failure if reply else "The process that was to hold the model stopped.")
                return
            self.cancel(_WARM_UP)
            self._waiting = {
                each.topic: each for each in self._running.values() if each.current
            } | self._waiting
            self._running.clear()
            self._stop()
            self._worker, self._successor, successor.on_message = successor, None, self._receive
            self.model, self.ready, self.problem = model, True, ""
            on_done("")
            self._send()

        self._drop_successor()
        successor = self._successor = self._new_worker(on_reply)
        successor.send(Job(Priority.BACKGROUND, model, model_calls.warm_up_all))

    def ask(
        self,
        topic: str,
        question: Callable[[Model], Answer],
        on_answer: Callable[[Answer], None],
        on_failure: Callable[[str], None],
        priority: Priority = Priority.QUICK,
        ordered: bool = False,
        at_once: bool = True,
    ) -> None:
        """The answer to any earlier question on this topic is dropped.

        With `ordered`, the answer is a list of suggestions, and passes through the `ordering` first.
        Unless it is asked `at_once`, the question waits for the next `deliver`.
        """
        self.cancel(topic)
        if self.model is not None and not self.problem:
            self._waiting[topic] = _Request(topic, priority, question, on_answer, on_failure, ordered)
            self._send() if at_once else self.post(self._send)

    def cancel(self, topic: str) -> None:
        self._waiting.pop(topic, None)
        self._being_ordered.pop(topic, None)
        for request in self._running.values():
            if request.topic == topic:
                request.current = False

    def forget(self) -> None:
        """Drop all open requests."""
        self._drop_successor()
        self._on_problem = lambda: None
        self._being_ordered.clear()
        for request in [*self._waiting.values(), *self._running.values()]:
            if request.topic != _WARM_UP:
                self.cancel(request.topic)

    def post(self, callback: Callable[[], None]) -> None:
        """From any thread: have `deliver` call this."""
        self._callbacks.put(callback)
        self.wake()

    def deliver(self) -> None:
        while not self._callbacks.empty():
            self._callbacks.get()()

    def wait(self, seconds: float, priority: Priority | None = None) -> bool:
        """Deliver until nothing is open, of one priority or of all. False if the time ran out first."""
        deadline = time.monotonic() + seconds
        while any(
            request.current and priority in (None, request.priority)
            for request in (*self._waiting.values(), *self._running.values(), *self._being_ordered.values())
        ):
            try:
                self._callbacks.get(timeout=max(0, deadline - time.monotonic()))()
            except queue.Empty:
                return False
        return True

    def close(self) -> None:
        self.model = None
        self._waiting.clear()
        self._running.clear()
        self._being_ordered.clear()
        self._stop()
        self._drop_successor()

    def _warm_up(self) -> None:
        def on_ready(_: None) -> None:
            self.ready = True
            self.changed.emit()

        def on_failure(problem: str) -> None:
            self.problem = problem
            self._waiting.clear()
            self._on_problem()
            self.changed.emit()

        self.ready = False
        self.ask(_WARM_UP, model_calls.warm_up, on_ready, on_failure)

    def _send(self) -> None:
        for request in list(self._waiting.values()):
            if (
                self.model
                and request.priority not in self._running
                and (self.ready or request.topic == _WARM_UP)
            ):
                self._worker = self._worker or self._new_worker(self._receive)
                self._running[request.priority] = self._waiting.pop(request.topic)
                request.attempts += 1
                self._worker.send(Job(request.priority, self.model, request.question, self.binding))

    def _receive(self, reply: Reply | None) -> None:
        if reply is None:
            self._recover()
        elif (request := self._running.pop(reply.priority)).current:
            if reply.failure:
                request.on_failure(reply.failure)
            elif request.ordered:
                self._being_ordered[request.topic] = request
                self.ordering.later(reply.answer, partial(self._receive_ordered, request))
            else:
                request.on_answer(reply.answer)
        self._send()

    def _receive_ordered(self, request: _Request, suggestions: list[Suggestion]) -> None:
        if self._being_ordered.get(request.topic) is request:
            self._being_ordered.pop(request.topic).on_answer(suggestions)

    def _recover(self) -> None:
        log.note("The process that holds the model has stopped.")
        interrupted = [request for request in self._running.values() if request.current]
        self._running.clear()
        self._stop()
        again = {request.topic: request for request in interrupted if request.attempts < ATTEMPTS}
        self._waiting = again | self._waiting
        if self.ready:
            self._warm_up()
        for request in interrupted:
            if request.topic not in again:
                request.on_failure("The process that holds the model stopped twice. You can go on by hand.")
        self.changed.emit()

    def _new_worker(self, on_reply: Callable[[Reply | None], None]) -> Channel:
        return Channel(partial(model_server.serve, self._load), on_reply, self.post)

    def _stop(self) -> None:
        if self._worker:
            self._worker.close()
            self._worker = None

    def _drop_successor(self) -> None:
        if self._successor:
            self._successor.close()
            self._successor = None
