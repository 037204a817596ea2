"""Each student's part of the bound: a table of every set of pairs that the node still lets them hold."""

from typing import NamedTuple

import numpy as np

from ccq_desktop.solvers.flow.kernels.arrays import (
    ALLOWED,
    CERTAIN,
    LOCKED,
    NEVER,
    WANTABLE,
    Flags,
    Index,
    Ints,
    Node,
    Problem,
)
from ccq_desktop.solvers.flow.kernels.calling import inner, step, wide

HELD, CONTENT, WANTED = 0, 1, 2  # what a bundle makes of a pair
DEAD = NEVER >> 1  # the value of a bundle that is ruled out, give or take the multipliers
DYING = NEVER >> 2


class Tables(NamedTuple):
    """A pair is *live* if the student's bundles differ in it."""

    bundle_at: Index  # by student, and one more entry for the end
    value: Ints  # by bundle: its prices and multipliers
    least: Ints  # by student
    row_at: Index  # by live pair, into `states`, where it has an entry for each of the student's bundles
    states: Flags
    live_at: Index  # by course, into `live`, and one more entry for the end
    live: Index
    fixed: Ints  # by payer: its students who are certain
    possible: Ints  # and all that it could have
    closed: Ints  # by course: its term in the bound if it is cancelled
    running: Ints  # by payer: its term otherwise
    cutoff: Ints  # by course: its best one in the bound
    tally: Ints  # by bundle. The rest is working space
    picks: Index
    minima: Ints
    offers: Ints
    profile: Ints
    width: Ints
    corners: Ints


@step
def tables_for(p: Problem, cells: int) -> Tables:
    students, pairs, courses, payers = len(p.need), len(p.course), len(p.team), len(p.free)
    bundles, levels = cells // 2 + students + 1, len(p.upto) + 16
    return Tables(
        np.empty(students + 1, np.uint32), np.empty(bundles, np.int64), np.empty(students, np.int64),
        np.empty(pairs, np.uint32), np.empty(cells, np.uint8), np.empty(courses + 1, np.uint32),
        np.empty(pairs, np.uint32), np.empty(payers, np.int64), np.empty(payers, np.int64),
        np.empty(courses, np.int64), np.empty(payers, np.int64), np.zeros(courses, np.int64),
        np.zeros(bundles, np.int64), np.empty(cells + pairs, np.uint32), np.empty(3 * students + 3, np.int64),
        np.empty(pairs + payers, np.int64), np.empty(levels, np.int64), np.empty(levels, np.int64),
        np.empty(levels, np.int64),
    )  # fmt: skip


@inner
def is_live(p: Problem, node: Node, pair: int) -> bool:
    status = node.status[pair]
    is_open = status & (ALLOWED | CERTAIN) == ALLOWED
    return bool(is_open or (status & WANTABLE != 0 and p.due[pair] <= node.hi[p.course[pair]]))


