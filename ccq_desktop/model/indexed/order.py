"""One course's effective order in a project that is being edited, and so may still have errors."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ccq_desktop.model.indexed.ranking import Basis, Priorities
from ccq_desktop.model.numbers import NumberError
from ccq_desktop.model.tables.inspection import Inspection
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Student
from ccq_desktop.model.tables.student_columns import meeting


class Place(NamedTuple):
    student: int  # the row in Students
    number: int | None  # among those who can be admitted
    choice: int | None
    source: str


def places(now: Inspection, course: int) -> list[Place]:
    """Its applicants and whoever else is on its own list, best first."""
    project, at = now.project, now.list_of(course)
    listed = {} if at is None else now.own_lists[at]
    rows = sorted({*listed, *now.applicants[course]})
    rows = [row for row in rows if now.students.find(project.students[row].id) == row]
    own = {number: listed[row] for number, row in enumerate(rows) if row in listed}
    students = [project.students[row] for row in rows]
    entry, priorities = project.courses[course], Priorities(project, students)
    first = _meeting(project, entry.priority_to, students) if entry.priority_to.strip() else frozenset()
    eligible = _meeting(project, entry.open_to, students)
    order = priorities.order(range(len(rows)), own, first)
    barred = {
        now.students.find(p.student)
        for p in project.pins
        if p.kind == "bar" and now.courses.find(p.course) == course
    }

    def excluded(number: int) -> str:
        if rows[number] in barred:
            return "Barred"
        if number not in eligible:
            return "Not open to them"
        if project.rules.unlisted_ineligible and own and number not in own:
            return "Not on the list"
        return "" if course in now.choices[rows[number]] else "Did not apply"

    admissible = [number for number in order if not excluded(number)]
    ranked: dict[int, tuple[int, str]] = dict(
        zip(admissible, enumerate(priorities.sources(admissible, own, first), start=1), strict=True)
    )
    if project.rules.uses_ties:  # no lots are drawn, so equals share a place
        for _, group in groupby(admissible, key=priorities.level(own, first)):
            place, basis = ranked[(equals := list(group))[0]]
            source = "tied" if equals[1:] else Basis.SCORE if basis == Basis.LOTTERY else basis
            ranked |= dict.fromkeys(equals, (place, source))
    return [
        Place(rows[number], place, now.choices[rows[number]].get(course), source.capitalize())
        for number in order
        for place, source in [ranked.get(number) or (None, excluded(number))]
    ]


def reordered(now: Inspection, course: int, before: Sequence[Place], source: int, target: int) -> list[str]:
    """The own list that moves one student and leaves everyone else in their order."""
    at, rows = now.list_of(course), [place.student for place in before]
    listed = {} if at is None else now.own_lists[at]
    rows.insert(target, rows.pop(source))
    length = max(len(listed), source + 1, target + 1)
    kept = rows[:length]
    if (
        now.project.rules.unlisted_ineligible
    ):  # being listed decides who may come, so only the one moved joins
        kept = [row for row in rows if not listed or row in listed or row == before[source].student]
    cells = () if at is None else now.project.rankings[at].students
    unknown = [name for cell in cells for name in now.students.parts(cell) if now.students.find(name) is None]
    return [*(now.project.students[row].id for row in kept), *unknown]


def _meeting(project: Project, condition: str, students: Sequence[Student]) -> frozenset[int]:
    """A condition that is still being written holds nobody back."""
    try:
        return meeting(project, condition, students)
    except NumberError:
        return frozenset(range(len(students)))
