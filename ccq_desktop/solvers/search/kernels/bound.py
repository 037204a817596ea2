"""The lower bound: the problem split into students and courses, improved a course at a time.

The bound is valid for any multipliers. Floating point only helps to choose them; the bound itself is
always added up in integers.
"""

from typing import NamedTuple

import numpy as np

from ccq_desktop.solvers.compiling.jit import inner, step
from ccq_desktop.solvers.search.kernels.node import NEVER, Ints, Node
from ccq_desktop.solvers.shared.selection import put_highest_first

_RULED_OUT = NEVER // 2
_put_highest_first = inner(put_highest_first)


class Scratch(NamedTuple):
    """Working space, as long as the longest ranking."""

    gain: Ints  # what admitting each open pair does to its student's term
    profile: Ints  # the bound for each cutoff, less a constant
    hull: Ints


@step
def scratch_for(node: Node) -> Scratch:
    longest = 2
    for course in range(len(node.cost)):
        longest = max(longest, node.hi[course] - node.first[course] + 2)
    gain = np.empty(longest, np.int64)
    return Scratch(gain, np.empty_like(gain), np.empty_like(gain))


@inner
def current_bound(node: Node) -> int:
    """The sum of all the students' and courses' terms."""
    total = node.sunk
    for student in range(len(node.start) - 1):
        least = NEVER
        for pair in range(node.start[student + 1] - 1, node.start[student] - 1, -1):
            least = min(_take(node, pair), max(node.lam[pair], 0) + least)
            total -= max(node.lam[pair], 0)
        total += least
    for course in range(len(node.cost)):
        running = least = 0
        for at in range(node.lo[course], node.hi[course]):
            running += node.lam[node.ranked[at]]
            least = min(least, running)
        total += least + seat_term(node, course, node.mu[course])
    return total


@inner
def sweep(node: Node, work: Scratch, bound: int, ceiling: int) -> int:
    """Raise the bound through every course once, and drop the cutoffs whose bound is above `ceiling`."""
    for course in range(len(node.cost)):
        bound += _move_price(node, work, course)
        if node.lo[course] < node.hi[course]:
            bound = _improve(node, work, course, bound, ceiling)
        if bound > ceiling:
            break
    return bound


@inner
def _take(node: Node, pair: int | np.uint64) -> int:
    return node.mu[node.course[pair]] + node.price[pair] + max(-node.lam[pair], 0)


@inner
def _alternatives(node: Node, pair: int) -> tuple[int, int]:
    """The student's least term among their better options, and among their worse ones.

    Both are relative to reaching this pair, and leave its own multiplier out.
    """
    student, one = node.student[pair], np.uint64(1)
    better, worse = NEVER, NEVER
    other = np.uint64(node.start[student])
    while other < pair:
        better = min(better, _take(node, other)) - max(node.lam[other], 0)
        other += one
    other = np.uint64(node.start[student + one]) - one
    while other > pair:
        worse = min(_take(node, other), max(node.lam[other], 0) + worse)
        other -= one
    return better, worse


@inner
def _improve(node: Node, work: Scratch, course: int, bound: int, ceiling: int) -> int:
    """Price every cutoff of one course, filter them, and hand the slack back to the students."""
    lo, count = node.lo[course], node.hi[course] - node.lo[course]
    gain, profile = work.gain, work.profile
    low = running = least = profile[0] = 0
    for i in range(count):
        pair = node.ranked[lo + i]
        better, worse = _alternatives(node, pair)
        refused = min(better, worse)
        if refused > _RULED_OUT:  # the student has no other option left
            gain[i], low = 0, i + 1
            bound += node.lam[pair]
        else:
            gain[i] = min(better, node.mu[course] + node.price[pair]) - refused
            bound -= min(gain[i] - node.lam[pair], 0)
        profile[i + 1] = profile[i] + gain[i]
        running += node.lam[pair]
        least = min(least, running)
    bound -= least  # now the bound for cutoff `lo + i` is `bound + profile[i]`

    best, high = low, count
    for i in range(low + 1, count + 1):
        if profile[i] <= profile[best]:
            best = i
    if bound + profile[best] > ceiling:
        return bound + profile[best]
    while bound + profile[low] > ceiling:
        low += 1
    while bound + profile[high] > ceiling:
        high -= 1
    _narrow(node, course, lo + low, lo + high)
    return bound + profile[low] + _hand_back(node, work, lo, low, high)


