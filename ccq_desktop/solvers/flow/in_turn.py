"""Several objectives in turn with one flow, which settles them all where rankings hold nobody back."""

from collections.abc import Sequence

import numpy as np

from ccq_desktop.solvers.flow.kernels.arrays import NEVER, Flags, Problem
from ccq_desktop.solvers.flow.kernels.branch import Open, Plan, dive
from ccq_desktop.solvers.flow.kernels.seating import reprice
from ccq_desktop.solvers.flow.root import arc_costs, network_of, root_of
from ccq_desktop.solvers.flow.terms import Objective, Tally, Terms


def best_in_turn(terms: Terms, objectives: Sequence[Objective]) -> Tally | None:
    """The best seating by each objective in turn, if the flow that ignores fairness happens to be lawful."""
    roots = (root_of(terms, objective) for objective in objectives)
    p, node, scale = next(roots)
    if p.section.any() or not scale.is_exact:
        return None
    net = network_of(p)
    dive(p, Open(0, node), net, NEVER >> 3, Plan(0, 0, 0, True, scale.unit, 0))
    if net.excess.any():
        return None
    back = net.back[net.edge]
    for root in roots:
        # A flow is still the cheapest exactly if it changes no arc that has a reduced cost.
        settled = net.cost[net.edge] + net.potential[net.head[back]] != net.potential[net.head[net.edge]]
        net.floor[settled] += net.room[back[settled]]
        net.room[back[settled]] = net.room[net.edge[settled]] = 0
        costs = arc_costs(root.problem, len(net.edge))
        net.cost[net.edge], net.cost[back], net.potential[:] = costs, -costs, 0
        net.totals[0] = costs @ (net.floor + net.room[back])
        if not root.scale.is_exact or not reprice(net):
            return None
    tally = terms.tally((net.floor + net.room[back])[: len(p.course)].astype(np.uint8))
    return tally if terms.allows(tally) and _is_fair(p, tally.held) else None


def _is_fair(p: Problem, held: Flags) -> bool:
    """Nobody wants a pair to which the lowest cutoff that admits its course's students entitles them."""
    chosen = np.flatnonzero(held)
    worst, reach = np.zeros(len(p.need), np.uint32), np.zeros(len(p.team), np.uint32)
    np.maximum.at(worst, p.student[chosen], p.tier[chosen])
    np.maximum.at(reach, p.course[chosen], p.may[chosen])
    rival = worst[p.student]  # by a block's first pair: the tier that another of the block would have to beat
    rival[p.group[chosen]] = p.tier[chosen]
    return not ((p.tier < rival[p.group]) & (p.due <= reach[p.course])).any()
