"""How the kernels are compiled, and where the compiled code is kept."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba

from ccq_desktop.solvers.compiling.cache import cache_folder

_Function = TypeVar("_Function", bound=Callable[..., object])


def entry(function: _Function) -> _Function:
    """A kernel that Python calls. It releases the GIL, and is cached with all that it calls."""
    folder = cache_folder(function.__module__.split(".")[2])
    if folder is not None:
        numba.config.CACHE_DIR = str(folder)
    return cast(_Function, numba.njit(function, nogil=True, cache=folder is not None, error_model="numpy"))


def step(function: _Function) -> _Function:
    """A kernel that only other kernels call."""
    return cast(_Function, numba.njit(function, error_model="numpy", no_cpython_wrapper=True))


def inner(function: _Function) -> _Function:
    """A step that makes no array. It skips reference counting, which would cost more than its own work."""
    options = {"error_model": "numpy", "no_cpython_wrapper": True, "_nrt": False, "forceinline": True}
    return cast(_Function, numba.njit(function, **options))
