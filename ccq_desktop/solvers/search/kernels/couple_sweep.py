"""Choosing the couple bound's multipliers, by making students, courses and couples agree.

Each least term is softened into a sum of weights, without which the ascent stalls far below the best
bound. Nothing here has to be exact: it only proposes multipliers, and `weigh` adds up what they are worth.
"""

import numpy as np

from ccq_desktop.solvers.compiling.jit import entry, inner
from ccq_desktop.solvers.search.kernels.couple_terms import COURSE_HEAT, FAINTEST
from ccq_desktop.solvers.search.kernels.couples import Batch, Couples
from ccq_desktop.solvers.search.kernels.packs import (
    Pack,
    Packs,
    exp2,
    greater,
    lesser,
    load,
    log2,
    prefetch,
    signed,
    spread,
    store,
)

# Weights and factors stay above these, because their products would otherwise be subnormal, which is slow.
_FAINT, _SMALL = 2.0**FAINTEST, 2.0**-50
_NEGLIGIBLE = 1e-4  # chances below this are not worth agreeing on
# How far a student's odds go towards the other side's. The two would meet sooner, but going past that is faster.
_TO_COURSE, _TO_COUPLE = 1.25 * COURSE_HEAT / (1 + COURSE_HEAT), 1.3 / 2

_Four = tuple[Pack, Pack, Pack, Pack]  # by who admits a tie: neither course, the first, the second, both


@entry
def agree(couples: Couples, batch: Batch, temperature: float) -> None:
    """One sweep through every course and couple."""
    for course in range(len(couples.cost)):
        _move_price(couples, batch, course, temperature)
        _agree_course(couples, batch, course, batch.work, temperature)
    for couple in range(len(couples.first_tie) - 1):
        _agree_couple(couples, batch, couple, batch.work, temperature)


@inner
def _shift(ours: Pack, theirs: Pack, stride: float) -> Pack:
    """The exponent of the factor by which a student's chance moves."""
    return lesser(greater(log2((theirs + _NEGLIGIBLE) / (ours + _NEGLIGIBLE)) * stride, -24), 24)


@inner
def _scale(weights: Packs, at: int, factor: Pack) -> Pack:
    weight = greater(load(weights, at) * factor, _FAINT)
    store(weights, at, weight)
    return weight


@inner
def _expect(couples: Couples, batch: Batch, student: int) -> None:
    """Tables are visited in no order, and most of the time would go to waiting for memory."""
    for at in range(couples.table_at[student], couples.table_at[student + 1]):
        prefetch(batch.tables, at)


@inner
def _agree_course(couples: Couples, batch: Batch, course: int, after: Packs, temperature: float) -> None:
    lo, tables = couples.lo[course], batch.tables
    count, chain = couples.first[course + 1] - lo, lo + course
    store(after, count, 0)
    for i in range(count, 0, -1):
        store(after, i - 1, load(after, i) + load(batch.chains, chain + i))
    before, gained = load(batch.chains, chain), spread(1)
    for i in range(count):
        pair = couples.ranked[lo + i]
        student = couples.student[pair]
        option = signed(pair - couples.start[student])
        if option < couples.width[student]:
            table, size, bit = signed(couples.table_at[student]), 1 << couples.width[student], 1 << option
            admitted, refused, subset = spread(0), spread(0), 0
            while subset < size:
                refused += load(tables, table + subset)
                admitted += load(tables, table + subset + bit)
                subset = (subset + bit + 1) & ~bit
            rest = load(after, i) * gained
            whole = 1 / (before + rest)
            shift = _shift(admitted, rest * whole, _TO_COURSE) - _shift(refused, before * whole, _TO_COURSE)
            factor = exp2(shift)
            scale, subset = 1 / (admitted * factor + refused), 0
            while subset < size:
                _scale(tables, table + subset, scale)
                _scale(tables, table + subset + bit, scale * factor)
                subset = (subset + bit + 1) & ~bit
            store(batch.lam, pair, load(batch.lam, pair) + shift * temperature)
            gained = lesser(greater(gained * exp2(shift * (-1 / COURSE_HEAT)), _SMALL), 1 / _SMALL)
        before += _scale(batch.chains, chain + i + 1, gained)
    scale = 1 / before
    for i in range(count + 1):
        _scale(batch.chains, chain + i, scale)


