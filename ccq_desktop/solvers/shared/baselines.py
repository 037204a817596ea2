"""The two stable allocations under today's capacities, against which every run is measured."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Allocation
from ccq_desktop.solvers.shared.deferred import course_optimal, student_optimal
from ccq_desktop.solvers.shared.market import Market, Seating, open_market


@lru_cache(maxsize=1)
def baselines(instance: Instance) -> tuple[Allocation, Allocation]:
    """The student-optimal and the course-optimal, once a run. The two methods work afresh, as they are timed."""
    return best_for_students(instance), best_for_courses(instance)


def best_for_students(instance: Instance) -> Allocation:
    return _stable(instance, student_optimal)


def best_for_courses(instance: Instance) -> Allocation:
    return _stable(instance, course_optimal)


def _stable(instance: Instance, accept: Callable[[Market, Sequence[int]], Seating]) -> Allocation:
    market = open_market(instance)
    pinned = Counter(instance.pins.values())
    seats = [
        market.no_limit
        if (planned := instance.planned_seats(course)) is None
        else max(0, planned - pinned[course])
        for course in range(len(instance.courses))
    ]
    return market.allocation(accept(market, seats))
