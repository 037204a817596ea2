"""Bars against a student getting one course twice, which the model itself cannot rule out."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ccq_desktop.analysis.several import Repeat
from ccq_desktop.model.tables.project import Pin, Project
from ccq_desktop.runs.run import Run


def barrable(run: Run, repeats: Iterable[Repeat]) -> list[Repeat]:
    """Where the office pinned both, it meant it."""
    return [repeat for repeat in repeats if repeat.again not in run.instance.pinned.get(repeat.student, ())]


def with_bars(project: Project, run: Run, repeats: Sequence[Repeat]) -> Project:
    """`project` has the run's data."""
    students, courses = run.instance.students, run.instance.courses
    bars = (
        Pin(students[student].id, courses[again].id, "bar", f"The same course as {courses[kept].id}")
        for student, kept, again in repeats
    )
    typed = sum(not row.is_blank() for row in project.students)
    joined = students[
        typed : max(repeat.student for repeat in repeats) + 1
    ]  # a bar must name a row of Students
    return replace(project, students=(*project.students, *joined), pins=(*project.pins, *bars))
