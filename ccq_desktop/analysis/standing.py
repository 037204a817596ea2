"""Where each student stands at each course: the facts behind every "why?"."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from ccq_desktop.analysis.checker import Check
from ccq_desktop.analysis.wants import wanted
from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.indexed.ranking import Basis
from ccq_desktop.model.result import Seats


class Cause(Enum):
    BARRED = auto()
    NOT_OPEN = auto()  # the student does not meet the course's condition
    UNLISTED = auto()  # the course takes only those on its own list
    CLASH = auto()  # the student has a course of its block that is at least as good
    PINNED = auto()  # the student was placed by the office, outside the fairness rule
    UNFAIR = auto()  # the course admitted someone it ranks lower
    CLOSED = auto()  # it admitted no applicant by its ranking
    TIED = auto()  # with the last that it admitted, where equal is equal
    BELOW_CUTOFF = auto()


class Refusal(NamedTuple):
    """Why a student is not in a course that they would rather have."""

    course: int
    cause: Cause
    place: int | None = None  # in the course's ranking, from 1. Equals share the first of their places
    ahead: int = 0  # refused applicants who rank higher
    decided_by: Basis | None = None  # between the student and the last one admitted
    exceptions: int = 0  # students ranked lower who hold an excused seat


class Admissions(NamedTuple):
    """A course's students, by why they are in it. Each is in one group."""

    held: list[int]  # in an excused seat, or without having applied
    nowhere_else: list[int]  # no other course that they chose would take them
    rank_higher: list[int]  # than one of those, so that refusing them would be unfair
    others: list[int]


class Tie(NamedTuple):
    """Those who rank equally at a course's cutoff."""

    admitted: Sequence[int]
    refused: Sequence[int]


