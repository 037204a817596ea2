"""The run that a results workbook of ours holds in hidden rows, and making it a run again."""

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ccq_desktop.files import saved_run
from ccq_desktop.files.allocation_file import check_elsewhere, read_allocation
from ccq_desktop.files.importing.recognise import RECORD_SHEET
from ccq_desktop.files.project_file import FORMAT
from ccq_desktop.files.sheet import Sheet
from ccq_desktop.model.problems import InputError
from ccq_desktop.model.result import best_of
from ccq_desktop.model.settings import Settings
from ccq_desktop.model.tables.project import Project, trimmed
from ccq_desktop.model.tables.rows import COLUMNS, LogEntry, Student, Table
from ccq_desktop.reports.allocation import COURSE_COLUMN, PUBLISHED_COLUMN
from ccq_desktop.runs.run import Run, review
from ccq_desktop.runs.work import Work
from ccq_desktop.solvers.methods import draws_lots, why_unavailable

RESTORE = "For opening this workbook again"  # the label of the rows of Record that hold the run as JSON

_CHANGED = (
    "The workbook was changed after it was exported, so its allocation is checked as one made elsewhere."
)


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
            published = read_allocation(own, run.instance, PUBLISHED_COLUMN)[0]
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
