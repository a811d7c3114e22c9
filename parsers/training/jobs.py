"""Training as jobs that can run side by side, each in this process or in another."""

from __future__ import annotations

import ctypes
import gc
import multiprocessing
import platform
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from functools import partial
from multiprocessing.queues import SimpleQueue
from typing import Any, NamedTuple, Protocol, TypeVar

from parsers.errors import ModelError
from parsers.processes import end_with_parent
from parsers.progress import Progress, Report
from parsers.training.checkpoints import Checkpoints
from parsers.training.corpus import Corpus

Result = TypeVar("Result")
Job = Callable[[Corpus, Progress], Result]

_POLL = 0.2  # seconds


class Runner(Protocol):
    def start(self, task: str, job: Job[Result]) -> Callable[[], Result]:
        """Returns a function that waits for the result."""


class _SerialRunner:
    def __init__(self, corpus: Corpus, report: Report | None) -> None:
        self._corpus, self._report = corpus, report

    def start(self, task: str, job: Job[Result]) -> Callable[[], Result]:
        result = job(self._corpus, Progress(self._report, task))
        gc.collect(0)  # collection is paused in training, so this generation is all that the job made
        return lambda: result


class ResumingRunner(NamedTuple):
    """A job whose result is among the checkpoints does not run again."""

    runner: Runner
    checkpoints: Checkpoints

    def start(self, task: str, job: Job[Result]) -> Callable[[], Result]:
        return self.runner.start(task, partial(_resumed, self.checkpoints, job))


def _resumed(checkpoints: Checkpoints, job: Job[Result], corpus: Corpus, progress: Progress) -> Result:
    result = checkpoints.step(progress.task, partial(job, corpus, progress))
    progress.finish()
    return result


def _release_memory() -> None:
    """Give what earlier work has left behind back to the system, where the other processes can have it."""
    gc.collect()
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)


_worker: dict[str, Any] = {}


def _set_up(corpus: Corpus, reports: SimpleQueue[tuple[str, float]]) -> None:
    end_with_parent()
    gc.disable()
    _worker.update(corpus=corpus, report=lambda *told: reports.put(told))


def _run(task: str, job: Job[Result]) -> Result:
    _release_memory()
    return job(_worker["corpus"], Progress(_worker["report"], task))


class _PoolRunner:
    def __init__(self, corpus: Corpus, report: Report | None, processes: int) -> None:
        context = multiprocessing.get_context("spawn")
        self._report = report
        self._reports: SimpleQueue[tuple[str, float]] = context.SimpleQueue()
        self.pool = ProcessPoolExecutor(processes, context, _set_up, (corpus, self._reports))

    def start(self, task: str, job: Job[Result]) -> Callable[[], Result]:
        future = self.pool.submit(_run, task, job)
        return lambda: self._result(future)

    def _result(self, future: Future[Result]) -> Result:
        while True:
            is_done = bool(wait([future], _POLL).done)
            while not self._reports.empty():
                told = self._reports.get()
                if self._report:
                    self._report(*told)
            if is_done:
                return future.result()


@contextmanager
def runner(corpus: Corpus, report: Report | None, processes: int) -> Iterator[Runner]:
    if processes == 1:
        yield _SerialRunner(corpus, report)
        return
    _release_memory()
    others = set(multiprocessing.active_children())
    parallel = _PoolRunner(corpus, report, processes)
    try:
        yield parallel
    except BrokenProcessPool as error:
        raise ModelError(
            "A training process was ended, perhaps for lack of memory. Try fewer --jobs."
        ) from error
    finally:
        for process in set(multiprocessing.active_children()) - others:
            process.terminate()  # after an error, the other jobs could go on for minutes
        parallel.pool.shutdown(cancel_futures=True)
