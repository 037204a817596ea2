"""What a solver returns, and how long work reports on itself."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

Allocation = tuple[int | None, ...]  # each student's course, by index. With several, the best of them
Seats = tuple[tuple[int, ...], ...]  # all of each student's courses, best first
Pairs = tuple[tuple[int, int], ...]  # of a student and a course


def as_seats(held: Sequence[int | tuple[int, ...] | None]) -> Seats:
    """From an allocation, or from seats."""
    return tuple(() if own is None else own if isinstance(own, tuple) else (own,) for own in held)


def best_of(seats: Seats) -> Allocation:
    return tuple(own[0] if own else None for own in seats)


class Moved(NamedTuple):
    """What a student had before they were first moved by hand. By ID, since a workbook's rows may be sorted."""

    student: str
    courses: tuple[str, ...]
    pinned: tuple[str, ...]
    afterwards: tuple[str, ...]


class Origin(NamedTuple):
    """How a result that was changed by hand differs from the one that was worked out."""

    method: str
    proven: bool
    choices_proven: bool
    moved: tuple[Moved, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Result:
    """A solver's claim. Amounts are in the instance's integer units."""

    allocation: Allocation
    further: Pairs = ()  # the other courses of those who have several, best first
    afterwards: Pairs = ()  # the seats that the `place_rest` rule gave, which are exceptions
    proven: bool = False  # optimal for the method's own goal: the most placed, and then its cost
    choices_proven: bool = False  # and, among those, the best choices
    lower_bound: int | None = None  # on the total cost of a fair allocation of these students
    most_placed: int | None = None  # no fair allocation places more, within the limits and any budget
    guarantee: int | None = None  # the total cost is at most this many times the lowest possible
    seconds: float = 0.0  # solving alone, without reading or compiling
    cost_seconds: float = field(default=0.0, compare=False)  # of those, until the cost was settled. Not saved
    stopped: bool = False  # by the user, not by the time limit
    notes: tuple[str, ...] = ()
    origin: Origin | None = None  # only after a move by hand

    @cached_property
    def seats(self) -> Seats:
        """What views and exports must show: `allocation` alone leaves out a student's other courses."""
        seats = list(as_seats(self.allocation))
        for student, course in self.further:
            seats[student] += (course,)
        return tuple(seats)

    def with_seats(self, seats: Seats) -> "Result":
        further = tuple((student, course) for student, own in enumerate(seats) for course in own[1:])
        return replace(self, allocation=best_of(seats), further=further)


def result_of(seats: Seats, **claims: Any) -> Result:
    return Result(allocation=(), **claims).with_seats(seats)


@dataclass(frozen=True)
class Progress:
    message: str
    fraction: float | None = None  # None: the length of the work is unknown
    best: int | None = None
    bound: int | None = None
    money: Callable[[int], str] = "{:,}".format  # shows those two
    found: Callable[[], Result | None] | None = None  # from a solver: the best so far, not yet checked
    preview: Callable[[], Any] | None = None  # from `allocate`: the same as a checked `Run`, made when called
    finish: Callable[[], None] | None = None  # asks the search to give up on the cost, and settle the choices

    @property
    def text(self) -> str:
        if self.best is None or self.bound is None:
            return self.message
        least = f"; none is below {self.money(self.bound)}" * (self.bound > 0)
        return f"{self.message}. Best so far {self.money(self.best)}{least}."


Report = Callable[[Progress], None]
Stop = Callable[[], bool]


class StoppedError(Exception):
    """The user stopped work that had nothing partial to return."""


def ignore(_progress: Progress) -> None:
    """The `Report` of a caller who does not want one."""


def never() -> bool:
    """The `Stop` of a caller who will wait."""
    return False
