"""The independent checker. It trusts nothing but the instance and the allocation."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import NamedTuple

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Allocation


class Envy(NamedTuple):
    """`student` prefers `course` and outranks `pairs` of those in it, of whom `rival` ranks lowest."""

    student: int
    course: int
    pairs: int
    rival: int


@dataclass(frozen=True, kw_only=True)
class Check:
    rosters: tuple[tuple[int, ...], ...]  # a course's students, in its order
    course_costs: tuple[int, ...]
    over_capacity: tuple[int, ...]  # seats a course; 0 where it has no capacity
    over_limit: tuple[int, ...]
    unplaced: tuple[int, ...]  # students with a usable choice and no seat
    choiceless: tuple[int, ...]  # students with no usable choice and no seat
    misplaced: tuple[int, ...]  # students away from their pin, or in a course that is not theirs to have
    envy: tuple[Envy, ...]  # grouped, because pairs can run to millions
    exceptions: tuple[Envy, ...]  # accepted: either student is pinned, or the rival kept a published seat
    excused: frozenset[int]  # students who hold their seat by a pin or from a published round
    blocking: tuple[tuple[int, int], ...]  # (student, course) that block under the capacities

    @property
    def total_cost(self) -> int:
        return sum(self.course_costs)

    @property
    def max_cost(self) -> int:
        return max(self.course_costs, default=0)

    @property
    def placed(self) -> int:
        return sum(map(len, self.rosters))

    @property
    def envy_pairs(self) -> int:
        return sum(envy.pairs for envy in self.envy)


def check(instance: Instance, allocation: Allocation, published: Allocation | None = None) -> Check:
    """Examine any allocation, however it was made. `published` is the first round, if this is a second."""
    rosters: list[list[int]] = [[] for _ in instance.courses]
    for student, course in enumerate(allocation):
        if course is not None:
            rosters[course].append(student)
    rosters = [instance.priorities.order(r, own) for r, own in zip(rosters, instance.own_lists, strict=True)]
    excused = set(instance.pins)
    if published is not None:
        excused.update(s for s, seat in enumerate(published) if seat is not None and seat == allocation[s])
    envy, exceptions, blocking = _complaints(instance, allocation, rosters, excused)
    waiting = [student for student, course in enumerate(allocation) if course is None]
    return Check(
        rosters=tuple(map(tuple, rosters)),
        course_costs=tuple(
            cost * max(0, len(rosters[course]) - instance.free_seats(course))
            for course, cost in enumerate(instance.costs)
        ),
        over_capacity=tuple(map(_excess, rosters, instance.capacities)),
        over_limit=tuple(map(_excess, rosters, instance.limits)),
        unplaced=tuple(student for student in waiting if instance.choices[student]),
        choiceless=tuple(student for student in waiting if not instance.choices[student]),
        misplaced=tuple(
            student
            for student, course in enumerate(allocation)
            if not _may_sit(instance, student, course)
            and (student in instance.pins or student not in excused)
        ),
        envy=tuple(envy),
        exceptions=tuple(exceptions),
        excused=frozenset(excused),
        blocking=tuple(blocking),
    )


def _excess(roster: list[int], seats: int | None) -> int:
    return 0 if seats is None else max(0, len(roster) - seats)


def _may_sit(instance: Instance, student: int, course: int | None) -> bool:
    if student in instance.pins:
        return course == instance.pins[student]
    if course is None or course in instance.choices[student]:
        return True
    spare_seat = instance.rules.seat_choiceless and not instance.choices[student]
    return spare_seat and instance.is_eligible(student, course)


def _complaints(
    instance: Instance, allocation: Allocation, rosters: list[list[int]], excused: set[int]
) -> tuple[list[Envy], list[Envy], list[tuple[int, int]]]:
    wanting: list[list[int]] = [[] for _ in instance.courses]
    for student, seat in enumerate(allocation):
        for course in instance.better_choices(student, seat):
            wanting[course].append(student)
    envy: list[Envy] = []
    exceptions: list[Envy] = []
    blocking: list[tuple[int, int]] = []
    for course, roster in enumerate(rosters):
        # Whoever is seated has a place in the course's order, even if they never applied.
        order = instance.priorities.order(roster + wanting[course], instance.own_lists[course])
        place = {student: at for at, student in enumerate(order)}
        everyone = [place[s] for s in roster]
        ordinary = [place[s] for s in roster if s not in excused]
        accepted = [place[s] for s in roster if s in excused]
        seats = instance.planned_seats(course)
        for student in wanting[course]:
            pinned = student in instance.pins
            groups = [(exceptions, everyone)] if pinned else [(envy, ordinary), (exceptions, accepted)]
            for found, seated in groups:
                if outranked := len(seated) - bisect_right(seated, place[student]):
                    found.append(Envy(student, course, outranked, order[seated[-1]]))
            has_room = seats is None or len(roster) < seats
            if not pinned and (has_room or (ordinary and ordinary[-1] > place[student])):
                blocking.append((student, course))
    return sorted(envy), sorted(exceptions), sorted(blocking)
