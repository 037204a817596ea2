"""The independent checker. It trusts nothing but the instance and the allocation."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from ccq_desktop.analysis.wants import wanted
from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Allocation, Pairs, Seats, as_seats


class Envy(NamedTuple):
    """`student` prefers `course` and outranks `pairs` of those in it, of whom `rival` ranks lowest."""

    student: int
    course: int
    pairs: int
    rival: int


class Breach(Enum):
    """A rule that a course, a supervisor or a student can break."""

    UNDER_MINIMUM = auto()  # of a course that has students
    NOT_RUN = auto()  # of a course that must run
    SUPERVISOR_LIMIT = auto()
    MOST_COURSES = auto()  # of a supervisor
    TOO_MANY = auto()  # of a student with more courses than they need
    CLASH = auto()  # of a student with two courses of one block


@dataclass(frozen=True, kw_only=True)
class Check:
    rosters: tuple[tuple[int, ...], ...]  # a course's students, in its order
    course_costs: tuple[int, ...]
    team_loads: tuple[int, ...]  # by supervisor
    team_costs: tuple[int, ...]
    over_capacity: tuple[int, ...]  # seats a course; 0 where it has no capacity
    over_limit: tuple[int, ...]
    breaches: tuple[tuple[Breach, int], ...]  # each with the number of its course, supervisor or student
    placed: int  # students with a course
    unplaced: tuple[int, ...]  # students with a usable choice and no seat
    choiceless: tuple[int, ...]  # students with no usable choice and no seat
    short: tuple[int, ...]  # students with a course, and fewer than they need
    misplaced: tuple[int, ...]  # students away from a pin, or in a course that is not theirs to have
    waiting: tuple[tuple[int, ...], ...]  # those who want each course, in its order; a pin is not given up
    envy: tuple[Envy, ...]  # grouped, because pairs can run to millions
    exceptions: tuple[Envy, ...]  # accepted: the student would give up a pin, or the rival's seat is excused
    excused_seats: frozenset[tuple[int, int]]  # held by a pin, from a published round, or given afterwards
    blocking: tuple[tuple[int, int], ...]  # (student, course) that block under the capacities

    @cached_property
    def excused(self) -> frozenset[int]:
        """The students who hold such a seat."""
        return frozenset(student for student, _ in self.excused_seats)

    @property
    def total_cost(self) -> int:
        return sum(self.course_costs) + sum(self.team_costs)

    @property
    def max_cost(self) -> int:
        """Of the dearest course or supervisor."""
        return max((*self.course_costs, *self.team_costs), default=0)

    @property
    def seats(self) -> int:
        return sum(map(len, self.rosters))

    @property
    def envy_pairs(self) -> int:
        return sum(envy.pairs for envy in self.envy)


def check(
    instance: Instance,
    allocation: Allocation | Seats,
    published: Allocation | Seats | None = None,
    afterwards: Pairs = (),
) -> Check:
    """Examine any allocation, however it was made.

    `published` is the first round, if this is a second, and `afterwards` has the seats given to those left out.
    """
    seats = as_seats(allocation)
    rosters: list[list[int]] = [[] for _ in instance.courses]
    for student, own in enumerate(seats):
        for course in own:
            rosters[course].append(student)
    rosters = [instance.order(course, roster) for course, roster in enumerate(rosters)]
    fixed = {(s, c) for s, own in instance.pinned.items() for c in own} | set(afterwards)
    excused = fixed | {
        (s, c) for s, own in enumerate(as_seats(published or ())) for c in own if c in seats[s]
    }
    for student, own in instance.pinned.items():  # away from the pin is a fault, and no unfairness as well
        excused.update((student, course) for course in seats[student] if len(own) >= instance.needs[student])
    complaints = _Complaints(instance, seats, fixed)
    for course, roster in enumerate(rosters):
        complaints.judge(course, roster, excused)
    without = [student for student, own in enumerate(seats) if not own]
    loads = [sum(len(rosters[course]) for course in team.courses) for team in instance.teams]
    return Check(
        rosters=tuple(map(tuple, rosters)),
        course_costs=tuple(
            _course_cost(instance, course, len(roster)) for course, roster in enumerate(rosters)
        ),
        team_loads=tuple(loads),
        team_costs=tuple(
            t.tariff.seat * max(0, n - t.tariff.free) for t, n in zip(instance.teams, loads, strict=True)
        ),
        over_capacity=tuple(map(_excess, rosters, instance.capacities)),
        over_limit=tuple(map(_excess, rosters, instance.limits)),
        breaches=tuple(_breaches(instance, seats, rosters, loads)),
        placed=len(seats) - len(without),
        unplaced=tuple(student for student in without if instance.has_options(student)),
        choiceless=tuple(student for student in without if not instance.has_options(student)),
        short=tuple(student for student, own in enumerate(seats) if 0 < len(own) < instance.needs[student]),
        misplaced=tuple(s for s, own in enumerate(seats) if not _may_hold(instance, s, own, excused)),
        waiting=tuple(tuple(instance.order(c, students)) for c, students in enumerate(complaints.waiting)),
        envy=tuple(sorted(complaints.envy)),
        exceptions=tuple(sorted(complaints.exceptions)),
        excused_seats=frozenset(excused),
        blocking=tuple(sorted(complaints.blocking)),
    )


def _course_cost(instance: Instance, course: int, load: int) -> int:
    charged = max(0, load - instance.free_seats(course))
    each, size = instance.sections.get(course, (0, None))
    return instance.costs[course] * charged + each * len(range(0, charged, size or charged or 1))


def _excess(roster: list[int], seats: int | None) -> int:
    return 0 if seats is None else max(0, len(roster) - seats)


def _breaches(
    instance: Instance, seats: Seats, rosters: list[list[int]], loads: list[int]
) -> Iterator[tuple[Breach, int]]:
    for course, roster in enumerate(rosters):
        if 0 < len(roster) < instance.minimums[course]:
            yield Breach.UNDER_MINIMUM, course
        if not roster and course in instance.must_run:
            yield Breach.NOT_RUN, course
    for number, (team, load) in enumerate(zip(instance.teams, loads, strict=True)):
        if team.limit is not None and load > team.limit:
            yield Breach.SUPERVISOR_LIMIT, number
        if team.most_courses is not None and sum(bool(rosters[c]) for c in team.courses) > team.most_courses:
            yield Breach.MOST_COURSES, number
    for student, own in enumerate(seats):
        if len(own) > instance.needs[student]:
            yield Breach.TOO_MANY, student
        elif len(own) > 1 and len({instance.blocks[course] for course in own}) < len(own):
            yield Breach.CLASH, student


def _may_hold(instance: Instance, student: int, held: tuple[int, ...], excused: set[tuple[int, int]]) -> bool:
    if student in instance.pinned and not set(instance.pinned[student]) <= set(held):
        return False
    for course in held:
        if course in instance.choices[student] or (student, course) in excused:
            continue
        spare_seat = instance.rules.seat_choiceless and not instance.choices[student]
        if not (spare_seat or instance.rules.unchosen) or not instance.is_eligible(student, course):
            return False
    return True


class _Complaints:
    def __init__(self, instance: Instance, seats: Seats, fixed: set[tuple[int, int]]) -> None:
        self._instance = instance
        self.waiting: list[list[int]] = [[] for _ in instance.courses]
        self._held_back: list[list[int]] = [[] for _ in instance.courses]  # they would give up a fixed seat
        self.envy: list[Envy] = []
        self.exceptions: list[Envy] = []
        self.blocking: list[tuple[int, int]] = []
        kept: dict[int, list[int]] = {}
        for student, course in fixed:
            kept.setdefault(student, []).append(course)
        for student, own in enumerate(seats):
            courses = wanted(instance, student, own)
            freely = (
                wanted(instance, student, (*{*own, *kept[student]},), kept[student])
                if student in kept
                else courses
            )
            for course in courses:
                (self.waiting if freely is courses or course in freely else self._held_back)[course].append(
                    student
                )

    def judge(self, course: int, roster: list[int], excused: set[tuple[int, int]]) -> None:
        """Whoever is seated has a level at the course, even if they never applied."""
        level, seats = self._instance.level(course), self._instance.planned_seats(course)
        ordinary = [s for s in roster if (s, course) not in excused]
        accepted = [s for s in roster if (s, course) in excused]
        for found, students, rivals in (
            (self.envy, self.waiting[course], ordinary),
            (self.exceptions, self.waiting[course], accepted),
            (self.exceptions, self._held_back[course], roster),
        ):
            levels = list(map(level, rivals))
            for student in students if rivals else ():
                if outranked := len(levels) - bisect_right(levels, level(student)):
                    found.append(Envy(student, course, outranked, rivals[-1]))
        has_room = seats is None or len(roster) < seats
        lowest = level(ordinary[-1]) if ordinary else -1
        self.blocking += [(s, course) for s in self.waiting[course] if has_room or level(s) < lowest]
