"""How these kernels call each other, so that they compile in a fraction of the time.

Numba passes a tuple of arrays as hundreds of separate numbers, and compiles a step again for each kind of
integer that it is given. Here a tuple is passed by its address, and every integer as one of 64 bits.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba.core import cgutils, imputils, types
from numba.core.types.misc import unliteral
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

_Function = TypeVar("_Function", bound=Callable[..., object])
_Tuple = TypeVar("_Tuple")

wide = cast(Callable[[Any], int], numba.int64)  # an unsigned index, as a number that can go below 0


def step(function: _Function) -> _Function:
    """A kernel that only other kernels call, and that may make arrays."""
    return _compiled(function)


def inner(function: _Function) -> _Function:
    """A step that makes no array, and so counts no references."""
    return _compiled(function, _nrt=False)


def _compiled(function: _Function, **options: bool) -> _Function:
    kernel = numba.njit(
        function, error_model="numpy", no_cpython_wrapper=True, no_cfunc_wrapper=True, **options
    )
    resolve = kernel.get_call_template

    def widened(arguments: Any, keywords: Any) -> Any:
        plain = (types.int64 if isinstance(kind, types.Integer) else unliteral(kind) for kind in arguments)
        return resolve(tuple(plain), keywords)

    kernel.get_call_template = widened
    return cast(_Function, kernel)


class _Borrowed(types.Type):
    def __init__(self, fields: Any) -> None:
        self.fields = fields
        super().__init__(f"Borrowed{fields.instance_class.__name__}")

    @property
    def key(self) -> Any:
        return self.fields


@register_model(_Borrowed)
class _Address(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Borrowed) -> None:
        super().__init__(manager, kind, ir.IntType(8).as_pointer())


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Borrowed

    def generic_resolve(self, kind: _Borrowed, name: str) -> Any:
        return kind.fields[kind.fields.fields.index(name)]


@lower_getattr_generic(_Borrowed)  # type: ignore[untyped-decorator]
def _field(context: Any, builder: Any, kind: _Borrowed, address: Any, name: str) -> Any:
    at = kind.fields.fields.index(name)
    whole = builder.bitcast(address, context.get_value_type(kind.fields).as_pointer())
    value = builder.load(cgutils.gep_inbounds(builder, whole, 0, at))
    value.set_metadata(
        "invariant.load", builder.module.add_metadata([])
    )  # so that loops need not load it again
    return imputils.impl_ret_borrowed(context, builder, kind.fields[at], value)


def _borrow(_: Any, fields: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = ir.IntType(8).as_pointer()
        address = builder.bitcast(cgutils.alloca_once_value(builder, arguments[0]), pointer)
        # An empty instruction that the optimiser cannot see through keeps every load after that store.
        return builder.asm(
            ir.FunctionType(pointer, [pointer]), "", "=r,0,~{memory}", [address], side_effect=True
        )

    return _Borrowed(fields)(fields), generate


# Gives a named tuple's fields by address. It holds no reference, so borrow only a function's own arguments.
borrow = cast(Callable[[_Tuple], _Tuple], intrinsic(_borrow))
