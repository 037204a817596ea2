"""The couple bound itself: the least term of every student, course and couple, added up exactly.

What a multiplier gives to a course or a couple it takes from a student, so the sum is a bound whatever the
multipliers are. Each is rounded to whole grains first.
"""

from ccq_desktop.solvers.compiling.jit import entry, inner
from ccq_desktop.solvers.search.kernels.couples import LARGEST_COUPLE, Batch, Couples
from ccq_desktop.solvers.search.kernels.node import Floats
from ccq_desktop.solvers.search.kernels.packs import (
    Pack,
    Packs,
    double,
    exp2,
    greater,
    if_less,
    lesser,
    load,
    signed,
    single,
    spread,
    store,
)

BARRED = 2.0**60  # is added to the term of what a node's intervals rule out, and never taken off again
FAINTEST = -64.0  # exponent; a weight of 0 could never grow back
# Courses are softened more than the rest. They are few, so that costs little, and each steadies its students.
COURSE_HEAT = 5.0
_SIDE = LARGEST_COUPLE + 1


@entry
def weigh(couples: Couples, batch: Batch, temperature: float) -> Floats:
    """Set all the weights afresh, and return each node's bound in grains."""
    terms, barred = batch.terms, batch.terms[_SIDE * _SIDE :]
    sharpness, total = 1 / (temperature * couples.typical), double(spread(0))
    for student in range(len(couples.width)):
        count = _student_terms(couples, batch, student, terms)
        total += _to_weights(terms, count, batch.tables, couples.table_at[student], sharpness)
    for course in range(len(couples.cost)):
        count = _course_terms(couples, batch, course, terms)
        total += _to_weights(terms, count, batch.chains, couples.lo[course] + course, sharpness / COURSE_HEAT)
        mu, spare = _seat_price(couples, batch, course), couples.spare[course]
        total -= mu * spare + greater(mu - couples.cost[course], 0) * (couples.room[course] - spare)
    for couple in range(len(couples.first_tie) - 1):
        count = _couple_terms(couples, batch, couple, terms, barred)
        total += _to_weights(terms, count, batch.grids, couples.grid_at[couple], sharpness)
    store(terms, 0, total)
    bounds: Floats = terms[0].copy()
    return bounds


@inner
def _grains(multiplier: Pack, typical: float, cap: float) -> Pack:
    capped = lesser(greater(double(multiplier) * typical, -cap), cap)
    return capped + 1.5 * 2**52 - 1.5 * 2**52  # the sum has no digits left for a fraction


@inner
def _seat_price(couples: Couples, batch: Batch, course: int) -> Pack:
    return greater(_grains(load(batch.mu, course), couples.typical, couples.cap), 0)


@inner
def _thetas(couples: Couples, batch: Batch, tie: int) -> tuple[Pack, Pack, Pack]:
    return (
        _grains(load(batch.theta, 3 * tie), couples.typical, couples.cap),
        _grains(load(batch.theta, 3 * tie + 1), couples.typical, couples.cap),
        _grains(load(batch.theta, 3 * tie + 2), couples.typical, couples.cap),
    )


@inner
def _bars(couples: Couples, batch: Batch, pair: int) -> tuple[Pack, Pack]:
    """On admitting the pair, and on refusing it."""
    course = couples.course[pair]
    at = couples.place[pair] - couples.lo[course]
    shut, sure = (
        if_less(at, load(batch.hi, course), 0, BARRED),
        if_less(at, load(batch.lo, course), BARRED, 0),
    )
    return double(shut), double(sure)


