"""A quicker way into a kernel that takes many named tuples.

On each call Numba spells out the types of all arguments, to find the machine code that fits. For named tuples
that includes the names of all fields, which can take longer than the kernel itself. A kernel always gets the
same classes of named tuples, so here only what they hold is looked at.
"""

from collections.abc import Callable, Iterator
from functools import wraps
from operator import attrgetter
from typing import Any, cast

import numba
from numba._dispatcher import compute_fingerprint

from parsers.compiled.kernels import Function


def often_called(kernel: Function) -> Function:
    """For a kernel that only Python calls, with arrays, numbers and named tuples of these."""
    dispatcher: Any = kernel
    readers: list[tuple[int, Callable[[Any], object]]] = []
    entries: dict[bytes, Callable[..., Any]] = {}

    @wraps(kernel)
    def call(*arguments: Any) -> Any:
        if not entries:
            readers[:] = [
                (number, attrgetter(*_paths(each)))
                for number, each in enumerate(arguments)
                if _is_named(each)
            ]
        plain = list(arguments)
        for number, read in readers:
            plain[number] = read(plain[number])
        types = compute_fingerprint(tuple(plain))
        if types not in entries:
            entries[types] = dispatcher.compile(tuple(map(numba.typeof, arguments)))
        return entries[types](*arguments)

    return cast(Function, call)


def _is_named(value: object) -> bool:
    return hasattr(value, "_fields")


def _paths(named: Any) -> Iterator[str]:
    """The dotted name of each array and number in nested named tuples."""
    for name, value in named._asdict().items():
        yield from [f"{name}.{path}" for path in _paths(value)] if _is_named(value) else [name]
