"""Training as jobs that can run side by side, each in this process or in another."""

from __future__ import annotations

import gc
import multiprocessing
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from multiprocessing.queues import SimpleQueue
from typing import Any, Protocol, TypeVar

from parsers.errors import ModelError
from parsers.progress import Progress, Report
from parsers.training.corpus import Corpus
from parsers.trees import Tree
from parsers.trees.scheme import Scheme

Result = TypeVar("Result")
Job = Callable[[Corpus, Progress], Result]

_POLL = 0.2  # seconds


class Runner(Protocol):
    def start(self, task: str, job: Job[Result]) -> Callable[[], Result]:
        """Returns a function that waits for the result."""


class _Here:
    def __init__(self, corpus: Corpus, report: Report | None) -> None:
        self._corpus, self._report = corpus, report

    def start(self, task: str, job: Job[Result]) -> Callable[[], Result]:
        result = job(self._corpus, Progress(self._report, task))
        return lambda: result


_worker: dict[str, Any] = {}


def _set_up(trees: Sequence[Tree], scheme: Scheme, reports: SimpleQueue[tuple[str, float]]) -> None:
    gc.disable()
    _worker.update(corpus=Corpus(trees, scheme), report=lambda *told: reports.put(told))


def _run(task: str, job: Job[Result]) -> Result:
    return job(_worker["corpus"], Progress(_worker["report"], task))


class _Elsewhere:
    def __init__(self, corpus: Corpus, report: Report | None, processes: int) -> None:
        context = multiprocessing.get_context("spawn")
        self._report = report
        self._reports: SimpleQueue[tuple[str, float]] = context.SimpleQueue()
        self.pool = ProcessPoolExecutor(
            processes, context, _set_up, (corpus.tagged, corpus.scheme, self._reports)
        )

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
        yield _Here(corpus, report)
        return
    others = set(multiprocessing.active_children())
    elsewhere = _Elsewhere(corpus, report, processes)
    try:
        yield elsewhere
    except BrokenProcessPool as error:
        raise ModelError(
            "A training process was ended, perhaps for lack of memory. Try fewer --jobs."
        ) from error
    finally:
        for process in set(multiprocessing.active_children()) - others:
            process.terminate()  # after an error, the other jobs could go on for minutes
        elsewhere.pool.shutdown(cancel_futures=True)
