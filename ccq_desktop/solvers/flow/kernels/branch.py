"""Branch and bound, a slice of work at a time."""

from typing import NamedTuple

import numpy as np

from ccq_desktop.solvers.compiling.jit import entry
from ccq_desktop.solvers.flow.kernels.arrays import ALLOWED, NEVER, Flags, Ints, Node, Problem
from ccq_desktop.solvers.flow.kernels.bound import drop_the_hopeless, payers_terms, sweep
from ccq_desktop.solvers.flow.kernels.bundles import Tables, fill, minima, tables_for
from ccq_desktop.solvers.flow.kernels.calling import borrow, inner, step, wide
from ccq_desktop.solvers.flow.kernels.network import Network
from ccq_desktop.solvers.flow.kernels.propagate import propagate
from ccq_desktop.solvers.flow.kernels.seating import cheapest
from ccq_desktop.solvers.flow.kernels.steps import copy_of, sections, survey, wants, worst_tier

_CUTOFF, _LOAD, _TIER = 0, 1, 2  # what a branch splits


class Open(NamedTuple):
    """A node still to be searched. Nothing in it that is within the ceiling has a lower value than `bound`."""

    bound: int
    node: Node


class Split(NamedTuple):
    kind: int
    which: int  # course or student
    at: int  # the least value of the upper part
    is_upper_first: bool


class Plan(NamedTuple):
    """How a dive spends its time."""

    cells: int  # of the students' tables. With 0 there are none, and flows give the only bound
    sweeps: int  # at a node
    patience: int  # give up on a node when this many more sweeps like the last would not prune it
    flows: bool  # at every node, and not only where the cutoffs are all decided
    unit: int  # between one value and the next
    effort: int


class Seating(NamedTuple):
    """What the last flow gave. `survey` says what the fields mean."""

    held: Flags
    loads: Ints
    reach: Ints
    bar: Ints


@entry
def dive(p: Problem, top: Open, net: Network, ceiling: int, plan: Plan) -> tuple[list[Open], int, Flags, int]:
    """Search depth first for a value of at most `ceiling`. With no effort, only raise the node's own bound.

    Returns the nodes left open, the value and the seating of the best found (`NEVER` if none), and the cells
    that the last tables took.
    """
    problem, network = borrow(p), borrow(net)
    tables, stack, courses = tables_for(problem, plan.cells), [top], np.empty(len(p.team), np.int64)
    seating = Seating(
        np.zeros(len(p.course), np.uint8), np.empty(len(p.free), np.int64), courses, courses.copy()
    )
    best, found, cells, end = NEVER, seating.held, 0, net.totals[1] + max(1, plan.effort)
    while stack and net.totals[1] < end:
        parent = stack.pop()
        if parent.bound > ceiling:
            continue
        node = copy_of(parent.node)
        bound, value, cells, split = _visit(problem, node, tables, network, seating, ceiling, plan)
        if value <= ceiling:
            best, found, ceiling = value, seating.held.copy(), value - plan.unit
        bound = max(bound, parent.bound)
        if bound <= ceiling:
            for side in range(2 if plan.effort else 1):
                stack.append(
                    Open(bound, _child(node, split, side == split.is_upper_first) if plan.effort else node)
                )
    return stack, best, found, cells


@step
def _visit(
    p: Problem, own: Node, tables: Tables, net: Network, seating: Seating, ceiling: int, plan: Plan
) -> tuple[int, int, int, Split]:
    """Returns the node's bound, the value of a lawful `seating` or `NEVER`, the cells used, and how to split it."""
    node, t, (held, loads, reach, bar) = borrow(own), borrow(tables), seating
    bound, work, cells = _tighten(p, node, t, ceiling, plan)
    net.totals[1] += work
    value, has_flow, split = NEVER, True, Split(-1, 0, 0, True)
    for course in range(len(p.team) * (cells > 0 and not plan.flows)):
        has_flow &= node.lo[course] == node.hi[course]
    if has_flow and bound <= ceiling:
        bound = max(bound, cheapest(p, node, net, held, ceiling))
        if bound <= ceiling:
            value = survey(p, held, loads, reach, bar)
            value = value if _is_lawful(p, node, loads, reach, bar) else NEVER
    if bound <= min(ceiling, value - plan.unit):
        split = _choose(p, node, t, cells > 0, has_flow, held, loads, reach, bar)
    return bound, value, cells, split


@inner
def _openness(node: Node) -> int:
    total = 0
    for course in range(len(node.lo)):
        total += node.hi[course] - node.lo[course]
    return total


@step
def _tighten(p: Problem, node: Node, t: Tables, ceiling: int, plan: Plan) -> tuple[int, int, int]:
    """Propagate and sweep by turns. Returns the bound, the effort, and the cells used (-1: too many)."""
    bound = done = spent = cells = 0
    while True:
        spent += 4 * len(p.course)
        if not propagate(p, node):
            return NEVER, spent, cells
        if plan.cells == 0 or done >= plan.sweeps:
            return bound, spent, cells
        students, cells = fill(p, node, t)
        if cells < 0:
            return bound, spent, cells
        payers = payers_terms(p, node, t) if students < NEVER else NEVER
        if payers == NEVER:
            return NEVER, spent, cells
        bound, was_open, before = students + payers, _openness(node), -NEVER
        spent += 2 * cells
        while bound <= ceiling and done < plan.sweeps and 10 * _openness(node) >= 7 * was_open:
            before, bound = bound, sweep(p, node, t, bound, ceiling)
            done, spent = done + 1, spent + cells + 6 * t.live_at[-1] + len(p.free)
            if cells == 0 or (
                done >= 2 and plan.patience and float(bound - before) * plan.patience < ceiling - bound
            ):
                done = plan.sweeps
        if bound > ceiling:
            return NEVER, spent, cells
        drop_the_hopeless(p, node, t, ceiling - bound)


