"""A seating that is kept cheapest by chains of swaps, found on the graph of courses.

One course links to another if some student in the first may swap it for the second. Each seat has a row of bits for
its swaps, and each course the union of its seats' rows, so a search of the whole graph takes a few operations a course.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from ccq_desktop.solvers.flow.kernels.arrays import (
    ALLOWED,
    CERTAIN,
    LOCKED,
    Flags,
    Floats,
    Index,
    Ints,
    Node,
    Problem,
)
from ccq_desktop.solvers.flow.kernels.calling import inner, wide
from ccq_desktop.solvers.flow.kernels.steps import charge

# The places in `Walk.counts`. Stale: a new chain may save something. Lawful: the slice's moves that left no fault.
VALUE, FAULTS, TOUCHED, EFFORT, STALE, LAWFUL = range(6)
_RELAY = 1 << 30  # marks a step of a chain that stays with one supervisor, and moves nobody
_SLIGHT = 1e-9  # of a marginal cost, below which a gain is only rounding


class Walk(NamedTuple):
    """A student may be stranded and a load out of range along the way, each at a penalty."""

    movable: Ints  # the courses whose cutoff or sections can change
    cutoffs: Ints
    opened: Ints  # by payer: the sections that it is meant to fill
    held: Flags
    status: Flags
    worst: Ints  # by student: the worst tier that they may hold, or -1 if they are stranded
    seat: Ints  # by student who takes one course: the pair held, or -1
    last: Index  # and the end of the pairs that are as good as their best entitlement
    loads: Ints  # by payer
    holders: Index  # from each course's `first`: the pairs that it holds
    place: Index  # by held pair: where it stands in `holders`
    first_row: Index  # by student: the first of their seats' rows
    row: Index  # by held pair
    swaps: NDArray[np.uint64]  # at `row * words + to // 64`
    links: NDArray[np.uint64]  # at `from * words + to // 64`
    is_behind: Flags  # by course: its links must be gathered again before they are used
    penalties: Floats  # by student
    crowding: Floats  # by payer, for each seat out of range
    up: Floats  # by payer: what one more student would cost
    down: Floats  # and what one fewer would save
    energy: Floats  # one number: the value with the penalties
    counts: Ints
    random: NDArray[np.uint64]
    touched: Index  # the students changed by the move under way
    is_touched: Flags
    was: Flags  # by pair: its status before that move, with the top bit set if it was held
    was_worst: Ints
    was_seat: Ints
    order: Index  # the courses, with the highest saving first
    saving: Floats
    seen: NDArray[np.uint64]
    queue: Index
    parent: Index


@inner
def out_of_range(root: Node, walk: Walk, payer: int, load: int) -> int:
    runs = payer >= len(walk.cutoffs) or walk.cutoffs[payer] > 0
    return max(0, load - root.high[payer]) + max(0, root.low[payer] - load) * runs


@inner
def account(p: Problem, root: Node, walk: Walk, payer: int, sign: int) -> None:
    """Take a payer out of the totals before it changes, and put it back afterwards."""
    load = walk.loads[payer]
    cost, faults = charge(p, payer, load), out_of_range(root, walk, payer, load)
    walk.counts[VALUE] += sign * cost
    walk.counts[FAULTS] += sign * faults
    walk.energy[0] += sign * (cost + walk.crowding[payer] * faults)
    if sign > 0:
        walk.up[payer] = _next_seat(p, root, walk, payer, load)
        walk.down[payer] = _next_seat(p, root, walk, payer, load - 1)


@inner
def _next_seat(p: Problem, root: Node, walk: Walk, payer: int, load: int) -> float:
    """This never falls as the load rises, so chains of swaps lead to the cheapest seating."""
    beyond = load - p.free[payer]
    cost = p.seat[payer] * (beyond >= 0) + p.section[payer] * (beyond >= walk.opened[payer] * p.size[payer])
    return float(cost + walk.crowding[payer] * (int(load >= root.high[payer]) - int(load < root.low[payer])))


@inner
def hold(p: Problem, root: Node, walk: Walk, pair: int, change: int) -> None:
    payer = wide(p.course[pair])
    walk.held[pair], walk.seat[p.student[pair]] = change > 0, pair if change > 0 else -1
    walk.is_behind[payer] = walk.counts[STALE] = 1
    end = p.first[payer] + walk.loads[payer]
    moved, place = (pair, end) if change > 0 else (wide(walk.holders[end - 1]), wide(walk.place[pair]))
    walk.holders[place], walk.place[moved] = moved, place
    cost = change * p.price[pair]
    while payer >= 0:
        old = walk.loads[payer]
        walk.loads[payer] = new = old + change
        cost += charge(p, payer, new) - charge(p, payer, old)
        faults = out_of_range(root, walk, payer, new) - out_of_range(root, walk, payer, old)
        walk.counts[FAULTS] += faults
        walk.energy[0] += walk.crowding[payer] * faults
        walk.up[payer] = _next_seat(p, root, walk, payer, new)
        walk.down[payer] = _next_seat(p, root, walk, payer, new - 1)
        payer = p.team[payer] if payer < len(p.team) else -1
    walk.counts[VALUE] += cost
    walk.energy[0] += cost
    walk.counts[EFFORT] += 6


@inner
def has_block(p: Problem, walk: Walk, pair: int) -> bool:
    for other in range(p.group[pair], p.start[p.student[pair] + 1]):
        if walk.held[other] and p.group[other] == p.group[pair]:
            return True
    return False


@inner
def _bit(course: int) -> np.uint64:
    return np.uint64(1) << np.uint64(course & 63)


@inner
def flip(p: Problem, walk: Walk, pair: int) -> None:
    """A pair was opened or shut, for a student who takes one course."""
    course, seat = p.course[pair], walk.seat[p.student[pair]]
    walk.swaps[np.uint64(walk.row[pair] * len(walk.seen) + (course >> 6))] ^= _bit(course)
    if seat >= 0:
        walk.is_behind[p.course[seat]] = 1
        walk.counts[STALE] |= walk.status[pair]


@inner
def link(p: Problem, walk: Walk, student: int) -> None:
    """Work out the swaps of a student who takes several courses."""
    begin, end, row, words = (
        p.start[student],
        p.start[student + 1],
        wide(walk.first_row[student]),
        len(walk.seen),
    )
    for old in range(begin, end):
        if walk.held[old]:
            walk.row[old], walk.is_behind[p.course[old]], walk.counts[STALE] = row, 1, 1
            walk.counts[EFFORT] += end - begin
            for word in range(words):
                walk.swaps[row * words + word] = 0
            for new in range(begin, begin if walk.status[old] & CERTAIN else end):
                if walk.status[new] & ALLOWED and not walk.held[new] and _may_swap(p, walk, old, new):
                    walk.swaps[row * words + (p.course[new] >> 6)] |= _bit(p.course[new])
            row += 1


@inner
def _may_swap(p: Problem, walk: Walk, old: int, new: int) -> bool:
    return bool(p.group[old] == p.group[new] or not (walk.status[old] & LOCKED or has_block(p, walk, new)))


@inner
def _gather(p: Problem, walk: Walk, course: int) -> None:
    words, begin = np.uint64(len(walk.seen)), p.first[course]
    for word in range(words):
        union = np.uint64(0)
        for at in range(begin, np.uint32(begin + walk.loads[course])):
            union |= walk.swaps[walk.row[walk.holders[at]] * words + word]
        walk.links[np.uint64(course) * words + word] = union
    walk.is_behind[course] = 0
    walk.counts[EFFORT] += walk.loads[course] * len(walk.seen) // 4


@inner
def touch(p: Problem, walk: Walk, student: int) -> None:
    """Remember the student as they are, so that the move can be taken back."""
    if not walk.is_touched[student]:
        walk.is_touched[student], walk.touched[walk.counts[TOUCHED]] = 1, student
        walk.counts[TOUCHED] += 1
        walk.was_worst[student], walk.was_seat[student] = walk.worst[student], walk.seat[student]
        if p.need[student] > 1:
            for pair in range(p.start[student], p.start[student + 1]):
                walk.was[pair] = walk.status[pair] | walk.held[pair] << 7


@inner
def rebalance(p: Problem, root: Node, walk: Walk) -> None:
    for _ in range(len(p.need)):
        source, course = _cheaper_seat(p, walk)
        if source < 0:
            return
        while course != source:
            before = walk.parent[course]
            if not before & _RELAY and not _swap(p, root, walk, before, course):
                return  # one student stood twice in the chain
            course = wide(before & (_RELAY - 1))


@inner
def _cheaper_seat(p: Problem, walk: Walk) -> tuple[int, int]:
    """Two courses, with a chain from the first to the second that saves something."""
    courses, words, cheapest = len(p.team), len(walk.seen), np.inf
    for course in range(courses):
        team = p.team[course]
        walk.saving[course] = walk.down[course] + (walk.down[team] if team >= 0 else 0)
        cheapest = min(cheapest, walk.up[course] + (min(walk.up[team], walk.down[team]) if team >= 0 else 0))
    for at in range(1, courses):
        course = walk.order[at]
        while at > 0 and walk.saving[walk.order[at - 1]] < walk.saving[course]:
            walk.order[at], at = walk.order[at - 1], at - 1
        walk.order[at] = course
    walk.seen[:] = 0
    walk.counts[EFFORT] += 2 * courses
    for source in walk.order:
        saving, team = walk.saving[source], p.team[source]
        saving -= _SLIGHT * abs(saving)
        if saving <= cheapest:
            break
        if walk.seen[source >> 6] & _bit(source):
            continue
        walk.seen[source >> 6] |= _bit(source)
        walk.queue[0], done, queued = source, 0, 1
        while done < queued:
            tail = walk.queue[done]
            done += 1
            walk.counts[EFFORT] += 1 + words
            if walk.is_behind[tail]:
                _gather(p, walk, tail)
            if tail < p.first_out and p.team[tail] >= 0 and tail != source and not walk.parent[tail] & _RELAY:
                queued = _relay(p, walk, tail, queued)
            for word in range(words):
                fresh = walk.links[tail * words + word] & ~walk.seen[word]
                walk.seen[word] |= fresh
                while fresh:
                    head = np.uint32(64 * word + wide(trailing_zeros(fresh)))
                    fresh &= fresh - np.uint64(1)
                    walk.parent[head], walk.queue[queued], its = tail, head, p.team[head]
                    queued += 1
                    if (
                        walk.up[head] + (0 if its < 0 else walk.down[its] if its == team else walk.up[its])
                        < saving
                    ):
                        return wide(source), wide(head)
    return -1, -1


@inner
def _relay(p: Problem, walk: Walk, course: int, queued: int) -> int:
    """A supervisor who gains a student here may lose one at another course. Returns the queue's new length."""
    team = p.team[course] - len(p.team)
    for other in p.members[p.member_at[team] : p.member_at[team + 1]]:
        if not walk.seen[other >> 6] & _bit(other) and walk.up[course] <= walk.down[other]:
            walk.seen[other >> 6] |= _bit(other)
            walk.parent[other], walk.queue[queued] = course | _RELAY, other
            queued += 1
    return queued


@inner
def _swap(p: Problem, root: Node, walk: Walk, source: int, target: int) -> bool:
    for at in range(p.first[source], np.uint32(p.first[source] + walk.loads[source])):
        old = walk.holders[at]
        if walk.swaps[np.uint64(walk.row[old] * len(walk.seen) + (target >> 6))] & _bit(target):
            student = p.student[old]
            new = wide(p.start[student])
            while p.course[new] != target:
                new += 1
            touch(p, walk, student)
            hold(p, root, walk, old, -1)
            hold(p, root, walk, new, 1)
            if p.need[student] > 1:
                link(p, walk, student)
            return True
    return False
