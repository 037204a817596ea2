"""A node of the search: a small problem of its own, holding only what is still undecided."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ccq_desktop.solvers.compiling.jit import inner, step

Index = NDArray[np.uint32]  # unsigned, so that Numba skips its test for negative indices
Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

# The price of an option that is ruled out. All finite sums stay below half of it (see `Node.cap`).
NEVER = 1 << 62


class Node(NamedTuple):
    """Pairs are numbered student by student, best choice first. `ranked` lists them course by course.

    A cutoff is an index into `ranked`: course `p` admits the pairs from `first[p]` up to its cutoff. The
    node stands for all cutoffs from `lo[p]` to `hi[p]`, so a pair is sure below `lo`, shut from `hi` on, and
    open in between. Every amount is an integer, and so every bound is exact.
    """

    start: Index  # a student's first pair, and one more entry for the end
    student: Index  # by pair
    course: Index  # by pair
    place: Index  # by pair: its index in `ranked`
    price: Ints  # by pair, on top of the seat
    lam: Ints  # by pair: its multiplier, 0 unless the pair is open
    ranked: Index
    first: Index  # by course, and one more entry for the end
    lo: Ints
    hi: Ints
    mu: Ints  # by course: the price of a seat in the bound
    taken: Ints  # by course: students who have left the node because they can go nowhere else
    cost: Ints
    free: Ints
    limit: Ints
    sunk: int  # the pair prices of those students
    cap: int  # no price or multiplier exceeds this, which rules out overflow


def offsets(lengths: ArrayLike) -> Index:
    """Where each of these stretches begins when they are laid end to end, and one more entry for the end."""
    return np.concatenate(([0], np.cumsum(lengths))).astype(np.uint32)


def typical_price(node: Node) -> float:
    """Of a seat that is not free. It sets the scale of temperatures."""
    prices = (node.cost[node.course] + node.price).astype(np.float64)
    return float(np.median(prices[prices > 0])) if prices.any() else 1.0


@step
def copy_of(node: Node) -> Node:
    """A node whose intervals and multipliers can change apart from the original's."""
    return Node(
        node.start, node.student, node.course, node.place, node.price.copy(), node.lam.copy(), node.ranked,
        node.first, node.lo.copy(), node.hi.copy(), node.mu.copy(), node.taken, node.cost, node.free,
        node.limit, node.sunk, node.cap,
    )  # fmt: skip


@step
def compacted(node: Node, head: Index, tail: Index) -> Node:
    """The same node without the pairs that cannot matter. A student's options run from `head` to `tail`."""
    size, courses = len(node.course), len(node.cost)
    start = np.empty(len(head) + 1, np.uint32)
    student, course = np.empty(size, np.uint32), np.empty(size, np.uint32)
    price, lam = np.empty(size, np.int64), np.empty(size, np.int64)
    renumbered = np.zeros(size, np.uint32)  # by old place: the new pair plus 1, or 0 if it is dropped
    taken, sunk = node.taken.copy(), node.sunk
    students = pairs = 0
    for old in range(len(head)):
        if head[old] == tail[old]:
            taken[node.course[head[old]]] += 1
            sunk += node.price[head[old]]
            continue
        start[students] = pairs
        for pair in range(head[old], tail[old] + 1):
            its, at = node.course[pair], node.place[pair]
            if at < node.hi[its]:
                student[pairs], course[pairs], price[pairs] = students, its, node.price[pair]
                lam[pairs] = node.lam[pair] if at >= node.lo[its] else 0
                pairs += 1
                renumbered[at] = pairs
        students += 1
    start[students] = pairs

    ranked, place = np.empty(pairs, np.uint32), np.empty(pairs, np.uint32)
    first, lo, hi = np.zeros(courses + 1, np.uint32), np.empty(courses, np.int64), np.empty(courses, np.int64)
    for its in range(courses):
        lo[its] = _keep(renumbered, node.first[its], node.lo[its], ranked, place, first[its])
        first[its + 1] = hi[its] = _keep(renumbered, node.lo[its], node.hi[its], ranked, place, lo[its])
    return Node(
        start[: students + 1], student[:pairs], course[:pairs], place, price[:pairs], lam[:pairs], ranked,
        first, lo, hi, node.mu.copy(), taken, node.cost, node.free, node.limit, sunk, node.cap,
    )  # fmt: skip


@inner
def _keep(renumbered: Index, begin: int, end: int, ranked: Index, place: Index, filled: int) -> np.int64:
    """Append the surviving pairs of one stretch of a ranking, and return the new length."""
    count = np.int64(filled)
    for at in range(begin, end):
        if renumbered[at]:
            ranked[count] = renumbered[at] - 1
            place[renumbered[at] - 1] = count
            count += 1
    return count


@inner
def seat_cost(node: Node, loads: Ints) -> int:
    total = 0
    for course in range(len(loads)):
        total += node.cost[course] * max(0, loads[course] - node.free[course])
    return total
