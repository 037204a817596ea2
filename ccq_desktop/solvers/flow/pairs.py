"""From an instance to the arrays of its problem: who may hold what, and from which cutoff."""

import random
from bisect import bisect
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, chain, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Seats
from ccq_desktop.solvers.flow.kernels.arrays import ALLOWED, KEPT, LAST, Flags, Index, Ints, Problem

MOST_UNCHOSEN = 150_000  # pairs. Beyond that, each student is offered a few of their unchosen courses
_LEAST_OFFERED = 6


class Round(NamedTuple):
    """What has been settled before a search."""

    fixed: Sequence[Sequence[int]]  # by student: seats that stand outside the ranking, such as pins
    published: Seats | None = None
    keep: bool = False  # published seats may not move
    students: Sequence[int] | None = None  # if only these are to be seated, and with no regard to rankings


@dataclass(frozen=True, eq=False)
class Layout:
    """Students and courses are numbered in the lottery's order, so that neither rows nor IDs sway any search."""

    instance: Instance
    round: Round
    students: Sequence[int]  # each one's number in the instance
    courses: Sequence[int]  # the same, but for the outs
    problem: Problem  # with no prices, and no payer's numbers, yet
    status: Flags
    ranks: Ints  # by pair: the choice that it is, or 0 for an out
    is_published: Flags
    is_complete: bool  # no unchosen pair was left out

    def seats(self, held: Flags) -> Seats:
        """In the instance's terms, with the fixed seats."""
        seats, p = [tuple(own) for own in self.round.fixed], self.problem
        pairs = np.flatnonzero(held & (p.course < p.first_out))
        for student, course in zip(p.student[pairs].tolist(), p.course[pairs].tolist(), strict=True):
            seats[self.students[student]] += (self.courses[course],)
        return tuple(map(self.instance.best_first, range(len(seats)), seats))

    def held(self, seats: Seats) -> Flags:
        """The reverse of `seats`. Any seat that is no pair here is left unfilled."""
        p, numbers = self.problem, [*self.courses, *[-1] * len(self.problem.team)]
        pairs = zip(p.student.tolist(), p.course.tolist(), strict=True)
        held = np.fromiter((numbers[c] in seats[self.students[s]] for s, c in pairs), np.uint8, len(p.course))
        missing = p.need - np.bincount(p.student, held, len(p.need))
        place_among_outs = np.arange(len(held)) - (p.start[1:].astype(np.int64) - p.need)[p.student]
        return held | ((place_among_outs >= 0) & (place_among_outs < missing[p.student]))


def offsets(lengths: ArrayLike) -> Index:
    return np.concatenate(([0], np.cumsum(lengths))).astype(np.uint32)


