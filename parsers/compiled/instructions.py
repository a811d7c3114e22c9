"""Two machine instructions that Numba lacks, as intrinsics. LLVM translates them for any processor."""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

LANES = 16
"""The numbers that `add_lanes` adds at once."""


def _address(context: Any, builder: Any, kind: Any, array: Any, index: Any) -> Any:
    return builder.gep(context.make_array(kind)(context, builder, array).data, [index])


def _prefetch(_: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> None:
        pointer, number = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [pointer, number, number, number])
        address = builder.bitcast(_address(context, builder, array, *arguments), pointer)
        to_read, into_all_caches, as_data = number(0), number(3), number(1)
        builder.call(
            builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind),
            [address, to_read, into_all_caches, as_data],
        )

    return types.void(array, types.intp), generate


def _add_lanes(_: Any, sums: Any, start: Any, terms: Any, offset: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> None:
        wide, narrow = (ir.VectorType(ir.IntType(bits), LANES) for bits in (32, 16))
        target = builder.bitcast(_address(context, builder, sums, *arguments[:2]), wide.as_pointer())
        source = builder.bitcast(_address(context, builder, terms, *arguments[2:]), narrow.as_pointer())
        added = builder.add(builder.load(target, align=4), builder.sext(builder.load(source, align=2), wide))
        builder.store(added, target, align=4)

    return types.void(sums, types.intp, terms, types.intp), generate


prefetch = cast(Callable[[Any, int], None], intrinsic(_prefetch))
"""prefetch(array, i) starts to load the ith number of an array, and does not wait. Any i is safe."""

add_lanes = cast(Callable[[Any, int, Any, int], None], intrinsic(_add_lanes))
"""add_lanes(sums, i, terms, j) is sums[i : i + LANES] += terms[j : j + LANES], for int32 and int16."""
