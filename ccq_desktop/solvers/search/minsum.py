"""`minsum`: the lowest total cost, proven by the exact search."""

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Report, Result, Stop
from ccq_desktop.model.settings import Settings
from ccq_desktop.solvers.search.goal import Goal
from ccq_desktop.solvers.search.strict import TOO_LARGE, Lowering, quick_start, seating_of
from ccq_desktop.solvers.search.third_goal import with_best_choices
from ccq_desktop.solvers.shared.clock import Clock
from ccq_desktop.solvers.shared.rounds import market_to_place


def solve(instance: Instance, settings: Settings, progress: Report, stop: Stop) -> Result:
    clock = Clock(settings.time_limit, progress, stop)
    market = market_to_place(instance, settings).drawn(instance)
    seating, bound = quick_start(market)
    if (earlier := settings.earlier) is not None:
        seating = min(seating_of(market, earlier), seating, key=market.cost)
        bound = max(bound, earlier.lower_bound or 0)
    lowering = Lowering(market, Goal(), seating, bound, clock, settings.walk_seed)
    clock.found = lambda: Result(allocation=market.allocation(lowering.seating))
    clock.report("Found a first fair allocation", lowering.value, lowering.bound)
    seating, bound = lowering.run().seating, lowering.bound
    proven = bound == market.cost(seating)
    result = Result(
        allocation=market.allocation(seating),
        proven=proven,
        lower_bound=bound,
        seconds=clock.seconds,
        stopped=clock.stopped and not proven,
        notes=() if proven or clock.is_up() else (TOO_LARGE,),
    )
    return with_best_choices(instance, settings, market, seating, result, clock, lowering.jobs_done)
