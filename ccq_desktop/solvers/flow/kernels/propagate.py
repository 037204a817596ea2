"""Narrowing a node by logic alone.

Some best allocation wastes no spare seat, and has each cutoff as high as it allows. Only such are kept.
"""

import numpy as np

from ccq_desktop.solvers.flow.kernels.arrays import ALLOWED, CERTAIN, EAGER, WANTABLE, Flags, Node, Problem
from ccq_desktop.solvers.flow.kernels.calling import inner, step, wide
from ccq_desktop.solvers.flow.kernels.options import restrict
from ccq_desktop.solvers.flow.kernels.steps import between, top


@step
def propagate(p: Problem, node: Node) -> bool:
    """Until nothing changes. Returns whether anything is left."""
    courses = len(node.lo)
    students_due, courses_due = np.ones(len(p.need), np.uint8), np.ones(courses, np.uint8)
    lo, hi, before = node.lo.copy(), node.hi.copy(), node.status.copy()
    changed = True
    while changed:
        for student in range(len(p.need)):
            if students_due[student]:
                students_due[student] = 0
                if not _student(p, node, student, before, courses_due):
                    return False
        for course in range(courses):
            if courses_due[course] and not _course(p, node, course):
                return False
            courses_due[course] = 0
        for team in range(len(p.most)):
            if not _team(p, node, team):
                return False
        changed = False
        for course in range(courses):
            for old, new in ((lo[course], node.lo[course]), (hi[course], node.hi[course])):
                if old != new:
                    changed, courses_due[course] = True, 1
                    for at in between(p, course, old, new):
                        students_due[p.student[p.ranked[at]]] = 1
            lo[course], hi[course] = node.lo[course], node.hi[course]
    return True


@inner
def _student(p: Problem, node: Node, student: int, before: Flags, courses_due: Flags) -> bool:
    floor, ceiling = restrict(
        p, node.lo, node.hi, node.status, student, node.floor[student], node.ceiling[student]
    )
    if floor > ceiling:
        return False
    node.floor[student], node.ceiling[student] = floor, ceiling
    for pair in range(p.start[student], p.start[student + 1]):
        course, status = p.course[pair], node.status[pair]
        if status != before[pair]:
            before[pair], courses_due[course] = status, 1
        if status & CERTAIN and p.may[pair] > node.lo[course]:
            node.lo[course], courses_due[course] = p.may[pair], 1
        if p.tier[pair] < floor and p.due[pair] <= node.hi[course] and not _can_be_met(p, node, pair):
            node.hi[course], courses_due[course] = wide(p.due[pair]) - 1, 1
    return True


@inner
def _can_be_met(p: Problem, node: Node, pair: int) -> bool:
    """Within its block."""
    for other in range(p.group[pair], p.start[p.student[pair] + 1]):
        if p.tier[other] > p.tier[pair]:
            break
        if p.group[other] == p.group[pair] and node.status[other] & ALLOWED:
            return True
    return False


@inner
def _course(p: Problem, node: Node, course: int) -> bool:
    """Keep the cutoffs that let in enough students, that force in few enough, and that stop at someone."""
    highest, hi = top(p, course), node.hi[course]
    if hi < node.lo[course]:
        return False
    opens, last = highest + 1, 0
    possible = certain = eager = 0
    at = p.first[course]
    for cutoff in range(1, hi + 1):
        someone_wants, pending = cutoff == highest, 0
        end = p.upto[p.cut_at[course] + cutoff]
        for place in range(at, end):
            pair = p.ranked[place]
            status = node.status[pair]
            possible += status & ALLOWED
            if status & CERTAIN:
                certain += 1
            elif status & EAGER:
                eager += p.due[pair] <= cutoff
                pending += p.due[pair] == cutoff + 1
            someone_wants |= bool(status & WANTABLE) and p.due[pair] == cutoff + 1
        at = end
        if certain + eager > node.high[course]:
            break
        eager += pending
        if (
            not someone_wants and at < p.first[course + 1]
        ):  # the next level entitles at once if it is one student
            pair = p.ranked[at]
            someone_wants = bool(node.status[pair] & WANTABLE) and p.due[pair] == cutoff + 1
        enough = possible >= max(node.low[course], p.spare[course] * (cutoff < highest))
        if someone_wants and enough and cutoff >= max(node.lo[course], node.opens[course]):
            opens, last = min(opens, cutoff), cutoff
    if node.low[course] > node.high[course]:
        last = 0
    node.hi[course], node.opens[course] = last, min(opens, max(last, 1))
    if node.lo[course] > 0:
        node.lo[course] = opens
    return bool(node.lo[course] <= last)


@inner
def _team(p: Problem, node: Node, team: int) -> bool:
    running = least = 0
    for at in range(p.member_at[team], p.member_at[team + 1]):
        if node.lo[p.members[at]] > 0:
            running, least = running + 1, least + node.low[p.members[at]]
    room = node.high[len(node.lo) + team] - least
    for at in range(p.member_at[team], p.member_at[team + 1]):
        course = p.members[at]
        if node.lo[course] == 0 and (running == p.most[team] or node.low[course] > room):
            node.hi[course] = 0
    return bool(running <= p.most[team] and room >= 0)
