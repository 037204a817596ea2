"""From the editable project to the frozen instance."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache

from ccq_desktop.model.indexed.costs import function_costs, to_units
from ccq_desktop.model.indexed.instance import Instance, Team
from ccq_desktop.model.indexed.ranking import Priorities, ticket
from ccq_desktop.model.indexed.tariff import Tariff
from ccq_desktop.model.limits import refuse_too_large
from ccq_desktop.model.numbers import parse_cost, parse_seats
from ccq_desktop.model.problems import InputError, refusal
from ccq_desktop.model.settings import EVERY_SEAT, EXTRA_SEATS, PRICINGS
from ccq_desktop.model.tables.columns import parse_yes
from ccq_desktop.model.tables.inspection import find_problems
from ccq_desktop.model.tables.names import Directory, name_key
from ccq_desktop.model.tables.needs import blocks_needed, blocks_of, need_of, office_rules
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Course
from ccq_desktop.model.tables.student_columns import meeting


def default_pricing(project: Project) -> str:
    planned = any(row.capacity.strip() for rows in (project.courses, project.supervisors) for row in rows)
    return EXTRA_SEATS if planned else EVERY_SEAT


def build_instance(
    project: Project, pricing: str | None = None, costs: str = "sheet", *, draw_lots: bool = False
) -> Instance:
    """Index the project, or raise `InputError` with all of its errors. `draw_lots` overrides its rule for ties."""
    if pricing not in (None, *PRICINGS):
        raise refusal(f'"{pricing}" is not a pricing.', f"Use {EVERY_SEAT} or {EXTRA_SEATS}.")
    refuse_too_large(project)
    if errors := [problem for problem in find_problems(project) if problem.is_error]:
        raise InputError(errors)
    uses_ties = project.rules.uses_ties and not draw_lots
    instance = _with_pairs(_indexed(project, pricing or default_pricing(project), uses_ties))
    if costs == "sheet":
        seats = [parse_cost(c.cost.strip() or "0" * c.has_sections) for c in instance.courses]
    else:
        seats = function_costs(costs, [len(ranking) for ranking in instance.rankings], instance.capacities)
    return _with_money(instance, project, seats)


def _indexed(project: Project, pricing: str, uses_ties: bool) -> Instance:
    """Everything but the pairs and the money."""
    rules = project.rules
    joining = project.never_answered() if rules.seat_choiceless or rules.unchosen else ()
    students = tuple(s._replace(id=s.id.strip()) for s in (*project.students, *joining) if not s.is_blank())
    courses = tuple(c._replace(id=c.id.strip()) for c in project.courses if not c.is_blank())
    student_names, course_names = Directory(students), Directory(courses)
    lists = {course_names.find(r.course): student_names.tiers(r.students) for r in project.rankings}
    pins = {
        (student, course): pin
        for pin in project.pins
        if (student := student_names.find(pin.student)) is not None
        and (course := course_names.find(pin.course)) is not None
    }
    pinned: dict[int, tuple[int, ...]] = {}
    for student, course in (pair for pair, pin in pins.items() if pin.kind == "pin"):
        pinned[student] = tuple(sorted((*pinned.get(student, ()), course)))
    stated = tuple(course_names.tiers(student.choices) for student in students)
    met = cache(lambda condition: meeting(project, condition, students))

    def named(student: int) -> Iterator[Course]:
        yield from map(courses.__getitem__, (*stated[student], *pinned.get(student, ())))

    @cache
    def outside(blocks: frozenset[str]) -> frozenset[int]:
        return frozenset(c for c, course in enumerate(courses) if name_key(course.block) not in blocks)

    return Instance(
        students=students,
        courses=courses,
        stated=stated,
        choices=(),
        rankings=(),
        own_lists=tuple(lists.get(course, {}) for course in range(len(courses))),
        priorities=Priorities(project, students),
        capacities=tuple(parse_seats(course.capacity) for course in courses),
        limits=tuple(parse_seats(course.limit) for course in courses),
        costs=(),
        decimals=0,
        pricing=pricing,
        pinned=pinned,
        bars=frozenset(pair for pair, pin in pins.items() if pin.kind == "bar"),
        reasons={pair: pin.reason for pair, pin in pins.items()},
        rules=rules,
        uses_ties=uses_ties,
        office_rules=office_rules(project),
        needs=tuple(need_of(entry, named(s), rules) for s, entry in enumerate(students)),
        outside_blocks={
            s: outside(blocks)
            for s, entry in enumerate(students if rules.unchosen else ())
            if (blocks := blocks_needed(entry, named(s), rules))
        },
        blocks=blocks_of(courses),
        minimums=tuple(parse_seats(course.minimum) or 0 for course in courses),
        must_run=frozenset(c for c, course in enumerate(courses) if parse_yes(course.must_run)),
        sections={},
        teams=(),
        open_to={c: met(course.open_to) for c, course in enumerate(courses) if course.open_to.strip()},
        priority_to={
            c: met(course.priority_to) for c, course in enumerate(courses) if course.priority_to.strip()
        },
    )


def _with_money(instance: Instance, project: Project, seats: Sequence[Decimal]) -> Instance:
    """Seats, sections and supervisors, all in one unit."""
    sectioned = {c: course for c, course in enumerate(instance.courses) if course.has_sections}
    supervisors = [row for row in project.supervisors if not row.is_blank()]
    others = [*(course.section_cost for course in sectioned.values()), *(row.cost for row in supervisors)]
    amounts, decimals = to_units([*seats, *map(parse_cost, others)])
    units = iter(amounts[len(seats) :])
    sections = {c: (next(units), parse_seats(course.section_size)) for c, course in sectioned.items()}
    courses_of: defaultdict[str, list[int]] = defaultdict(list)
    for c, course in enumerate(instance.courses):
        courses_of[name_key(course.supervisor)].append(c)
    teams = []
    for row, cost in zip(supervisors, units, strict=True):
        capacity, limit, most = map(parse_seats, (row.capacity, row.limit, row.most_courses))
        tariff = (
            Tariff(0, 0) if capacity is None else Tariff(capacity * (instance.pricing == EXTRA_SEATS), cost)
        )
        teams.append(Team(row.id.strip(), tuple(courses_of[name_key(row.id)]), capacity, limit, most, tariff))
    return replace(
        instance, costs=amounts[: len(seats)], decimals=decimals, sections=sections, teams=tuple(teams)
    )


def _with_pairs(instance: Instance) -> Instance:
    choices = tuple(_usable(instance, student, stated) for student, stated in enumerate(instance.stated))
    applicants: list[list[int]] = [[] for _ in instance.courses]
    for student, courses in enumerate(choices):
        for course in courses:
            applicants[course].append(student)
    rankings = tuple(tuple(instance.order(course, students)) for course, students in enumerate(applicants))
    return replace(instance, choices=choices, rankings=rankings)


def _usable(instance: Instance, student: int, stated: Mapping[int, int]) -> tuple[int, ...]:
    courses = [course for course in stated if instance.is_eligible(student, course)]
    if len(stated) > max(stated.values(), default=0):  # some are tied
        seed, who = instance.rules.seed, instance.students[student].id
        courses.sort(key=lambda course: (stated[course], ticket(seed, who, instance.courses[course].id)))
    return tuple(courses)
