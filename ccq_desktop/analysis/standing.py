"""Where each student stands at each course: the facts behind every "why?"."""

from bisect import bisect_left
from enum import Enum, auto
from typing import NamedTuple

from ccq_desktop.analysis.checker import Check
from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.indexed.ranking import Basis
from ccq_desktop.model.result import Allocation


class Cause(Enum):
    BARRED = auto()
    UNLISTED = auto()  # the course takes only those on its own list
    PINNED = auto()  # the student was placed by the office, outside the fairness rule
    UNFAIR = auto()  # the course admitted someone it ranks lower
    CLOSED = auto()  # it admitted no applicant by its ranking
    BELOW_CUTOFF = auto()


class Refusal(NamedTuple):
    """Why a student is not in a course that they would rather have."""

    course: int
    cause: Cause
    place: int | None = None  # in the course's ranking, from 1
    ahead: int = 0  # refused applicants who rank higher
    decided_by: Basis | None = None  # between the student and the last one admitted
    exceptions: int = 0  # students ranked lower who hold a seat by a pin or from a published round


class Admissions(NamedTuple):
    """A course's students, by why they are in it. Each is in one group."""

    held: list[int]  # by a pin or from a published round, or without having applied
    nowhere_else: list[int]  # no other course that they chose would take them
    rank_higher: list[int]  # than one of those, so that refusing them would be unfair
    others: list[int]


class Standing:
    def __init__(self, instance: Instance, allocation: Allocation, checked: Check) -> None:
        self._instance, self._allocation, self._check = instance, allocation, checked
        self._unfair = {(envy.student, envy.course) for envy in checked.envy}
        self._exceptions = {(envy.student, envy.course): envy.pairs for envy in checked.exceptions}
        # The place, from 1, of the last applicant whom each course admitted by its ranking; 0 for none.
        self.cutoffs = [
            max((positions[s] + 1 for s in roster if s in positions and s not in checked.excused), default=0)
            for roster, positions in zip(checked.rosters, instance.positions, strict=True)
        ]
        # Those who would rather be in each course, in its order.
        self.waiting: list[list[int]] = [[] for _ in instance.courses]
        for student, seat in enumerate(allocation):
            for course in instance.better_choices(student, seat) if student not in instance.pins else ():
                self.waiting[course].append(student)
        for students, positions in zip(self.waiting, instance.positions, strict=True):
            students.sort(key=positions.__getitem__)

    def refusals(self, student: int) -> list[Refusal]:
        """One for each course that the student put above their seat, best first."""
        instance, seat = self._instance, self._allocation[student]
        stated, usable = instance.stated[student], instance.better_choices(student, seat)
        own_rank = stated.get(seat, len(stated) + 1) if seat is not None else len(stated) + 1
        ruled_out = [c for c in stated if stated[c] < own_rank and not instance.is_eligible(student, c)]
        return [
            self._refusal(student, course) for course in sorted([*usable, *ruled_out], key=stated.__getitem__)
        ]

    def admissions(self, course: int) -> Admissions:
        positions, roster = self._instance.positions[course], self._check.rosters[course]
        ranked = [s for s in roster if s in positions and s not in self._check.excused]
        stuck = {
            s
            for s in ranked
            if not any(self._would_take(s, c) for c in self._instance.choices[s] if c != course)
        }
        last = max((positions[student] for student in stuck), default=-1)
        return Admissions(
            held=[s for s in roster if s not in positions or s in self._check.excused],
            nowhere_else=[s for s in ranked if s in stuck],
            rank_higher=[s for s in ranked if s not in stuck and positions[s] < last],
            others=[s for s in ranked if positions[s] > last],
        )

    def is_at_limit(self, course: int) -> bool:
        limit = self._instance.limits[course]
        return limit is not None and len(self._check.rosters[course]) >= limit

    def next_seat_cost(self, course: int) -> int:
        paid = len(self._check.rosters[course]) >= self._instance.free_seats(course)
        return self._instance.costs[course] if paid else 0

    def _would_take(self, student: int, course: int) -> bool:
        """It admits someone ranked lower, or has a seat at no cost that nobody higher is waiting for."""
        if self._instance.positions[course][student] < self.cutoffs[course]:
            return True
        return not (self.is_at_limit(course) or self.next_seat_cost(course) or self._ahead(student, course))

    def _ahead(self, student: int, course: int) -> int:
        positions = self._instance.positions[course]
        return bisect_left(self.waiting[course], positions[student], key=positions.__getitem__)

    def _refusal(self, student: int, course: int) -> Refusal:
        instance = self._instance
        if not instance.is_eligible(student, course):
            return Refusal(course, Cause.BARRED if (student, course) in instance.bars else Cause.UNLISTED)
        place, cutoff = instance.positions[course][student] + 1, self.cutoffs[course]
        if student in instance.pins:
            return Refusal(course, Cause.PINNED, place)
        ahead, exceptions = self._ahead(student, course), self._exceptions.get((student, course), 0)
        if (student, course) in self._unfair:
            return Refusal(course, Cause.UNFAIR, place, ahead, None, exceptions)
        if not cutoff:
            return Refusal(course, Cause.CLOSED, place, ahead, None, exceptions)
        last = instance.rankings[course][cutoff - 1]
        basis = instance.priorities.decided_by(instance.own_lists[course], last, student)
        return Refusal(course, Cause.BELOW_CUTOFF, place, ahead, basis, exceptions)
