"""A project's problems and demand, kept up to date at a cost that depends on the edit and not the cohort."""

import weakref
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain, compress, count
from operator import is_not

from ccq_desktop.model.problems import Cell, Problem
from ccq_desktop.model.tables.checks import RowChecks, seats_in
from ccq_desktop.model.tables.names import Directory
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Table
from ccq_desktop.model.tables.rule_checks import rule_problems, short_lists, unreachable_minimums

_MOST_CHANGED = 0.3  # of a long table; beyond that it is as quick to start again

_last: tuple[weakref.ref[Project], list[Problem]] | None = None


def find_problems(project: Project) -> list[Problem]:
    """Errors and warnings, table by table. Loading and solving both ask, so the last answer is kept."""
    global _last
    last = _last
    if last is None or last[0]() is not project:
        _last = last = weakref.ref(project), Inspection(project).problems()
    return list(last[1])


class Inspection:
    """Students, courses and lists are numbered by their rows, blank ones included."""

    project: Project
    students: Directory

    def __init__(self, project: Project) -> None:
        self._start(project)

    def update(self, project: Project) -> None:
        old, self.project = self.project, project
        students = _changed(old.students, project.students)
        courses = _changed(old.courses, project.courses)
        lists = _changed(old.rankings, project.rankings)
        if students is None or courses is None or lists is None or _hides_a_tie(project, students, courses):
            self._start(project)
            return
        # A new ID or name changes what cells mean: those that named that row, and those that named none.
        for row in _renamed(old.students, project.students, students):
            touched = self.students.put(row, project.students[row])
            students |= touched
            lists.update(self._found[Table.RANKINGS], *(self.listed_in[student] for student in touched))
        for row in _renamed(old.courses, project.courses, courses):
            touched = self.courses.put(row, project.courses[row])
            students.update(self._found[Table.STUDENTS], *(self.applicants[course] for course in touched))
        self._check(students, lists, courses_too=bool(courses))

    def list_of(self, course: int) -> int | None:
        """The row in Rankings of a course's own list."""
        rankings = enumerate(self.project.rankings)
        return next((row for row, ranking in rankings if self.courses.find(ranking.course) == course), None)

    def problems(self) -> list[Problem]:
        def by_row(table: Table) -> Iterable[Problem]:
            return chain.from_iterable(found for _, found in sorted(self._found[table].items()))

        empty = [
            Problem(f"There are no {table.lower()}.", f"Add at least one row to {table}.", place=str(table))
            for table, rows in (
                (Table.STUDENTS, self.project.students),
                (Table.COURSES, self.project.courses),
            )
            if all(row.is_blank() for row in rows)
        ]
        return [*empty, *by_row(Table.STUDENTS), *by_row(Table.COURSES), *self._headings,
                *by_row(Table.RANKINGS), *by_row(Table.PINS), *self._of_rules]  # fmt: skip

    def at(self, cell: Cell) -> Problem | None:
        """The worst problem of one cell."""
        found = [*self._found[cell.table].get(cell.row, ()), *self._of_rules_at.get(cell, ())]
        return min((p for p in found if p.cell == cell), key=lambda p: not p.is_error, default=None)

    def _start(self, project: Project) -> None:
        self.project = project
        self.students, self.courses = Directory(project.students), Directory(project.courses)
        self.choices: dict[int, dict[int, int]] = {}  # a student's courses, with the rank of each
        self.own_lists: dict[int, dict[int, int]] = {}  # a list's students, with the place of each
        self.listed_in: defaultdict[int, set[int]] = defaultdict(set)  # the lists that name a student
        self.applicants: defaultdict[int, set[int]] = defaultdict(set)
        self.first_choices: Counter[int] = Counter()
        self._pinned: set[int] = set()
        self._found: dict[Table, dict[int, list[Problem]]] = {table: {} for table in Table}
        self._check(set(range(len(project.students))), set(range(len(project.rankings))), courses_too=True)

    def _check(self, students: set[int], lists: set[int], courses_too: bool) -> None:
        project, checks = self.project, RowChecks(self.students, self.courses)
        pins = (self.students.find(pin.student) for pin in project.pins if pin.kind == "pin")
        pinned = {row for row in pins if row is not None}
        for row in sorted(students | (pinned ^ self._pinned)):
            self._count(row, self.choices.get(row, {}), -1)
            tiers = self.choices[row] = self.courses.tiers(project.students[row].choices)
            self._count(row, tiers, 1)
            self._keep(Table.STUDENTS, row, checks.student(row, project.students[row], tiers, row in pinned))
        self._pinned = pinned
        for row in sorted(lists):
            before = self.own_lists.get(row, {}).keys()
            tiers = self.own_lists[row] = self.students.tiers(project.rankings[row].students)
            for student in before ^ tiers.keys():
                self.listed_in[student] ^= {row}
            self._keep(Table.RANKINGS, row, checks.own_list(row, project.rankings[row], tiers))
        if courses_too:
            some_capacity = any(course.capacity.strip() for course in project.courses)
            some_seats = any(seats_in(course.capacity) for course in project.courses)
            for row, course in enumerate(project.courses):
                self._keep(Table.COURSES, row, checks.course(row, course, some_capacity, some_seats))
        if courses_too or lists:
            self._headings = list(checks.list_headings(project.rankings))
        self._found[Table.PINS] = {}
        for problem in checks.pins(project):
            self._found[Table.PINS].setdefault(problem.cell.row if problem.cell else 0, []).append(problem)
        self._of_rules = [
            *rule_problems(project),
            *short_lists(project, self.choices),
            *unreachable_minimums(project, self.applicants),
        ]
        self._of_rules_at: dict[Cell | None, list[Problem]] = {}
        for problem in self._of_rules:
            self._of_rules_at.setdefault(problem.cell, []).append(problem)

    def _count(self, student: int, tiers: dict[int, int], change: int) -> None:
        for course, rank in tiers.items():
            (self.applicants[course].add if change > 0 else self.applicants[course].remove)(student)
            if rank == 1:
                self.first_choices[course] += change

    def _keep(self, table: Table, row: int, problems: Iterable[Problem]) -> None:
        if found := list(problems):
            self._found[table][row] = found
        else:
            self._found[table].pop(row, None)


def _changed(old: Sequence[object], new: Sequence[object]) -> set[int] | None:
    """The rows that were replaced or appended, or None if rows were removed or too many differ."""
    if old is new:
        return set()
    rows = {*compress(count(), map(is_not, old, new)), *range(len(old), len(new))}
    return rows if len(new) >= len(old) and len(rows) <= max(20, _MOST_CHANGED * len(new)) else None


def _hides_a_tie(project: Project, students: set[int], courses: set[int]) -> bool:
    """A course that is called "A = B" takes over cells that named A and B."""
    entries = [
        *(project.students[row][:2] for row in students),
        *(project.courses[row][:2] for row in courses),
    ]
    return any("=" in text for entry in entries for text in entry)


def _renamed(old: Sequence[Sequence[object]], new: Sequence[Sequence[object]], rows: set[int]) -> list[int]:
    """Those of the rows that have a new ID or name."""
    return [row for row in rows if row >= len(old) or old[row][:2] != new[row][:2]]