@inner
def _agree_couple(couples: Couples, batch: Batch, couple: int, work: Packs, temperature: float) -> None:
    """Go down the grid a tie at a time. Sums by column stand in for the rows before it and after it."""
    begin, grids, grid = signed(couples.first_tie[couple]), batch.grids, signed(couples.grid_at[couple])
    side = couples.first_tie[couple + 1] - begin + 1
    before, gained, factors, after = 0, side, 2 * side, 4 * side  # where each begins in `work`
    for column in range(side):
        store(work, before + column, load(grids, grid + column))
        store(work, gained + column, 1)
        below = spread(0)
        for row in range(side - 2, -1, -1):
            below += load(grids, grid + (row + 1) * side + column)
            store(work, after + row * side + column, below)
    for row in range(side - 1):
        split = couples.column[begin + row] + 1
        _expect(couples, batch, couples.tie_student[min(begin + row + 2, len(couples.column) - 1)])
        neither = first = second = both = spread(0)
        for column in range(split):
            neither += load(work, before + column)
            first += load(work, after + row * side + column) * load(work, gained + column)
        for column in range(split, side):
            second += load(work, before + column)
            both += load(work, after + row * side + column) * load(work, gained + column)
        neither, first, second, both = _agree_tie(
            couples, batch, begin + row, (neither, first, second, both), temperature
        )
        store(work, factors + 2 * row, neither)
        store(work, factors + 2 * row + 1, second)
        for column in range(side):
            gain = greater(load(work, gained + column) * (first if column < split else both), _SMALL)
            store(work, gained + column, gain)
            prefetch(grids, grid + (side + row) * side + column + 64)
            kept = load(work, before + column) * (neither if column < split else second)
            store(work, before + column, kept + _scale(grids, grid + (row + 1) * side + column, gain))
    for column in range(side):
        gain = spread(1)
        for row in range(side - 2, -1, -1):
            gain *= load(work, factors + 2 * row + (column > couples.column[begin + row]))
            gain = lesser(greater(gain, _SMALL), 1 / _SMALL)
            _scale(grids, grid + row * side + column, gain)


@inner
def _agree_tie(couples: Couples, batch: Batch, tie: int, theirs: _Four, temperature: float) -> _Four:
    """Move the student's table towards the grid's chances. Returns the factors for the grid."""
    student, tables = couples.tie_student[tie], batch.tables
    table, size = signed(couples.table_at[student]), 1 << couples.width[student]
    a, b, subset = signed(couples.bits[tie, 0]), signed(couples.bits[tie, 1]), 0
    neither = first = second = both = spread(0)
    while subset < size:
        neither += load(tables, table + subset)
        first += load(tables, table + subset + a)
        second += load(tables, table + subset + b)
        both += load(tables, table + subset + a + b)
        subset = (subset + a + b + 1) & ~(a + b)  # the next with neither bit
    s0, s1 = _shift(neither, theirs[0], _TO_COUPLE), _shift(first, theirs[1], _TO_COUPLE)
    s2, s3 = _shift(second, theirs[2], _TO_COUPLE), _shift(both, theirs[3], _TO_COUPLE)
    store(batch.theta, 3 * tie, load(batch.theta, 3 * tie) + (s1 - s0) * temperature)
    store(batch.theta, 3 * tie + 1, load(batch.theta, 3 * tie + 1) + (s2 - s0) * temperature)
    store(batch.theta, 3 * tie + 2, load(batch.theta, 3 * tie + 2) + (s3 - s0) * temperature)
    f0, f1, f2, f3 = exp2(s0), exp2(s1), exp2(s2), exp2(s3)
    scale, subset = 1 / (neither * f0 + first * f1 + second * f2 + both * f3), 0
    while subset < size:
        _scale(tables, table + subset, f0 * scale)
        _scale(tables, table + subset + a, f1 * scale)
        _scale(tables, table + subset + b, f2 * scale)
        _scale(tables, table + subset + a + b, f3 * scale)
        subset = (subset + a + b + 1) & ~(a + b)
    f0, f1, f2, f3 = 1 / f0, 1 / f1, 1 / f2, 1 / f3
    scale = 1 / (theirs[0] * f0 + theirs[1] * f1 + theirs[2] * f2 + theirs[3] * f3)
    return f0 * scale, f1 * scale, f2 * scale, f3 * scale


@inner
def _move_price(couples: Couples, batch: Batch, course: int, temperature: float) -> None:
    """A step of Newton's method towards the price at which expected demand meets the free seats or the limit."""
    begin, end = signed(couples.first[course]), signed(couples.first[course + 1])
    spare, room, cost = couples.spare[course], couples.room[course], couples.cost[course] / couples.typical
    if spare == 0 and room == end - begin:
        store(batch.mu, course, cost)
        return
    demand, slope = spread(0), spread(_SMALL)
    for at in range(begin, end):
        pair, taking = couples.ranked[at], spread(0)
        _expect(couples, batch, couples.student[couples.ranked[min(at + 3, end - 1)]])
        entries, share = _taking(couples, batch, pair)
        for entry_at in entries:
            taking += load(batch.tables, entry_at)
        taking = lesser(taking * share, 1)
        demand, slope = demand + taking, slope + taking * (1 - taking)
    old = load(batch.mu, course)
    up_to_cost = old + lesser(greater((demand - spare) / slope, -1), 1) * (temperature / np.log(2))
    past_cost = old + lesser(greater((demand - room) / slope, -1), 1) * (temperature / np.log(2))
    new = greater(past_cost, lesser(greater(up_to_cost, 0), cost))
    store(batch.mu, course, new)
    change = exp2(lesser(greater((old - new) / temperature, -24), 24)) - 1
    for at in range(begin, end):
        entries, share = _taking(couples, batch, couples.ranked[at])
        for entry_at in entries:
            _scale(batch.tables, entry_at, 1 + change * share)


@inner
def _taking(couples: Couples, batch: Batch, pair: int) -> tuple[range, Pack]:
    """The entries of the student's table in which they may take this pair, and 1 for each node in which they do."""
    student = couples.student[pair]
    option, table = signed(pair - couples.start[student]), signed(couples.table_at[student])
    if option < couples.width[student]:
        return range(table + (1 << option), signed(couples.table_at[student + 1]), 2 << option), spread(1)
    return range(table, table + 1, 1), load(batch.fallback, pair)
