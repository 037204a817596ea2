"""Annealing over cutoffs, with the seating repaired after each move.

Each fault has a penalty that grows while it lasts and fades afterwards, which mends the fault and also shakes
the walk out of local minima.
"""

from typing import NamedTuple

import numpy as np

from ccq_desktop.solvers.compiling.jit import entry
from ccq_desktop.solvers.flow.kernels.arrays import ALLOWED, NEVER, Flags, Ints, Node, Problem
from ccq_desktop.solvers.flow.kernels.calling import borrow, inner, wide
from ccq_desktop.solvers.flow.kernels.reseat import is_beside_the_seat, reopen, reseat, take_back
from ccq_desktop.solvers.flow.kernels.steps import (
    between,
    chance,
    rival_to_close,
    sections,
    stride,
)
from ccq_desktop.solvers.flow.kernels.swaps import (
    EFFORT,
    FAULTS,
    LAWFUL,
    STALE,
    TOUCHED,
    VALUE,
    Walk,
    account,
    out_of_range,
    rebalance,
)

_TRIES = 40  # the most moves of a round that are aimed at one stranded student


class Heat(NamedTuple):
    """For one slice of a walk. Amounts are in the problem's own units."""

    temperature: float
    rise: float  # of a stranded student's penalty, in a round of moves
    crowding_rise: float
    keep: float  # the share of a penalty that is left after a round without its fault
    effort: int
    growth: float  # what a lasting fault's penalty is multiplied by, over the whole slice
    focus: float  # the share of moves that admit someone who is stranded


@entry
def advance(p: Problem, root: Node, walk: Walk, heat: Heat, best: int, is_new: bool) -> tuple[int, Flags]:
    """Walk on. Returns the lowest faultless value below `best` with its seating, or else `NEVER`."""
    seating, stranded = walk.held.copy(), np.empty(len(p.need), np.int64)
    return _advance(borrow(p), borrow(root), borrow(walk), heat, best, is_new, seating, stranded), seating