@inner
def _narrow(node: Node, course: int, lo: int, hi: int) -> None:
    for at in range(node.lo[course], lo):
        pair = node.ranked[at]
        node.lam[pair] = 0
        for later in range(pair + 1, node.start[node.student[pair] + 1]):
            node.price[later] = NEVER
    for at in range(hi, node.hi[course]):
        node.lam[node.ranked[at]], node.price[node.ranked[at]] = 0, NEVER
    node.lo[course], node.hi[course] = lo, hi


@inner
def _hand_back(node: Node, work: Scratch, offset: int, low: int, high: int) -> int:
    """Set the multipliers so that students keep the slopes of the profile's convex minorant.

    Returns the new terms of this course and its students.
    """
    profile, hull = work.profile, work.hull
    corners = 0
    for i in range(low, high + 1):
        while corners >= 2:
            a, b = hull[corners - 2], hull[corners - 1]
            if float(profile[b] - profile[a]) * (i - b) < float(profile[i] - profile[b]) * (b - a):
                break
            corners -= 1
        hull[corners] = i
        corners += 1
    students = running = least = 0
    for corner in range(1, corners):
        a, b = hull[corner - 1], hull[corner]
        share = int((profile[b] - profile[a]) / (b - a))
        for i in range(a, b):
            lam = max(-node.cap, min(node.cap, work.gain[i] - share))
            node.lam[node.ranked[offset + i]] = lam
            students += min(work.gain[i] - lam, 0)
            running += lam
            least = min(least, running)
    return students + least


@inner
def seat_term(node: Node, course: int, mu: int) -> int:
    """What is left of a course's cost when each student in the node pays `mu` for a seat."""
    most = min(node.limit[course], node.taken[course] + node.first[course + 1] - node.first[course])
    free = min(node.free[course], most)
    return mu * (node.taken[course] - free) - max(0, mu - node.cost[course]) * (most - free)


@inner
def _move_price(node: Node, work: Scratch, course: int) -> int:
    """Set the seat price at which demand meets the free seats, or the limit. Returns the bound's rise."""
    spare, room = node.free[course] - node.taken[course], node.limit[course] - node.taken[course]
    old, cost = node.mu[course], node.cost[course]
    if spare <= 0 and old == cost and room >= node.hi[course] - node.first[course]:
        return 0
    offers, count = work.gain, 0  # for each applicant, the price below which they would come
    for at in range(node.first[course], node.hi[course]):
        pair = node.ranked[at]
        if node.price[pair] < NEVER:
            better, worse = _alternatives(node, pair)
            elsewhere = min(better, max(node.lam[pair], 0) + worse)
            offers[count] = max(0, min(node.cap, elsewhere - node.price[pair] - max(-node.lam[pair], 0)))
            count += 1
    new = min(cost, _clearing_price(offers, count, spare, node.cap)) if spare > 0 else cost
    if new == cost and room < count:
        new = max(cost, _clearing_price(offers, count, room, node.cap))
    node.mu[course] = new
    rise = seat_term(node, course, new) - seat_term(node, course, old)
    for i in range(count):
        rise += min(new, offers[i]) - min(old, offers[i])
    return rise


@inner
def _clearing_price(offers: Ints, count: int, seats: int, cap: int) -> int:
    """A price between the offer that fills the last seat and the next. Reorders the offers."""
    if count <= seats:
        return 0
    _put_highest_first(offers, count, seats)
    last_in = cap
    for i in range(seats):
        last_in = min(last_in, offers[i])
    return (offers[seats] + (last_in if last_in < cap else offers[seats])) // 2
