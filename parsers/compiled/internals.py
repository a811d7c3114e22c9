"""The only module that uses undocumented parts of Numba. Each saves over a tenth of some waiting time.

A later Numba may drop or change them. So they are used only with the releases that they were tested with,
and only if they are all there. Otherwise kernels are compiled and called in the documented way, which gives
the same results more slowly.
"""

from collections.abc import Callable, Iterator
from functools import wraps
from operator import attrgetter
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

NEWEST_TESTED = (0, 68)
"""Raise this when the tests pass with a newer release."""

try:
    from numba._dispatcher import compute_fingerprint
    from numba.core.codegen import JITCodeLibrary
    from numba.core.compiler import Compiler, Flags
except ImportError:
    AVAILABLE = False
else:
    AVAILABLE = numba.version_info.short <= NEWEST_TESTED

OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True} if AVAILABLE else {}
"""Kernels allocate nothing, so they can do without reference counting."""


def inlined(function: Callable[..., Any], **options: Any) -> Any:
    """Compile a function that only kernels call, once for all widths of integers and all constants."""
    if not AVAILABLE:
        return numba.njit(**options)(function)
    compiled = numba.njit(no_cpython_wrapper=True, pipeline_class=_InliningCompiler, **options)(function)
    resolve = compiled.get_call_template
    compiled.get_call_template = lambda types, named: resolve(tuple(map(_widened, types)), named)
    return compiled


def _widened(kind: Any) -> Any:
    if isinstance(kind, numba.types.Integer):
        return numba.int64
    return numba.float64 if isinstance(kind, numba.types.Float) else numba.types.unliteral(kind)


if AVAILABLE:

    class _Unoptimised(JITCodeLibrary):  # type: ignore[misc]
        """Numba would optimise an inner loop again at each level of calls. Only the last time counts."""

        def _optimize_final_module(self) -> None:
            for function in self._final_module.functions:
                if not function.is_declaration and b"alwaysinline" in b" ".join(function.attributes):
                    function.linkage = "available_externally"  # callers copy it, but it gets no machine code

    class _QuickFlags(Flags):  # type: ignore[misc]
        """Numba looks up each overload by the flags too, and its own are slow to hash and to compare."""

        def __hash__(self) -> int:
            return 0

        def __eq__(self, other: object) -> bool:
            return isinstance(other, _QuickFlags) and self._values == other._values

    class _InliningCompiler(Compiler):  # type: ignore[misc]
        def __init__(self, typing: Any, target: Any, library: Any, *others: Any) -> None:
            super().__init__(typing, target, library or _Unoptimised(target.codegen(), "step"), *others)
            self.state.flags = _QuickFlags(self.state.flags)


def fast_dispatch(kernel: Function) -> Function:
    """For a kernel that only Python calls, with arrays, numbers and named tuples of these.

    On each call Numba works out the types of all arguments, with the names of all fields of named tuples.
    That can take longer than the kernel itself, so here only the types of their values are looked at.
    """
    if not AVAILABLE:
        return kernel
    dispatcher: Any = kernel
    readers: list[tuple[int, Callable[[Any], object]]] = []
    entries: dict[bytes, Callable[..., Any]] = {}

    @wraps(kernel)
    def call(*arguments: Any) -> Any:
        if not entries:
            named = (pair for pair in enumerate(arguments) if hasattr(pair[1], "_fields"))
            readers[:] = [(number, attrgetter(*_paths(each))) for number, each in named]
        plain = list(arguments)
        for number, read in readers:
            plain[number] = read(plain[number])
        types = compute_fingerprint(tuple(plain))
        if types not in entries:
            entries[types] = dispatcher.compile(tuple(map(numba.typeof, arguments)))
        return entries[types](*arguments)

    return cast(Function, call)


def _paths(named: Any) -> Iterator[str]:
    """The dotted name of each array and number in nested named tuples."""
    for name, value in named._asdict().items():
        yield from [f"{name}.{path}" for path in _paths(value)] if hasattr(value, "_fields") else [name]
