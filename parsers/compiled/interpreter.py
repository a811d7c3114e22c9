"""Kernels as plain Python: far slower than their machine code, but there at once.

That is quick enough for one sentence at a time, so the very first start need not wait for the compiler.
Kernels compute with NumPy's numbers here. Those do not widen to 64 bits by themselves, as Numba's do, so
`interpretable` kernels say where they widen or cut a number.
"""

import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, wraps
from types import FunctionType
from typing import Any, cast

import numpy as np

from parsers.compiled.internals import Function

_is_on = ContextVar("kernels are interpreted", default=False)

_stand_ins: dict[object, Callable[..., Any]] = {}


@contextmanager
def interpreted() -> Iterator[None]:
    """For a while, the `interpretable` kernels that this thread calls are not compiled."""
    before = _is_on.set(True)
    try:
        with np.errstate(over="ignore"):  # hashes overflow on purpose
            yield
    finally:
        _is_on.reset(before)


def interpretable(kernel: Function) -> Function:
    """For a kernel that gives the same results as Python."""
    function = inspect.unwrap(kernel)

    @wraps(function)
    def call(*arguments: Any) -> Any:
        return (as_python(function) if _is_on.get() else kernel)(*arguments)

    return cast(Function, call)


def stands_in_for(step: object) -> Callable[[Function], Function]:
    """Interpreted kernels call this function in place of the step. By default that is the step's own code."""

    def note(function: Function) -> Function:
        _stand_ins[step] = function
        return function

    return note


@cache
def as_python(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel's own function or a step, as code that calls the stand-ins of steps."""
    function = _stand_ins.get(function, function)
    names = dict(function.__globals__)
    for name in function.__code__.co_names:
        if callable(used := names.get(name)) and used in _stand_ins:
            names[name] = as_python(used)
    return FunctionType(function.__code__, names)
