"""What money buys once everyone is placed: better ranks."""

import heapq
from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Result
from ccq_desktop.model.settings import Settings
from ccq_desktop.solvers.search.goal import Goal
from ccq_desktop.solvers.search.minsum import minimise, quick_start
from ccq_desktop.solvers.shared.clock import Clock
from ccq_desktop.solvers.shared.deferred import student_optimal
from ccq_desktop.solvers.shared.market import Seating
from ccq_desktop.solvers.shared.rounds import market_to_place


class _Point(NamedTuple):
    cost: int
    ranks: int
    seating: Seating


def frontier(instance: Instance, new_clock: Callable[[], Clock]) -> Iterator[Result]:
    """The corners of the trade-off between total cost and total rank: both ends, then the widest gaps.

    Each minimises a weighted sum of the two. So where it is proven, no fair allocation has a better
    average rank at the same cost or less.
    """
    market = market_to_place(instance, Settings())
    ranks = [
        [instance.stated[s][c] for c in own] for s, own in zip(market.students, market.choices, strict=True)
    ]
    rank_total = Goal(0, ranks)

    def lowest(cost_weight: int, rank_weight: int, start: Seating) -> tuple[_Point, Result]:
        clock = new_clock()
        goal = Goal(cost_weight, [[rank_weight * rank for rank in own] for own in ranks])
        seating, bound = minimise(market, goal, start, 0, clock)
        proven = bound == goal.value(market, seating)
        result = Result(allocation=market.allocation(seating), proven=proven, seconds=clock.seconds)
        return _Point(market.cost(seating), rank_total.value(market, seating), seating), result

    cheapest, result = lowest(1 + sum(own[-1] - own[0] for own in ranks), 1, quick_start(market)[0])
    yield result
    favourites = student_optimal(market, market.limits)
    if rank_total.value(market, favourites) == cheapest.ranks:
        return
    happiest, result = lowest(1, 1 + market.cost(favourites), favourites)
    yield result
    order = count()
    gaps = [(0, next(order), cheapest, happiest)]
    while gaps:
        _, _, left, right = heapq.heappop(gaps)
        if not (left.cost < right.cost and left.ranks > right.ranks):
            continue  # only after a search that ran out of time
        point, result = lowest(left.ranks - right.ranks, right.cost - left.cost, left.seating)
        if point[:2] not in (left[:2], right[:2]):
            yield result
            for one, other in ((left, point), (point, right)):
                area = (other.cost - one.cost) * (one.ranks - other.ranks)
                heapq.heappush(gaps, (-area, next(order), one, other))
