"""Every problem in a project, found in one pass."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from ccq_desktop.model.names import Directory, name_key
from ccq_desktop.model.numbers import NumberError, parse_cost, parse_number, parse_seats
from ccq_desktop.model.problems import Cell, Problem
from ccq_desktop.model.project import Course, Project, Student, Table

_MOST_SUGGESTIONS = 200  # each one scans a whole table


def find_problems(project: Project) -> list[Problem]:
    """Errors and warnings, table by table."""
    return list(_Checker(project).problems())


class _Checker:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.directories = {"student": Directory(project.students), "course": Directory(project.courses)}
        self.suggestions: dict[tuple[str, str], str | None] = {}

    def problems(self) -> Iterator[Problem]:
        yield from _ids(Table.STUDENTS, self.project.students, "student")
        yield from self.students()
        yield from _ids(Table.COURSES, self.project.courses, "course")
        yield from self.courses()
        yield from self.rankings()
        yield from self.pins()

    def students(self) -> Iterator[Problem]:
        pinned = {self.directories["student"].find(p.student) for p in self.project.pins if p.kind == "pin"}
        for row, student in enumerate(self.project.students):
            if student.is_blank():
                continue
            score = Cell(Table.STUDENTS, row, "score")
            yield from _number(student.score, parse_number, score, "Type a number, or leave it blank.")
            first = Cell(Table.STUDENTS, row, "choices")
            yield from self.listed(student.choices, "course", first)
            if not "".join(student.choices).strip() and row not in pinned:
                remedy = "Add a choice, or pin the student to a course."
                yield Problem(f'"{student.id}" has no choices.', remedy, first, is_error=False)

    def courses(self) -> Iterator[Problem]:
        some_capacity = any(course.capacity.strip() for course in self.project.courses)
        for row, course in enumerate(self.project.courses):
            if course.is_blank():
                continue
            capacity, cost, limit = (Cell(Table.COURSES, row, f) for f in ("capacity", "cost", "limit"))
            yield from _number(course.capacity, parse_seats, capacity, "Type the number of planned seats.")
            yield from _number(course.cost, parse_cost, cost, "Type a cost of 0 or more. Blank means 1.")
            yield from _number(course.limit, parse_seats, limit, "Type a number of seats, or leave it blank.")
            planned, room = _seats(course.capacity), _seats(course.limit)
            if some_capacity and not course.capacity.strip():
                message = f'"{course.id}" has no capacity, so every seat in it is charged for.'
                yield Problem(message, "Type its planned seats, or 0.", capacity, is_error=False)
            if planned is not None and room is not None and room < planned:
                message = f"The limit of {room} is below the capacity of {planned}, and the limit holds."
                yield Problem(message, "Raise the limit or lower the capacity.", limit, is_error=False)

    def rankings(self) -> Iterator[Problem]:
        seen: set[int] = set()
        for row, ranking in enumerate(self.project.rankings):
            if ranking.is_blank():
                continue
            heading = Cell(Table.RANKINGS, row, "course")
            course = self.directories["course"].find(ranking.course)
            if course is None:
                yield self.unknown(ranking.course, ranking.course, "course", heading)
            elif course in seen:
                yield Problem(f'"{ranking.course}" has two lists.', "Keep one list a course.", heading)
            else:
                seen.add(course)
            yield from self.listed(ranking.students, "student", Cell(Table.RANKINGS, row, "students"))

    def pins(self) -> Iterator[Problem]:
        pinned: dict[int, int] = {}
        kinds: dict[tuple[int, int], str] = {}
        taken: Counter[int] = Counter()
        for row, pin in enumerate(self.project.pins):
            if pin.is_blank():
                continue
            who, where, rule = (Cell(Table.PINS, row, field) for field in ("student", "course", "rule"))
            student = self.directories["student"].find(pin.student)
            course = self.directories["course"].find(pin.course)
            if student is None:
                yield self.unknown(pin.student, pin.student, "student", who)
            if course is None:
                yield self.unknown(pin.course, pin.course, "course", where)
            if pin.kind not in ("pin", "bar"):
                yield Problem(f'"{pin.rule}" is not a rule.', 'Type "pin" or "bar".', rule)
            elif student is None or course is None:
                continue
            elif kinds.setdefault((student, course), pin.kind) != pin.kind:
                message = f'"{pin.student}" is both pinned to and barred from "{pin.course}".'
                yield Problem(message, "Delete one of the two rows.", rule)
            elif pin.kind == "pin" and student not in pinned:
                pinned[student] = course
                taken[course] += 1
                limit = _seats(self.project.courses[course].limit)
                if limit is not None and taken[course] > limit:
                    message = f'More students are pinned to "{pin.course}" than its limit of {limit}.'
                    yield Problem(message, "Raise the limit or delete a pin.", where)
            elif pin.kind == "pin" and pinned[student] != course:
                yield Problem(f'"{pin.student}" is pinned to two courses.', "Delete one of the pins.", who)

    def listed(self, cells: Sequence[str], noun: str, first: Cell) -> Iterator[Problem]:
        directory = self.directories[noun]
        seen: set[int] = set()
        for index, text in enumerate(cells):
            for part in directory.parts(text):
                found = directory.find(part)
                if found is None:
                    yield self.unknown(part, text, noun, first._replace(index_=index))
                elif found in seen:
                    message = f'"{part}" is already in this list, and its first place counts.'
                    cell, fix = first._replace(index_=index), "" if part == text else None
                    yield Problem(message, "Clear the repeat.", cell, is_error=False, fix=fix)
                else:
                    seen.add(found)

    def unknown(self, name: str, text: str, noun: str, cell: Cell) -> Problem:
        if not name.strip():
            return Problem(f"No {noun} is named.", f"Type a {noun} ID.", cell)
        if (noun, name) not in self.suggestions and len(self.suggestions) < _MOST_SUGGESTIONS:
            self.suggestions[noun, name] = self.directories[noun].nearest(name)
        near = self.suggestions.get((noun, name))
        remedy = f"Correct it, or add the {noun} to {noun.title()}s."
        if near is None:
            return Problem(f'There is no {noun} "{name}".', remedy, cell)
        fix = text.replace(name, near, 1)
        return Problem(f'There is no {noun} "{name}".', f'Did you mean "{near}"? {remedy}', cell, fix=fix)


def _ids(table: Table, rows: Sequence[Student | Course], noun: str) -> Iterator[Problem]:
    if all(entry.is_blank() for entry in rows):
        yield Problem(f"There are no {noun}s.", f"Add at least one row to {table}.", place=str(table))
    seen: set[str] = set()
    for row, entry in enumerate(rows):
        key = name_key(entry.id)
        if key in seen:
            remedy = f"Give each {noun} an ID of their own, or delete the repeated row."
            yield Problem(f'The {noun} ID "{entry.id}" is repeated.', remedy, Cell(table, row, "id"))
        elif key:
            seen.add(key)
        elif not entry.is_blank():
            yield Problem(f"This {noun} has no ID.", "Type an ID, or delete the row.", Cell(table, row, "id"))


def _number(text: str, parse: Callable[[str], object], cell: Cell, remedy: str) -> Iterator[Problem]:
    try:
        parse(text)
    except NumberError as error:
        yield Problem(f'The {cell.field} "{text}" {error}.', remedy, cell)


def _seats(text: str) -> int | None:
    with suppress(NumberError):
        return parse_seats(text)
    return None
