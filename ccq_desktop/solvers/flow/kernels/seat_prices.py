"""A payer's part of the bound, and the price of its seats that makes the bound highest."""

from ccq_desktop.solvers.flow.kernels.arrays import NEVER, Ints, Node, Problem
from ccq_desktop.solvers.flow.kernels.bundles import DEAD, Tables
from ccq_desktop.solvers.flow.kernels.calling import inner
from ccq_desktop.solvers.flow.kernels.steps import charge, sections
from ccq_desktop.solvers.shared.selection import put_highest_first

_CORNERS = 5
_put_highest_first = inner(put_highest_first)


@inner
def load_range(node: Node, t: Tables, payer: int) -> tuple[int, int]:
    return max(node.low[payer], t.fixed[payer]), min(node.high[payer], t.possible[payer])


@inner
def _corner(p: Problem, payer: int, low: int, high: int, which: int) -> int:
    """The loads, in order, at which the cost can bend: the ends, and the ends of the first and last sections."""
    if which in (0, _CORNERS - 1):
        return high if which else low
    free, size = p.free[payer], p.size[payer]
    if which == 1 or not p.section[payer]:
        return max(low, min(high, free))
    first = free + max(1, sections(p, payer, low)) * size
    return max(low, min(high, first if which == 2 else max(first, free + (high - free) // size * size)))


@inner
def seat_term(p: Problem, node: Node, t: Tables, payer: int) -> int:
    """The least of its cost, less what its undecided students pay."""
    low, high = load_range(node, t, payer)
    least = DEAD
    for which in range(_CORNERS if low <= high else 0):
        load = _corner(p, payer, low, high, which)
        least = min(least, charge(p, payer, load) - node.mu[payer] * (load - t.fixed[payer]))
    return least


@inner
def clearing_price(p: Problem, node: Node, t: Tables, payer: int, count: int, cancelling: int) -> int:
    """Where the first `count` offers meet its supply. `cancelling` is the value of having no students instead."""
    low, high = load_range(node, t, payer)
    if low > high:
        return 0
    load, cost = (0, cancelling) if cancelling < DEAD else (low, charge(p, payer, low))
    below = -NEVER
    while True:  # along the lower hull of its cost, until the next seats cost more than is offered for them
        above, next_load = NEVER, load
        for which in range(_CORNERS):
            corner = _corner(p, payer, low, high, which)
            slope = (charge(p, payer, corner) - cost) // max(1, corner - load)
            if corner > load and slope <= above:
                above, next_load = slope, corner
        seats, over = load - t.fixed[payer], 0
        for i in range(count):
            over += t.offers[i] > above
        if over <= seats or next_load == load:
            break
        below, load, cost = above, next_load, charge(p, payer, next_load)
    first_out, last_in = edge_offers(t.offers, count, seats)
    lowest, highest = max(below, first_out), min(above, max(below, last_in))
    if lowest <= -p.cap:
        return max(-p.cap, min(0, highest))
    return min(p.cap, lowest if highest >= p.cap else (lowest + highest) // 2)


@inner
def edge_offers(offers: Ints, count: int, seats: int) -> tuple[int, int]:
    """The highest offer that gets none of so many seats, and the lowest that gets one. Reorders the offers."""
    if seats < count:
        _put_highest_first(offers, count, seats)
    last_in = NEVER if seats <= count else -NEVER
    for i in range(min(seats, count)):
        last_in = min(last_in, offers[i])
    return offers[seats] if seats < count else -NEVER, last_in
