"""How hot loops are compiled: the two Numba decorators, and the array types that kernels take.

Kernels allocate nothing: their callers pass every buffer.
"""

import hashlib
import inspect
import os
from collections.abc import Callable, Hashable
from functools import cache
from numbers import Number
from pathlib import Path
from typing import Any, cast

import numba
import numpy as np
from numpy.typing import NDArray

from parsers.compiled.garbage import no_garbage_collection
from parsers.compiled.internals import OPTIONS, Function, fast_dispatch, inlined
from parsers.compiled.interpreter import stands_in_for
from parsers.resources import cache_folder

Ints = NDArray[np.int32]
Longs = NDArray[np.int64]
Keys = NDArray[np.uint32]
Indices = NDArray[np.uint32]  # Numba tests a signed index for counting from the end; these save it that
Floats = NDArray[np.float32]
Doubles = NDArray[np.float64]
Flags = NDArray[np.bool_]

NONE = -1
"""In an array of indices: there is no such thing."""

IMPOSSIBLE = -1e30
"""The logarithm of probability zero, finite so that it can be added and subtracted."""

MULTIPLIER: Any = np.int64(-0x61C8864680B583EB)
"""For hashes: 2 ** 64 over the golden ratio. Model files depend on this."""

_OPTIONS = {"nogil": True, "error_model": "numpy", **OPTIONS}


def step(function: Function) -> Function:
    """Compile a function that only kernels call. It is inlined, since a call would copy its named tuples."""
    compiled = inlined(function, forceinline=True, **_OPTIONS)
    stands_in_for(compiled)(function)
    return cast(Function, compiled)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code for later runs."""
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(_cache_folder(function))
    try:
        compiled = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # no folder can be written: compile in every run
        compiled = numba.njit(**_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = usual
    compiled.compile = no_garbage_collection()(compiled.compile)
    if any(hasattr(kind, "_fields") for kind in function.__annotations__.values()):
        compiled = fast_dispatch(compiled)
    return cast(Function, compiled)


def is_yet_to_be_cached(compiled: Callable[..., Any]) -> bool:
    """Whether a kernel's machine code can be kept for later runs, and none that is up to date has been."""
    function = inspect.unwrap(compiled)
    folder, changed = _cache_folder(function), Path(inspect.getfile(function)).stat().st_mtime
    is_cached = any(file.stat().st_mtime >= changed for file in folder.rglob("*.nbc"))
    return not is_cached and os.access(folder, os.W_OK)


def _cache_folder(function: Callable[..., Any]) -> Path:
    """Numba notices a change to a kernel's own file, but not to what it takes from other files."""
    base = os.environ.get("NUMBA_CACHE_DIR") or cache_folder()
    return Path(base, "kernels", numba.__version__, _fingerprint(function))


@cache
def _fingerprint(used: Hashable) -> str:
    """A hash of all that is compiled into a function, given it or something that it uses."""
    parts: list[object] = []
    if inspect.isfunction(used):
        names = [used.__globals__.get(name) for name in used.__code__.co_names]
        values = [getattr(value, "py_func", value) for value in (*names, *used.__annotations__.values())]
        parts = [used.__code__.co_code, used.__code__.co_consts, used.__code__.co_names]
        parts += [value if isinstance(value, Number) else _fingerprint(value) for value in values]
    elif hasattr(used, "_fields"):  # a named tuple
        parts = [(name, _fingerprint(kind)) for name, kind in used.__annotations__.items()]
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


@step
def mix(seed: int, value: int) -> int:
    """Fold a value into a 64-bit hash, which is best in its upper half. Model files depend on this."""
    product: int = (seed ^ value) * MULTIPLIER
    return product ^ ((product >> 32) & 0xFFFFFFFF)
