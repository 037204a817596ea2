"""Moving one student by hand."""

from dataclasses import replace
from itertools import filterfalse
from typing import NamedTuple

from ccq_desktop.analysis.checker import Breach, Check, check
from ccq_desktop.model.problems import refusal
from ccq_desktop.model.result import Moved, Origin, Pairs, Seats, result_of
from ccq_desktop.model.settings import BY_HAND
from ccq_desktop.model.tables.names import Directory
from ccq_desktop.model.tables.rows import LogEntry, Pin
from ccq_desktop.runs.run import Run, now, review


class Preview(NamedTuple):
    cost_change: int
    complaints: tuple[int, ...]  # students who prefer the course and rank above the one who is moved
    over_capacity: int  # of that course, afterwards
    over_limit: int
    breaches: tuple[tuple[Breach, int], ...] = ()  # of other rules, that the move would bring


def preview_move(run: Run, student: int, course: int, instead_of: int | None = None) -> Preview:
    """Raises `InputError` if the move cannot be made. `given_up` says what `instead_of` means."""
    seats, old = _moved(run, student, course, instead_of)
    pins = (*(c for c in run.instance.pinned.get(student, ()) if c not in (old, course)), course)
    pinned = replace(run.instance, pinned={**run.instance.pinned, student: pins})
    return effect(run, check(pinned, seats, run.published_seats, _still(run, student, old)), student, course)


def effect(run: Run, after: Check, student: int, course: int) -> Preview:
    """What a move did, from the check of its result."""
    level = run.instance.level(course)
    complaints = tuple(other for other in after.waiting[course] if level(other) < level(student))
    change = after.total_cost - run.check.total_cost
    breaches = tuple(breach for breach in after.breaches if breach not in run.check.breaches)
    return Preview(change, complaints, after.over_capacity[course], after.over_limit[course], breaches)


def make_move(run: Run, student: int, course: int, reason: str, instead_of: int | None = None) -> Run:
    """The run with the move made. Its project has the pin and the entry in the log."""
    instance, project = run.instance, run.project
    seats, old = _moved(run, student, course, instead_of)
    who, where = instance.students[student].id, instance.courses[course].id
    students, courses = Directory(instance.students), Directory(instance.courses)

    def is_replaced(pin: Pin) -> bool:
        return (
            pin.kind == "pin"
            and students.find(pin.student) == student
            and courses.find(pin.course) in (old, course)
        )

    pins = (*filterfalse(is_replaced, project.pins), Pin(who, where, "pin", reason))
    entry = LogEntry(now(), who, "" if old is None else instance.courses[old].id, where, reason)
    if student >= (
        typed := sum(not row.is_blank() for row in project.students)
    ):  # a pin must name a row of Students
        project = replace(project, students=(*project.students, *instance.students[typed : student + 1]))
    project = replace(project, pins=pins, log=(*project.log, entry))
    settings = replace(run.settings, method=BY_HAND, budget=None)
    if run.published_seats is not None:  # a first round that was worked out would shift with the new pin
        settings = replace(settings, first_round=run.lists_by_id(run.published_seats))
    result = result_of(seats, afterwards=_still(run, student, old), origin=_origin(run, student))
    return review(project, settings, result)


def given_up(run: Run, student: int, course: int, instead_of: int | None = None) -> int | None:
    """The seat that a move frees: the one in the same block, or else `instead_of`, or else the worst if need be."""
    instance, own = run.instance, run.seats[student]
    clashing = next((c for c in own if instance.blocks[c] == instance.blocks[course]), None)
    if clashing is not None:
        return clashing
    return instead_of if instead_of in own else own[-1] if len(own) >= instance.needs[student] else None


def _origin(run: Run, student: int) -> Origin | None:
    """None for a run that was changed by hand before origins were kept."""
    instance, result, method = run.instance, run.result, run.settings.method
    origin = result.origin if method == BY_HAND else Origin(method, result.proven, result.choices_proven)
    who = instance.students[student].id
    if origin is None or any(moved.student == who for moved in origin.moved):
        return origin
    had = (
        run.seats[student],
        instance.pinned.get(student, ()),
        [c for s, c in result.afterwards if s == student],
    )
    moved = Moved(who, *(tuple(instance.courses[course].id for course in own) for own in had))
    return origin._replace(moved=(*origin.moved, moved))


def _still(run: Run, student: int, old: int | None) -> Pairs:
    return tuple(pair for pair in run.result.afterwards if pair != (student, old))


def _moved(run: Run, student: int, course: int, instead_of: int | None) -> tuple[Seats, int | None]:
    instance, label = run.instance, run.instance.course_label(course)
    if (student, course) in instance.bars:
        raise refusal(f"This student is barred from {label}.", "Delete the bar under Pins first.")
    limit = instance.limits[course]
    if (
        limit is not None
        and sum(course in own and s != student for s, own in instance.pinned.items()) >= limit
    ):
        raise refusal(
            f"{label} has a limit of {limit}, and no room for another pin.", "Raise its limit first."
        )
    old = given_up(run, student, course, instead_of)
    own = instance.best_first(student, (*(c for c in run.seats[student] if c != old), course))
    return (*run.seats[:student], own, *run.seats[student + 1 :]), old
