"""The frozen instance: a project with no errors, indexed, with every tie broken."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from ccq_desktop.model.indexed.costs import from_units
from ccq_desktop.model.indexed.ranking import Priorities
from ccq_desktop.model.numbers import NumberError, parse_number
from ccq_desktop.model.problems import refusal
from ccq_desktop.model.settings import EXTRA_SEATS
from ccq_desktop.model.tables.project import Course, Student
from ccq_desktop.model.tables.rules import FIRST_RULES, Rules, stated_rules


@dataclass(frozen=True, eq=False, kw_only=True)
class Instance:
    """Students and courses are numbered in sheet order, blank rows left out.

    `choices` and `rankings` hold the same pairs: those that are wanted, not barred and not ineligible.
    """

    students: tuple[Student, ...]
    courses: tuple[Course, ...]
    stated: tuple[Mapping[int, int], ...]  # a student's courses as typed, with the rank given to each
    choices: tuple[tuple[int, ...], ...]  # a student's usable courses, best first
    rankings: tuple[tuple[int, ...], ...]  # a course's applicants, best first
    own_lists: tuple[Mapping[int, int], ...]  # a course's own list, with the place given to each student
    priorities: Priorities
    capacities: tuple[int | None, ...]
    limits: tuple[int | None, ...]
    costs: tuple[int, ...]  # a seat, in units of 10 ** -decimals
    decimals: int
    pricing: str
    pins: Mapping[int, int]  # student to course
    bars: frozenset[tuple[int, int]]
    reasons: Mapping[tuple[int, int], str]  # of pins and bars
    rules: Rules

    @cached_property
    def student_index(self) -> dict[str, int]:
        return {student.id: index for index, student in enumerate(self.students)}

    @cached_property
    def course_index(self) -> dict[str, int]:
        return {course.id: index for index, course in enumerate(self.courses)}

    @cached_property
    def positions(self) -> tuple[dict[int, int], ...]:
        """For each course, each applicant's position in its ranking, from 0."""
        return tuple({student: at for at, student in enumerate(ranking)} for ranking in self.rankings)

    @cached_property
    def fingerprint(self) -> str:
        """A short digest of all that decides a result. Spelling and the order of student rows do not count."""
        ids = [student.id for student in self.students]
        students = [
            (ids[s], self.choices[s], sorted(self.stated[s].items()), self.pins.get(s, -1))
            for s in range(len(ids))
        ]
        courses = [
            (
                course.id,
                self.capacities[c],
                self.limits[c],
                hex(self.costs[c]),
                [ids[s] for s in self.rankings[c]],
            )
            for c, course in enumerate(self.courses)
        ]
        stated = stated_rules(self.rules)
        rules = [*(stated.pop(name) for name in FIRST_RULES), *stated.items()]
        text = json.dumps([sorted(students), courses, self.decimals, self.pricing, rules])
        return hashlib.sha256(text.encode("ascii")).hexdigest()[:16]

    def student_label(self, student: int) -> str:
        entry = self.students[student]
        return f"{entry.name.strip()} ({entry.id})" if entry.name.strip() else entry.id

    def free_seats(self, course: int) -> int:
        """How many seats of a course cost nothing under this pricing."""
        return (self.capacities[course] or 0) if self.pricing == EXTRA_SEATS else 0

    def planned_seats(self, course: int) -> int | None:
        """The seats that there are today: the lesser of capacity and limit, or None with neither."""
        return min((n for n in (self.capacities[course], self.limits[course]) if n is not None), default=None)

    def is_eligible(self, student: int, course: int) -> bool:
        own = self.own_lists[course]
        unlisted = self.rules.unlisted_ineligible and bool(own) and student not in own
        return not unlisted and (student, course) not in self.bars

    def rank(self, student: int, course: int | None) -> int | None:
        """Which choice the course was, from 1, or None if the student did not choose it."""
        return None if course is None else self.stated[student].get(course)

    def better_choices(self, student: int, course: int | None) -> tuple[int, ...]:
        """The usable choices that the student prefers to `course`: all, if it is not one of them."""
        choices = self.choices[student]
        return choices[: choices.index(course)] if course in choices else choices

    def course_label(self, course: int) -> str:
        return self.courses[course].name.strip() or self.courses[course].id

    def amount(self, units: int) -> Decimal:
        return from_units(units, self.decimals)

    def budget_units(self, text: str | None) -> int:
        """A budget as typed, in whole units. A fraction of a unit buys nothing."""
        try:
            amount = parse_number(text or "")
        except NumberError as error:
            raise refusal(f'The budget "{text}" {error}.', "Give an amount of 0 or more.") from None
        if amount is None or amount < 0:
            raise refusal("This goal needs a budget.", "Give an amount of 0 or more.")
        return int(Fraction(amount) * 10**self.decimals)

    def money(self, units: int) -> str:
        """An amount for display: "1,200", or "12.50" where any cost has decimals."""
        return f"{self.amount(units):,.{max(self.decimals, 2) if self.decimals else 0}f}"
