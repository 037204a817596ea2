"""Seating a student of an annealing walk again, after a cutoff has moved or been put back."""

import numpy as np

from ccq_desktop.solvers.flow.kernels.arrays import ALLOWED, LAST, LOCKED, Node, Problem
from ccq_desktop.solvers.flow.kernels.calling import inner, wide
from ccq_desktop.solvers.flow.kernels.options import options_at
from ccq_desktop.solvers.flow.kernels.steps import chance, worst_tier
from ccq_desktop.solvers.flow.kernels.swaps import (
    EFFORT,
    FAULTS,
    TOUCHED,
    Walk,
    flip,
    has_block,
    hold,
    link,
    touch,
)


@inner
def reseat(p: Problem, root: Node, walk: Walk, student: int) -> None:
    touch(p, walk, student)
    if p.need[student] == 1:
        _reseat_one(p, root, walk, student, walk.seat[student])
    else:
        _reseat_several(p, root, walk, student)


@inner
def take_back(p: Problem, root: Node, walk: Walk) -> None:
    """Everyone whom the move touched, once its cutoffs are as they were."""
    for student in walk.touched[: walk.counts[TOUCHED]]:
        if p.need[student] == 1:
            _reseat_one(p, root, walk, student, walk.was_seat[student])
            continue
        _strand(walk, student, walk.was_worst[student])
        for pair in range(p.start[student], p.start[student + 1]):
            walk.status[pair] = walk.was[pair] & 127
            change = wide(walk.was[pair] >> 7) - wide(walk.held[pair])
            if change:
                hold(p, root, walk, pair, change)
        link(p, walk, student)


@inner
def is_beside_the_seat(p: Problem, walk: Walk, pair: int) -> bool:
    """Its student is entitled to another seat that they hold and like as well, so it changes nothing else."""
    seat = walk.seat[p.student[pair]]
    if seat < 0 or seat == pair:
        return False
    return bool(p.tier[seat] == p.tier[pair] and p.due[seat] <= walk.cutoffs[p.course[seat]])


@inner
def reopen(p: Problem, root: Node, walk: Walk, pair: int) -> None:
    """Open or shut one pair by its cutoff, for a student who takes one course and stays where they are."""
    student = p.student[pair]
    status = root.status[pair] & (pair < walk.last[student]) & (p.may[pair] <= walk.cutoffs[p.course[pair]])
    if status != walk.status[pair]:
        walk.status[pair] = status
        flip(p, walk, pair)


@inner
def _price(p: Problem, walk: Walk, pair: int) -> float:
    team = p.team[p.course[pair]]
    return float(p.price[pair] + walk.up[p.course[pair]] + (walk.up[team] if team >= 0 else 0))


@inner
def _reseat_one(p: Problem, root: Node, walk: Walk, student: int, wish: int) -> None:
    """In `wish` if that is allowed, or else the cheapest seat."""
    begin, last, ceiling = p.start[student], p.start[student + 1], LAST
    for pair in range(begin, p.start[student + 1]):
        if p.tier[pair] > ceiling:
            last = pair
            break
        if p.due[pair] <= walk.cutoffs[p.course[pair]]:
            ceiling = p.tier[pair]
    if wish >= 0 and (wish >= last or p.may[wish] > walk.cutoffs[p.course[wish]]):
        wish = -1
    seat = walk.seat[student]
    if seat >= 0 and seat != wish:
        hold(p, root, walk, seat, -1)
        seat = -1
    end, walk.last[student] = max(last, walk.last[student]), last
    for pair in range(begin, end):
        reopen(p, root, walk, pair)
    walk.counts[EFFORT] += 4 + wide(last) - begin
    if wish < 0:
        least = np.inf
        for pair in range(begin, last):
            if walk.status[pair] & ALLOWED:
                price = _price(p, walk, pair)
                if price < least:
                    wish, least = wide(pair), price
    if seat != wish:
        hold(p, root, walk, wish, 1)
    _strand(walk, student, ceiling if wish >= 0 else -1)


@inner
def _strand(walk: Walk, student: int, worst: int) -> None:
    change = int(worst < 0) - int(walk.worst[student] < 0)
    walk.counts[FAULTS] += change
    walk.energy[0] += change * walk.penalties[student]
    walk.worst[student] = worst


@inner
def _reseat_several(p: Problem, root: Node, walk: Walk, student: int) -> None:
    """Keep what the student may keep, and fill up with the cheapest seats."""
    begin, end = p.start[student], p.start[student + 1]
    worst = worst_tier(p, walk.held, student) if chance(walk.random) < 0.5 else LAST
    _strand(walk, student, options_at(p, walk.cutoffs, root.status, walk.status, student, worst))
    missing = wide(p.need[student]) * (walk.worst[student] >= 0)
    for pair in range(begin, end):
        if walk.held[pair] and not walk.status[pair] & ALLOWED:
            hold(p, root, walk, pair, -1)
        missing -= walk.held[pair]
    while missing or _lacks_a_block(p, walk, student):
        best, least = -1, np.inf
        for pair in range(begin, end):
            price, is_locked = _price(p, walk, pair), walk.status[pair] & LOCKED != 0
            if missing and walk.status[pair] & ALLOWED and not has_block(p, walk, pair):
                price = -np.inf if is_locked and not (best >= 0 and walk.status[best] & LOCKED) else price
                if price < least:
                    best, least = wide(pair), price
            elif not missing and walk.held[pair] and not is_locked:
                best = wide(pair)
        hold(p, root, walk, best, 1 if missing else -1)
        missing += -1 if missing else 1
    link(p, walk, student)


@inner
def _lacks_a_block(p: Problem, walk: Walk, student: int) -> bool:
    for pair in range(p.start[student], p.start[student + 1]):
        if walk.status[pair] & LOCKED and not has_block(p, walk, pair):
            return True
    return False
