"""`minmax`: the lowest cost at the dearest course, exactly, in O(m log m)."""

import heapq

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Report, Result, Stop
from ccq_desktop.model.settings import Settings
from ccq_desktop.solvers.shared.deferred import Proposals, student_optimal
from ccq_desktop.solvers.shared.market import Market, Seating
from ccq_desktop.solvers.shared.rounds import market_to_place


def solve(instance: Instance, settings: Settings, progress: Report, stop: Stop) -> Result:
    market = market_to_place(instance, settings)
    seating = spread(market)
    dearest = max(market.course_costs(seating))
    return Result(
        allocation=market.allocation(seating),
        proven=True,
        choices_proven=True,
        lower_bound=dearest,
        guarantee=len(market.costs),
    )


def spread(market: Market) -> Seating:
    """The student-optimal seating when no course may cost more than it must."""
    most = least_maximum(market)
    seats = [
        min(limit, free + (most - sunk) // cost) if cost else limit
        for cost, free, limit, sunk in zip(market.costs, market.free, market.limits, market.sunk, strict=True)
    ]
    return student_optimal(market, seats)


def least_maximum(market: Market) -> int:
    """Take a seat from the dearest course until someone is left out. The lowest maximum on the way is it.

    While a seating with a lower maximum exists, the dearest course has more students than it has there, so
    taking the seat away keeps that seating within reach. This replaces the paper's binary search with one
    run of deferred acceptance.
    """
    proposals = Proposals(market, market.limits)
    floor = max(market.sunk)

    def entry(course: int) -> tuple[int, int]:
        return -market.course_cost(course, proposals.loads[course]), course

    dearest_first = sorted(map(entry, range(len(market.costs))))
    best = -dearest_first[0][0]
    while not proposals.unseated and best > floor:
        top = heapq.heappop(dearest_first)
        cost, course = -top[0], top[1]
        if top != entry(course):
            continue
        best = min(best, cost)
        if cost > floor:
            for changed in {course, *proposals.shrink(course, proposals.loads[course] - 1)}:
                heapq.heappush(dearest_first, entry(changed))
    return best
