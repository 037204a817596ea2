"""Packs: sixteen numbers that a kernel treats as one, with the processor's vector instructions.

Numba has no such type, and vectorises short loops only by luck. A pack is a row of an array with `PACK` columns. It
has the four operators, also with a plain number, and the functions below, whose NumPy bodies say what they compile to.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

from ccq_desktop.solvers.compiling.jit import inner

PACK = 16
Pack = NDArray[Any]
Packs = NDArray[Any]

signed: Callable[[Any], int] = np.int64  # type: ignore[assignment]  # for rows: Numba makes floats of mixed signs

_Function = TypeVar("_Function", bound=Callable[..., object])
_ALIGNMENT = 64  # bytes: a row then lies in one line of the cache


def packs(rows: int, precision: type = np.float32) -> Packs:
    """Rows of zeros."""
    room: Packs = np.zeros((rows + 1) * PACK, precision)
    skip = -room.ctypes.data % _ALIGNMENT // room.itemsize
    return room[skip : skip + rows * PACK].reshape(rows, PACK)


class _PackType(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Pack({dtype})")


@register_model(_PackType)
class _PackModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, pack: _PackType) -> None:
        super().__init__(manager, pack, ir.VectorType(manager.lookup(pack.dtype).get_value_type(), PACK))


_SINGLE, _DOUBLE = _PackType(types.float32), _PackType(types.float64)
_SINGLES, _DOUBLES, _INTEGERS = (
    ir.VectorType(t, PACK) for t in (ir.FloatType(), ir.DoubleType(), ir.IntType(32))
)


def _as_pack(context: Any, builder: Any, value: Any, given: Any, pack: _PackType) -> Any:
    if given == pack:
        return value
    empty, number = context.get_value_type(pack)(None), context.cast(builder, value, given, pack.dtype)
    return builder.shuffle_vector(
        builder.insert_element(empty, number, ir.IntType(32)(0)), empty, _INTEGERS(None)
    )


def _elementwise(arity: int, emit: Callable[..., Any], gives: Any = None) -> Callable[[_Function], _Function]:
    """Compile a function of packs of one precision, and of plain numbers, to what `emit` builds."""

    def result(*given: Any) -> Any:
        kinds = {kind for kind in given if not isinstance(kind, types.Number)}
        return (gives or kinds.pop()) if kinds in ({_SINGLE}, {_DOUBLE}) else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pack = _SINGLE if _SINGLE in signature.args else _DOUBLE
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, *(_as_pack(context, builder, value, kind, pack) for value, kind in pairs))

    def register(function: _Function) -> _Function:
        typers = {
            1: lambda a: result(a),
            2: lambda a, b: result(a, b),
            4: lambda a, b, c, d: result(a, b, c, d),
        }
        type_callable(function)(lambda _: typers[arity])
        for first in range(arity):  # by where the first pack stands
            lower_builtin(function, *[types.Number] * first, _PackType, *[types.Any] * (arity - first - 1))(
                lower
            )
        return function

    return register


for _name, _emit in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    for _operator in (_name, f"i{_name}"):
        _elementwise(2, getattr(ir.IRBuilder, _emit))(getattr(operator, _operator))


@_elementwise(4, lambda builder, a, b, yes, no: builder.select(builder.fcmp_ordered("<", a, b), yes, no))
def if_less(a: Pack | float, b: Pack | float, yes: Pack | float, no: Pack | float) -> Pack:
    return np.where(np.less(a, b), yes, no)


@_elementwise(1, lambda builder, a: builder.fpext(a, _DOUBLES), _DOUBLE)
def double(single: Pack) -> Pack:
    return single.astype(np.float64)


@_elementwise(1, lambda builder, a: builder.fptrunc(a, _SINGLES), _SINGLE)
def single(double: Pack) -> Pack:
    return double.astype(np.float32)


@_elementwise(1, lambda builder, a: builder.sitofp(builder.bitcast(a, _INTEGERS), _SINGLES))
def _to_bits(single: Pack) -> Pack:
    return single.view(np.int32).astype(np.float32)


@_elementwise(1, lambda builder, a: builder.bitcast(builder.fptosi(a, _INTEGERS), _SINGLES))
def _from_bits(single: Pack) -> Pack:
    return single.astype(np.int32).view(np.float32)


def load(rows: Packs, row: int) -> Pack:
    return np.array(rows[row])


def store(rows: Packs, row: int, pack: Pack | float) -> None:
    rows[row] = pack


def prefetch(rows: Packs, row: int) -> None:
    """Start to bring a row into the cache. It need not exist."""


def spread(number: float) -> Pack:
    """In single precision."""
    return np.full(PACK, number, np.float32)


type_callable(load)(lambda _: lambda rows, row: _PackType(rows.dtype) if rows.layout == "C" else None)
type_callable(store)(lambda _: lambda rows, row, pack: types.none if rows.layout == "C" else None)
type_callable(prefetch)(lambda _: lambda rows, row: types.none)
type_callable(spread)(lambda _: lambda number: _SINGLE)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    rows, row = signature.args[:2]
    data = context.make_array(rows)(context, builder, values[0]).data
    first = builder.bitcast(data, context.get_value_type(_PackType(rows.dtype)).as_pointer())
    return cgutils.gep(builder, first, context.cast(builder, values[1], row, types.intp))


def _load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_address(context, builder, signature, values), align=4)


def _store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    pack = _as_pack(context, builder, values[2], signature.args[2], _PackType(signature.args[0].dtype))
    builder.store(pack, _address(context, builder, signature, values), align=4)
    return context.get_dummy_value()


def _prefetch(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    address = builder.bitcast(_address(context, builder, signature, values), cgutils.voidptr_t)
    kind = ir.FunctionType(ir.VoidType(), [address.type, *[cgutils.int32_t] * 3])
    function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
    builder.call(function, [address, *map(cgutils.int32_t, (0, 3, 1))])  # to read, to keep, as data
    return context.get_dummy_value()


def _spread(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return _as_pack(context, builder, values[0], signature.args[0], _SINGLE)


lower_builtin(load, types.Array, types.Integer)(_load)
lower_builtin(store, types.Array, types.Integer, types.Any)(_store)
lower_builtin(prefetch, types.Array, types.Integer)(_prefetch)
lower_builtin(spread, types.Number)(_spread)


@_elementwise(2, lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))
def lesser(a: Pack | float, b: Pack | float) -> Pack:
    """`b` where `a` is not a number."""
    return if_less(a, b, a, b)


@_elementwise(2, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
def greater(a: Pack | float, b: Pack | float) -> Pack:
    """`b` where `a` is not a number."""
    return if_less(b, a, a, b)


@inner
def exp2(x: Pack) -> Pack:
    """To five digits, in single precision, from -126 to 126."""
    whole = x + 1.5 * 2**23 - 1.5 * 2**23  # the sum has no digits left for a fraction
    rest = x - whole
    series = 1 + rest * (0.69312420 + rest * (0.24022349 + rest * (0.05590643 + rest * 0.00966637)))
    return series * _from_bits((whole + 127) * 2**23)


@inner
def log2(x: Pack) -> Pack:
    """To five decimals, in single precision, of a positive number."""
    whole = _to_bits(x) * 2.0**-23 - 127 + 1.5 * 2**23 - 1.5 * 2**23
    power = _from_bits((whole + 127) * 2**23)
    z = (x - power) / (x + power)
    rest: Pack = z * (2.88539008 + z * z * (0.96179669 + z * z * 0.59))
    return whole + rest
