"""The layout of the couple bound: which students tie which two courses together.

The plain bound lets two courses disagree about the students whom they share: it may half admit one of them
to each in a way that no two cutoffs could. A *couple* is two courses with a grid of all their cutoffs, and
a *tie* is one shared student, who must agree with that grid on what both courses do.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from ccq_desktop.solvers.search.kernels.node import Floats, Index, Ints, Node, offsets

LARGEST_COUPLE = 48  # ties; a grid grows with their square, so more are dealt into several couples
_WIDEST = 6  # a student's options that are tied; their table doubles with each
_MOST_TIES = 250_000  # which holds the grids to 100 MB, and a sweep to about a tenth of a second


class Couples(NamedTuple):
    """A student's table has an entry for each subset of their first `width` options that might admit them.

    A couple's ties stand in the order of its first course's ranking. Row `r` of its grid admits the first
    `r` of them there, and column `c` admits those whose `column` is below `c` to the second course.
    """

    width: Index  # by student
    table_at: Index  # by student, and one more entry for the end
    fallback: Index  # by student: the pair that they take if no tied option admits them
    first_tie: Index  # by couple, and one more entry for the end
    grid_at: Index  # by couple, and one more entry for the end
    student: Index  # by tie
    options: Index  # by tie: where the two courses stand among the student's options
    column: Index  # by tie
    theta: Ints  # by tie and outcome (1 if the first course admits, plus 2 if the second): its multiplier
    tables: Floats  # all three hold exp(-term / temperature)
    grids: Floats
    chains: Floats  # course `p`'s cutoff `t` is at `t + p`
    lam_shift: Floats  # the factors that the weights have gained since the multipliers were last set
    theta_shift: Floats


def couples_of(node: Node) -> Couples:
    """The couples of a settled node, with no multiplier set yet."""
    is_open = node.place >= node.lo[node.course]
    width = np.minimum(np.bincount(node.student[is_open], minlength=len(node.start) - 1), _WIDEST)
    while (width * (width - 1) // 2).sum() > _MOST_TIES:
        width = np.minimum(width, width.max() - 1)
    pairs, couple = _ties(node, width)
    sizes = np.bincount(couple)
    first_tie = offsets(sizes)
    column = np.empty(len(couple), np.uint32)
    column[np.lexsort((node.place[pairs[:, 1]], couple))] = np.arange(len(couple)) - first_tie[couple]
    student = node.student[pairs[:, 0]]
    table_at, grid_at = offsets(1 << width), offsets((sizes + 1) ** 2)
    return Couples(
        width=width.astype(np.uint32),
        table_at=table_at,
        fallback=np.zeros(len(width), np.uint32),
        first_tie=first_tie,
        grid_at=grid_at,
        student=student,
        options=(pairs - node.start[student, None]).astype(np.uint32),
        column=column,
        theta=np.zeros((len(couple), 4), np.int64),
        tables=np.empty(table_at[-1]),
        grids=np.empty(grid_at[-1]),
        chains=np.empty(len(node.lam) + len(node.cost)),
        lam_shift=np.ones(len(node.lam)),
        theta_shift=np.ones((len(couple), 4)),
    )


def _ties(node: Node, width: Ints) -> tuple[Ints, Ints]:
    """Each tie's two pairs, and its couple. A student whom nobody joins in a couple would teach it nothing."""
    leading = node.start[:-1].astype(np.int64)
    pairs = np.concatenate([leading[width > b, None] + (a, b) for a, b in combinations(range(_WIDEST), 2)])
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
