"""Matrix products on one core: the window, and other jobs, need the rest."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from threading import Lock

from threadpoolctl import ThreadpoolController

_pools = cache(ThreadpoolController)


class _SharedLimit:
    """The limit is the whole process's, so the first block to begin sets it and the last to end lifts it.

    Lifted in the middle of another thread's work, it would change how that thread's sums are rounded.
    """

    def __init__(self) -> None:
        self._lock, self._blocks, self._limit = Lock(), 0, ExitStack()

    @contextmanager
    def held(self) -> Iterator[None]:
        with self._lock:
            if not self._blocks:
                self._limit.enter_context(_pools().limit(limits=1, user_api="blas"))
            self._blocks += 1
        try:
            yield
        finally:
            with self._lock:
                self._blocks -= 1
                if not self._blocks:
                    self._limit.close()


one_thread = _SharedLimit().held
