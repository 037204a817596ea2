"""Moving one student by hand."""

from dataclasses import replace
from typing import NamedTuple

from ccq_desktop.analysis.checker import Check, check
from ccq_desktop.model.problems import refusal
from ccq_desktop.model.result import Allocation, Result
from ccq_desktop.model.settings import BY_HAND
from ccq_desktop.model.tables.names import Directory
from ccq_desktop.model.tables.project import LogEntry, Pin
from ccq_desktop.runs.run import Run, now, review


class Preview(NamedTuple):
    cost_change: int
    complaints: tuple[int, ...]  # students who prefer the course and rank above the one who is moved
    over_capacity: int  # of that course, afterwards
    over_limit: int


def preview_move(run: Run, student: int, course: int) -> Preview:
    """Raises `InputError` if the move cannot be made."""
    pinned = replace(run.instance, pins={**run.instance.pins, student: course})
    after = check(pinned, _moved(run, student, course), run.published)
    return effect(run, after, student, course)


def effect(run: Run, after: Check, student: int, course: int) -> Preview:
    """What a move did, from the check of its result."""
    instance = run.instance
    wanting = [envy.student for envy in after.exceptions if envy.course == course and envy.student != student]
    order = instance.priorities.order([*wanting, student], instance.own_lists[course])
    complaints = tuple(s for s in order[: order.index(student)] if s not in instance.pins)
    change = after.total_cost - run.check.total_cost
    return Preview(change, complaints, after.over_capacity[course], after.over_limit[course])


def make_move(run: Run, student: int, course: int, reason: str) -> Run:
    """The run with the move made. Its project has the pin and the entry in the log."""
    instance, project, allocation = run.instance, run.project, _moved(run, student, course)
    who, where, was = (
        instance.students[student].id,
        instance.courses[course].id,
        run.result.allocation[student],
    )
    names = Directory(instance.students)
    pins = [pin for pin in project.pins if pin.kind != "pin" or names.find(pin.student) != student]
    entry = LogEntry(now(), who, "" if was is None else instance.courses[was].id, where, reason)
    project = replace(project, pins=(*pins, Pin(who, where, "pin", reason)), log=(*project.log, entry))
    settings = replace(run.settings, method=BY_HAND, budget=None)
    if run.published is not None:  # a first round that was worked out would shift with the new pin
        settings = replace(settings, first_round=run.by_id(run.published))
    return review(project, settings, Result(allocation=allocation))


def _moved(run: Run, student: int, course: int) -> Allocation:
    instance, label = run.instance, run.instance.course_label(course)
    if (student, course) in instance.bars:
        raise refusal(f"This student is barred from {label}.", "Delete the bar under Pins first.")
    limit = instance.limits[course]
    if limit is not None and sum(c == course and s != student for s, c in instance.pins.items()) >= limit:
        raise refusal(
            f"{label} has a limit of {limit}, and no room for another pin.", "Raise its limit first."
        )
    return (*run.result.allocation[:student], course, *run.result.allocation[student + 1 :])
