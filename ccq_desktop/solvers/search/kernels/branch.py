"""Branch and bound, a slice of work at a time."""

from typing import NamedTuple

from ccq_desktop.solvers.compiling.jit import entry, inner, step
from ccq_desktop.solvers.search.kernels.bound import Scratch, current_bound, scratch_for, sweep
from ccq_desktop.solvers.search.kernels.node import NEVER, Ints, Node, copy_of, seat_cost
from ccq_desktop.solvers.search.kernels.propagate import settled

_NODE_SWEEPS = 6
_PATIENCE = 10  # give up on a node when this many more sweeps like the last would not prune it
_COMPACT_AT = 0.7  # of the open pairs that there were


class Open(NamedTuple):
    """A node still to be searched. Nothing in it that is within the ceiling costs less than `bound`."""

    bound: int
    node: Node


@entry
def polish(node: Node, ceiling: int, sweeps: int) -> Open:
    """Raise a node's bound without branching. With no sweeps, only propagate."""
    own = copy_of(node)
    bound, own, _ = _tighten(own, scratch_for(own), ceiling, sweeps, NEVER)
    return Open(bound, own)


@entry
def dive(top: Open, ceiling: int, unit: int, effort: int) -> tuple[list[Open], int, Ints]:
    """Search depth first for allocations that cost at most `ceiling`, until `effort` pairs have been swept.

    Returns the nodes left open, and the cost and course loads of the best found (`NEVER` if none).
    """
    work = scratch_for(top.node)
    stack = [top]
    best, loads = NEVER, top.node.taken
    while stack and effort > 0:
        parent = stack.pop()
        if parent.bound > ceiling:
            continue
        bound, node, spent = _tighten(copy_of(parent.node), work, ceiling, _NODE_SWEEPS, _PATIENCE)
        effort -= spent
        if bound > ceiling:
            continue
        if len(node.lam) == 0:
            best, loads, ceiling = bound, node.taken, bound - unit
            continue
        course, cutoff = _split(node)
        fewer, more = (
            _with_interval(node, course, node.lo[course], cutoff - 1),
            _with_interval(node, course, cutoff, node.hi[course]),
        )
        bound = max(bound, parent.bound)
        stack.append(Open(bound, fewer))
        stack.append(Open(bound, more))
    return stack, best, loads


@step
def _tighten(node: Node, work: Scratch, ceiling: int, sweeps: int, patience: int) -> tuple[int, Node, int]:
    """Propagate and sweep by turns. Returns the bound, the compact node and the effort spent."""
    bound = done = spent = 0
    while True:
        spent += len(node.lam) + len(node.cost)
        alive, node = settled(node)
        if not alive:
            return NEVER, node, spent
        if len(node.lam) == 0:
            return node.sunk + seat_cost(node, node.taken), node, spent
        if done >= sweeps:
            return bound, node, spent
        bound, were_open = current_bound(node), _open_pairs(node)
        while done < sweeps and _open_pairs(node) > _COMPACT_AT * were_open:
            before, bound = bound, sweep(node, work, bound, ceiling)
            done, spent = done + 1, spent + len(node.lam)
            if bound > ceiling:
                return bound, node, spent
            if done >= 2 and float(bound - before) * patience < ceiling - bound and patience != NEVER:
                done = sweeps
        if _open_pairs(node) == were_open:
            return bound, node, spent


@inner
def _open_pairs(node: Node) -> int:
    count = 0
    for course in range(len(node.cost)):
        count += node.hi[course] - node.lo[course]
    return count


@inner
def _split(node: Node) -> tuple[int, int]:
    """The course whose open pairs carry the most weight, and the cutoff at its weighted median."""
    chosen, heaviest = 0, 0.0
    for course in range(len(node.cost)):
        weight = 0.0
        for at in range(node.lo[course], node.hi[course]):
            weight += abs(node.lam[node.ranked[at]]) + 1
        if weight > heaviest:
            chosen, heaviest = course, weight
    cutoff, weight = node.lo[chosen], 0.0
    while 2 * weight < heaviest:
        weight += abs(node.lam[node.ranked[cutoff]]) + 1
        cutoff += 1
    return chosen, cutoff


@step
def _with_interval(node: Node, course: int, lo: int, hi: int) -> Node:
    """A child. It shares all but its intervals with its sibling, so it must be copied before it is changed."""
    los, his = node.lo.copy(), node.hi.copy()
    los[course], his[course] = lo, hi
    return Node(
        node.start, node.student, node.course, node.place, node.price, node.lam, node.ranked, node.first,
        los, his, node.mu, node.taken, node.cost, node.free, node.limit, node.sunk, node.cap,
    )  # fmt: skip
