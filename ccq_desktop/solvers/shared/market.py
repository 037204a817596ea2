"""The bare problem that every method works on: strict lists and seat prices, with pins already seated."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.indexed.tariff import Tariff
from ccq_desktop.model.result import Allocation

Seating = list[int]  # each market student's course
UNSEATED = -1


@dataclass(frozen=True, eq=False, kw_only=True)
class Market:
    """Students are renumbered in order of ID, so that the order of their rows cannot sway any method.

    Courses keep the instance's numbers, unless `drawn`. `free` and `limits` are what is left after the fixed students.
    """

    students: Sequence[int]  # each one's number in the instance
    choices: Sequence[Sequence[int]]
    rankings: Sequence[Sequence[int]]
    costs: Sequence[int]
    free: Sequence[int]
    limits: Sequence[int]  # `no_limit` where there is none
    sunk: Sequence[int]  # what the fixed students already cost each course
    fixed: Allocation  # by number in the instance
    courses: Sequence[int] | None = None  # each one's number in the instance, if that is another

    @property
    def no_limit(self) -> int:
        return len(self.fixed)

    @property
    def pairs(self) -> int:
        return sum(map(len, self.choices))

    def course(self, course: int) -> int:
        """Its number in the instance."""
        return course if self.courses is None else self.courses[course]

    def drawn(self, instance: Instance) -> "Market":
        """Renumbered in the lottery's order, which then decides between equally good seatings in any search."""
        courses, own = instance.drawn_courses, {student: at for at, student in enumerate(self.students)}
        students = [own[student] for student in instance.priorities.drawn if student in own]
        new_course, new_student = (
            {old: new for new, old in enumerate(order)} for order in (courses, students)
        )
        costs, free, limits, sunk = (
            [row[c] for c in courses] for row in (self.costs, self.free, self.limits, self.sunk)
        )
        return Market(
            students=[self.students[student] for student in students],
            choices=[list(map(new_course.__getitem__, self.choices[student])) for student in students],
            rankings=[list(map(new_student.__getitem__, self.rankings[course])) for course in courses],
            costs=costs, free=free, limits=limits, sunk=sunk, fixed=self.fixed, courses=courses,
        )  # fmt: skip

    def loads(self, seating: Iterable[int]) -> list[int]:
        taken = Counter(seating)
        return [taken[course] for course in range(len(self.costs))]

    @cached_property
    def _tariffs(self) -> list[Tariff]:
        return list(map(Tariff, self.free, self.costs))

    def course_cost(self, course: int, load: int) -> int:
        return self.sunk[course] + self._tariffs[course].cost(load)

    def course_costs(self, seating: Iterable[int]) -> list[int]:
        return [self.course_cost(course, load) for course, load in enumerate(self.loads(seating))]

    def cost(self, seating: Iterable[int]) -> int:
        return sum(self.course_costs(seating))

    def allocation(self, seating: Iterable[int]) -> Allocation:
        """The seating in the instance's terms, with the fixed students."""
        courses = list(self.fixed)
        for student, course in zip(self.students, seating, strict=True):
            if course != UNSEATED:
                courses[student] = self.course(course)
        return tuple(courses)

    def narrowed(self, rankings: Sequence[Collection[int]]) -> "Market":
        """The market with only the pairs in these rankings. A student left with none drops out."""
        kept = [set(ranking) for ranking in rankings]
        lists = [[c for c in courses if s in kept[c]] for s, courses in enumerate(self.choices)]
        staying = [student for student, courses in enumerate(lists) if courses]
        number = {student: new for new, student in enumerate(staying)}
        return replace(
            self,
            students=[self.students[student] for student in staying],
            choices=[lists[student] for student in staying],
            rankings=[[number[student] for student in ranking] for ranking in rankings],
        )


def open_market(instance: Instance, fixed: Mapping[int, int] | None = None) -> Market:
    """The market of those who have a usable choice and are not `fixed` (by default, pinned) to a course."""
    fixed = instance.pins if fixed is None else fixed
    everyone = len(instance.students)
    students = [s for s in range(everyone) if instance.choices[s] and s not in fixed]
    students.sort(key=lambda student: instance.students[student].id)
    number = {student: new for new, student in enumerate(students)}
    taken = Counter(fixed.values())
    limits = [
        everyone if limit is None else min(everyone, max(0, limit - taken[course]))
        for course, limit in enumerate(instance.limits)
    ]
    spare = [instance.free_seats(course) - taken[course] for course in range(len(instance.courses))]
    return Market(
        students=students,
        choices=[instance.choices[student] for student in students],
        rankings=[[number[s] for s in ranking if s in number] for ranking in instance.rankings],
        costs=instance.costs,
        free=[min(limit, max(0, seats)) for seats, limit in zip(spare, limits, strict=True)],
        limits=limits,
        sunk=[cost * max(0, -seats) for cost, seats in zip(instance.costs, spare, strict=True)],
        fixed=tuple(fixed.get(student) for student in range(everyone)),
    )
