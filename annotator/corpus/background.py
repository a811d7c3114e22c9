"""Long work on a corpus, in processes of its own.

A thread would not do: a regular expression can hold the interpreter for hours, and only ending its
process stops it.
"""

import importlib
import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

from annotator import log
from annotator.workers.channel import Channel, Post
from parsers.errors import InputError

Job = Callable[[], Iterable[Any]]
"""It must be picklable, and so must its items."""


class _End(NamedTuple):
    failure: str = ""


class Background:
    """One job for each topic. Methods and callbacks run in the owner's thread."""

    def __init__(self, post: Post) -> None:
        self._post = post
        self._spare: Channel | None = None
        self._running: dict[str, Channel] = {}

    def warm_up(self) -> None:
        """Have a process ready, so that the next job begins at once."""
        self._spare = self._spare or Channel(_serve, self._on_spare_lost, self._post)

    def start(
        self, topic: str, job: Job, on_item: Callable[[Any], None], on_end: Callable[[str], None]
    ) -> None:
        """`on_end` is told why the job failed, or "". An earlier job on the topic is dropped."""
        self.cancel(topic)
        self.warm_up()
        assert self._spare
        channel, self._spare = self._spare, None
        channel.on_message = partial(self._receive, topic, on_item, on_end)
        channel.send(job)
        self._running[topic] = channel

    def is_running(self, topic: str) -> bool:
        return topic in self._running

    def cancel(self, topic: str) -> None:
        if channel := self._running.pop(topic, None):
            channel.close()
            self.warm_up()

    def close(self) -> None:
        for channel in filter(None, [*self._running.values(), self._spare]):
            channel.close()
        self._running, self._spare = {}, None

    def _receive(
        self, topic: str, on_item: Callable[[Any], None], on_end: Callable[[str], None], message: object
    ) -> None:
        if message is not None and not isinstance(message, _End):
            on_item(message)
            return
        channel = self._running.pop(topic)
        if message is None or self._spare:
            channel.close()
        else:
            self._spare, channel.on_message = channel, self._on_spare_lost
        on_end(
            "The process that did this work has stopped. Try again." if message is None else message.failure
        )

    def _on_spare_lost(self, _message: None) -> None:
        if self._spare:
            self._spare.close()
            self._spare = None


def _serve(connection: Connection) -> None:
    for module in ("search", "jobs"):
        importlib.import_module(f"annotator.corpus.{module}")
    with suppress(EOFError, OSError):
        while True:
            for item in _outcome(connection.recv()):
                connection.send(item)


def _outcome(job: Job) -> Iterator[Any]:
    try:
        yield from job()
    except (InputError, OSError) as error:
        yield _End(str(error))
    except Exception as error:
        logging.getLogger(__name__).exception("Work on the corpus failed")
        log.note_error(error)
        yield _End(f"That failed through a fault in the program ({type(error).__name__}: {error}).")
    else:
        yield _End()
