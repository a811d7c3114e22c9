"""The process that holds the model, so that neither a compile nor a crash there reaches the window."""

from __future__ import annotations

import gc
import logging
import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from enum import Enum
from importlib import import_module
from multiprocessing.connection import Connection
from typing import TYPE_CHECKING, Any, NamedTuple

from annotator import log
from annotator.workers.model_calls import Model
from annotator.workers.scheme_binding import SchemeBinding
from parsers.errors import InputError
from parsers.processes import spare_memory

if TYPE_CHECKING:
    from parsers.running.first_start import FirstStart

SWITCH_INTERVAL = 0.0005
"""In seconds. At Python's default, a fill would wait 5 ms after each kernel while the other thread runs."""


class Priority(Enum):
    """Each has its own thread, so that a fill never waits for a parse."""

    QUICK = 1
    SLOW = 2
    BACKGROUND = 3  # for what nobody is waiting for


class Job(NamedTuple):
    priority: Priority
    model: str
    question: Callable[[Model], Any]  # must be picklable
    binding: SchemeBinding = SchemeBinding()


class Reply(NamedTuple):
    priority: Priority
    answer: Any = None
    failure: str = ""


_first_start: FirstStart | None = None
"""One for all models of this process, as they share their kernels."""


def load(name: str) -> Model:
    from parsers import load_model  # NumPy and Numba load here, never in the window's process
    from parsers.running.first_start import FirstStart

    global _first_start
    model = load_model(name)
    _first_start = _first_start or FirstStart(model, name)
    return model


def _import_parsers() -> None:
    import_module("parsers.running.first_start")


def _answer(job: Job, model: Model) -> object:
    """While kernels are being compiled, what somebody waits for does without them, and the rest waits."""
    if _first_start and job.priority is Priority.BACKGROUND:
        _first_start.wait()
    with _first_start.at_once() if _first_start else nullcontext():
        return job.question(model)


def explained(error: Exception) -> str:
    """A fault of ours is logged too. Either way the annotator can go on."""
    if isinstance(error, InputError | OSError):
        return str(error)
    logging.getLogger(__name__).error("The model failed", exc_info=error)
    log.note_error(error)
    return f"The model failed ({type(error).__name__}: {error})."


def serve(load_model: Callable[[str], Model], connection: Connection) -> None:
    """Answer jobs until the other end closes, however that came about. None says that a model is to come."""
    spare_memory()
    sys.setswitchinterval(SWITCH_INTERVAL)
    loading, sending = threading.Lock(), threading.Lock()
    loaded: dict[str, Model] = {}

    def model_named(name: str) -> Model:
        with loading:
            if name not in loaded:
                if loaded:
                    loaded.clear()
                    gc.collect()  # the parts of a model refer to themselves, through their caches
                loaded[name] = load_model(name)
            return loaded[name]

    def run(job: Job) -> None:
        try:
            reply = Reply(job.priority, _answer(job, job.binding.bound(model_named(job.model))))
        except Exception as error:
            reply = Reply(job.priority, failure=explained(error))
        with sending:
            connection.send(reply)

    threads = {priority: ThreadPoolExecutor(1) for priority in Priority}
    try:
        while True:
            if job := connection.recv():
                threads[job.priority].submit(run, job)
            else:
                threads[Priority.QUICK].submit(_import_parsers)
    except (EOFError, OSError):
        os._exit(0)  # without waiting for a thread that is compiling
