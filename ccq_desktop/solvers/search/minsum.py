"""`minsum`: the lowest total cost, proven by the exact search."""

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Report, Result, Stop
from ccq_desktop.model.settings import Settings
from ccq_desktop.solvers.paper.approximations import cheapest_bound, open_cheapest, promote, within_the_limits
from ccq_desktop.solvers.paper.minmax import spread
from ccq_desktop.solvers.search.goal import Goal
from ccq_desktop.solvers.shared.clock import Clock
from ccq_desktop.solvers.shared.deferred import improve_for_free
from ccq_desktop.solvers.shared.market import Market, Seating
from ccq_desktop.solvers.shared.rounds import market_to_place

TOO_LARGE = "The costs are too large for an exact proof, so the result has a gap, however small."


def solve(instance: Instance, settings: Settings, progress: Report, stop: Stop) -> Result:
    clock = Clock(settings.time_limit, progress, stop)
    market = market_to_place(instance, settings)
    seating, bound = quick_start(market)
    clock.report("Found a first fair allocation", market.cost(seating), bound)
    seating, bound = minimise(market, Goal(), seating, bound, clock)
    proven = bound == market.cost(seating)
    return Result(
        allocation=market.allocation(seating),
        proven=proven,
        lower_bound=bound,
        seconds=clock.seconds,
        stopped=clock.stopped and not proven,
        notes=() if proven or clock.is_up() else (TOO_LARGE,),
    )


def quick_start(market: Market) -> tuple[Seating, int]:
    """The best seating, and the best bound, that the polynomial methods give."""
    even = spread(market)
    starts = [even, *(s for s in (promote(market), open_cheapest(market)) if within_the_limits(market, s))]
    bound = max(cheapest_bound(market), *market.course_costs(even))
    return improve_for_free(market, min(starts, key=market.cost)), bound


def minimise(market: Market, goal: Goal, start: Seating, bound: int, clock: Clock) -> tuple[Seating, int]:
    """Improve on a seating and a bound until they meet or the clock is up."""
    value = goal.value(market, start)
    if value == bound or clock.is_up() or not clock.wait_for_search():
        return start, bound
    from ccq_desktop.solvers.search.driver import Search

    search = Search(market, goal, value)

    def enough() -> bool:
        if clock.report_is_due():
            best = value if search.best is None else search.best
            clock.report("Searching for a lower cost", best, max(bound, search.bound))
        return clock.is_up()

    search.run(enough)
    if search.best is not None:
        start = min(start, search.seating(), key=lambda seating: goal.value(market, seating))
    return start, max(bound, search.bound)
