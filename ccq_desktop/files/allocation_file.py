"""Reading an allocation from a table: one to check, or the first round of a second."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

from ccq_desktop.files.allocation_columns import AllocationReader
from ccq_desktop.files.layouts import words
from ccq_desktop.files.layouts.known import Known
from ccq_desktop.files.sheet import Fault, Sheet
from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.numbers import counted, listed
from ccq_desktop.model.problems import InputError, Problem
from ccq_desktop.model.result import Seats, result_of
from ccq_desktop.model.settings import EXTERNAL, Settings
from ccq_desktop.model.tables.checks import shared_name
from ccq_desktop.model.tables.project import Project
from ccq_desktop.runs.run import Run, review

_UNPLACED = words.Words(r"un(placed|assigned|allocated|matched)|not (placed|assigned|allocated)")


def check_elsewhere(
    sheets: Sequence[Sheet], project: Project, settings: Settings, column: str | None = None
) -> Run:
    """A run of the allocation in these sheets. `column` names its course column, by header or letter."""
    settings = Settings(method=EXTERNAL, pricing=settings.pricing, costs=settings.costs)
    instance = build_instance(project, settings.pricing, settings.costs)
    seats, note = read_allocation(sheets, instance, column)
    return review(project, settings, result_of(seats, notes=(note,)), instance)


def read_published(sheets: Sequence[Sheet], project: Project, settings: Settings) -> dict[str, list[str]]:
    """A first round, by ID. Students and courses that have gone since keep their place in it, as they are written."""
    instance = build_instance(project, settings.pricing, settings.costs)
    reader = AllocationReader(instance)
    students, courses = reader.students, reader.courses
    view, who, columns = reader.find_columns(sheets, earlier=True)
    is_ours = view.headers[who] == "Student ID" and view.headers[columns[0]].startswith("Course ID")
    seats: dict[str, list[str]] = {}
    problems = []
    for row, where in product(view.body, columns):
        name, text = view.cell(row, who), view.cell(row, where)
        student, course = students.find(name), reader.course(view, row, where)
        place = view.sheet.place(row, where)
        if _says_unplaced(text) and course is None:
            continue
        if student is None and (not name or students.directory.sharing(name)):
            problems.append(_unknown("student", name, students, view.sheet.place(row, who)))
        elif view.sheet.faults.get((row, where)) is Fault.NO_VALUE:
            problems.append(_uncalculated(place))
        elif course is None and student is not None and (not is_ours or text in words.ERRORS):
            problems.append(_unknown("course", text, courses, place))  # as likely a slip as one that went
        else:
            own = seats.setdefault(name if student is None else students.rows[student].id, [])
            own += {text if course is None else courses.rows[course].id}.difference(own)
            if len(own) > 1 and student is not None and not instance.gives_several:
                problems.append(_two_courses(name, view.sheet.place(row, who)))
    if problems:
        raise InputError(dict.fromkeys(problems))
    return seats


def gone_since(first_round: Mapping[str, str | Sequence[str] | None], project: Project) -> list[Problem]:
    """A warning for the published seats whose student is no longer in the data, and one for their courses."""
    held = {who: [own] if isinstance(own, str) else own for who, own in first_round.items() if own}
    students, courses = ({row.id.strip() for row in rows} for rows in (project.students, project.courses))
    left = [who for who in held if who.strip() not in students]
    lost = {
        c: None
        for who, own in held.items()
        for c in own
        if c.strip() not in courses and who.strip() in students
    }
    found = (
        ("student", left, "their seats are free again", "If an ID is mistyped, correct it to keep the seat."),
        (
            "course",
            list(lost),
            "their students are placed anew",
            "If an ID has changed, change it there too.",
        ),
    )
    return [
        Problem(
            f"The data no longer has {counted(len(names), noun)} of the published allocation, so {effect}: "
            f"{listed(names)}.",
            remedy,
            is_error=False,
        )
        for noun, names, effect, remedy in found
        if names
    ]


def read_allocation(sheets: Sequence[Sheet], instance: Instance, column: str | None) -> tuple[Seats, str]:
    """The seats, and a note of where they were found."""
    reader = AllocationReader(instance)
    students, courses = reader.students, reader.courses
    view, who, columns = reader.find_columns(sheets, column)
    seats: dict[int, set[int | None]] = {}
    problems = []
    for row, where in product(view.body, columns):
        name, text = view.cell(row, who), view.cell(row, where)
        student, course = students.find(name), reader.course(view, row, where)
        if student is None and (name or text):
            problems.append(_unknown("student", name, students, view.sheet.place(row, who)))
        elif view.sheet.faults.get((row, where)) is Fault.NO_VALUE:
            problems.append(_uncalculated(view.sheet.place(row, where)))
        elif course is None and not _says_unplaced(text):
            problems.append(_unknown("course", text, courses, view.sheet.place(row, where)))
        elif student is not None:
            seats.setdefault(student, set()).add(course)
            if len(seats[student]) > 1 and not instance.gives_several:
                problems.append(_two_courses(name, view.sheet.place(row, who)))
    if problems:
        raise InputError(dict.fromkeys(problems))
    labels = listed([f'"{view.label(column)}"' for column in (who, *columns)])
    note = f"Read from {labels} of {view.sheet.title}."
    if missing := len(instance.students) - len(seats):
        note += f" It does not list {missing:,} of the students, who count as not placed."
    held = (
        (course for course in seats.get(s, ()) if course is not None) for s in range(len(instance.students))
    )
    return tuple(map(instance.best_first, range(len(instance.students)), held)), note


def _says_unplaced(text: str) -> bool:
    return bool(words.says_nothing(text) or _UNPLACED.only(text))


def _uncalculated(place: str) -> Problem:
    return Problem(
        f"This cell is a {Fault.NO_VALUE.value}.", "Open the file in Excel and save it.", place=place
    )


def _two_courses(name: str, place: str) -> Problem:
    return Problem(f'"{name}" has two courses.', "Keep one row.", place=place)


def _unknown(noun: str, name: str, known: Known, place: str) -> Problem:
    if problem := shared_name(name, noun, known.directory):
        return replace(problem, place=place)
    near = known.directory.nearest(name) if len(known.rows) < 2000 else None
    remedy = f'Did you mean "{near}"?' if near else f"Correct it, or add the {noun} to the data."
    return Problem(f'There is no {noun} "{name}".', remedy, place=place)
