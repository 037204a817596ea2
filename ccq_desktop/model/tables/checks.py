"""What can be wrong with each row of a project."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from ccq_desktop.model.numbers import NumberError, listed, parse_seats
from ccq_desktop.model.problems import Cell, Problem
from ccq_desktop.model.tables.columns import TEXT
from ccq_desktop.model.tables.names import Directory, name_key
from ccq_desktop.model.tables.needs import blocks_of, need_of
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import COLUMNS, Course, Ranking, Row, Student, Table

_TYPED = {
    table: [column for column in columns if column.kind is not TEXT] for table, columns in COLUMNS.items()
}
_MOST_SUGGESTIONS = 200  # each one scans a whole table


class RowChecks:
    """The checks, against the students and courses that there are."""

    def __init__(self, students: Directory, courses: Directory) -> None:
        self._directories = {"student": students, "course": courses}
        self._suggestions: dict[tuple[str, str], str | None] = {}

    def student(
        self, row: int, student: Student, tiers: Mapping[int, int], pinned: bool
    ) -> Iterator[Problem]:
        if student.is_blank():
            return
        yield from self._id(student.id, "student", Cell(Table.STUDENTS, row, "id"))
        yield from bad_cells(Table.STUDENTS, row, student)
        first = Cell(Table.STUDENTS, row, "choices")
        yield from self._listed(student.choices, tiers, "course", first)
        if not pinned and not "".join(student.choices).strip():
            remedy = "Add a choice, or pin the student to a course."
            yield Problem(f'"{student.id}" has no choices.', remedy, first, is_error=False)

    def course(self, row: int, course: Course, some_capacity: bool, some_seats: bool) -> Iterator[Problem]:
        """`some_capacity`: any course has one. `some_seats`: any has one above 0."""
        if course.is_blank():
            return
        yield from self._id(course.id, "course", Cell(Table.COURSES, row, "id"))
        yield from bad_cells(Table.COURSES, row, course)
        capacity, limit = Cell(Table.COURSES, row, "capacity"), Cell(Table.COURSES, row, "limit")
        planned, room = seats_in(course.capacity), seats_in(course.limit)
        if some_capacity and not course.capacity.strip():
            message = f'"{course.id}" has no capacity, so every seat in it is charged for.'
            yield Problem(message, "Type its planned seats.", capacity, is_error=False)
        if planned == 0 and some_seats and not course.limit.strip():
            message = f'"{course.id}" has a capacity of 0, and may still be given students, in extra seats.'
            yield Problem(message, "To close it, give it a limit of 0.", limit, is_error=False)
        if planned is not None and room and room < planned:  # a limit of 0 closes a course on purpose
            message = f"The limit of {room} is below the capacity of {planned}, and the limit holds."
            yield Problem(message, "Raise the limit or lower the capacity.", limit, is_error=False)

    def list_headings(self, rankings: Sequence[Ranking]) -> Iterator[Problem]:
        seen: set[int] = set()
        for row, ranking in enumerate(rankings):
            course = self._directories["course"].find(ranking.course)
            if course is not None and course not in seen:
                seen.add(course)
            elif course is not None:
                message = f'"{ranking.course}" has two lists.'
                yield Problem(message, "Keep one list a course.", Cell(Table.RANKINGS, row, "course"))
            elif not ranking.is_blank():
                yield self._unknown(
                    ranking.course, ranking.course, "course", Cell(Table.RANKINGS, row, "course")
                )

    def own_list(self, row: int, ranking: Ranking, tiers: Mapping[int, int]) -> Iterator[Problem]:
        return self._listed(ranking.students, tiers, "student", Cell(Table.RANKINGS, row, "students"))

    def pins(self, project: Project) -> Iterator[Problem]:
        pinned: defaultdict[int, list[int]] = defaultdict(list)
        kinds: dict[tuple[int, int], str] = {}
        taken: Counter[int] = Counter()
        for row, pin in enumerate(project.pins):
            if pin.is_blank():
                continue
            who, where, rule = (Cell(Table.PINS, row, field) for field in ("student", "course", "rule"))
            student = self._directories["student"].find(pin.student)
            course = self._directories["course"].find(pin.course)
            if student is None:
                yield self._unknown(pin.student, pin.student, "student", who)
            if course is None:
                yield self._unknown(pin.course, pin.course, "course", where)
            if pin.kind not in ("pin", "bar"):
                yield Problem(f'"{pin.rule}" is not a rule.', 'Type "pin" or "bar".', rule)
            elif student is None or course is None:
                continue
            elif kinds.setdefault((student, course), pin.kind) != pin.kind:
                message = f'"{pin.student}" is both pinned to and barred from "{pin.course}".'
                yield Problem(message, "Delete one of the two rows.", rule)
            elif pin.kind == "pin" and course not in pinned[student]:
                pinned[student].append(course)
                yield from self._too_many(project, student, pinned[student], who)
                taken[course] += 1
                limit = seats_in(project.courses[course].limit)
                if limit is not None and taken[course] > limit:
                    message = f'More students are pinned to "{pin.course}" than its limit of {limit}.'
                    yield Problem(message, "Raise the limit or delete a pin.", where)

    def _too_many(self, project: Project, student: int, courses: list[int], cell: Cell) -> Iterator[Problem]:
        if len(courses) == 1:
            return
        entry, name, remedy = (
            project.students[student],
            project.pins[cell.row].student,
            "Delete one of the pins.",
        )
        named = (project.courses[c] for c in (*self._directories["course"].tiers(entry.choices), *courses))
        if len(set(blocks_of([project.courses[course] for course in courses]))) < len(courses):
            yield Problem(f'"{name}" is pinned to two courses of one block.', remedy, cell)
        elif len(courses) > (need := need_of(entry, named, project.rules)):
            more = "two courses" if need == 1 else f"more than the {need} courses that they need"
            yield Problem(f'"{name}" is pinned to {more}.', remedy, cell)

    def _id(self, text: str, noun: str, cell: Cell) -> Iterator[Problem]:
        if not name_key(text):
            yield Problem(f"This {noun} has no ID.", "Type an ID, or delete the row.", cell)
        elif self._directories[noun].is_repeat(cell.row):
            remedy = f"Give each {noun} a different ID, or delete the repeated row."
            yield Problem(f'The {noun} ID "{text}" is repeated.', remedy, cell)

    def _listed(
        self, cells: Sequence[str], tiers: Mapping[int, int], noun: str, first: Cell
    ) -> Iterator[Problem]:
        if len(tiers) == len(cells) - cells.count("") and "=" not in "".join(cells):
            return  # each cell named someone new
        directory = self._directories[noun]
        seen: set[int] = set()
        for index, text in enumerate(cells):
            for part in directory.parts(text):
                found = directory.find(part)
                if found is None:
                    yield self._unknown(part, text, noun, first._replace(index_=index))
                elif found in seen:
                    message = f'"{part}" is already in this list, and its first place counts.'
                    cell, fix = first._replace(index_=index), "" if part == text else None
                    yield Problem(message, "Clear the repeat.", cell, is_error=False, fix=fix)
                else:
                    seen.add(found)

    def _unknown(self, name: str, text: str, noun: str, cell: Cell) -> Problem:
        if not name.strip():
            return Problem(f"No {noun} is named.", f"Type a {noun} ID.", cell)
        if problem := shared_name(name, noun, self._directories[noun]):
            return replace(problem, cell=cell)
        if (noun, name) not in self._suggestions and len(self._suggestions) < _MOST_SUGGESTIONS:
            self._suggestions[noun, name] = self._directories[noun].nearest(name)
        near = self._suggestions.get((noun, name))
        remedy = f"Correct it, or add the {noun} to {noun.title()}s."
        if near is None:
            return Problem(f'There is no {noun} "{name}".', remedy, cell)
        fix = text.replace(name, near, 1)
        return Problem(f'There is no {noun} "{name}".', f'Did you mean "{near}"? {remedy}', cell, fix=fix)


def shared_name(name: str, noun: str, directory: Directory) -> Problem | None:
    if not (ids := directory.sharing(name)):
        return None
    which = listed([f'"{text}"' for text in ids])
    return Problem(
        f'"{name}" could be {len(ids):,} {noun}s: {which}.', "Type the ID of the one that is meant."
    )


def bad_cells(table: Table, row: int, entry: Row) -> Iterator[Problem]:
    """Each cell that is not of its column's kind."""
    for column in _TYPED[table]:
        if text := getattr(entry, column.field):
            try:
                column.kind.parse(text)
            except NumberError as error:
                message = f'The {column.called} "{text}" {error}.'
                yield Problem(message, column.remedy, Cell(table, row, column.field))


def seats_in(text: str) -> int | None:
    with suppress(NumberError):
        return parse_seats(text)
    return None
