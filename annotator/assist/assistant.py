"""The window's end of the worker process: asks, hands out the answers, and restarts a worker that died."""

import contextlib
import multiprocessing
import queue
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

from annotator.assist import questions, worker
from annotator.assist.questions import Model
from annotator.assist.worker import Job, Lane, Reply
from annotator.editing.events import Event

Answer = TypeVar("Answer")

ATTEMPTS = 2
"""A question is given up when this many workers have died over it."""
_WARM_UP = "warm up"


@dataclass
class _Request:
    topic: str
    job: Job
    on_answer: Callable[[Any], None]
    on_failure: Callable[[str], None]
    current: bool = True  # false once a newer request on its topic has come
    attempts: int = 0


class Assistant:
    """All methods and callbacks run in the owner's thread.

    `wake` is called from another thread when there is news; the owner should then call `deliver`.
    Requests wait here, not in the worker, so that a newer one on the same topic can replace them.
    """

    def __init__(
        self, wake: Callable[[], None] = lambda: None, load: Callable[[str], Model] = worker.load
    ) -> None:
        self.model: str | None = None
        self.ready = False  # the model is loaded and its kernels are compiled
        self.problem = ""  # why it never will be
        self.changed = Event()
        self.process: BaseProcess | None = None
        self._wake, self._load = wake, load
        self._news: queue.SimpleQueue[Reply | None] = queue.SimpleQueue()  # None: the worker has died
        self._waiting: dict[str, _Request] = {}
        self._running: dict[Lane, _Request] = {}

    @property
    def available(self) -> bool:
        """Whether questions will be answered, now or after the warm-up."""
        return self.model is not None and not self.problem

    def use(self, model: str | None) -> None:
        """Turn to another model, or to none. Open requests are dropped."""
        self.forget()
        if model != self.model or self.problem:
            self.cancel(_WARM_UP)
            self.model, self.problem = model, ""
            self._warm_up()
        self.changed.emit()

    def ask(
        self,
        topic: str,
        question: Callable[[Model], Answer],
        on_answer: Callable[[Answer], None],
        on_failure: Callable[[str], None],
        lane: Lane = Lane.QUICK,
    ) -> None:
        """The answer to any earlier question on this topic is dropped."""
        self.cancel(topic)
        if self.model is not None and not self.problem:
            self._waiting[topic] = _Request(topic, Job(lane, self.model, question), on_answer, on_failure)
            self._send()

    def cancel(self, topic: str) -> None:
        self._waiting.pop(topic, None)
        for request in self._running.values():
            if request.topic == topic:
                request.current = False

    def forget(self) -> None:
        """Drop all open requests."""
        for request in [*self._waiting.values(), *self._running.values()]:
            if request.topic != _WARM_UP:
                self.cancel(request.topic)

    def deliver(self) -> None:
        while not self._news.empty():
            self._receive(self._news.get())

    def wait(self, seconds: float, lane: Lane | None = None) -> bool:
        """Deliver until nothing is open, in one lane or in all. False if the time ran out first."""
        deadline = time.monotonic() + seconds
        while any(
            request.current and lane in (None, request.job.lane)
            for request in (*self._waiting.values(), *self._running.values())
        ):
            try:
                self._receive(self._news.get(timeout=max(0, deadline - time.monotonic())))
            except queue.Empty:
                return False
        return True

    def close(self) -> None:
        self.model = None
        self._waiting.clear()
        self._running.clear()
        self._stop()
        self._news = queue.SimpleQueue()

    def _warm_up(self) -> None:
        def on_ready(_: None) -> None:
            self.ready = True
            self.changed.emit()

        def on_failure(problem: str) -> None:
            self.problem = problem
            self._waiting.clear()
            self.changed.emit()

        self.ready = False
        self.ask(_WARM_UP, questions.warm_up, on_ready, on_failure)

    def _send(self) -> None:
        for request in list(self._waiting.values()):
            if request.job.lane not in self._running and (self.ready or request.topic == _WARM_UP):
                if self.process is None:
                    self._start()
                self._running[request.job.lane] = self._waiting.pop(request.topic)
                request.attempts += 1
                with contextlib.suppress(OSError):  # the worker is dead, and the listener will say so
                    self._connection.send(request.job)

    def _receive(self, reply: Reply | None) -> None:
        if reply is None:
            self._recover()
        elif (request := self._running.pop(reply.lane)).current:
            if reply.failure:
                request.on_failure(reply.failure)
            else:
                request.on_answer(reply.answer)
        self._send()

    def _recover(self) -> None:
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

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._connection, far_end = context.Pipe()
        self.process = context.Process(target=worker.serve, args=(far_end, self._load), daemon=True)
        self.process.start()
        far_end.close()
        self._listener = threading.Thread(target=self._listen, args=(self._connection,), daemon=True)
        self._listener.start()

    def _listen(self, connection: Connection) -> None:
        with contextlib.suppress(EOFError, OSError):
            while True:
                self._news.put(connection.recv())
                self._wake()
        self._news.put(None)
        self._wake()

    def _stop(self) -> None:
        if self.process is not None:
            self.process.kill()
            self.process.join()
            self._listener.join()
            self._connection.close()
            self.process = None
