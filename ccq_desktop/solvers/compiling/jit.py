"""How the kernels are compiled. A change to this file compiles them all again."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba

from ccq_desktop.solvers.compiling.store import Store

_Function = TypeVar("_Function", bound=Callable[..., object])


def entry(function: _Function) -> _Function:
    """A kernel that Python calls. It releases the GIL, and is cached with all that it calls."""
    kernel = numba.njit(function, nogil=True, error_model="numpy")
    kernel._cache = Store(function.__module__.split(".")[2], function)
    return cast(_Function, kernel)


def step(function: _Function) -> _Function:
    """A kernel that only other kernels call."""
    return cast(_Function, numba.njit(function, error_model="numpy", no_cpython_wrapper=True))


def inner(function: _Function) -> _Function:
    """A step that makes no array. It skips reference counting, which would cost more than its own work."""
    options = {"error_model": "numpy", "no_cpython_wrapper": True, "_nrt": False, "forceinline": True}
    return cast(_Function, numba.njit(function, **options))
