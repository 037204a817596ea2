"""`budget`: the most students who can be placed fairly within a budget, at the least cost for that many.

To the search, being left out is everyone's last choice, with a limit on how many may take it. The bound
finds the price of that option as it does for any course with a limit.
"""

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Report, Result, Stop
from ccq_desktop.model.settings import Settings
from ccq_desktop.solvers.search.goal import Goal
from ccq_desktop.solvers.search.strict import Lowering, pins_over_budget, quick_start, seating_of
from ccq_desktop.solvers.search.third_goal import with_best_choices
from ccq_desktop.solvers.shared.clock import Clock
from ccq_desktop.solvers.shared.deferred import improve_for_free
from ccq_desktop.solvers.shared.market import UNSEATED, Market, Seating
from ccq_desktop.solvers.shared.narrowing import Probe, narrow
from ccq_desktop.solvers.shared.rounds import market_to_place

_TIME_FOR_COST = 0.15  # of the limit, kept for lowering the cost once the count is settled


def solve(instance: Instance, settings: Settings, progress: Report, stop: Stop) -> Result:
    clock = Clock(settings.time_limit, progress, stop)
    market = market_to_place(instance, settings).drawn(instance)
    count = _Count(market, affordable_budget(instance, market, settings), clock, settings)
    clock.found = lambda: Result(allocation=market.allocation(count.seating))
    count.settle()
    goal = Goal(most_left_out=count.left_out)
    lowering = Lowering(market, goal, count.seating, count.bound, clock, settings.walk_seed)
    clock.found = lambda: Result(allocation=market.allocation(lowering.seating))
    seating, bound = lowering.run().seating, lowering.bound
    proven = bound == market.cost(seating) and seating.count(UNSEATED) == count.impossible + 1
    result = Result(
        allocation=market.allocation(seating),
        proven=proven,
        lower_bound=bound,
        most_placed=count.everyone - count.impossible - 1,
        seconds=clock.seconds,
        stopped=clock.stopped and not proven,
    )
    return with_best_choices(instance, settings, market, seating, result, clock, lowering.jobs_done)


def affordable_budget(instance: Instance, market: Market, settings: Settings) -> int:
    budget = instance.budget_units(settings.budget)
    if budget < sum(market.sunk):
        raise pins_over_budget(instance, sum(market.sunk))
    return budget


def free_seating(market: Market) -> Seating:
    """Those who can be placed for nothing."""
    return improve_for_free(market, [UNSEATED] * len(market.choices))


class _Count:
    """Closes in on the fewest left out, between a number that is `impossible` and one that is reached."""

    def __init__(self, market: Market, budget: int, clock: Clock, settings: Settings) -> None:
        self._market, self._budget, self._clock = market, budget, clock
        self._reserve, self._seed = _TIME_FOR_COST * settings.time_limit, settings.walk_seed
        self.everyone = len(market.choices) + sum(course is not None for course in market.fixed)
        all_placed, _ = quick_start(market)
        self.seating = all_placed if market.cost(all_placed) <= budget else free_seating(market)
        self.impossible = -1
        self._bounds: dict[int, int] = {}  # on the cost, by the number left out
        if (earlier := settings.earlier) is not None:
            seating = seating_of(market, earlier)
            self.seating = min(seating, self.seating, key=lambda s: (s.count(UNSEATED), market.cost(s)))
            self.impossible = self.everyone - (earlier.most_placed or self.everyone) - 1
            self._bounds[seating.count(UNSEATED)] = earlier.lower_bound or 0

    @property
    def bound(self) -> int:
        return max(sum(self._market.sunk), self._bounds.get(self.left_out, 0))

    @property
    def left_out(self) -> int:
        return self.seating.count(UNSEATED)

    def settle(self) -> None:
        if self.left_out == 0 or not self._clock.wait_for_search():
            return
        self.impossible = narrow(self.impossible, lambda: self.left_out, self._probe, self._is_up)

    def _probe(self, target: int) -> Probe:
        """Try to leave out only `target`."""
        from ccq_desktop.solvers.search.driver import Search

        search = Search(self._market, Goal(most_left_out=target), self._budget, self._seed)

        def go_on(effort: int) -> bool | None:
            search.run(
                lambda: (
                    self._report() or search.best is not None or search.jobs_done >= effort or self._is_up()
                )
            )
            if search.bound > self._budget:
                self.impossible = target
                return True
            if search.best is None:
                return None
            if (
                self._market.cost(found := search.seating()) <= self._budget
            ):  # it is, unless prices were rounded
                self.seating = found
            return False

        return go_on

    def _report(self) -> bool:
        if self._clock.report_is_due():
            placed, most = self.everyone - self.left_out, self.everyone - self.impossible - 1
            self._clock.report(f"{placed:,} placed so far; at most {most:,} can be")
        return False

    def _is_up(self) -> bool:
        return self._clock.is_up() or self._clock.left < self._reserve
