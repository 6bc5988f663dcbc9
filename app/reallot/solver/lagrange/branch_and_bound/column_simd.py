"""One number for each of a slot's 32 columns, held in vector registers. A set of columns is a mask of bits."""

from __future__ import annotations

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

COLUMNS = 32
ALL_COLUMNS = 2**COLUMNS - 1

_NUMBER = ir.FloatType()
_VECTOR = ir.VectorType(_NUMBER, COLUMNS)
_MASK = ir.IntType(COLUMNS)


class _Sums(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("ColumnSums")


_SUMS = _Sums()
register_model(_Sums)(lambda manager, sums: models.PrimitiveModel(manager, sums, _VECTOR))


def _spread(builder: Any, number: Any) -> Any:
    first = builder.insert_element(_VECTOR(None), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), COLUMNS)(None))


def _flags(builder: Any, mask: Any) -> Any:
    return builder.bitcast(builder.trunc(mask, _MASK), ir.VectorType(ir.IntType(1), COLUMNS))


def _mask(builder: Any, flags: Any) -> Any:
    return builder.zext(builder.bitcast(flags, _MASK), ir.IntType(64))


def _zero_sums(typing: Any) -> Any:
    return _SUMS(), lambda context, builder, signature, arguments: _VECTOR(None)


def _add_to(typing: Any, sums: Any, mask: Any, number: Any) -> Any:
    """The sums, with the number added to those of the mask."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        sums, mask, number = arguments
        return builder.select(_flags(builder, mask), builder.fadd(sums, _spread(builder, number)), sums)

    return _SUMS(sums, types.int64, types.float32), emit


def _above(typing: Any, sums: Any, number: Any) -> Any:
    """The mask of the sums that exceed the number."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _mask(builder, builder.fcmp_ordered(">", arguments[0], _spread(builder, arguments[1])))

    return types.int64(sums, types.float32), emit


def _extreme(reduction: str, neutral: float) -> Any:
    """Makes a function of (sums, mask) that gives a column of the mask, which must not be empty, and its sum."""

    def extreme(typing: Any, sums: Any, mask: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            sums = builder.select(_flags(builder, arguments[1]), arguments[0], _VECTOR([neutral] * COLUMNS))
            name = f"llvm.vector.reduce.{reduction}.v{COLUMNS}f32"
            reduce = cgutils.get_or_insert_function(builder.module, ir.FunctionType(_NUMBER, [_VECTOR]), name)
            value = builder.call(reduce, [sums], fastmath=("nnan", "nsz"))
            equal = _mask(builder, builder.fcmp_unordered("==", sums, _spread(builder, value)))
            column = builder.and_(builder.cttz(equal, cgutils.false_bit), equal.type(COLUMNS - 1))
            return context.make_tuple(builder, signature.return_type, [column, value])

        return types.Tuple((types.int64, types.float32))(sums, types.int64), emit

    return intrinsic(extreme)


zero_sums = intrinsic(_zero_sums)
add_to = intrinsic(_add_to)
above = intrinsic(_above)
largest = _extreme("fmax", -3e38)
smallest = _extreme("fmin", 3e38)
