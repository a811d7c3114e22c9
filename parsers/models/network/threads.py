"""Matrix products on one core: the window, and other jobs, need the rest."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from threadpoolctl import ThreadpoolController

_pools = cache(ThreadpoolController)
_is_limited = ContextVar("matrix products are limited to one core", default=False)


@contextmanager
def one_thread() -> Iterator[None]:
    """Setting the limit takes as long as a small product, so within another such block this does nothing."""
    if _is_limited.get():
        yield
        return
    before = _is_limited.set(True)
    try:
        with _pools().limit(limits=1, user_api="blas"):
            yield
    finally:
        _is_limited.reset(before)
