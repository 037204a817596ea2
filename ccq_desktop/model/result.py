"""What a solver returns, and how long work reports on itself."""

from collections.abc import Callable
from dataclasses import dataclass

Allocation = tuple[int | None, ...]  # each student's course, by index


@dataclass(frozen=True, kw_only=True)
class Result:
    """A solver's claim. Amounts are in the instance's integer units."""

    allocation: Allocation
    proven: bool = False  # optimal for the method's own goal
    lower_bound: int | None = None  # on the total cost of a fair allocation of these students
    most_placed: int | None = None  # for a budget: no fair allocation within it places more
    guarantee: int | None = None  # the total cost is at most this many times the lowest possible
    seconds: float = 0.0  # solving alone, without reading or compiling
    stopped: bool = False  # by the user, not by the time limit
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Progress:
    message: str
    fraction: float | None = None  # None: the length of the work is unknown
    best: int | None = None
    bound: int | None = None
    money: Callable[[int], str] = "{:,}".format  # shows those two

    @property
    def text(self) -> str:
        if self.best is None or self.bound is None:
            return self.message
        return f"{self.message}. Best so far {self.money(self.best)}; none is below {self.money(self.bound)}."


Report = Callable[[Progress], None]
Stop = Callable[[], bool]


class StoppedError(Exception):
    """The user stopped work that had nothing partial to return."""


def ignore(_progress: Progress) -> None:
    """The `Report` of a caller who does not want one."""


def never() -> bool:
    """The `Stop` of a caller who will wait."""
    return False
