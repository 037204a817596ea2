"""Narrowing a node's intervals by logic alone."""

import numpy as np

from ccq_desktop.solvers.compiling.jit import inner, step
from ccq_desktop.solvers.search.kernels.node import NEVER, Index, Node, compacted


@step
def settled(node: Node) -> tuple[bool, Node]:
    """Narrow the intervals until nothing changes. Returns whether the node is alive, and its compact form."""
    head = node.start[:-1].copy()
    tail = np.empty_like(head)
    for student in range(len(head)):
        tail[student] = node.start[student + 1] - 1
    changed = True
    while changed:
        if not _find_options(node, head, tail):
            return False, node
        changed = False
        for course in range(len(node.cost)):
            lo, hi = node.lo[course], node.hi[course]
            if not _keep_limit(node, course, head):
                return False, node
            _fill_free_seats(node, course, tail)
            _settle_ends(node, course, tail)
            changed |= lo != node.lo[course] or hi != node.hi[course]
    return True, compacted(node, head, tail)


@inner
def _find_options(node: Node, head: Index, tail: Index) -> bool:
    """Options run from the first pair that is not shut to the first sure one. A lone option becomes sure."""
    forced = True
    while forced:
        forced = False
        for student in range(len(head)):
            if (
                head[student] == tail[student]
                and node.place[head[student]] < node.lo[node.course[head[student]]]
            ):
                continue
            best = worst = -1
            for pair in range(head[student], tail[student] + 1):
                course = node.course[pair]
                if node.place[pair] < node.hi[course]:
                    best, worst = pair if best < 0 else best, pair
                    if node.place[pair] < node.lo[course]:
                        break
            if best < 0:
                return False
            head[student], tail[student] = best, worst
            if best == worst and node.place[best] >= node.lo[node.course[best]]:
                node.lo[node.course[best]] = node.place[best] + 1
                forced = True
    return True


@inner
def _keep_limit(node: Node, course: int, head: Index) -> bool:
    """Stop before the student with whom those certain to come would pass the limit."""
    room = node.limit[course] - node.taken[course]
    if room < node.hi[course] - node.first[course]:
        for at in range(node.first[course], node.hi[course]):
            pair = node.ranked[at]
            room -= head[node.student[pair]] == pair
            if room < 0:
                node.hi[course] = at
                break
    return bool(node.taken[course] <= node.limit[course] and node.lo[course] <= node.hi[course])


@inner
def _fill_free_seats(node: Node, course: int, tail: Index) -> None:
    """Admitting as many as might fill the free seats costs nothing here, and relieves other courses."""
    spare = node.free[course] - node.taken[course]
    if spare <= 0:
        return
    at = np.int64(node.first[course])
    while at < node.hi[course]:
        pair = node.ranked[at]
        spare -= pair <= tail[node.student[pair]]
        if spare < 0:
            break
        at += 1
    node.lo[course] = max(node.lo[course], at)


@inner
def _settle_ends(node: Node, course: int, tail: Index) -> None:
    """Admit the first open pair if that can never cost more. Refuse the last if that can never cost more."""
    while node.lo[course] < node.hi[course]:
        pair = node.ranked[node.lo[course]]
        if pair <= tail[node.student[pair]] and _dearest(node, pair) > _cheapest_after(node, pair, tail):
            break
        node.lo[course] += 1
    while node.lo[course] < node.hi[course]:
        pair = node.ranked[node.hi[course] - 1]
        if pair <= tail[node.student[pair]] and _cheapest(node, pair) < _dearest_after(node, pair, tail):
            break
        node.hi[course] -= 1


@inner
def _cheapest(node: Node, pair: int) -> int:
    """The least that seating this pair can add to the cost."""
    course = node.course[pair]
    return node.price[pair] + (node.cost[course] if node.taken[course] >= node.free[course] else 0)


@inner
def _dearest(node: Node, pair: int) -> int:
    """The most that seating this pair can add to the cost."""
    course = node.course[pair]
    if node.taken[course] + node.hi[course] - node.first[course] > node.limit[course]:
        return NEVER
    return node.price[pair] + node.cost[course]


@inner
def _cheapest_after(node: Node, pair: int, tail: Index) -> int:
    least = NEVER
    for later in range(pair + 1, tail[node.student[pair]] + 1):
        if node.place[later] < node.hi[node.course[later]]:
            least = min(least, _cheapest(node, later))
    return least


@inner
def _dearest_after(node: Node, pair: int, tail: Index) -> int:
    last = tail[node.student[pair]]
    if node.place[last] >= node.lo[node.course[last]]:
        return NEVER  # refused here, the student might have nowhere to go
    most = 0
    for later in range(pair + 1, last + 1):
        if node.place[later] < node.hi[node.course[later]]:
            most = max(most, _dearest(node, later))
    return most
