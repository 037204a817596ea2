"""`promote` and `open-cheapest`: the paper's Algorithm 2 and ALG, as published.

They know nothing of free seats or limits.
"""

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Report, Result, Stop
from ccq_desktop.model.settings import Settings
from ccq_desktop.solvers.shared.market import Market, Seating, open_market


def solve_promote(instance: Instance, settings: Settings, progress: Report, stop: Stop) -> Result:
    market = open_market(instance)
    return approximate_result(market, promote(market), _longest(market))


def solve_open_cheapest(instance: Instance, settings: Settings, progress: Report, stop: Stop) -> Result:
    market = open_market(instance)
    return approximate_result(market, open_cheapest(market), _longest(market))


def promote(market: Market) -> Seating:
    """Seat everyone in their cheapest course. Then, course by course, move up all who have a complaint."""
    seating = _cheapest(market)
    for course, ranking in enumerate(market.rankings):
        someone_lower = False
        for student in reversed(ranking):
            if someone_lower:
                choices = market.choices[student]
                seating[student] = min(seating[student], course, key=choices.index)
            someone_lower = someone_lower or seating[student] == course
    return seating


def open_cheapest(market: Market) -> Seating:
    """Open each course that is someone's cheapest, and give everyone their best open course."""
    opened = set(_cheapest(market))
    return [next(course for course in choices if course in opened) for choices in market.choices]


def cheapest_bound(market: Market) -> int:
    """Nobody costs less than their cheapest course, or than nothing where a choice has free seats."""
    least = [0 if free else cost for cost, free in zip(market.costs, market.free, strict=True)]
    return sum(market.sunk) + sum(min(least[course] for course in choices) for choices in market.choices)


def within_the_limits(market: Market, seating: Seating) -> bool:
    return all(load <= limit for load, limit in zip(market.loads(seating), market.limits, strict=True))


def has_free_seats(market: Market) -> bool:
    return any(
        free and cost and r for free, cost, r in zip(market.free, market.costs, market.rankings, strict=True)
    )


def approximate_result(market: Market, seating: Seating, factor: int, bound: int = 0) -> Result:
    """A seating that breaks a limit is promised nothing, and the paper's `factor` needs no free seats too."""
    bound = max(bound, cheapest_bound(market))
    lawful = within_the_limits(market, seating)
    return Result(
        allocation=market.allocation(seating),
        proven=lawful and market.cost(seating) == bound,
        lower_bound=bound if lawful else None,
        guarantee=max(1, factor) if lawful and not has_free_seats(market) else None,
    )


def _longest(market: Market) -> int:
    return max(map(len, market.rankings))


def _cheapest(market: Market) -> Seating:
    return [min(choices, key=market.costs.__getitem__) for choices in market.choices]
