"""The two inner loops of the knapsack tables, sixteen cells at a time.

A row is often under a hundred cells. LLVM's own vectoriser would spend it on overlap checks and a scalar remainder,
so the loops are given in LLVM's portable vector type. They run on to the end of the last vector; tables leave room.
"""

from __future__ import annotations

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 16

_CELL = ir.IntType(32)
_VECTOR = ir.VectorType(_CELL, LANES)


class _Table:
    """Emits vector operations on a flat int32 array."""

    def __init__(self, context: Any, builder: Any, array_type: Any, array: Any) -> None:
        self.builder = builder
        self.data = context.make_array(array_type)(context, builder, array).data

    def address(self, start: Any, cell: Any) -> Any:
        pointer = self.builder.gep(self.data, [self.builder.add(start, cell)])
        return self.builder.bitcast(pointer, _VECTOR.as_pointer())

    def load(self, start: Any, cell: Any) -> Any:
        return self.builder.load(self.address(start, cell), align=4, typ=_VECTOR)

    def spread(self, number: Any) -> Any:
        first = self.builder.insert_element(_VECTOR(None), self.builder.trunc(number, _CELL), _CELL(0))
        return self.builder.shuffle_vector(first, first, _VECTOR(None))

    def between(self, cell: Any, low: Any, high: Any) -> Any:
        """Which lanes, counted from `cell`, lie in low..high. Needs low <= high."""
        offsets = self.builder.add(self.spread(self.builder.sub(cell, low)), _VECTOR(list(range(LANES))))
        return self.builder.icmp_unsigned("<=", offsets, self.spread(self.builder.sub(high, low)))

    def larger(self, left: Any, right: Any) -> Any:
        return self.builder.select(self.builder.icmp_signed(">", left, right), left, right)

    def cells(self, last: Any) -> Any:
        stop = self.builder.add(last, last.type(1))
        return cgutils.for_range_slice(self.builder, last.type(0), stop, last.type(LANES))


def _extend_row(
    typing: Any, table: Any, to: Any, of: Any, last: Any, shift: Any, gain: Any, low: Any, high: Any
) -> Any:
    """For c in 0..last: table[to + c] = max(table[of + c], table[of + c + shift] + gain if low <= c <= high)."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        array, to, of, last, shift, gain, low, high = arguments
        table = _Table(context, builder, signature.args[0], array)
        with table.cells(last) as (cell, _):
            without = table.load(of, cell)
            taken = builder.add(table.load(builder.add(of, shift), cell), table.spread(gain))
            best = builder.select(table.between(cell, low, high), table.larger(without, taken), without)
            builder.store(best, table.address(to, cell), align=4)

    return types.void(table, *[types.int64] * 7), emit


def _best_sum(typing: Any, table: Any, left: Any, right: Any, last: Any) -> Any:
    """The largest table[left + c] + table[right + c] for c in 0..last, and at least 0."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array, left, right, last = arguments
        table = _Table(context, builder, signature.args[0], array)
        best = cgutils.alloca_once_value(builder, _VECTOR(None))
        with table.cells(last) as (cell, _):
            sums = builder.add(table.load(left, cell), table.load(right, cell))
            sums = builder.select(table.between(cell, last.type(0), last), sums, _VECTOR(None))
            builder.store(table.larger(builder.load(best), sums), best)
        name = f"llvm.vector.reduce.smax.v{LANES}i32"
        reduce = cgutils.get_or_insert_function(builder.module, ir.FunctionType(_CELL, [_VECTOR]), name)
        return builder.sext(builder.call(reduce, [builder.load(best)]), last.type)

    return types.int64(table, *[types.int64] * 3), emit


extend_row = intrinsic(_extend_row)
best_sum = intrinsic(_best_sum)
