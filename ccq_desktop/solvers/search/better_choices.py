"""What money buys once everyone is placed: better ranks."""

from collections.abc import Callable, Iterator

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Result
from ccq_desktop.model.settings import Settings
from ccq_desktop.solvers.search.goal import Goal
from ccq_desktop.solvers.search.strict import Lowering, choice_numbers, quick_start
from ccq_desktop.solvers.shared.clock import Clock
from ccq_desktop.solvers.shared.corners import Point, corners
from ccq_desktop.solvers.shared.deferred import student_optimal
from ccq_desktop.solvers.shared.market import Seating
from ccq_desktop.solvers.shared.rounds import market_to_place


def frontier(instance: Instance, new_clock: Callable[[], Clock]) -> Iterator[Result]:
    """The corners of the trade-off between total cost and total choice: both ends, then the widest gaps."""
    market = market_to_place(instance, Settings()).drawn(instance)
    ranks = choice_numbers(instance, market)
    rank_total = Goal(0, ranks)

    def lowest(cost_weight: int, rank_weight: int, start: Seating) -> tuple[Point[Seating], Result]:
        clock = new_clock()
        goal = Goal(cost_weight, [[rank_weight * rank for rank in own] for own in ranks])
        lowering = Lowering(market, goal, start, 0, clock).run()
        seating, bound = lowering.seating, lowering.bound
        proven = bound == goal.value(market, seating)
        result = Result(allocation=market.allocation(seating), proven=proven, seconds=clock.seconds)
        return Point(market.cost(seating), rank_total.value(market, seating), seating), result

    cheapest, result = lowest(1 + sum(own[-1] - own[0] for own in ranks), 1, quick_start(market)[0])
    yield result
    favourites = student_optimal(market, market.limits)
    if rank_total.value(market, favourites) == cheapest.ranks:
        return
    happiest, result = lowest(1, 1 + market.cost(favourites), favourites)
    yield result
    yield from corners(cheapest, happiest, lowest)
