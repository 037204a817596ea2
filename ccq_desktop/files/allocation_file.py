"""Reading an allocation: one made elsewhere, or the one in a results workbook of ours."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import Any

from ccq_desktop.files import saved_run
from ccq_desktop.files.allocation_columns import AllocationReader
from ccq_desktop.files.importing.recognise import RECORD_SHEET
from ccq_desktop.files.layouts import words
from ccq_desktop.files.layouts.known import Known
from ccq_desktop.files.project_file import FORMAT
from ccq_desktop.files.sheet import Fault, Sheet
from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.numbers import counted, listed
from ccq_desktop.model.problems import InputError, Problem
from ccq_desktop.model.result import Seats, best_of, result_of
from ccq_desktop.model.settings import EXTERNAL, Settings
from ccq_desktop.model.tables.checks import shared_name
from ccq_desktop.model.tables.project import COLUMNS, LogEntry, Project, Student, Table, trimmed
from ccq_desktop.reports.allocation import COURSE_COLUMN, PUBLISHED_COLUMN
from ccq_desktop.runs.run import Run, review
from ccq_desktop.runs.work import Work
from ccq_desktop.solvers.methods import draws_lots, why_unavailable

RESTORE = "For opening this workbook again"  # the label of the rows of Record that hold the run as JSON

_UNPLACED = words.Words(r"un(placed|assigned|allocated|matched)|not (placed|assigned|allocated)")
_CHANGED = (
    "The workbook was changed after it was exported, so its allocation is checked as one made elsewhere."
)


def check_elsewhere(
    sheets: Sequence[Sheet], project: Project, settings: Settings, column: str | None = None
) -> Run:
    """A run of the allocation in these sheets. `column` names its course column, by header or letter."""
    settings = Settings(method=EXTERNAL, pricing=settings.pricing, costs=settings.costs)
    instance = build_instance(project, settings.pricing, settings.costs)
    seats, note = _read_allocation(sheets, instance, column)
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
            problems.append(
                _unknown("course", text, courses, place)
            )  # as likely a slip as a course that went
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


def restore_text(run: Run) -> str:
    saved, students, courses = saved_run.run_to_json(run), run.instance.students, run.instance.courses
    saved["settings"]["first_round"] = None  # it has columns of its own
    saved["result"] |= {"further": [], "afterwards": []}  # these count rows, which may be sorted in Excel
    rest = {
        "format": FORMAT,
        "rules": saved_run.rules_to_json(run.project.rules),
        "log": run.project.log,
        "absent": [student[:3] + student[4:5] for student in run.project.absent],
        "afterwards": [(students[s].id, courses[c].id) for s, c in run.result.afterwards],
        "seal": _seal(run),
    }
    return json.dumps(saved | rest, separators=(",", ":"))


def restore(sheets: Sequence[Sheet], project: Project) -> Work | None:
    """The work that a results workbook holds, or None if it is none. A proof stands only if nothing changed."""
    text = "".join(
        row[1].strip("|")
        for s in sheets
        if s.name == RECORD_SHEET
        for row in s.rows
        if row[0] == RESTORE and row[1:]
    )
    try:
        saved = json.loads(text)
        if "format" not in saved:
            saved, project = saved_run.run_from_format_1(saved), _only_carried(project)
        absent = tuple(
            Student(str(row[0]), str(row[1]), str(row[2]), (), tuple(map(str, row[3])))
            for row in saved.get("absent", ())
        )
        afterwards = [(str(who), str(where)) for who, where in saved.get("afterwards", ())]
        log = tuple(LogEntry(*map(str, entry)) for entry in saved["log"])
        project = replace(project, rules=saved_run.rules_from_json(saved["rules"]), log=log, absent=absent)
        settings, about = saved_run.settings_from_json(saved["settings"]), saved_run.about_from_json(saved)
        result, seal = saved_run.result_from_json(saved, ()), saved["seal"]
    except (ValueError, LookupError, TypeError):
        return None
    own = [sheet for sheet in sheets if sheet.name == "Allocation"]
    panel = Settings(pricing=settings.pricing, costs=settings.costs, time_limit=settings.time_limit)
    try:
        run = check_elsewhere(own, project, settings, COURSE_COLUMN)
    except InputError:
        return Work(project, panel)
    if settings.round_two:
        settings = replace(settings, first_round={})
        with suppress(InputError):
            published = _read_allocation(own, run.instance, PUBLISHED_COLUMN)[0]
            lists = (
                run.lists_by_id(published) if run.instance.gives_several else run.by_id(best_of(published))
            )
            settings = replace(settings, first_round=lists)
    students, courses = run.instance.student_index, run.instance.course_index
    given = tuple((students[s], courses[c]) for s, c in afterwards if s in students and c in courses)
    instance = None if draws_lots(settings.method) and run.instance.uses_ties else run.instance
    if why_unavailable(project, settings.method):  # a rule was typed into the workbook since
        settings, instance = run.settings, run.instance
    same = review(project, settings, replace(result.with_seats(run.seats), afterwards=given), instance)
    run = (
        replace(same, **about)
        if _seal(same) == seal
        else replace(run, result=replace(run.result, notes=(_CHANGED,)))
    )
    return Work(project, panel, (run,), run.id)


def _only_carried(project: Project) -> Project:
    """In format 1, a column of Students that has since got a meaning was only carried through."""
    for column in COLUMNS[Table.STUDENTS]:
        if column.feature and any(getattr(student, column.field) for student in project.students):
            width, blank = len(project.extra_columns), dict[str, Any]({column.field: ""})
            students = tuple(
                s._replace(
                    extras=trimmed((*(*s.extras, *[""] * width)[:width], getattr(s, column.field))), **blank
                )
                for s in project.students
            )
            project = replace(
                project, students=students, extra_columns=(*project.extra_columns, column.header)
            )
    return project


def _seal(run: Run) -> str:
    rounds = [
        sorted((who, sorted(own)) for who, own in run.lists_by_id(seats).items())
        if run.instance.gives_several
        else sorted(run.by_id(best_of(seats)).items())
        for seats in (run.seats, run.published_seats)
        if seats
    ]
    return hashlib.sha256(json.dumps([run.instance.fingerprint, rounds]).encode()).hexdigest()[:16]


def _read_allocation(sheets: Sequence[Sheet], instance: Instance, column: str | None) -> tuple[Seats, str]:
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
