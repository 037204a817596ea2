"""Annealing over cutoffs with the exact flow, which is slower but sees prices on pairs and stays lawful."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ccq_desktop.solvers.compiling.jit import entry
from ccq_desktop.solvers.flow.kernels.arrays import LAST, NEVER, Flags, Index, Ints, Node, Problem
from ccq_desktop.solvers.flow.kernels.calling import borrow, inner
from ccq_desktop.solvers.flow.kernels.network import Network, repair
from ccq_desktop.solvers.flow.kernels.options import options_at
from ccq_desktop.solvers.flow.kernels.seating import read_seating, set_payer, set_student
from ccq_desktop.solvers.flow.kernels.steps import (
    between,
    chance,
    rival_to_close,
    sections,
    stride,
    survey,
    worst_tier,
)


class Stroll(NamedTuple):
    movable: Ints  # the courses whose cutoff or sections can change
    held: Flags  # a lawful seating, from which a slice of the walk starts
    best: Flags
    cutoffs: Ints
    bar: Ints
    loads: Ints  # by payer
    opened: Ints  # its sections
    fixed: Ints  # what the flow does not count of its cost
    status: Flags
    aims: Ints  # by student: the worst tier that they are to hold
    was: Flags
    touched: Index
    random: NDArray[np.uint64]


@entry
def polish(p: Problem, root: Node, net: Network, stroll: Stroll, temperature: float, effort: int) -> int:
    """Walk on from `held`, and leave a late seating in it. Returns the value of the best met, which is `best`."""
    return _polish(borrow(p), borrow(root), borrow(net), borrow(stroll), temperature, effort)


@inner
def _polish(p: Problem, root: Node, net: Network, stroll: Stroll, temperature: float, effort: int) -> int:
    held, movable, random = stroll.held, stroll.movable, stroll.random
    value = best = survey(p, held, stroll.loads, stroll.cutoffs, stroll.bar)
    for pair in range(len(held)):
        stroll.best[pair] = held[pair]
    effort += net.totals[1]
    if not _begin(p, root, net, stroll, held, stroll.loads, stroll.bar):
        return best
    course, most = -1, NEVER >> 2  # the first turn only seats everyone at these cutoffs
    while course < 0 or net.totals[1] < effort:
        new = _try(p, root, net, stroll, course, most)
        if new < NEVER:
            value = new
            if 2 * len(held) + net.totals[1] >= effort or value < best or chance(random) < 0.05:
                read_seating(net, held)
            if value < best:
                best = value
                read_seating(net, stroll.best)
        if not len(movable):
            break
        course = movable[int(chance(random) * len(movable))]
        most = value + int(-temperature * np.log(1 - chance(random)))
    return survey(
        p, stroll.best, stroll.loads, stroll.cutoffs, stroll.bar
    )  # with no section that stands empty


@inner
def _begin(p: Problem, root: Node, net: Network, stroll: Stroll, held: Flags, loads: Ints, bar: Ints) -> bool:
    """Take any cutoffs that allow the seating, as each choice of them leaves other moves open."""
    for course in range(len(p.team)):
        lowest, highest = max(stroll.cutoffs[course], root.opens[course]), min(bar[course], root.hi[course])
        cutoff = min(highest, lowest + int(chance(stroll.random) * (highest - lowest + 1)))
        stroll.cutoffs[course] = max(root.opens[course], cutoff) if loads[course] or root.lo[course] else 0
    for payer in range(len(p.free)):
        stroll.opened[payer] = sections(p, payer, loads[payer])
        _set_payer(p, root, net, stroll, payer)
    for student in range(len(p.need)):
        stroll.aims[student] = worst_tier(p, held, student)
        if options_at(p, stroll.cutoffs, root.status, stroll.status, student, stroll.aims[student]) < 0:
            return False
        set_student(p, net, stroll.status, student)
    net.totals[1] += 4 * len(held)
    return True


@inner
def _set_payer(p: Problem, root: Node, net: Network, stroll: Stroll, payer: int) -> bool:
    low, high = root.low[payer], root.high[payer]
    if p.section[payer]:
        high = min(high, p.free[payer] + stroll.opened[payer] * p.size[payer])
    if payer < len(p.team) and stroll.cutoffs[payer] == 0:
        low = high = 0
    if low <= high:
        stroll.fixed[payer] = set_payer(
            p, net, payer, low, high, stroll.opened[payer] * (high > 0 or p.free[payer] < 0)
        )
    return bool(low <= high)


@inner
def _try(p: Problem, root: Node, net: Network, stroll: Stroll, course: int, most: int) -> int:
    """Move at one course. Returns the new value, or takes the move back if that would be above `most`.

    The flow is then left out of balance, for the next move to repair.
    """
    moved, rival, count, is_lawful = max(0, course), -1, 0, True
    old, opened, cutoff = stroll.cutoffs[moved], stroll.opened[moved], stroll.cutoffs[moved]
    net.totals[1] += 30 + len(p.free) // 4
    if (
        course >= 0
        and p.section[course]
        and (root.lo[course] == root.hi[course] or chance(stroll.random) < 0.5)
    ):
        stroll.opened[course] += 1 if opened == 0 or chance(stroll.random) < 0.5 else -1
    if (
        course >= 0
        and root.lo[course] < root.hi[course]
        and (opened == stroll.opened[course] or chance(stroll.random) < 0.5)
    ):
        cutoff = stride(stroll.random, root, course, old)
    if old == 0 < cutoff:
        rival = rival_to_close(p, root, stroll.cutoffs, course, stroll.random)
        is_lawful = rival != course
    rivals_cutoff = stroll.cutoffs[max(0, rival)]
    for turn in range(is_lawful * (1 + (rival >= 0))):
        payer = rival if turn else moved
        before, after = stroll.cutoffs[payer], 0 if turn else cutoff
        stroll.cutoffs[payer] = after
        is_lawful &= _set_payer(p, root, net, stroll, payer)
        for at in between(p, payer, before, after):
            student = p.student[p.ranked[at]]
            if is_lawful and before != after:
                is_lawful, stroll.touched[count] = _reconsider(p, root, net, stroll, student), student
                count += 1
    fixed = 0
    for cost in stroll.fixed:
        fixed += cost
    is_kept = is_lawful and repair(net, most - fixed)
    if not is_kept:
        stroll.cutoffs[max(0, rival)] = rivals_cutoff
        stroll.cutoffs[moved], stroll.opened[moved] = old, opened
        for turn in range(1 + (rival >= 0)):
            _set_payer(p, root, net, stroll, rival if turn else moved)
    for student in stroll.touched[:count]:
        _conclude(p, net, stroll, student, is_kept)
    return net.totals[0] + fixed if is_kept else NEVER


@inner
def _reconsider(p: Problem, root: Node, net: Network, stroll: Stroll, student: int) -> bool:
    """`was` has the status that each pair had before this move, with the top bit set, from its first change on."""
    begin, end = p.start[student], p.start[student + 1]
    if not stroll.was[begin] >> 7:
        for pair in range(begin, end):
            stroll.was[pair] = stroll.status[pair] | 128
    aim = (
        stroll.aims[student]
        if p.need[student] == 1 or chance(stroll.random) < 0.6
        else LAST * (chance(stroll.random) < 0.5)
    )
    has_options = options_at(p, stroll.cutoffs, root.status, stroll.status, student, aim) >= 0
    net.totals[1] += 3 * (end - begin)
    if has_options:
        set_student(p, net, stroll.status, student)
    return has_options


@inner
def _conclude(p: Problem, net: Network, stroll: Stroll, student: int, is_kept: bool) -> None:
    begin, end = p.start[student], p.start[student + 1]
    if stroll.was[begin] >> 7 and not is_kept:
        for pair in range(begin, end):
            stroll.status[pair] = stroll.was[pair] & 127
        set_student(p, net, stroll.status, student)
    stroll.was[begin] = 0
