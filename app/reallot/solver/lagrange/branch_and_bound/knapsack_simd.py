"""The inner loops of the knapsack tables, sixteen cells at a time.

A row is often under a hundred cells. LLVM's own vectoriser would spend it on overlap checks and a scalar remainder,
so the loops are given in LLVM's portable vector type. Each runs over the whole vectors that hold the cells first..last.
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

    def cells(self, span: Any) -> Any:
        first, last = cgutils.unpack_tuple(self.builder, span)
        start, stop = self.builder.and_(first, first.type(-LANES)), self.builder.add(last, last.type(1))
        return cgutils.for_range_slice(self.builder, start, stop, last.type(LANES))

    def load(self, row: Any, cell: Any) -> Any:
        return self.builder.load(self._address(row, cell), align=4, typ=_VECTOR)

    def store(self, vector: Any, row: Any, cell: Any) -> None:
        self.builder.store(vector, self._address(row, cell), align=4)

    def spread(self, number: Any) -> Any:
        first = self.builder.insert_element(_VECTOR(None), self.builder.trunc(number, _CELL), _CELL(0))
        return self.builder.shuffle_vector(first, first, _VECTOR(None))

    def within(self, cell: Any, span: Any) -> Any:
        """Which lanes, counted from `cell`, lie in a span that is not empty."""
        first, last = cgutils.unpack_tuple(self.builder, span)
        offsets = self.builder.add(self.spread(self.builder.sub(cell, first)), _VECTOR(list(range(LANES))))
        return self.builder.icmp_unsigned("<=", offsets, self.spread(self.builder.sub(last, first)))

    def larger(self, left: Any, right: Any) -> Any:
        """By the intrinsic: a select would be folded into a masked store, which is slow on some processors."""
        signature = ir.FunctionType(_VECTOR, [_VECTOR, _VECTOR])
        smax = cgutils.get_or_insert_function(self.builder.module, signature, f"llvm.smax.v{LANES}i32")
        return self.builder.call(smax, [left, right])

    def _address(self, row: Any, cell: Any) -> Any:
        pointer = self.builder.gep(self.data, [self.builder.add(row, cell)])
        return self.builder.bitcast(pointer, _VECTOR.as_pointer())


_INDEX, _SPAN = types.int64, types.UniTuple(types.int64, 2)


def _fill_row(typing: Any, table: Any, row: Any, span: Any, value: Any) -> Any:
    """table[row + c] = value for c in the span."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        array, row, span, value = arguments
        table = _Table(context, builder, signature.args[0], array)
        with table.cells(span) as (cell, _):
            table.store(table.spread(value), row, cell)

    return types.void(table, _INDEX, _SPAN, _INDEX), emit


def _extend_row(typing: Any, table: Any, rows: Any, span: Any, item: Any, fits: Any, marks: Any, mark_row: Any) -> Any:
    """With rows (to, of) and an item (shift, gain), for c in the span:

        table[to + c] = max(table[of + c], table[of + c + shift] + gain if c is in `fits`)

    Bit mark_row + c of `marks` says whether the item won. With a shift that is not negative, `to` may be `of`.
    """

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        array, rows, span, item, fits, marks, mark_row = arguments
        (to, of), (shift, gain) = cgutils.unpack_tuple(builder, rows), cgutils.unpack_tuple(builder, item)
        table = _Table(context, builder, signature.args[0], array)
        marks = context.make_array(signature.args[5])(context, builder, marks).data
        marks = builder.gep(marks, [builder.udiv(mark_row, to.type(LANES))])
        with table.cells(span) as (cell, _):
            without = table.load(of, cell)
            taken = builder.add(table.load(builder.add(of, shift), cell), table.spread(gain))
            taken = builder.select(table.within(cell, fits), taken, _VECTOR(None))
            wins = builder.icmp_signed(">", taken, without)
            table.store(table.larger(taken, without), to, cell)
            mark = builder.gep(marks, [builder.udiv(cell, to.type(LANES))])
            builder.store(builder.bitcast(wins, ir.IntType(LANES)), mark)

    return types.void(table, _SPAN, _SPAN, _SPAN, _SPAN, marks, _INDEX), emit


def _best_sum(typing: Any, table: Any, left: Any, right: Any, span: Any) -> Any:
    """The largest table[left + c] + table[right + c] for c in a span that is not empty."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array, left, right, span = arguments
        table = _Table(context, builder, signature.args[0], array)
        best = cgutils.alloca_once_value(builder, _VECTOR(None))
        with table.cells(span) as (cell, _):
            sums, so_far = builder.add(table.load(left, cell), table.load(right, cell)), builder.load(best)
            sums = builder.select(table.within(cell, span), sums, _VECTOR(None))
            builder.store(table.larger(sums, so_far), best)
        name = f"llvm.vector.reduce.smax.v{LANES}i32"
        reduce = cgutils.get_or_insert_function(builder.module, ir.FunctionType(_CELL, [_VECTOR]), name)
        return builder.sext(builder.call(reduce, [builder.load(best)]), left.type)

    return _INDEX(table, _INDEX, _INDEX, _SPAN), emit


fill_row = intrinsic(_fill_row)
extend_row = intrinsic(_extend_row)
best_sum = intrinsic(_best_sum)