@inner
def _is_lawful(p: Problem, node: Node, loads: Ints, reach: Ints, bar: Ints) -> bool:
    for course in range(len(p.team)):
        if _fault(p, node, loads, reach, bar, course):
            return False
    return True


@inner
def _fault(p: Problem, node: Node, loads: Ints, reach: Ints, bar: Ints, course: int) -> int:
    """2 if whether the course runs is undecided and the flow abuses that, 1 if it is unfair, or else 0."""
    if node.lo[course] == 0 and loads[course]:
        if loads[course] < node.low[course]:
            return 2
        if p.team[course] >= 0:
            team, running = p.team[course] - len(p.team), 0
            for at in range(p.member_at[team], p.member_at[team + 1]):
                running += loads[p.members[at]] > 0 or node.lo[p.members[at]] > 0
            if running > p.most[team]:
                return 2
    return int(reach[course] > bar[course])


@inner
def _choose(
    p: Problem,
    node: Node,
    t: Tables,
    has_bound: bool,
    has_flow: bool,
    held: Flags,
    loads: Ints,
    reach: Ints,
    bar: Ints,
) -> Split:
    """The course that the bound leans on most, among those where the flow, if there is one, breaks a rule."""
    choice, heaviest = Split(-1, 0, 0, True), 0.0
    for course in range(len(p.team)):
        lo, hi = node.lo[course], node.hi[course]
        fault = _fault(p, node, loads, reach, bar, course) if has_flow else 1
        weight = total = 0.0
        demand = t.fixed[course] if has_bound else 0
        for at in (
            range(t.live_at[course], t.live_at[course + 1])
            if has_bound
            else range(np.uint32(0), np.uint32(0))
        ):
            pair = t.live[at]
            weight += _weight(p, node, pair)
            if p.section[course] and not has_flow and node.status[pair] & ALLOWED:
                demand += minima(p, t, pair)[0] == t.least[p.student[pair]]
        if not has_bound and fault:
            weight = float(loads[course])
        total = (weight + 1) * (lo < hi)
        if lo == 0 < hi and has_bound:
            total += float(max(0, -node.mu[course])) * node.low[course]
        if total > heaviest and fault:
            at = 1 if lo == 0 else _median(p, node, t, course, weight) if has_bound else (lo + hi + 1) // 2
            if has_flow and fault == 1 and lo and bar[course] >= lo:
                at = max(bar[course] + 1, min(reach[course], at))
            choice, heaviest = Split(_CUTOFF, course, at, not has_bound or t.cutoff[course] >= at), total
        low = node.low[course] * (lo > 0)
        fewest, most = sections(p, course, low), sections(p, course, node.high[course])
        if (
            p.section[course]
            and fewest < most
            and hi
            and (not has_flow or sections(p, course, loads[course]) > fewest)
        ):
            opened = max(fewest + 1, min(most, sections(p, course, loads[course] if has_flow else demand)))
            total = 4.0 * p.section[course] * (most - fewest) + 1
            if total > heaviest:
                at = p.free[course] + (opened - 1) * p.size[course] + 1
                choice, heaviest = (
                    Split(_LOAD, course, at, True) if lo else Split(_CUTOFF, course, 1, True),
                    total,
                )
    if choice.kind >= 0:
        return choice
    for student in range(len(p.need)):  # all else is decided, and an entitlement was met in neither way
        worst = worst_tier(p, held, student)
        for pair in range(p.start[student], p.start[student + 1]):
            if p.due[pair] <= node.lo[p.course[pair]] and wants(p, held, pair, worst):
                return Split(_TIER, student, wide(p.tier[pair]) + 1, False)
    raise AssertionError("nothing to branch on")


@inner
def _weight(p: Problem, node: Node, pair: int) -> float:
    lo, hi = node.lo[p.course[pair]], node.hi[p.course[pair]]
    is_open = lo < p.may[pair] <= hi or lo < p.due[pair] <= hi
    return float(node.alpha[pair] + node.beta[pair] + 1) * is_open


@inner
def _median(p: Problem, node: Node, t: Tables, course: int, weight: float) -> int:
    cutoff = node.hi[course]
    for at in range(t.live_at[course], t.live_at[course + 1]):
        pair = t.live[at]
        weight -= 2 * _weight(p, node, pair)
        if weight <= 0:
            cutoff = p.due[pair] if node.beta[pair] else p.may[pair]
            break
    return max(node.lo[course] + 1, min(node.hi[course], cutoff))


@step
def _child(node: Node, split: Split, upper: bool) -> Node:
    """It shares what is not split with its sibling, so it must be copied before it is changed."""
    kind, which, at, _ = split
    lo, hi, low, high, floor, ceiling = node.lo, node.hi, node.low, node.high, node.floor, node.ceiling
    if kind == _CUTOFF:
        lo, hi = lo.copy(), hi.copy()
        (lo if upper else hi)[which] = at if upper else at - 1
    elif kind == _LOAD:
        low, high = low.copy(), high.copy()
        (low if upper else high)[which] = at if upper else at - 1
    else:
        floor, ceiling = floor.copy(), ceiling.copy()
        (floor if upper else ceiling)[which] = at if upper else at - 1
    return Node(
        lo, node.opens, hi, low, high, floor, ceiling, node.status, node.alpha, node.beta, node.mu, node.nu
    )
