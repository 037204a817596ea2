"""What the goals on strict lists have in common: a start, a search that improves on it, and the third goal."""

import math
from collections.abc import Callable
from itertools import accumulate
from typing import TYPE_CHECKING

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.problems import InputError, refusal
from ccq_desktop.model.result import Result
from ccq_desktop.solvers.paper.approximations import cheapest_bound, open_cheapest, promote, within_the_limits
from ccq_desktop.solvers.paper.minmax import spread
from ccq_desktop.solvers.search.goal import Goal
from ccq_desktop.solvers.shared.clock import Clock
from ccq_desktop.solvers.shared.deferred import improve_for_free, student_optimal
from ccq_desktop.solvers.shared.market import UNSEATED, Market, Seating

if TYPE_CHECKING:
    from ccq_desktop.solvers.search.driver import Search

TOO_LARGE = "The costs are too large for an exact proof, so the result has a gap, however small."

# The third goal gets so many jobs, and as many again as the cost took. A job is about 10 ms.
_CHOICE_JOBS = 100
_FIRST_WEIGHT = 64  # choices that a typical seat is worth, until a dearer seating shows that to be too few


def quick_start(market: Market) -> tuple[Seating, int]:
    """The best seating, and the best bound, that the polynomial methods give."""
    even = spread(market)
    starts = [even, *(s for s in (promote(market), open_cheapest(market)) if within_the_limits(market, s))]
    bound = max(cheapest_bound(market), *market.course_costs(even))
    return improve_for_free(market, min(starts, key=market.cost)), bound


def seating_of(market: Market, result: Result) -> Seating:
    """The reverse of `market.allocation`."""
    numbers = {market.course(course): course for course in range(len(market.costs))}
    seats = (result.allocation[student] for student in market.students)
    return [UNSEATED if seat is None else numbers[seat] for seat in seats]


def pins_over_budget(instance: Instance, sunk: int) -> InputError:
    message = f"The pinned students alone cost {instance.money(sunk)}, which is over the budget."
    return refusal(message, "Raise the budget, or delete some pins.")


def choice_numbers(instance: Instance, market: Market) -> list[list[int]]:
    """For each student, which choice each of their courses is. A published seat off their list is the worst."""
    stated = (instance.stated[student] for student in market.students)
    return [
        list(
            accumulate((own.get(market.course(c)) or max(own.values(), default=0) + 1 for c in choices), max)
        )
        for own, choices in zip(stated, market.choices, strict=True)
    ]


class Lowering:
    """Improves on a seating and a bound until they meet."""

    def __init__(
        self, market: Market, goal: Goal, start: Seating, bound: int, clock: Clock, seed: int = 0
    ) -> None:
        self._market, self._goal, self._start, self._bound, self._clock = market, goal, start, bound, clock
        self._value, self._seed = goal.value(market, start), seed
        self._search: Search | None = None

    @property
    def jobs_done(self) -> int:
        return self._search.jobs_done if self._search else 0

    @property
    def bound(self) -> int:
        return max(self._bound, self._search.bound) if self._search else self._bound

    @property
    def value(self) -> int:
        """Of `seating`. It errs low where prices were rounded."""
        return self._value if self._search is None or self._search.best is None else self._search.best

    @property
    def seating(self) -> Seating:
        if self._search is None or self._search.best is None:
            return self._start
        return min(
            self._start, self._search.seating(), key=lambda seating: self._goal.value(self._market, seating)
        )

    def run(
        self,
        enough: Callable[[], bool] = bool,
        report: Callable[[], None] | None = None,
        jobs: float = math.inf,
    ) -> "Lowering":
        """Until they meet, the clock is up, `enough`, or so many jobs in all. It can be called again."""
        clock = self._clock
        if self._value == self._bound or clock.is_up() or not clock.wait_for_search():
            return self
        from ccq_desktop.solvers.search.driver import Search

        def is_over() -> bool:
            if clock.report_is_due():
                report() if report else clock.report("Searching for a lower cost", self.value, self.bound)
            return enough() or self.jobs_done >= jobs or clock.is_up()

        self._search = self._search or Search(self._market, self._goal, self._value, self._seed)
        self._search.run(is_over)
        return self


def best_average(
    instance: Instance, market: Market, start: Seating, clock: Clock, jobs: int
) -> tuple[Seating, bool]:
    """The lowest total choice at the same cost, and whether that is proven. `jobs` is what the cost took.

    Whatever is best by a weighted sum of cost and choices has the best choices at its own cost.
    """
    ranks, left_out, cost = choice_numbers(instance, market), start.count(UNSEATED), market.cost(start)
    total = Goal(0, ranks, left_out)
    least = total.value(market, student_optimal(market, market.limits)) if not left_out else 0
    prices = sorted(filter(None, market.costs))
    price, weight, jobs = prices[len(prices) // 2] if prices else 1, _FIRST_WEIGHT, jobs + _CHOICE_JOBS
    while total.value(market, start) > least:
        goal = Goal(weight, [[price * rank for rank in own] for own in ranks], left_out)
        lowering = Lowering(market, goal, start, 0, clock)
        lowering.run(report=lambda: clock.report("Improving the choices at this cost"), jobs=jobs)
        found, jobs = lowering.seating, jobs - lowering.jobs_done - 1
        if market.cost(found) <= cost and found.count(UNSEATED) == left_out:
            return found, lowering.bound == goal.value(market, found)
        if jobs <= 0 or market.cost(found) <= cost:
            return start, False
        gained = total.value(market, start) - total.value(market, found)
        weight = max(4 * weight, 2 * price * gained // (market.cost(found) - cost))
    return start, True
