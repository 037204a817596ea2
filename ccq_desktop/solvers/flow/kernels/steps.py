"""Small steps that several kernels share."""

import numpy as np
from numpy.typing import NDArray

from ccq_desktop.solvers.flow.kernels.arrays import LAST, Flags, Ints, Node, Problem
from ccq_desktop.solvers.flow.kernels.calling import inner, step, wide


@step
def copy_of(node: Node) -> Node:
    return Node(
        node.lo.copy(), node.opens.copy(), node.hi.copy(), node.low.copy(), node.high.copy(), node.floor.copy(),
        node.ceiling.copy(), node.status.copy(), node.alpha.copy(), node.beta.copy(), node.mu.copy(), node.nu.copy(),
    )  # fmt: skip


@inner
def top(p: Problem, course: int) -> int:
    """The cutoff that admits everyone."""
    return wide(p.cut_at[course + 1]) - p.cut_at[course] - 1


@inner
def between(p: Problem, course: int, one: int, other: int) -> range:
    """The part of `ranked` with every pair that the two cutoffs treat differently."""
    begin = p.upto[p.cut_at[course] + min(one, other) - 1] if min(one, other) else p.first[course]
    return range(begin, p.upto[p.cut_at[course] + max(one, other)])


@inner
def sections(p: Problem, payer: int, load: int) -> int:
    return (max(0, load - p.free[payer]) + p.size[payer] - 1) // p.size[payer]


@inner
def charge(p: Problem, payer: int, load: int) -> int:
    seats = p.seat[payer] * max(0, load - p.free[payer])
    return seats + p.section[payer] * sections(p, payer, load) if p.section[payer] else seats


@inner
def worst_tier(p: Problem, held: Flags, student: int) -> int:
    worst = 0
    for pair in range(p.start[student], p.start[student + 1]):
        if held[pair]:
            worst = p.tier[pair]
    return worst


@inner
def wants(p: Problem, held: Flags, pair: int, worst: int) -> bool:
    """The student holds a worse pair, and none of this one's block that is as good."""
    if p.tier[pair] >= worst or held[pair]:
        return False
    student = p.student[pair]
    if p.need[student] > 1:
        for other in range(p.group[pair], p.start[student + 1]):
            if held[other] and p.group[other] == p.group[pair]:
                return bool(p.tier[other] > p.tier[pair])
    return True


@inner
def survey(p: Problem, held: Flags, loads: Ints, reach: Ints, bar: Ints) -> int:
    """The value of a seating. It is fair if each course's `reach` is at most its `bar`.

    Those are the lowest cutoff that admits its students, and the highest that entitles nobody who wants it.
    """
    loads[:] = 0
    value = 0
    for course in range(len(reach)):
        reach[course], bar[course] = 0, min(LAST, top(p, course))
    for student in range(len(p.need)):
        worst = worst_tier(p, held, student)
        for pair in range(p.start[student], p.start[student + 1]):
            course = p.course[pair]
            if held[pair]:
                value += p.price[pair]
                loads[course] += 1
                reach[course] = max(reach[course], p.may[pair])
            elif wants(p, held, pair, worst):
                bar[course] = min(bar[course], wide(p.due[pair]) - 1)
    for course in range(len(reach)):
        if p.team[course] >= 0:
            loads[p.team[course]] += loads[course]
    for payer in range(len(loads)):
        value += charge(p, payer, loads[payer])
    return value


@inner
def chance(random: NDArray[np.uint64]) -> float:
    """From 0 up to 1, by xorshift64."""
    state = random[0]
    state ^= state << np.uint64(13)
    state ^= state >> np.uint64(7)
    state ^= state << np.uint64(17)
    random[0] = state
    return float((state >> np.uint64(11)) / 2.0**53)


@inner
def stride(random: NDArray[np.uint64], node: Node, course: int, cutoff: int) -> int:
    """Another cutoff in the course's range. Each order of size is as likely as the next."""
    opens, hi, draw = node.opens[course], node.hi[course], chance(random)
    if cutoff == 0:
        return hi - int(draw**2 * (hi - opens + 1))
    if node.lo[course] == 0 and (opens == hi or chance(random) < 0.05):
        return 0
    length = int(np.exp(draw * np.log(hi - opens + 1.0)))
    upwards = cutoff == opens or (cutoff < hi and chance(random) < 0.5)
    return min(hi, cutoff + length) if upwards else max(opens, cutoff - length)


@inner
def rival_to_close(p: Problem, root: Node, cutoffs: Ints, course: int, random: NDArray[np.uint64]) -> int:
    """The course to cancel as this one opens, or -1 for none. This one itself, if it cannot open at all."""
    begin, end, running, rival, seen = 0, 0, 0, course, 0
    if p.team[course] >= 0:
        begin, end = (
            p.member_at[p.team[course] - len(cutoffs)],
            p.member_at[p.team[course] - len(cutoffs) + 1],
        )
    for member in p.members[begin:end]:
        running += cutoffs[member] > 0
        if cutoffs[member] > 0 and root.lo[member] == 0:
            seen += 1
            rival = member if chance(random) * seen < 1 else rival
    if end and running >= p.most[p.team[course] - len(cutoffs)]:
        return rival
    student = p.student[
        p.ranked[p.first[course] + int(chance(random) * (p.first[course + 1] - p.first[course]))]
    ]
    other = p.course[p.start[student] + int(chance(random) * (p.start[student + 1] - p.start[student]))]
    return other if cutoffs[other] > 0 and root.lo[other] == 0 and chance(random) < 0.5 else -1