@inner
def _advance(
    p: Problem, root: Node, walk: Walk, heat: Heat, best: int, is_new: bool, seating: Flags, stranded: Ints
) -> int:
    found, movable = NEVER, walk.movable
    if is_new:
        _begin(p, root, walk)
    walk.counts[EFFORT] = walk.counts[LAWFUL] = spent = 0
    moves = max(len(movable), min(100, len(p.need) // 16))
    while walk.counts[EFFORT] < heat.effort and len(movable):
        growth, spent = heat.growth ** ((walk.counts[EFFORT] - spent) / heat.effort), walk.counts[EFFORT]
        waiting = _penalise(p, root, walk, heat, growth, stranded)
        focus = min(heat.focus, _TRIES * waiting / moves)
        for _ in range(moves):
            course = movable[int(chance(walk.random) * len(movable))]
            cutoff = -1
            if chance(walk.random) < focus:  # admit someone who has nowhere to go
                student = stranded[int(chance(walk.random) * waiting)]
                pair = p.start[student] + int(chance(walk.random) * (p.start[student + 1] - p.start[student]))
                if walk.worst[student] < 0 and root.status[pair] & ALLOWED:
                    course, cutoff = wide(p.course[pair]), max(root.opens[p.course[pair]], p.may[pair])
            _try(p, root, walk, course, cutoff, -heat.temperature * np.log(1 - chance(walk.random)))
            walk.counts[LAWFUL] += walk.counts[FAULTS] == 0
            if walk.counts[FAULTS] == 0 and walk.counts[VALUE] < min(best, found):
                found = walk.counts[VALUE]
                for at in range(len(seating)):
                    seating[at] = walk.held[at]
    return found


@inner
def _begin(p: Problem, root: Node, walk: Walk) -> None:
    """From `cutoffs`, with nobody seated yet."""
    walk.counts[FAULTS] = len(p.need)
    for payer in range(len(p.free)):
        account(p, root, walk, payer, 1)
    for student in range(len(p.need)):
        reseat(p, root, walk, student)
    for payer in range(len(p.free)):
        walk.opened[payer] = sections(p, payer, walk.loads[payer])
    _keep(walk)


@inner
def _penalise(p: Problem, root: Node, walk: Walk, heat: Heat, growth: float, stranded: Ints) -> int:
    """Raise the penalty of each fault, and fade the others. Returns how many students it lists as stranded."""
    count = 0
    for student in range(len(p.need)):
        if walk.worst[student] < 0:
            stranded[count], count = student, count + 1
            walk.penalties[student] = min(p.cap, walk.penalties[student] * growth + heat.rise)
        else:
            walk.penalties[student] *= heat.keep
    for payer in range(len(p.free)):
        account(p, root, walk, payer, -1)
        if out_of_range(root, walk, payer, walk.loads[payer]):
            walk.crowding[payer] = min(4.0 * p.cap, walk.crowding[payer] * growth + heat.crowding_rise)
        else:
            walk.crowding[payer] = max(heat.crowding_rise, walk.crowding[payer] * heat.keep)
        account(p, root, walk, payer, 1)
    rebalance(p, root, walk)
    _keep(walk)
    walk.counts[EFFORT] += len(p.need) // 4 + 8 * len(p.free)
    return count


@inner
def _try(p: Problem, root: Node, walk: Walk, course: int, cutoff: int, allowance: float) -> None:
    """Move a cutoff (-1: to anywhere) or a number of sections. Take it back if that costs more than allowed."""
    old, opened, rival = walk.cutoffs[course], walk.opened[course], -1
    walk.energy[0] = 0
    walk.counts[EFFORT] += 20
    if cutoff < 0 and p.section[course] and (root.lo[course] == root.hi[course] or chance(walk.random) < 0.3):
        cutoff, walk.opened[course] = old, opened + (1 if opened == 0 or chance(walk.random) < 0.5 else -1)
    elif cutoff < 0:
        cutoff = stride(walk.random, root, course, old)
    if old == 0 and cutoff > 0:
        rival = rival_to_close(p, root, walk.cutoffs, course, walk.random)
    if rival == course:
        return
    rivals_cutoff = walk.cutoffs[max(0, rival)]
    for turn in range(1 + (rival >= 0)):
        moved, before, after = (rival, rivals_cutoff, 0) if turn else (course, old, cutoff)
        _set_cutoff(p, root, walk, moved, after)
        _follow(p, root, walk, moved, before)
    if walk.counts[STALE] or opened != walk.opened[course]:
        rebalance(p, root, walk)
    if walk.energy[0] > allowance:
        walk.opened[course] = opened
        for turn in range(1 + (rival >= 0)):
            _set_cutoff(p, root, walk, rival if turn else course, rivals_cutoff if turn else old)
        take_back(p, root, walk)
        for turn in range(1 + (rival >= 0)):
            moved, before, after = (rival, rivals_cutoff, 0) if turn else (course, old, cutoff)
            for at in between(p, moved, before, after):
                if p.need[p.student[p.ranked[at]]] == 1:
                    reopen(p, root, walk, p.ranked[at])
    _keep(walk)


@inner
def _set_cutoff(p: Problem, root: Node, walk: Walk, course: int, cutoff: int) -> None:
    account(p, root, walk, course, -1)
    walk.cutoffs[course] = cutoff
    account(p, root, walk, course, 1)


@inner
def _follow(p: Problem, root: Node, walk: Walk, course: int, old: int) -> None:
    """Reseat those whom the new cutoff concerns."""
    lower, upper = min(old, walk.cutoffs[course]), max(old, walk.cutoffs[course])
    for at in between(p, course, lower, upper):
        pair = p.ranked[at]
        student = p.student[pair]
        walk.counts[EFFORT] += 3
        if not (lower < p.may[pair] <= upper or lower < p.due[pair] <= upper):
            continue
        if p.need[student] == 1 and (pair >= walk.last[student] or is_beside_the_seat(p, walk, pair)):
            reopen(p, root, walk, pair)
        else:
            reseat(p, root, walk, student)


@inner
def _keep(walk: Walk) -> None:
    for student in walk.touched[: walk.counts[TOUCHED]]:
        walk.is_touched[student] = 0
    walk.counts[TOUCHED] = walk.counts[STALE] = 0