class Standing:
    def __init__(self, instance: Instance, seats: Seats, checked: Check) -> None:
        self._instance, self._seats, self._check = instance, seats, checked
        self._unfair = {(envy.student, envy.course) for envy in checked.envy}
        self._exceptions = {(envy.student, envy.course): envy.pairs for envy in checked.exceptions}
        self._levels = [instance.level(course) for course in range(len(instance.courses))]
        # The applicants whom each course admitted by its ranking, in its order.
        self._ranked = [
            [s for s in roster if course in instance.choices[s] and (s, course) not in checked.excused_seats]
            for course, roster in enumerate(checked.rosters)
        ]
        # The place of the last of them; 0 for none.
        self.cutoffs = [self.place(own[-1], course) if own else 0 for course, own in enumerate(self._ranked)]
        self.waiting = checked.waiting

    def place(self, student: int, course: int) -> int:
        return self._above(student, course, self._instance.rankings[course]) + 1

    def sharing(self, course: int, place: int) -> int:
        """How many applicants have this place."""
        ranking = self._instance.rankings[course]
        return len(self._equals(ranking[place - 1], course, ranking))

    def ranks_all_equally(self, course: int) -> bool:
        applicants = len(self._instance.rankings[course])
        return applicants > 1 and self.sharing(course, 1) == applicants

    def tie(self, course: int) -> Tie:
        if not (ranked := self._ranked[course]):
            return Tie((), ())
        return Tie(*(self._equals(ranked[-1], course, among) for among in (ranked, self.waiting[course])))

    def refusals(self, student: int) -> list[Refusal]:
        """One for each course that the student put above a seat of theirs, or above an empty one, best first.

        A course that they did not choose is here only if they have a fair complaint about it.
        """
        instance, own = self._instance, self._seats[student]
        stated, wants = instance.stated[student], wanted(instance, student, own)
        ranks = [stated.get(course, len(stated) + 1) for course in own]
        worst = max(ranks) if len(own) >= instance.needs[student] else len(stated) + 1
        # Choices for different blocks are not rivals where a student takes one course from each.
        held = dict(zip((instance.blocks[c] for c in own), ranks, strict=True))
        to_beat = held if instance.rules.one_per_block else {}
        passed = [
            course
            for course, rank in stated.items()
            if rank < to_beat.get(instance.blocks[course], worst)
            and course not in (*own, *wants)
            and (not instance.is_eligible(student, course) or instance.blocks[course] in held)
        ]
        pins = instance.pinned.get(student, ())
        freely = wanted(instance, student, (*{*own, *pins},), pins) if pins else wants
        found = [
            *(
                self._refusal(student, c, c in freely)
                for c in wants
                if c in stated or (student, c) in self._unfair
            ),
            *(Refusal(course, self._ruled_out(student, course)) for course in passed),
        ]
        return sorted(found, key=lambda refusal: stated.get(refusal.course, len(stated) + 1))

    def admissions(self, course: int) -> Admissions:
        ranked, level = self._ranked[course], self._levels[course]
        stuck = {
            s for s in ranked if not any(self._would_take(s, c, course) for c in self._instance.choices[s])
        }
        last, by_rank = max(map(level, stuck), default=-1), set(ranked)
        return Admissions(
            held=[s for s in self._check.rosters[course] if s not in by_rank],
            nowhere_else=[s for s in ranked if s in stuck],
            rank_higher=[s for s in ranked if s not in stuck and level(s) < last],
            others=[s for s in ranked if s not in stuck and level(s) >= last],
        )

    def is_at_limit(self, course: int) -> bool:
        limit = self._instance.limits[course]
        return limit is not None and len(self._check.rosters[course]) >= limit

    def next_seat_cost(self, course: int) -> int:
        tariff, load = self._instance.tariffs[course], len(self._check.rosters[course])
        return tariff.cost(load + 1) - tariff.cost(load)

    def supervisor_is_full(self, course: int, leaving: int | None = None) -> bool:
        """`leaving` is the course that the newcomer would give up, which may be the same supervisor's."""
        if (number := self._new_supervisor(course, leaving)) is None:
            return False
        limit = self._instance.teams[number].limit
        return limit is not None and self._check.team_loads[number] >= limit

    def supervisor_cost(self, course: int, leaving: int | None = None) -> int:
        if (number := self._new_supervisor(course, leaving)) is None:
            return 0
        tariff, load = self._instance.teams[number].tariff, self._check.team_loads[number]
        return tariff.cost(load + 1) - tariff.cost(load)

    def is_one_course_too_many(self, course: int, leaving: int | None = None) -> bool:
        """Whether it is empty, and its supervisor runs as many as they may."""
        rosters = self._check.rosters
        if rosters[course] or course not in self._instance.team_of:
            return False
        team = self._instance.teams[self._instance.team_of[course]]
        running = sum(len(rosters[c]) > (c == leaving) for c in team.courses)
        return team.most_courses is not None and running >= team.most_courses

    def cannot_spare_one(self, course: int) -> bool:
        """Whether it has just its minimum, or must run and has one student."""
        load = len(self._check.rosters[course])
        return course in self._instance.must_run if load == 1 else load == self._instance.minimums[course]

    def _new_supervisor(self, course: int, leaving: int | None) -> int | None:
        team_of = self._instance.team_of
        return (
            None
            if leaving is not None and team_of.get(leaving) == team_of.get(course)
            else team_of.get(course)
        )

    def _would_take(self, student: int, course: int, leaving: int) -> bool:
        """It admits so far down, or has a seat at no cost that nobody higher is waiting for."""
        instance, ranked, level = self._instance, self._ranked[course], self._levels[course]
        if course == leaving or any(
            instance.blocks[c] == instance.blocks[course] for c in self._seats[student] if c != leaving
        ):
            return False
        if ranked and level(student) <= level(ranked[-1]):
            return True
        return not (
            self.is_at_limit(course)
            or self.next_seat_cost(course)
            or len(self._check.rosters[course]) + 1 < instance.minimums[course]
            or self.supervisor_is_full(course, leaving)
            or self.supervisor_cost(course, leaving)
            or self.is_one_course_too_many(course, leaving)
            or self._above(student, course, self.waiting[course])
        )

    def _above(self, student: int, course: int, in_order: Sequence[int]) -> int:
        level = self._levels[course]
        return bisect_left(in_order, level(student), key=level)

    def _equals(self, student: int, course: int, in_order: Sequence[int]) -> Sequence[int]:
        level = self._levels[course]
        return in_order[
            self._above(student, course, in_order) : bisect_right(in_order, level(student), key=level)
        ]

    def _ruled_out(self, student: int, course: int) -> Cause:
        instance = self._instance
        if (student, course) in instance.bars:
            return Cause.BARRED
        if course in instance.open_to and student not in instance.open_to[course]:
            return Cause.NOT_OPEN
        return Cause.CLASH if instance.is_eligible(student, course) else Cause.UNLISTED

    def _refusal(self, student: int, course: int, is_free_to_move: bool) -> Refusal:
        instance, ranked, level = self._instance, self._ranked[course], self._levels[course]
        place = self.place(student, course) if course in instance.stated[student] else None
        ahead = self._above(student, course, self.waiting[course])
        exceptions = self._exceptions.get((student, course), 0)
        if (student, course) in self._unfair:
            return Refusal(course, Cause.UNFAIR, place, ahead, None, exceptions)
        if not is_free_to_move or (ranked and level(student) < level(ranked[-1])):
            return Refusal(course, Cause.PINNED, place)
        if not ranked:
            return Refusal(course, Cause.CLOSED, place, ahead, None, exceptions)
        if level(student) == level(ranked[-1]):
            return Refusal(course, Cause.TIED, place, ahead, None, exceptions)
        basis = instance.decided_by(course, ranked[-1], student)
        return Refusal(course, Cause.BELOW_CUTOFF, place, ahead, basis, exceptions)