def lay_out(instance: Instance, settled: Round) -> Layout:
    courses = instance.drawn_courses
    unchosen = _Unchosen(instance, courses)
    wanted = None if settled.students is None else set(settled.students)
    lists = {
        s: own
        for s in instance.priorities.drawn
        if wanted is None or s in wanted
        for own in [_list(instance, settled, unchosen, s)]
        if own[0]
    }
    students, needs = list(lists), np.array([need for need, _ in lists.values()], np.int64)
    most = int(needs.max(initial=1))
    lengths = np.array([len(own) for _, own in lists.values()], np.int64)
    start, count = offsets(lengths + needs), int((lengths + needs).sum())
    student = np.repeat(np.arange(len(students), dtype=np.uint32), lengths + needs)
    position = np.arange(count) - start[student]
    is_real = position < lengths[student]
    original = np.fromiter(
        chain.from_iterable(own for _, own in lists.values()), np.int64, int(lengths.sum())
    )
    who = np.array(students, np.int64)[student[is_real]]
    pairs = list(zip(who.tolist(), original.tolist(), strict=True))

    # The outs come last, and the one for having no course at all is the very last.
    has_fixed = np.array([bool(settled.fixed[s]) for s in students], np.int64)
    course = len(courses) + (lengths + needs - 1 + has_fixed)[student] - position
    course[is_real] = np.argsort(courses)[original]
    total = len(courses) + most + 1
    ranks, tier = np.zeros(count, np.int64), np.full(count, LAST - 1, np.int64)
    stated = instance.stated
    ranks[is_real] = [stated[s].get(c) or max(stated[s].values(), default=0) + 1 for s, c in pairs]
    if instance.uses_ties and settled.published is None:
        tier[is_real] = ranks[is_real]
    else:
        tier[is_real] = [min(LAST - 2, instance.liking(s, c)) for s, c in pairs]
    is_published = np.zeros(count, np.uint8)
    if settled.published is not None:
        is_published[is_real] = [c in settled.published[s] for s, c in pairs]
        off_list = tier == LAST - 2  # such a seat is worse than every choice
        ranks[off_list] = [
            max(stated[students[s]].values(), default=0) + 1 for s in student[off_list].tolist()
        ]
    level = np.full(count, -1, np.int64)
    levels = [instance.level(c) for c in range(len(courses))]
    level[is_real] = [levels[c](s) for s, c in pairs] if wanted is None else 0
    level[is_published > 0] = -1
    ranked = np.lexsort((student, level, course)).astype(np.uint32)
    may, due = _cutoffs(course, level, ranked)
    may[~is_real], due[~is_real], due[is_published > 0] = 0, LAST, 0
    tops = np.ones(total, np.int64)
    np.maximum.at(tops, course, may)
    cut_at = offsets(tops + 1)
    group = np.arange(count)
    if most > 1:
        block = np.where(
            is_real, np.array([*(instance.blocks[c] for c in courses), *[0] * (most + 1)])[course], course
        )
        _, firsts, inverse = np.unique(
            student.astype(np.int64) * total + block, return_index=True, return_inverse=True
        )
        group = np.where(needs[student] > 1, firsts[inverse], group)
    nothing = np.zeros(0, np.int64)
    problem = Problem(
        start=start, need=needs.astype(np.uint32), student=student, course=course.astype(np.uint32),
        tier=tier.astype(np.uint32), group=group.astype(np.uint32), may=may.astype(np.uint32),
        due=due.astype(np.uint32), price=np.zeros(count, np.int64), ranked=ranked, cut_at=cut_at,
        upto=offsets(np.bincount(cut_at[course] + may, minlength=cut_at[-1]))[1:],
        first=offsets(np.bincount(course, minlength=total)), team=np.full(total, -1, np.int64),
        member_at=offsets(nothing), members=offsets(nothing), most=nothing, spare=nothing, free=nothing, seat=nothing,
        section=nothing, size=nothing, first_out=len(courses), cap=min(1 << 48, (1 << 56) // (count + total + 1)),
    )  # fmt: skip
    status = _kept(problem, is_published) if settled.keep else np.full(count, ALLOWED, np.uint8)
    return Layout(
        instance, settled, students, courses, problem, status, ranks, is_published, unchosen.is_complete
    )


def _list(
    instance: Instance, settled: Round, unchosen: "_Unchosen", student: int
) -> tuple[int, Sequence[int]]:
    """How many more courses the student can be given, and from which, best first."""
    fixed, blocks = settled.fixed[student], instance.blocks
    own: Sequence[int] = instance.choices[student]
    if instance.rules.unchosen:
        own = [*own, *unchosen.of(student)]
    if settled.published is not None:
        own = [*own, *(course for course in settled.published[student] if course not in own)]
    if fixed:
        own = [course for course in own if all(blocks[course] != blocks[other] for other in fixed)]
    need = instance.needs[student] - len(fixed)
    return min(need, len({blocks[course] for course in own}) if need > 1 else len(own)), own


def _cutoffs(course: Ints, level: Ints, ranked: Index) -> tuple[Ints, Ints]:
    """Each pair's `may` and `due`. Whoever is alone at a level is entitled as soon as they are admitted."""
    courses, levels = course[ranked], level[ranked]
    new_course = np.diff(courses, prepend=-1) != 0
    new_level = new_course | (np.diff(levels, prepend=-2) != 0)
    counted = np.cumsum(new_level & (levels >= 0))
    before = np.maximum.accumulate(np.where(new_course, counted - (levels >= 0), 0))
    may, due = np.empty_like(course), np.empty_like(course)
    may[ranked] = 1 + counted - before
    due[ranked] = may[ranked] + ~(new_level & np.append(new_level[1:], True)[: len(ranked)])
    return may, due


def _kept(p: Problem, is_published: Flags) -> Flags:
    """Published seats stay, and so shut the rest of their blocks, or of a list that they fill."""
    published = is_published > 0
    is_full = np.bincount(p.student, published, len(p.need)) >= p.need
    is_taken = np.bincount(p.group, published, len(published)) > 0
    return np.where(published, ALLOWED | KEPT, ALLOWED * ~(is_full[p.student] | is_taken[p.group])).astype(
        np.uint8
    )


class _Unchosen:
    """The unchosen courses that each student is offered. In a large cohort, a draw that favours empty seats."""

    def __init__(self, instance: Instance, courses: Sequence[int]) -> None:
        self._instance, self._courses = instance, courses
        self._each = max(_LEAST_OFFERED * max(instance.needs), MOST_UNCHOSEN // len(instance.students))
        self.is_complete = not instance.rules.unchosen or self._each >= len(courses)
        if not self.is_complete:
            self._draw = random.Random(instance.rules.seed).random
            self._weights = list(accumulate(self._empty_seats()))

    def of(self, student: int) -> list[int]:
        instance, stated = self._instance, self._instance.stated[student]
        drawn = () if self.is_complete else (self._one() for _ in range(4 * self._each))
        found = [c for c in dict.fromkeys(drawn) if c not in stated and instance.is_eligible(student, c)]
        if len(found) < _LEAST_OFFERED:
            rest = (c for c in self._courses if c not in stated and instance.is_eligible(student, c))
            found = list(dict.fromkeys(chain(found, islice(rest, self._each))))
        return found[: self._each]

    def _one(self) -> int:
        return self._courses[
            bisect(self._weights, self._draw() * self._weights[-1], hi=len(self._courses) - 1)
        ]

    def _empty_seats(self) -> Iterator[float]:
        instance = self._instance
        asked = Counter(
            course
            for choices, need in zip(instance.choices, instance.needs, strict=True)
            for course in choices[:need]
        )
        share, cheapest = sum(instance.needs) / len(self._courses), min(instance.costs)
        for course in self._courses:
            room = len(instance.students) if instance.limits[course] is None else instance.limits[course] or 0
            cheap = max(instance.free_seats(course), instance.minimums[course]) + share * (
                instance.costs[course] == cheapest
            )
            yield max(0, min(room, cheap) - asked[course]) + min(room, share) / 4
