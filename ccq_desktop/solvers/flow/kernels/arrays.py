"""The problem and a node of its search, as the kernels take them. Importing this loads no compiler."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Index = NDArray[np.uint32]  # unsigned, so that Numba skips its test for negative indices
Ints = NDArray[np.int64]
Flags = NDArray[np.uint8]
Floats = NDArray[np.float64]

NEVER = 1 << 62  # the value of what is ruled out. All finite sums stay below a quarter of it
LAST = 1 << 30  # past any tier or cutoff

# What is known of a pair.
ALLOWED = 1  # the student may hold it
LOCKED = 2  # they must hold it, or another of its block
CERTAIN = 4  # they must hold it
WANTABLE = 8  # they may be left wanting it
EAGER = 16  # they would hold it if they were entitled to it
KEPT = 32  # a published seat that may not move


class Problem(NamedTuple):
    """Pairs are numbered student by student, best first. `ranked` lists them course by course.

    A course has a *cutoff*: 0 if it is cancelled, 1 if it runs and admits nobody by its ranking, and one more
    for each level that it reaches. A student *may* hold a pair from one cutoff on, and is *entitled* to it
    from the same or the next: they must then not be left wanting it. The fair allocations are exactly those
    that some cutoffs allow.

    Everyone holds exactly `need` pairs. A seat that stays unfilled is a pair with one of the *outs*: courses
    that come last on every list and admit everyone. The first out stands for having no course at all.

    A *payer* is a course or, numbered after them, a supervisor. The last one has all the outs. Pinned students
    are already taken off each payer's numbers, which can leave `free` below 0.
    """

    start: Index  # by student, and one more entry for the end
    need: Index
    student: Index  # by pair
    course: Index
    tier: Index  # how the student likes it. Equal is a tie
    group: Index  # the first of the student's pairs that is in the same block
    may: Index  # the cutoff from which it may be held
    due: Index  # the cutoff from which the student is entitled to it
    price: Ints
    ranked: Index
    cut_at: Index  # by course: where its cutoffs begin in `upto`, and one more entry for the end
    upto: Index  # at `cut_at[c] + t`: the end, in `ranked`, of the pairs that cutoff `t` lets in
    first: Index  # by course, into `ranked`, and one more entry for the end
    team: Ints  # by course: its supervisor as a payer, or -1
    member_at: Index  # by supervisor, into `members`, and one more entry for the end
    members: Index
    most: Ints  # by supervisor: the courses that may run
    spare: Ints  # by course: the seats that it fills before it refuses anyone, as they cost nothing
    free: Ints  # by payer
    seat: Ints
    section: Ints
    size: Ints  # of a section
    first_out: int
    cap: int  # no price or multiplier exceeds this, which rules out overflow


class Node(NamedTuple):
    """The allocations with each cutoff, each load and each student's worst tier within a range."""

    lo: Ints  # by course
    opens: Ints  # its lowest cutoff other than 0
    hi: Ints
    low: Ints  # by payer: its least load, if it runs
    high: Ints
    floor: Ints  # by student: they are taken to hold a pair of this tier or a worse one
    ceiling: Ints  # and hold none that is worse than this
    status: Flags  # by pair
    alpha: Ints  # by pair, in the bound: what the student pays for holding it
    beta: Ints  # and for wanting it
    mu: Ints  # by payer: the price of a seat
    nu: Ints  # by supervisor: the price of running a course