@inner
def _student_terms(couples: Couples, batch: Batch, student: int, terms: Packs) -> int:
    begin, width = signed(couples.start[student]), signed(couples.width[student])
    end = signed(couples.start[student + 1])
    passed = double(spread(0))  # the least that the options after this one add, when a better one admits
    least, fallback = passed + BARRED, passed - 1
    for pair in range(end - 1, begin - 1, -1):
        course, option = couples.course[pair], pair - begin
        is_open = 1.0 if couples.place[pair] >= couples.lo[course] else 0.0
        lam = _grains(load(batch.lam, pair), couples.typical, couples.cap) * is_open
        shut, sure = _bars(couples, batch, pair)
        take = _seat_price(couples, batch, course) + couples.price[pair] - lam + shut + passed
        if option >= width:  # options past the tied ones count as they do in the plain bound
            fallback = if_less(take, least + sure, option, fallback)
            least, passed = lesser(take, least + sure), passed + lesser(shut - lam, sure)
        else:
            store(terms, 1 << option, take)
    store(terms, 0, least)
    for option in range(width, end - begin):
        store(
            batch.fallback,
            begin + option,
            single(if_less((fallback - option) * (fallback - option), 1, 1, 0)),
        )
    for option in range(width):  # the subsets whose last member is this option
        lam, bit = _grains(load(batch.lam, begin + option), couples.typical, couples.cap), 1 << option
        shut, sure = _bars(couples, batch, begin + option)
        store(terms, 0, load(terms, 0) + sure)
        for better in range(1, bit):
            store(terms, bit + better, load(terms, better) + (shut - lam))
            store(terms, better, load(terms, better) + sure)
        for later in range(option + 1, width):
            store(terms, 1 << later, load(terms, 1 << later) + sure)
    for own in range(couples.own_at[student], couples.own_at[student + 1]):
        tie = couples.own_ties[own]
        a, b, subset = signed(couples.bits[tie, 0]), signed(couples.bits[tie, 1]), 0
        first, second, both = _thetas(couples, batch, tie)
        while subset < 1 << width:
            store(terms, subset + a, load(terms, subset + a) - first)
            store(terms, subset + b, load(terms, subset + b) - second)
            store(terms, subset + a + b, load(terms, subset + a + b) - both)
            subset = (subset + a + b + 1) & ~(a + b)  # the next with neither bit
    return int(1 << width)


@inner
def _course_terms(couples: Couples, batch: Batch, course: int, terms: Packs) -> int:
    lo, hi, running = double(load(batch.lo, course)), double(load(batch.hi, course)), double(spread(0))
    count = couples.first[course + 1] - couples.lo[course]
    for at in range(count + 1):
        store(terms, at, if_less(at, lo, BARRED, if_less(hi, at, BARRED, running)))
        if at < count:
            running += _grains(
                load(batch.lam, couples.ranked[couples.lo[course] + at]), couples.typical, couples.cap
            )
    return int(count + 1)


@inner
def _couple_terms(couples: Couples, batch: Batch, couple: int, terms: Packs, barred: Packs) -> int:
    """`barred` is working space, for the rows and then the columns."""
    begin = signed(couples.first_tie[couple])
    side = couples.first_tie[couple + 1] - begin + 1
    for at in range(2 * side):
        store(barred, at, 0)
    store(terms, 0, 0)
    for row in range(side - 1):
        tie, column = begin + row, couples.column[begin + row]
        store(terms, column + 1, _grains(load(batch.theta, 3 * tie + 1), couples.typical, couples.cap))
        for which in range(2):
            shut, sure = _bars(couples, batch, couples.pairs[tie, which])
            at = side + column if which else row
            store(barred, at, load(barred, at) + sure)
            store(barred, at + 1, load(barred, at + 1) + shut)
    for column in range(1, side):
        store(terms, column, load(terms, column) + load(terms, column - 1))
    for row in range(side - 1):
        first, second, both = _thetas(couples, batch, begin + row)
        split, bar = couples.column[begin + row] + 1, load(barred, row)
        for column in range(side):
            term = load(terms, row * side + column)
            store(terms, (row + 1) * side + column, term + (first if column < split else both - second))
            store(terms, row * side + column, term + bar + load(barred, side + column))
    for column in range(side):
        at = (side - 1) * side + column
        store(terms, at, load(terms, at) + load(barred, side - 1) + load(barred, side + column))
    return int(side * side)


@inner
def _to_weights(terms: Packs, count: int, weights: Packs, at: int, sharpness: float) -> Pack:
    """Returns the least term."""
    least, total = load(terms, 0), spread(0)
    for i in range(1, count):
        least = lesser(load(terms, i), least)
    for i in range(count):
        weight = exp2(greater(single(least - load(terms, i)) * sharpness, FAINTEST))
        store(weights, at + i, weight)
        total += weight
    scale = 1 / total
    for i in range(count):
        store(weights, at + i, load(weights, at + i) * scale)
    return least
