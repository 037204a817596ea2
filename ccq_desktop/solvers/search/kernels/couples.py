"""The layout of the couple bound: which students tie which two courses together.

The plain bound lets two courses disagree about the students whom they share: it may half admit one of them
to each in a way that no two cutoffs could. A *couple* is two courses with a grid of all their cutoffs, and
a *tie* is one shared student, who must agree with that grid on what both courses do.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from ccq_desktop.solvers.search.kernels.node import Floats, Index, Ints, Node, offsets, typical_price
from ccq_desktop.solvers.search.kernels.packs import Packs, packs

LARGEST_COUPLE = 48  # ties; a grid grows with their square, so more are dealt into several couples
WIDEST = 6  # a student's options that are tied; their table doubles with each
_MOST_PACKS = 3_500_000  # for tables, grids and ties, at 64 bytes each
_FINEST = 1 << 20  # grains in the typical price


class Couples(NamedTuple):
    """What all the nodes below one settled node share. The first seven arrays are that node's.

    A student's table has an entry for each subset of their first `width` options that might admit them.
    A couple's ties stand in the order of its first course's ranking. Row `r` of its grid admits the first
    `r` of them there, and column `c` admits those whose `column` is below `c` to the second course.

    Amounts are whole numbers of grains, rounded down, and so small that doubles add them up exactly.
    """

    start: Index
    student: Index
    course: Index
    place: Index
    ranked: Index
    first: Index
    lo: Ints
    price: Floats  # by pair
    cost: Floats  # by course
    spare: Floats  # by course: the free seats that the node's students might fill
    room: Floats  # by course: the seats up to its limit that they might fill
    width: Index  # by student
    table_at: Index  # by student, and one more entry for the end
    own_ties: Index  # the ties, student by student
    own_at: Index  # by student, and one more entry for the end
    first_tie: Index  # by couple, and one more entry for the end
    grid_at: Index  # by couple, and one more entry for the end
    tie_student: Index
    bits: Index  # by tie: the bit of each of its courses in the student's subsets
    pairs: Index  # by tie: the student's pair with each of its courses
    column: Index  # by tie
    typical: float  # the grains in the typical price, which is the unit of multipliers and temperatures
    cap: float  # in grains: no price or multiplier counts for more


class Batch(NamedTuple):
    """Sixteen nodes that are worked on at once, one in each column."""

    lo: Packs  # by course: the node's interval, counted from `Couples.lo`
    hi: Packs
    multipliers: Packs  # the next three, end to end
    lam: Packs  # by pair
    mu: Packs  # by course
    theta: Packs  # three a tie: for being admitted by its first course alone, its second alone, and both
    fallback: Packs  # by pair: 1 if the student takes it when no tied option admits them
    tables: Packs  # all three hold 2 ** (-term / temperature), scaled to add up to 1
    grids: Packs
    chains: Packs  # course `p`'s cutoff `t` is at `t + p`
    work: Packs  # working space
    terms: Packs  # the same, in double precision


def couples_of(node: Node) -> tuple[Couples, int, int]:
    """The couples of a settled node, the size of their grain, and the cost that is left out of their terms."""
    is_open = node.place >= node.lo[node.course]
    width = np.minimum(np.bincount(node.student[is_open], minlength=len(node.start) - 1), WIDEST)
    while True:
        pairs, couple = _ties(node, width)
        sizes = np.bincount(couple)
        if (1 << width).sum() + ((sizes + 1) ** 2).sum() + 6 * len(couple) <= _MOST_PACKS or width.max() <= 1:
            break
        width = np.minimum(width, width.max() - 1)
    first_tie = offsets(sizes)
    column = np.empty(len(couple), np.uint32)
    column[np.lexsort((node.place[pairs[:, 1]], couple))] = np.arange(len(couple)) - first_tie[couple]
    student = node.student[pairs[:, 0]]

    # No sum has more than 8 × (pairs + ties) terms of the size of `cap`.
    cap = (1 << 50) // (len(node.lam) + len(couple) + 1)
    typical, dearest = typical_price(node), int(max(node.cost.max(), node.price.max(initial=0)))
    grain = max(1, int(typical) // _FINEST, -(-4 * dearest // cap))
    applicants = np.diff(node.first)
    couples = Couples(
        node.start, node.student, node.course, node.place, node.ranked, node.first, node.lo,
        price=(node.price // grain).astype(np.float64),
        cost=(node.cost // grain).astype(np.float64),
        spare=np.clip(node.free - node.taken, 0, applicants).astype(np.float64),
        room=np.clip(node.limit - node.taken, 0, applicants).astype(np.float64),
        width=width.astype(np.uint32),
        table_at=offsets(1 << width),
        own_ties=student.argsort(kind="stable").astype(np.uint32),
        own_at=offsets(np.bincount(student, minlength=len(width))),
        first_tie=first_tie,
        grid_at=offsets((sizes + 1) ** 2),
        tie_student=student,
        bits=(1 << (pairs - node.start[student, None])).astype(np.uint32, order="C"),
        pairs=pairs.astype(np.uint32, order="C"),
        column=column,
        typical=typical / grain,
        cap=float(cap),
    )  # fmt: skip
    return couples, grain, node.sunk + int((node.cost * np.maximum(0, node.taken - node.free)).sum())


def new_batch(couples: Couples) -> Batch:
    pairs, courses = len(couples.course), len(couples.cost)
    longest = max((LARGEST_COUPLE + 1) * (LARGEST_COUPLE + 5), int(np.diff(couples.first).max()) + 1)
    multipliers = packs(pairs + courses + 3 * len(couples.column))
    lam, mu, theta = np.split(multipliers, [pairs, pairs + courses])
    return Batch(
        lo=packs(courses),
        hi=packs(courses),
        multipliers=multipliers,
        lam=lam,
        mu=mu,
        theta=theta,
        fallback=packs(pairs),
        tables=packs(int(couples.table_at[-1])),
        grids=packs(int(couples.grid_at[-1])),
        chains=packs(pairs + courses),
        work=packs(longest),
        terms=packs(longest, np.float64),
    )


def _ties(node: Node, width: Ints) -> tuple[Ints, Ints]:
    """Each tie's two pairs, and its couple. A student whom nobody joins in a couple would teach it nothing."""
    leading = node.start[:-1].astype(np.int64)
    pairs = np.concatenate([leading[width > b, None] + (a, b) for a, b in combinations(range(WIDEST), 2)])
    pairs = np.take_along_axis(pairs, node.course[pairs].argsort(axis=1), axis=1)
    courses = node.course[pairs].astype(np.int64) @ (len(node.cost), 1)
    order = np.lexsort((node.place[pairs[:, 0]], courses))
    _, group, sizes = np.unique(courses[order], return_inverse=True, return_counts=True)
    hands = -(-sizes // LARGEST_COUPLE)
    hand = offsets(hands)[group] + (np.arange(len(order)) - offsets(sizes)[group]) % hands[group]
    shared = sizes[group] > 1
    couple = np.unique(hand[shared], return_inverse=True)[1].astype(np.int64)
    dealt = couple.argsort(kind="stable")
    return pairs[order[shared][dealt]], couple[dealt]
