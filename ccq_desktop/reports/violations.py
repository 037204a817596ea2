"""All that the checker found, each in a sentence."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter

from ccq_desktop.analysis.checker import Envy
from ccq_desktop.model.numbers import counted, listed
from ccq_desktop.reports.table import ReportTable
from ccq_desktop.runs.run import Run

KINDS = {
    "Fair complaint": "The student prefers a course that admitted someone it ranks lower (the paper's envy).",
    "Breaks a rule": "The student is away from their pin, or in a course that they did not choose or may not have.",
    "Over limit": "The course has more students than its room holds.",
    "Not placed": "The student has no seat.",
    "Accepted exception": "A complaint that comes only from a pin, or from a seat that was already published.",
    "Over capacity": "The course needs more seats than were planned.",
    "Refused with room": "The student prefers a course with a planned seat that is empty, or given to someone it "
    "ranks lower (the paper's blocking pairs). An empty seat is no unfairness.",
}

_Row = tuple[str, Sequence[int]]  # a sentence, and the students whom it concerns


def violations_table(run: Run) -> ReportTable:
    """The gravest first. Envy is grouped by student, since its pairs can run to millions."""
    found, instance = run.check, run.instance
    groups = (
        _envy(run, found.envy),
        ((_misplaced(run, student), (student,)) for student in found.misplaced),
        _over(run, found.over_limit, "limit"),
        ((_unplaced(run, student), (student,)) for student in (*found.unplaced, *found.choiceless)),
        _envy(run, found.exceptions),
        _over(run, found.over_capacity, "capacity"),
        _by_student(run, found.blocking, lambda pair: instance.course_label(pair[1]), "would rather be in"),
    )
    rows = [(kind, *row) for kind, group in zip(KINDS, groups, strict=True) for row in group]
    return ReportTable(
        "Violations", ("Kind", "What it is"), [row[:2] for row in rows], [row[2] for row in rows]
    )


def _envy(run: Run, envy: Sequence[Envy]) -> Iterator[_Row]:
    def describe(entry: Sequence[int]) -> str:
        _, course, pairs, rival = entry
        others = f" and {counted(pairs - 1, 'other')}" * (pairs > 1)
        return f"{run.instance.student_label(rival)}{others} in {run.instance.course_label(course)}"

    return _by_student(run, envy, describe, "would rather have the seat of, and ranks above,")


def _by_student(
    run: Run, entries: Iterable[Sequence[int]], describe: Callable[[Sequence[int]], str], verb: str
) -> Iterator[_Row]:
    for student, own in groupby(entries, key=itemgetter(0)):
        yield (
            f"{run.instance.student_label(student)} {verb} {listed(list(map(describe, own)), 4)}.",
            (student,),
        )


def _over(run: Run, excess: Sequence[int], what: str) -> Iterator[_Row]:
    for course, (over, roster) in enumerate(zip(excess, run.check.rosters, strict=True)):
        if over:
            has = f"{run.instance.course_label(course)} has {counted(len(roster), 'student')}"
            yield f"{has}, {over:,} over its {what} of {len(roster) - over:,}.", roster


def _unplaced(run: Run, student: int) -> str:
    courses = listed([run.instance.course_label(course) for course in run.instance.choices[student]], 4)
    return f"{run.instance.student_label(student)} " + (
        f"got none of {courses}." if courses else "has no usable choice."
    )


def _misplaced(run: Run, student: int) -> str:
    instance, seat = run.instance, run.result.allocation[student]
    who = instance.student_label(student)
    if seat is None or student in instance.pins:
        return f"{who} is pinned to {instance.course_label(instance.pins[student])}, and is not in it."
    why = "did not choose it" if instance.is_eligible(student, seat) else "may not take it"
    return f"{who} is in {instance.course_label(seat)}, and {why}."