@inner
def fill(p: Problem, node: Node, t: Tables) -> tuple[int, int]:
    """Returns the students' part of the bound, and the cells used: -1 if the tables are too small."""
    total = bundles = cells = 0
    t.fixed[:] = 0
    t.possible[:] = 0
    for student in range(len(p.need)):
        t.bundle_at[student], lives = bundles, 0
        for pair in range(p.start[student], p.start[student + 1]):
            course, status = p.course[pair], node.status[pair]
            t.possible[course] += status & ALLOWED
            if status & CERTAIN:
                t.fixed[course] += 1
                total += p.price[pair]
            lives += is_live(p, node, pair)
            if status & (ALLOWED | CERTAIN) != ALLOWED or p.may[pair] <= node.lo[course]:
                node.alpha[pair] = 0
            if not status & WANTABLE or p.due[pair] > node.hi[course]:
                node.beta[pair] = 0
        t.least[student] = 0
        if lives:
            count = _list_bundles(
                p, node, t, student, min(len(t.value) - bundles, (len(t.states) - cells) // lives)
            )
            if count <= 0:
                return (NEVER, 0) if count == 0 else (0, -1)
            total += _value_bundles(p, node, t, student, count, cells)
            bundles, cells = bundles + count, cells + count * lives
    t.bundle_at[len(p.need)] = bundles
    lives = 0
    for course in range(len(p.team)):
        t.live_at[course] = lives
        for at in range(p.first[course], p.upto[p.cut_at[course] + node.hi[course]]):
            t.live[lives] = p.ranked[at]
            lives += is_live(p, node, p.ranked[at])
        if p.team[course] >= 0:
            t.fixed[p.team[course]] += t.fixed[course]
            t.possible[p.team[course]] += t.possible[course]
    t.live_at[len(p.team)] = lives
    return total, cells


@inner
def _list_bundles(p: Problem, node: Node, t: Tables, student: int, most: int) -> int:
    """Put them in `picks`, `need` pairs each. Returns how many there are, or -1 if that is more than `most`."""
    need, end = wide(p.need[student]), wide(p.start[student + 1])
    most = min(most, len(t.picks) // need - 1)
    count = depth = 0
    pair, tries = wide(p.start[student]), 64 * (most + 1)
    while True:
        at = count * need  # the bundle being put together
        if pair < end and _fits(p, node, t, at, depth, pair):
            t.picks[at + depth] = pair
            if depth + 1 < need:
                depth, pair = depth + 1, pair + 1
                continue
            if need == 1 or _is_lawful(p, node, t, student, at):
                count += 1
                if count > most:
                    return -1
                for i in range(need):
                    t.picks[at + need + i] = t.picks[at + i]
        while pair >= end or _may_not_pass(p, node, pair):
            if depth == 0:
                return count
            depth -= 1
            pair = wide(t.picks[count * need + depth])
        pair, tries = pair + 1, tries - 1
        if tries < -len(p.course):
            return -1


@inner
def _fits(p: Problem, node: Node, t: Tables, at: int, depth: int, pair: int) -> bool:
    for i in range(depth):
        if p.group[t.picks[at + i]] == p.group[pair]:
            return False
    return bool(node.status[pair] & ALLOWED)


@inner
def _may_not_pass(p: Problem, node: Node, pair: int) -> bool:
    """Outs are alike, so they are taken in their order."""
    status = node.status[pair]
    return bool(status & CERTAIN or (status & ALLOWED and p.course[pair] >= p.first_out))


@inner
def _state(p: Problem, t: Tables, at: int, need: int, pair: int) -> int:
    for i in range(need):
        own = t.picks[at + i]
        if p.group[own] == p.group[pair]:
            return HELD if own == pair else CONTENT if p.tier[own] <= p.tier[pair] else WANTED
    return WANTED if p.tier[pair] < p.tier[t.picks[at + need - 1]] else CONTENT


@inner
def _is_lawful(p: Problem, node: Node, t: Tables, student: int, at: int) -> bool:
    need = wide(p.need[student])
    if p.tier[t.picks[at + need - 1]] < node.floor[student]:
        return False
    for pair in range(p.start[student], p.start[student + 1]):
        if node.status[pair] & LOCKED:
            has_block = False
            for i in range(need):
                has_block |= p.group[t.picks[at + i]] == p.group[pair]
            if not has_block:
                return False
        elif not node.status[pair] & WANTABLE and _state(p, t, at, need, pair) == WANTED:
            return False
    return True


@inner
def _value_bundles(p: Problem, node: Node, t: Tables, student: int, count: int, cells: int) -> int:
    need, values = wide(p.need[student]), t.value[t.bundle_at[student] : t.bundle_at[student] + count]
    values[:] = 0
    for pair in range(p.start[student], p.start[student + 1]):
        if is_live(p, node, pair):
            course = p.course[pair]
            holding = p.price[pair] + node.alpha[pair] + node.mu[course]
            holding += node.mu[p.team[course]] if p.team[course] >= 0 else 0
            t.row_at[pair] = cells
            for bundle in range(count):
                t.states[cells + bundle] = state = _state(p, t, bundle * need, need, pair)
                values[bundle] += holding * (state == HELD) + node.beta[pair] * (state == WANTED)
            cells += count
    least = NEVER
    for value in values:
        least = min(least, value)
    t.least[student] = least
    return least


@inner
def minima(p: Problem, t: Tables, pair: int) -> tuple[int, int, int]:
    """The student's least value if they hold the pair, if they are content without it, and if they want it."""
    student = p.student[pair]
    cell = np.uint64(t.row_at[pair])
    held = content = wanted = DEAD
    for bundle in range(t.bundle_at[student], t.bundle_at[student + np.uint32(1)]):
        value, state = t.value[bundle], t.states[cell]
        held = min(held, value if state == HELD else DEAD)
        content = min(content, value if state == CONTENT else DEAD)
        wanted = min(wanted, value if state == WANTED else DEAD)
        cell += np.uint64(1)
    return held, content, wanted


@inner
def shift(p: Problem, t: Tables, pair: int, holding: int, wanting: int) -> int:
    """Add to the bundles that hold the pair, and to those that want it. Returns the rise of the student's least."""
    student = p.student[pair]
    cell, least = np.uint64(t.row_at[pair]), DEAD
    for bundle in range(t.bundle_at[student], t.bundle_at[student + np.uint32(1)]):
        state = t.states[cell]
        value = min(DEAD, t.value[bundle] + (holding if state == HELD else wanting if state == WANTED else 0))
        t.value[bundle], least = value, min(least, value)
        cell += np.uint64(1)
    rise, t.least[student] = least - t.least[student], least
    return rise
