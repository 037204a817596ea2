"""What a range of cutoffs leaves one student."""

from ccq_desktop.solvers.flow.kernels.arrays import (
    ALLOWED,
    CERTAIN,
    EAGER,
    KEPT,
    LAST,
    LOCKED,
    WANTABLE,
    Flags,
    Ints,
    Problem,
)
from ccq_desktop.solvers.flow.kernels.calling import inner


@inner
def restrict(
    p: Problem, lo: Ints, hi: Ints, status: Flags, student: int, floor: int, ceiling: int
) -> tuple[int, int]:
    """Narrow the student's pairs, and the range of their worst tier. An empty range means that nothing is left."""
    if p.need[student] == 1:
        return _restrict_one(p, lo, hi, status, student, ceiling)
    return _restrict_several(p, lo, hi, status, student, floor, ceiling)


@inner
def options_at(p: Problem, cutoffs: Ints, base: Flags, status: Flags, student: int, worst: int) -> int:
    """Set `status` so that whatever the student then holds is fair. Returns their worst tier, or -1 if none is.

    With several courses that takes a choice of the worst tier, which is made as near to `worst` as can be.
    """
    begin, end = p.start[student], p.start[student + 1]
    floor, ceiling = 0, LAST
    for turn in range(1 + (p.need[student] > 1)):
        if turn:
            for pair in range(begin, end):
                if status[pair] & ALLOWED and p.tier[pair] <= worst:
                    floor = max(floor, p.tier[pair])
            ceiling = floor
        for pair in range(begin, end):
            status[pair] = base[pair]
        floor, ceiling = restrict(p, cutoffs, cutoffs, status, student, floor, ceiling)
        if floor > ceiling:
            for pair in range(begin, end):
                status[pair] = 0
            return -1
    return ceiling


@inner
def _restrict_one(
    p: Problem, lo: Ints, hi: Ints, status: Flags, student: int, ceiling: int
) -> tuple[int, int]:
    """They hold a pair that admits them, and is at least as good as their best entitlement."""
    begin, end = p.start[student], p.start[student + 1]
    count, best, worst, leading = 0, LAST, 0, 0
    for pair in range(begin, end):
        course, tier = p.course[pair], p.tier[pair]
        if p.due[pair] <= lo[course]:
            ceiling = min(ceiling, tier)
        if tier <= ceiling and status[pair] & ALLOWED and p.may[pair] <= hi[course]:
            count, best, worst = count + 1, min(best, tier), tier
            leading += tier == best
            status[pair] = ALLOWED
        else:
            status[pair] = 0
    for pair in range(begin, end):
        if p.tier[pair] > worst:
            break
        if status[pair] and leading == 1 and p.tier[pair] == best:
            status[pair] |= EAGER | (CERTAIN | LOCKED) * (count == 1)
        if p.tier[pair] < worst:
            status[pair] |= WANTABLE
    return best, worst


@inner
def _restrict_several(
    p: Problem, lo: Ints, hi: Ints, status: Flags, student: int, floor: int, ceiling: int
) -> tuple[int, int]:
    """An entitlement is met within its block, or by holding nothing worse. `floor` rules out the second way."""
    begin, end, need = p.start[student], p.start[student + 1], p.need[student]
    entitled = 0
    for pair in range(begin, end):
        if p.may[pair] > hi[p.course[pair]]:
            status[pair] &= KEPT
        status[pair] &= ALLOWED | KEPT
    for pair in range(begin, end):
        if p.due[pair] <= lo[p.course[pair]] and p.tier[pair] <= ceiling:
            is_first, has_seat = True, False
            for other in range(p.group[pair], end):
                if p.group[other] == p.group[pair]:
                    is_first &= other >= pair or p.due[other] > lo[p.course[other]]
                    if p.tier[other] > p.tier[pair]:
                        status[other] &= KEPT
                    has_seat |= bool(status[other] & ALLOWED)
            entitled += is_first
            if entitled >= need or not has_seat:
                ceiling = p.tier[pair]
    groups = worst = 0
    for pair in range(begin, end):
        if p.tier[pair] > ceiling:
            status[pair] &= KEPT
        if status[pair] & ALLOWED:
            worst, groups = p.tier[pair], groups + (_first_allowed(p, status, pair) == pair)
            if status[pair] & KEPT or (groups <= need and _first_allowed(p, status, pair) == pair):
                floor = max(floor, worst)
        elif status[pair] & KEPT:
            return LAST, 0
    if groups < need or floor > worst:
        return LAST, 0
    locked = 0
    for pair in range(begin, end):
        is_due = p.due[pair] <= lo[p.course[pair]] and p.tier[pair] < floor
        if is_due or status[pair] & KEPT or (groups == need and status[pair] & ALLOWED):
            locked += _lock(p, status, pair, end)
    if locked > need:
        return LAST, 0
    worst = 0
    for pair in range(begin, end):
        if locked == need and not status[pair] & LOCKED:
            status[pair] = 0
        if status[pair] & ALLOWED:
            worst = p.tier[pair]
    _mark_wishes(p, lo, status, student, worst)
    return floor, worst


@inner
def _first_allowed(p: Problem, status: Flags, pair: int) -> int:
    for other in range(p.group[pair], pair):
        if p.group[other] == p.group[pair] and status[other] & ALLOWED:
            return other
    return pair


@inner
def _lock(p: Problem, status: Flags, pair: int, end: int) -> int:
    """Returns 1 if the block was not locked before."""
    count, fresh, last = 0, 0, pair
    for other in range(p.group[pair], end):
        if p.group[other] == p.group[pair] and status[other] & ALLOWED:
            count, fresh, last = count + 1, int(not status[other] & LOCKED), other
            status[other] |= LOCKED
    if count == 1:
        status[last] |= CERTAIN
    return fresh


@inner
def _mark_wishes(p: Problem, lo: Ints, status: Flags, student: int, worst: int) -> None:
    end = p.start[student + 1]
    for pair in range(p.start[student], end):
        if p.tier[pair] > worst:
            break
        as_good, has_rival, is_covered = 0, False, False
        has_worse = False
        for other in range(p.start[student], end):
            if status[other] & ALLOWED:
                if p.group[other] != p.group[pair]:
                    as_good += p.tier[other] <= p.tier[pair]
                elif p.tier[other] > p.tier[pair]:
                    has_worse = True
                else:
                    has_rival |= other != pair
                    is_covered |= bool(status[other] & LOCKED)
        if p.tier[pair] < worst and p.due[pair] > lo[p.course[pair]] and (has_worse or not is_covered):
            status[pair] |= WANTABLE
        if status[pair] & ALLOWED and not has_rival and as_good < p.need[student]:
            status[pair] |= EAGER
