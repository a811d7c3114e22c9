"""A compiler for functions that are only ever inlined, which shortens the very first start.

Numba optimises every function together with all that it calls, and makes machine code of it. For a kernel
that is five calls deep, the innermost loops go through that five times, and only the last time counts.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler, Flags


class _Unoptimised(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if not function.is_declaration and b"alwaysinline" in b" ".join(function.attributes):
                function.linkage = "available_externally"  # callers may copy it, but it gets no machine code


class _QuickFlags(Flags):  # type: ignore[misc]
    """Numba looks up each overload by the flags too, and its own are slow to hash and to compare."""

    def __hash__(self) -> int:
        return 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _QuickFlags) and self._values == other._values


class InliningCompiler(Compiler):  # type: ignore[misc]
    def __init__(self, typing: Any, target: Any, library: Any, *others: Any) -> None:
        super().__init__(typing, target, library or _Unoptimised(target.codegen(), "step"), *others)
        self.state.flags = _QuickFlags(self.state.flags)
