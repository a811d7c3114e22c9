"""A compiler for functions that are only ever inlined, which shortens the very first start.

Numba optimises every function together with all that it calls, and makes machine code of it. For a kernel
that is five calls deep, the innermost loops go through that five times, and only the last time counts.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _Unoptimised(JITCodeLibrary):  # type: ignore[misc]
    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if not function.is_declaration and b"alwaysinline" in b" ".join(function.attributes):
                function.linkage = "available_externally"  # callers may copy it, but it gets no machine code


class InliningCompiler(Compiler):  # type: ignore[misc]
    def __init__(self, typing: Any, target: Any, library: Any, *others: Any) -> None:
        super().__init__(typing, target, library or _Unoptimised(target.codegen(), "step"), *others)
