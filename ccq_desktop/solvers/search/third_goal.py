"""The best choices, for a result on strict lists whose cost is settled."""

from dataclasses import replace

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Result
from ccq_desktop.model.settings import Settings
from ccq_desktop.model.tables.rules import AVERAGE
from ccq_desktop.solvers.search.strict import best_average
from ccq_desktop.solvers.shared.clock import Clock
from ccq_desktop.solvers.shared.market import Market, Seating


def with_best_choices(
    instance: Instance,
    settings: Settings,
    market: Market,
    seating: Seating,
    result: Result,
    clock: Clock,
    jobs: int,
) -> Result:
    """`seating` is the result's, and `jobs` is what its cost took. A cost that is not proven took all the time."""
    result = replace(result, cost_seconds=result.seconds)
    if not result.proven:
        return result
    clock.found = lambda: result
    if instance.rules.aim != AVERAGE:
        from ccq_desktop.solvers.flow.goals import best_choices

        return best_choices(instance, settings, result, clock)
    seating, proven = best_average(instance, market, seating, clock, jobs)
    return replace(
        result, allocation=market.allocation(seating), choices_proven=proven, seconds=clock.seconds
    )
