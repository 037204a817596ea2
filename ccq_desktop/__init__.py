"""Place every student in a course, fairly, at the proven lowest cost.

The names below are the whole Python interface. All else in the package may change.
"""

from typing import TYPE_CHECKING

from ccq_desktop.version import VERSION as __version__

if TYPE_CHECKING:
    from ccq_desktop.api import Cohort, Solution, example, read, solve
    from ccq_desktop.model.problems import InputError

__all__ = ["Cohort", "InputError", "Solution", "__version__", "example", "read", "solve"]


def __getattr__(name: str) -> object:
    """Loaded on first use, so that the window does not wait for it."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from ccq_desktop import api

    return getattr(api, name)
