"""The couple bound itself: the least term of every student, course and couple, added up in integers.

What a multiplier gives to a course or a couple it takes from a student, so the sum is a bound whatever the
multipliers are.
"""

import numpy as np

from ccq_desktop.solvers.compiling.jit import entry, inner
from ccq_desktop.solvers.search.kernels.bound import seat_term
from ccq_desktop.solvers.search.kernels.couples import Couples
from ccq_desktop.solvers.search.kernels.node import NEVER, Floats, Ints, Node

_FAINTEST = -270.0  # exponent; a weight of 0 could never grow back


@entry
def weigh(node: Node, couples: Couples, was: float, temperature: float) -> int:
    """Take in the shifts made at temperature `was`, set all the weights afresh, and return the bound."""
    _take_in_shifts(node, couples, was)
    total = node.sunk
    terms = np.empty(len(couples.tables), np.int64)
    _student_terms(node, couples, terms)
    for student in range(len(couples.width)):
        begin, end = couples.table_at[student], couples.table_at[student + 1]
        total += _to_weights(terms[begin:end], couples.tables[begin:end], temperature)
    for course in range(len(node.cost)):
        lo, hi = node.lo[course], node.hi[course]
        terms = np.zeros(hi - lo + 1, np.int64)
        for at in range(hi - lo):
            terms[at + 1] = terms[at] + node.lam[node.ranked[lo + at]]
        total += _to_weights(terms, couples.chains[lo + course : hi + course + 1], temperature)
        total += seat_term(node, course, node.mu[course])
    for couple in range(len(couples.first_tie) - 1):
        grid = couples.grids[couples.grid_at[couple] : couples.grid_at[couple + 1]]
        terms = np.zeros(len(grid), np.int64)
        _couple_terms(couples, couple, terms)
        total += _to_weights(terms, grid, temperature)
    return total


@inner
def outcome(couples: Couples, tie: int, subset: int) -> int:
    """What the tie's two courses do, in one entry of the student's table."""
    return int((subset >> couples.options[tie, 0] & 1) + 2 * (subset >> couples.options[tie, 1] & 1))


@inner
def _take_in_shifts(node: Node, couples: Couples, temperature: float) -> None:
    for pair in range(len(node.lam)):
        node.lam[pair] = _shifted(node.lam[pair], couples.lam_shift[pair], temperature, node.cap)
        couples.lam_shift[pair] = 1
    for tie in range(len(couples.theta)):
        for case in range(1, 4):  # there are up to 2.5 ties a pair, so a smaller cap keeps the sums in range
            shift = couples.theta_shift[tie, case]
            couples.theta[tie, case] = _shifted(couples.theta[tie, case], shift, temperature, node.cap // 8)
            couples.theta_shift[tie, case] = 1


@inner
def _shifted(multiplier: int, shift: float, temperature: float, cap: int) -> int:
    return max(-cap, min(cap, int(max(-cap, min(cap, multiplier + temperature * np.log(shift))))))


@inner
def _student_terms(node: Node, couples: Couples, terms: Ints) -> None:
    for student in range(len(couples.width)):
        begin, width, at = node.start[student], couples.width[student], couples.table_at[student]
        least, untied = NEVER, 0  # options past the tied ones count as they do in the plain bound
        for pair in range(node.start[student + 1] - 1, begin + width - 1, -1):
            take = node.mu[node.course[pair]] + node.price[pair] - node.lam[pair] + untied
            if take <= least:
                least, couples.fallback[student] = take, pair
            untied -= max(node.lam[pair], 0)
        terms[at] = least
        for option in range(width):  # the subsets whose last member is this option
            pair, bit = begin + option, 1 << option
            terms[at + bit] = node.mu[node.course[pair]] + node.price[pair] - node.lam[pair] + untied
            for better in range(1, bit):
                terms[at + bit + better] = terms[at + better] - node.lam[pair]
    for tie in range(len(couples.theta)):
        student = couples.student[tie]
        for subset in range(1, 1 << couples.width[student]):
            terms[couples.table_at[student] + subset] -= couples.theta[tie, outcome(couples, tie, subset)]


@inner
def _couple_terms(couples: Couples, couple: int, terms: Ints) -> None:
    first = couples.first_tie[couple]
    side = couples.first_tie[couple + 1] - first + 1
    for row in range(side - 1):
        terms[couples.column[first + row] + 1] = couples.theta[first + row, 2]
    for column in range(1, side):
        terms[column] += terms[column - 1]
    for row in range(side - 1):
        tie = first + row
        alone, both = couples.theta[tie, 1], couples.theta[tie, 3] - couples.theta[tie, 2]
        for column in range(side):
            step = both if column > couples.column[tie] else alone
            terms[(row + 1) * side + column] = terms[row * side + column] + step


@inner
def _to_weights(terms: Ints, weights: Floats, temperature: float) -> int:
    """Returns the least term."""
    least = NEVER
    for term in terms:
        least = min(least, term)
    for i in range(len(terms)):
        weights[i] = np.exp(max(_FAINTEST, (least - terms[i]) / temperature))
    return least
