"""The cheapest seating that a node allows, if fairness is asked only where the node already demands it.

The first arcs are the pairs. Each payer then has three: its seats at no cost, its paid seats within the sections
that it is sure to open, and the rest, which each bear a share of a section.
"""

from ccq_desktop.solvers.compiling.jit import entry
from ccq_desktop.solvers.flow.kernels.arrays import ALLOWED, CERTAIN, LOCKED, NEVER, Flags, Node, Problem
from ccq_desktop.solvers.flow.kernels.calling import borrow, inner
from ccq_desktop.solvers.flow.kernels.network import Network, flow_on, repair, set_bounds
from ccq_desktop.solvers.flow.kernels.steps import sections


@inner
def set_student(p: Problem, net: Network, status: Flags, student: int) -> None:
    for pair in range(p.start[student], p.start[student + 1]):
        set_bounds(net, pair, int(status[pair] & CERTAIN != 0), status[pair] & ALLOWED)
        if net.via[pair] >= 0 and p.group[pair] == pair:
            locked = 0
            for other in range(pair, p.start[student + 1]):
                if p.group[other] == pair and status[other] & LOCKED:
                    locked = 1
            set_bounds(net, net.via[pair], locked, 1)


@inner
def set_payer(p: Problem, net: Network, payer: int, low: int, high: int, opened: int) -> int:
    """Returns the part of its cost that the flow does not count."""
    arc, free = len(p.course) + 3 * payer, max(0, p.free[payer])
    edge = max(free, p.free[payer] + opened * p.size[payer]) if p.section[payer] else max(free, high)
    set_bounds(net, arc, min(low, free), min(high, free))
    set_bounds(net, arc + 1, max(0, min(low, edge) - free), max(0, min(high, edge) - free))
    set_bounds(net, arc + 2, max(0, low - edge), max(0, high - edge))
    return p.seat[payer] * (free - p.free[payer]) + p.section[payer] * opened


@inner
def cheapest(p: Problem, node: Node, net: Network, held: Flags, ceiling: int) -> int:
    """A lower bound for the node, with its seating in `held`. `NEVER` if it is above `ceiling`."""
    for student in range(len(p.need)):
        set_student(p, net, node.status, student)
    fixed = 0
    for payer in range(len(p.free)):
        low, high = node.low[payer], node.high[payer]
        if payer < len(node.lo) and node.lo[payer] == 0:
            low, high = 0, high * (node.hi[payer] > 0)
        if low > high:
            return NEVER
        fixed += set_payer(p, net, payer, low, high, sections(p, payer, low))
    net.totals[1] += len(held)
    if not repair(net, ceiling - fixed):
        return NEVER
    read_seating(net, held)
    return net.totals[0] + fixed


@inner
def read_seating(net: Network, held: Flags) -> None:
    for pair in range(len(held)):
        held[pair] = flow_on(net, pair)


@entry
def reprice(net: Network) -> bool:
    """After the costs were changed, find the cheapest flow within the same bounds."""
    return _reprice(borrow(net))


@inner
def _reprice(net: Network) -> bool:
    for arc in range(len(net.edge)):
        set_bounds(net, arc, net.floor[arc], flow_on(net, arc) + net.room[net.edge[arc]])
    return repair(net, NEVER >> 1)
