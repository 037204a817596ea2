"""How the kernels are compiled, and where the compiled code is kept."""

from collections.abc import Callable
from typing import TypeVar, cast

import numba

from ccq_desktop.solvers.search.cache import cache_folder

_Function = TypeVar("_Function", bound=Callable[..., object])

_folder = cache_folder()
if _folder is not None:
    numba.config.CACHE_DIR = str(_folder)


def entry(function: _Function) -> _Function:
    """A kernel that Python calls. It releases the GIL, and is cached with all that it calls."""
    return cast(_Function, numba.njit(function, nogil=True, cache=_folder is not None, error_model="numpy"))


def step(function: _Function) -> _Function:
    """A kernel that only other kernels call."""
    return cast(_Function, numba.njit(function, error_model="numpy", no_cpython_wrapper=True))


def inner(function: _Function) -> _Function:
    """A step that makes no array. It skips reference counting, which would cost more than its own work."""
    options = {"error_model": "numpy", "no_cpython_wrapper": True, "_nrt": False, "forceinline": True}
    return cast(_Function, numba.njit(function, **options))
