"""Tiny cohorts with a random mix of the rules, and runs of them that owe nothing to a solver."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations, product

from ccq_desktop.analysis.checker import check
from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import result_of
from ccq_desktop.model.settings import EXTERNAL, Settings
from ccq_desktop.model.tables.rows import Supervisor
from ccq_desktop.runs.run import review
from tests.support.cohorts import random_cohort


def mixed_cohort(seed, *, students=5, courses=3):
    """Each rule is in about a third of them. Draws with errors are passed over."""
    draw = random.Random(seed)
    while True:
        project = _mixed(draw, random_cohort(draw.random(), students=students, courses=courses))
        try:
            build_instance(project)
        except InputError:
            continue
        return project


def _mixed(draw, project):
    def column(*values):
        used = draw.random() < 0.3
        return lambda: draw.choice(values) if used else ""

    cells = {
        "minimum": column("", "2", "3"),
        "must_run": column("", "", "", "yes"),
        "section_size": column("", "2"),
        "section_cost": column("", "5"),
        "supervisor": column("P", "P", "Q"),
        "block": column("Mon", "Tue"),
        "open_to": column("", "Year = 2"),
        "priority_to": column("", "Year = 1"),
    }
    needed, is_level = column("", "2", "2"), draw.random() < 0.4
    courses = tuple(c._replace(**{field: cell() for field, cell in cells.items()}) for c in project.courses)
    return replace(
        project,
        students=tuple(
            s._replace(needed=needed(), extras=(draw.choice("12"),), score="" if is_level else s.score)
            for s in project.students
        ),
        courses=courses,
        rankings=() if is_level else project.rankings,
        extra_columns=("Year",),
        supervisors=tuple(
            Supervisor(name, *(draw.choice(("", "1", "2")) for _ in range(4)))
            for name in sorted({course.supervisor for course in courses} - {""})
        ),
        rules=replace(
            project.rules, ties=draw.choice(("best", "best", "lottery")), unchosen=draw.random() < 0.15
        ),
    )


def seatings(instance):
    """Every way to give the students courses that they may have, with their pins."""

    def own(student):
        pins = set(instance.pinned.get(student, ()))
        options = sorted({*instance.choices[student], *instance.unchosen(student), *pins})
        return [
            instance.best_first(student, held)
            for count in range(instance.needs[student] + 1)
            for held in combinations(options, count)
            if pins <= set(held) and len({instance.blocks[course] for course in held}) == count
        ]

    return product(*map(own, range(len(instance.students))))


def is_lawful(found):
    return not (found.envy or found.breaches or found.misplaced or any(found.over_limit))


def lawful_seatings(instance):
    """With the check of each."""
    checks = (
        (seats, check(instance, seats)) for seats in seatings(instance) if _within_limits(instance, seats)
    )
    return [(seats, found) for seats, found in checks if is_lawful(found)]


def _within_limits(instance, seats):
    loads = Counter(course for own in seats for course in own)
    return all(limit is None or loads[course] <= limit for course, limit in enumerate(instance.limits))


def goals(instance, seats, found):
    choices = sum(instance.liking(s, c) for s, own in enumerate(seats) for c in own)
    return -found.placed, -found.seats, found.total_cost, choices


def best_run(project, lawful=None):
    """Proven on all three goals, or None if the rules cannot all be met."""
    instance = build_instance(project)
    if not (lawful := lawful_seatings(instance) if lawful is None else lawful):
        return None
    seats, found = min(lawful, key=lambda pair: goals(instance, *pair))
    return review(
        project, Settings(), result_of(seats, proven=True, choices_proven=True, lower_bound=found.total_cost)
    )


def arbitrary_run(project, seed):
    """Made elsewhere, with no regard for any rule."""
    draw, instance = random.Random(seed), build_instance(project)
    courses = range(len(instance.courses))
    seats = tuple(
        instance.best_first(
            student, draw.sample(courses, draw.randint(0, min(len(courses), 1 + 2 * instance.gives_several)))
        )
        for student in range(len(instance.students))
    )
    return review(project, Settings(method=EXTERNAL), result_of(seats))


def run_of(project, held, settings=None, **claims):
    """`held` gives students' courses by ID, as "A B"."""
    instance = build_instance(project)
    seats = tuple(
        instance.best_first(s, map(instance.course_index.get, held.get(entry.id, "").split()))
        for s, entry in enumerate(instance.students)
    )
    return review(project, settings or Settings(), result_of(seats, **claims))


def with_columns(project, table="courses", **columns):
    """Each column has a cell a row, with "|" between."""
    cells = [
        dict(zip(columns, row, strict=True))
        for row in zip(*(c.split("|") for c in columns.values()), strict=True)
    ]
    rows = tuple(row._replace(**own) for row, own in zip(getattr(project, table), cells, strict=True))
    return replace(project, **{table: rows})
