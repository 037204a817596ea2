"""From the editable project to the frozen instance."""

from collections.abc import Mapping
from dataclasses import replace

from ccq_desktop.model.indexed.costs import function_costs, to_units
from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.indexed.ranking import Priorities, ticket
from ccq_desktop.model.limits import refuse_too_large
from ccq_desktop.model.numbers import parse_cost, parse_number, parse_seats
from ccq_desktop.model.problems import InputError, refusal
from ccq_desktop.model.settings import EVERY_SEAT, EXTRA_SEATS, PRICINGS
from ccq_desktop.model.tables.inspection import find_problems
from ccq_desktop.model.tables.names import Directory
from ccq_desktop.model.tables.project import Project


def default_pricing(project: Project) -> str:
    return EXTRA_SEATS if any(course.capacity.strip() for course in project.courses) else EVERY_SEAT


def build_instance(project: Project, pricing: str | None = None, costs: str = "sheet") -> Instance:
    """Index the project, or raise `InputError` with all of its errors."""
    if pricing not in (None, *PRICINGS):
        raise refusal(f'"{pricing}" is not a pricing.', f"Use {EVERY_SEAT} or {EXTRA_SEATS}.")
    refuse_too_large(project)
    if errors := [problem for problem in find_problems(project) if problem.is_error]:
        raise InputError(errors)
    instance = _with_pairs(_indexed(project, pricing or default_pricing(project)))
    if costs == "sheet":
        return instance
    applicants = [len(ranking) for ranking in instance.rankings]
    units, decimals = to_units(function_costs(costs, applicants, instance.capacities))
    return replace(instance, costs=units, decimals=decimals)


def _indexed(project: Project, pricing: str) -> Instance:
    """Everything but `choices` and `rankings`."""
    students = tuple(s._replace(id=s.id.strip()) for s in project.students if not s.is_blank())
    courses = tuple(c._replace(id=c.id.strip()) for c in project.courses if not c.is_blank())
    student_names, course_names = Directory(students), Directory(courses)
    lists = {course_names.find(r.course): student_names.tiers(r.students) for r in project.rankings}
    rules = {
        (student, course): pin
        for pin in project.pins
        if (student := student_names.find(pin.student)) is not None
        and (course := course_names.find(pin.course)) is not None
    }
    costs, decimals = to_units([parse_cost(course.cost) for course in courses])
    scores = [parse_number(student.score) for student in students]
    return Instance(
        students=students,
        courses=courses,
        stated=tuple(course_names.tiers(student.choices) for student in students),
        choices=(),
        rankings=(),
        own_lists=tuple(lists.get(course, {}) for course in range(len(courses))),
        priorities=Priorities([student.id for student in students], scores, project.rules),
        capacities=tuple(parse_seats(course.capacity) for course in courses),
        limits=tuple(parse_seats(course.limit) for course in courses),
        costs=costs,
        decimals=decimals,
        pricing=pricing,
        pins={student: course for (student, course), pin in rules.items() if pin.kind == "pin"},
        bars=frozenset(pair for pair, pin in rules.items() if pin.kind == "bar"),
        reasons={pair: pin.reason for pair, pin in rules.items()},
        rules=project.rules,
    )


def _with_pairs(instance: Instance) -> Instance:
    choices = tuple(_usable(instance, student, stated) for student, stated in enumerate(instance.stated))
    applicants: list[list[int]] = [[] for _ in instance.courses]
    for student, courses in enumerate(choices):
        for course in courses:
            applicants[course].append(student)
    rankings = tuple(map(tuple, map(instance.priorities.order, applicants, instance.own_lists)))
    return replace(instance, choices=choices, rankings=rankings)


def _usable(instance: Instance, student: int, stated: Mapping[int, int]) -> tuple[int, ...]:
    courses = [course for course in stated if instance.is_eligible(student, course)]
    if len(stated) > max(stated.values(), default=0):  # some are tied
        seed, who = instance.rules.seed, instance.students[student].id
        courses.sort(key=lambda course: (stated[course], ticket(seed, who, instance.courses[course].id)))
    return tuple(courses)
