"""Choosing the couple bound's multipliers, by making students, courses and couples agree.

Each least term is softened into a sum of weights, without which the ascent stalls far below the best
bound. Nothing here has to be exact: it only proposes shifts, and `weigh` adds up what they are worth.
"""

import numpy as np

from ccq_desktop.solvers.compiling.jit import entry, inner
from ccq_desktop.solvers.search.kernels.couple_terms import outcome
from ccq_desktop.solvers.search.kernels.couples import LARGEST_COUPLE, Couples
from ccq_desktop.solvers.search.kernels.node import Floats, Node

_TINY = 1e-200
_LARGEST_SHIFT = 1e8


@entry
def agree(node: Node, couples: Couples, temperature: float) -> None:
    """One sweep through every course and couple."""
    side = LARGEST_COUPLE + 1
    after = np.empty(max(len(couples.chains), side * side + side))
    before, gained, shifts = np.empty(side), np.empty(side), np.empty((side, 4))
    for course in range(len(node.cost)):
        _move_price(node, couples, course, temperature)
        _agree_course(node, couples, course, after)
    for couple in range(len(couples.first_tie) - 1):
        _agree_couple(couples, couple, after, before, gained, shifts)


@inner
def _shift(ours: float, theirs: float) -> float:
    """The factor that takes a student's odds towards the other side's. Going past halfway is faster."""
    half = np.sqrt(min(_LARGEST_SHIFT, max(1 / _LARGEST_SHIFT, theirs / ours)))
    return float(half * np.sqrt(half))


@inner
def _agree_course(node: Node, couples: Couples, course: int, after: Floats) -> None:
    lo, count = node.lo[course], node.hi[course] - node.lo[course]
    chain = couples.chains[lo + course : lo + course + count + 1]
    after[count] = 0
    for i in range(count, 0, -1):
        after[i - 1] = after[i] + chain[i]
    before, gained = chain[0], 1.0
    for i in range(count):
        pair = node.ranked[lo + i]
        student = node.student[pair]
        option = pair - node.start[student]
        if option < couples.width[student]:
            table = couples.tables[couples.table_at[student] : couples.table_at[student + 1]]
            admitted = refused = _TINY
            for subset in range(len(table)):
                admitted += table[subset] * (subset >> option & 1)
                refused += table[subset] * (~subset >> option & 1)
            shift = _shift(admitted / refused, (after[i] * gained + _TINY) / (before + _TINY))
            scale = 1 / (admitted * shift + refused)
            for subset in range(len(table)):
                table[subset] *= scale * shift if subset >> option & 1 else scale
            couples.lam_shift[pair] *= shift
            gained /= shift
        chain[i + 1] *= gained
        before += chain[i + 1]


@inner
def _agree_couple(
    couples: Couples, couple: int, after: Floats, before: Floats, gained: Floats, shifts: Floats
) -> None:
    """Go down the grid a tie at a time. Sums by column stand in for the rows before it and after it."""
    first = couples.first_tie[couple]
    side = couples.first_tie[couple + 1] - first + 1
    grid = couples.grids[couples.grid_at[couple] : couples.grid_at[couple + 1]]
    for column in range(side):
        after[(side - 1) * side + column], before[column], gained[column] = 0, grid[column], 1
    for at in range((side - 1) * side - 1, -1, -1):
        after[at] = after[at + side] + grid[at + side]
    for row in range(side - 1):
        split, shift = couples.column[first + row] + 1, shifts[row]
        shift[:] = _TINY
        for column in range(side):
            second = 2 * (column >= split)
            shift[second] += before[column]
            shift[second + 1] += after[row * side + column] * gained[column]
        _agree_tie(couples, first + row, shift, shifts[side - 1])
        for column in range(side):
            second = 2 * (column >= split)
            gained[column] *= shift[second + 1]
            grid[(row + 1) * side + column] *= gained[column]
            before[column] = before[column] * shift[second] + grid[(row + 1) * side + column]
    gained[:side] = 1
    for row in range(side - 2, -1, -1):
        for column in range(side):
            gained[column] *= shifts[row, 2 * (column > couples.column[first + row])]
            grid[row * side + column] *= gained[column]


@inner
def _agree_tie(couples: Couples, tie: int, theirs: Floats, ours: Floats) -> None:
    """Shift the student's table towards the grid's weights by outcome, and replace those by the grid's shifts."""
    student = couples.student[tie]
    table = couples.tables[couples.table_at[student] : couples.table_at[student + 1]]
    ours[:] = _TINY
    for subset in range(len(table)):
        ours[outcome(couples, tie, subset)] += table[subset]
    our_sum, their_sum = ours[0] + ours[1] + ours[2] + ours[3], theirs[0] + theirs[1] + theirs[2] + theirs[3]
    for case in range(4):
        shift = _shift(ours[case] * their_sum, theirs[case] * our_sum)
        ours[case], theirs[case] = shift / our_sum, 1 / (shift * their_sum)
        couples.theta_shift[tie, case] *= ours[case] / ours[0]
    for subset in range(len(table)):
        table[subset] *= ours[outcome(couples, tie, subset)]


@inner
def _move_price(node: Node, couples: Couples, course: int, temperature: float) -> None:
    """A step of Newton's method towards the price at which expected demand meets the free seats or the limit."""
    spare, room = node.free[course] - node.taken[course], node.limit[course] - node.taken[course]
    old, cost = node.mu[course], node.cost[course]
    if spare <= 0 and old == cost and room >= node.hi[course] - node.first[course]:
        return
    demand, slope = 0.0, _TINY
    for at in range(node.first[course], node.hi[course]):
        student, taking, total = node.student[node.ranked[at]], 0.0, _TINY
        for entry_at in _taking(node, couples, node.ranked[at]):
            taking += couples.tables[entry_at]
        for entry_at in range(couples.table_at[student], couples.table_at[student + 1]):
            total += couples.tables[entry_at]
        demand, slope = demand + taking / total, slope + taking / total * (1 - taking / total)
    past_cost = old > cost or (old == cost and demand > room)
    step = int(temperature * max(-1.0, min(1.0, (demand - (room if past_cost else spare)) / slope)))
    new = max(cost, min(node.cap, old + step)) if past_cost else max(0, min(cost, old + step))
    node.mu[course], shift = new, np.exp((old - new) / temperature)
    for at in range(node.first[course], node.hi[course]):
        for entry_at in _taking(node, couples, node.ranked[at]):
            couples.tables[entry_at] *= shift


@inner
def _taking(node: Node, couples: Couples, pair: int) -> range:
    """The entries of the student's table in which they take this pair."""
    student = node.student[pair]
    option, begin = np.int64(pair - node.start[student]), np.int64(couples.table_at[student])
    if option < couples.width[student]:
        return range(begin + (1 << option), np.int64(couples.table_at[student + 1]), 2 << option)
    return range(begin, begin + (pair == couples.fallback[student]), 1)
