"""Reading an allocation: one made elsewhere, or the one in a results workbook of ours."""

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from ccq_desktop.files import saved_run
from ccq_desktop.files.importing.recognise import RECORD_SHEET
from ccq_desktop.files.layouts import words
from ccq_desktop.files.layouts.identity import id_strength
from ccq_desktop.files.layouts.known import Known
from ccq_desktop.files.layouts.standard import squeezed
from ccq_desktop.files.layouts.view import View
from ccq_desktop.files.sheet import Fault, Sheet, column_letter
from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.problems import InputError, Problem, refusal
from ccq_desktop.model.result import Allocation, Result
from ccq_desktop.model.settings import EXTERNAL, Settings
from ccq_desktop.model.tables.project import LogEntry, Project
from ccq_desktop.reports.tables import PUBLISHED_COLUMN
from ccq_desktop.runs.run import Run, review
from ccq_desktop.runs.work import Work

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
    allocation, note = _read_allocation(sheets, instance, column)
    return review(project, settings, Result(allocation=allocation, notes=(note,)), instance)


def restore_text(run: Run) -> str:
    saved = saved_run.run_to_json(run)
    saved["settings"]["first_round"] = None  # it has a column of its own
    rules = saved_run.rules_to_json(run.project.rules)
    return json.dumps(
        saved | {"rules": rules, "log": run.project.log, "seal": _seal(run)}, separators=(",", ":")
    )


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
        log = tuple(LogEntry(*map(str, entry)) for entry in saved["log"])
        project = replace(project, rules=saved_run.rules_from_json(saved["rules"]), log=log)
        settings, about = saved_run.settings_from_json(saved["settings"]), saved_run.about_from_json(saved)
        result, seal = saved_run.result_from_json(saved, ()), saved["seal"]
    except (ValueError, KeyError, TypeError):
        return None
    own = [sheet for sheet in sheets if sheet.name == "Allocation"]
    panel = Settings(pricing=settings.pricing, costs=settings.costs, time_limit=settings.time_limit)
    try:
        run = check_elsewhere(own, project, settings, "Course ID")
    except InputError:
        return Work(project, panel)
    if settings.round_two:
        settings = replace(settings, first_round={})
        with suppress(InputError):
            settings = replace(
                settings, first_round=run.by_id(_read_allocation(own, run.instance, PUBLISHED_COLUMN)[0])
            )
    same = review(project, settings, replace(result, allocation=run.result.allocation), run.instance)
    run = (
        replace(same, **about)
        if _seal(same) == seal
        else replace(run, result=replace(run.result, notes=(_CHANGED,)))
    )
    return Work(project, panel, (run,), run.id)


def _seal(run: Run) -> str:
    rounds = [sorted(run.by_id(seats).items()) for seats in (run.result.allocation, run.published) if seats]
    return hashlib.sha256(json.dumps([run.instance.fingerprint, rounds]).encode()).hexdigest()[:16]


def _read_allocation(
    sheets: Sequence[Sheet], instance: Instance, column: str | None
) -> tuple[Allocation, str]:
    students, courses = Known(instance.students), Known(instance.courses)
    by_name = sorted((s for s in sheets if not s.hidden), key=lambda sheet: not words.ALLOCATED(sheet.name))
    found = next(filter(None, (_columns(View(sheet), students, courses, column) for sheet in by_name)), None)
    if found is None:
        wanted = f'a column "{column}"' if column else "a column of their courses"
        message = f"No column of these students, with {wanted}, was found."
        raise refusal(
            message, "Give each student's ID and course in a row.", sheets[0].file if sheets else ""
        )
    view, who, where = found
    seats: dict[int, int | None] = {}
    problems = []
    for row in view.body:
        name, text = view.cell(row, who), view.cell(row, where)
        student, course = students.find(name), courses.find(text)
        if student is None and (name or text):
            problems.append(_unknown("student", name, students, view.sheet.place(row, who)))
        elif view.sheet.faults.get((row, where)) is Fault.NO_VALUE:
            remedy = "Open the file in Excel and save it."
            problems.append(
                Problem(f"This cell is a {Fault.NO_VALUE.value}.", remedy, place=view.sheet.place(row, where))
            )
        elif course is None and not words.says_nothing(text) and not _UNPLACED.only(text):
            problems.append(_unknown("course", text, courses, view.sheet.place(row, where)))
        elif student is not None and seats.setdefault(student, course) != course:
            problems.append(
                Problem(f'"{name}" has two courses.', "Keep one row.", place=view.sheet.place(row, who))
            )
    if problems:
        raise InputError(problems)
    note = f'Read from "{view.label(who)}" and "{view.label(where)}" of {view.sheet.title}.'
    if missing := len(instance.students) - len(seats):
        note += f" It does not list {missing:,} of the students, who count as not placed."
    return tuple(seats.get(student) for student in range(len(instance.students))), note


def _columns(view: View, students: Known, courses: Known, asked: str | None) -> tuple[View, int, int] | None:
    headers = view.headers
    named = [c for c in range(view.width) if view.share(c, students) >= 0.5 and not words.COURSE(headers[c])]
    if not named:
        return None
    who = max(named, key=lambda c: (id_strength(headers[c]), view.variety(c)))
    others = [column for column in range(view.width) if column != who]
    if asked:
        found = [c for c in others if squeezed(asked) in (squeezed(headers[c]), column_letter(c).casefold())]
        return (view, who, found[0]) if found else None
    found = [c for c in others if view.share(c, courses) >= 0.5 and not words.CHOICE(headers[c])]
    for kind in (words.ALLOCATED, words.COURSE):
        found = [
            column for column in found if kind(headers[column]) and headers[column] != PUBLISHED_COLUMN
        ] or found
    readings = {tuple(courses.find(view.cell(row, column)) for row in view.body) for column in found}
    if len(readings) > 1:
        message = f'Both "{view.label(found[0])}" and "{view.label(found[-1])}" could be the allocation.'
        raise refusal(
            message, 'Head the right one "Allocation", and the other something else.', view.sheet.title
        )
    return (view, who, found[0]) if found else None


def _unknown(noun: str, name: str, known: Known, place: str) -> Problem:
    near = known.directory.nearest(name) if len(known.rows) < 2000 else None
    remedy = f'Did you mean "{near}"?' if near else f"Correct it, or add the {noun} to the data."
    return Problem(f'There is no {noun} "{name}".', remedy, place=place)
