"""Bars against a student getting one course twice, which the model itself cannot rule out."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ccq_desktop.analysis.several import Repeat, repeats
from ccq_desktop.model.result import Report, Stop
from ccq_desktop.model.settings import Settings
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rows import Pin
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.runs.run import Run


def barrable(run: Run, found: Iterable[Repeat]) -> list[Repeat]:
    """Where the office pinned both, it meant it."""
    return [repeat for repeat in found if repeat.again not in run.instance.pinned.get(repeat.student, ())]


def until_no_repeats(run: Run, settings: Settings, progress: Report, stop: Stop) -> Run:
    """Bar and allocate in turn, since the seats that bars free can go to others who then have a course twice."""
    while (found := barrable(run, repeats(run.instance, run.seats))) and not stop():
        run = allocate(with_bars(run.project, run, found), settings, progress, stop)
    return run


def with_bars(project: Project, run: Run, found: Sequence[Repeat]) -> Project:
    """`project` has the run's data."""
    students, courses = run.instance.students, run.instance.courses
    bars = (
        Pin(students[student].id, courses[again].id, "bar", f"The same course as {courses[kept].id}")
        for student, kept, again in found
    )
    typed = sum(not row.is_blank() for row in project.students)
    joined = students[
        typed : max(repeat.student for repeat in found) + 1
    ]  # a bar must name a row of Students
    return replace(project, students=(*project.students, *joined), pins=(*project.pins, *bars))
