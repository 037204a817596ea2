"""The answers to "why?", for a student and for a course. Each sentence states a fact of the result."""

from collections.abc import Sequence
from typing import NamedTuple

from ccq_desktop.analysis.standing import Cause, Refusal
from ccq_desktop.model.indexed.ranking import Basis
from ccq_desktop.model.numbers import counted, listed, nth
from ccq_desktop.runs.moves import Preview
from ccq_desktop.runs.run import Run

_DECIDED = {
    Basis.LIST: "The course's own list put the last student admitted ahead of you.",
    Basis.SCORE: "Score put the last student admitted ahead of you.",
    Basis.LOTTERY: "You were level with the last student admitted, and the lottery decided.",
}


class Explanation(NamedTuple):
    title: str
    paragraphs: list[str]

    @property
    def text(self) -> str:
        return "\n\n".join([self.title, *self.paragraphs])


def explain_student(run: Run, student: int) -> Explanation:
    """Addressed to the student. It names no other, so it leaves out the reasons typed for pins and bars."""
    refusals = run.standing.refusals(student)
    return Explanation(
        run.instance.student_label(student),
        [_seat(run, student), *(_refusal(run, student, refusal) for refusal in refusals)],
    )


def explain_course(run: Run, course: int) -> Explanation:
    instance, standing = run.instance, run.standing
    groups, waiting = standing.admissions(course), standing.waiting[course]

    def group(students: Sequence[int], one: str, many: str, why: str = "") -> str:
        names = listed([instance.student_label(student) for student in students], 6)
        return (
            f"{counted(len(students), 'student ' + one, 'students ' + many)}{why}: {names}."
            if students
            else ""
        )

    held = " by a pin, from the published round, or without applying"
    paragraphs = [
        f"{_fullness(run, course)} Its cost is {instance.money(run.check.course_costs[course])}.",
        group(groups.held, "is here", "are here", held),
        group(
            groups.nowhere_else,
            "had",
            "had",
            " nowhere else to go, as no other choice of theirs admits so far down",
        ),
        group(groups.rank_higher, "ranks", "rank", " above one of those, and so had to be admitted too"),
        group(groups.others, "is", "are", " here by rank, though another of their choices would take them"),
        group(waiting, "is", "are", " waiting, and would rather be here"),
        _next_seat(run, course) if waiting else "",
    ]
    return Explanation(instance.course_label(course), [text for text in paragraphs if text])


def explain_move(run: Run, student: int, course: int, preview: Preview) -> list[str]:
    """What a move by hand would do, before it is made."""
    instance, change, name = run.instance, preview.cost_change, run.instance.course_label(course)
    total = instance.money(run.check.total_cost + change)
    cost = (
        f"{'rise' if change > 0 else 'fall'} by {instance.money(abs(change))}, to {total}"
        if change
        else f"stay at {total}"
    )
    names = listed([instance.student_label(other) for other in preview.complaints], 40)
    sentences = [
        f"The total cost would {cost}.",
        f"{name} would be {counted(preview.over_limit, 'student')} over its limit."
        * bool(preview.over_limit),
        f"{name} would be {counted(preview.over_capacity, 'student')} over capacity."
        * bool(preview.over_capacity),
        f"The student did not choose {name}." * (course not in instance.stated[student]),
        f"{counted(len(preview.complaints), 'student')} would have a fair complaint, as they would rather be in "
        f"{name} and it ranks them higher: {names}. This is listed as an accepted exception."
        if names
        else "Nobody would have a fair complaint about it.",
    ]
    return [sentence for sentence in sentences if sentence]


def _seat(run: Run, student: int) -> str:
    instance, seat = run.instance, run.result.allocation[student]
    if seat is None:
        return (
            "You were not placed."
            if instance.stated[student]
            else "You were not placed, as you made no choices."
        )
    rank = instance.rank(student, seat)
    text = f"You are placed in {instance.course_label(seat)}, " + (
        f"your {nth(rank)} choice." if rank else "which was not one of your choices."
    )
    if instance.pins.get(student) == seat:
        return f"{text} The office decided this, outside the ranking."
    return (
        f"{text} You keep the seat that was published."
        if student in run.check.excused and student not in instance.pins
        else text
    )


def _refusal(run: Run, student: int, refusal: Refusal) -> str:
    instance, course = run.instance, refusal.course
    rank, cutoff = instance.stated[student][course], run.standing.cutoffs[course]
    tied = rank == instance.rank(student, run.result.allocation[student])
    head = f"{instance.course_label(course)}, your {'joint ' * tied}{nth(rank)} choice:"
    if refusal.place is None:
        barred = refusal.cause is Cause.BARRED
        return f"{head} " + (
            "the office ruled it out for you."
            if barred
            else "it takes only students on its own list, and you are not on it."
        )
    sentences = [
        f"{head} it ranks you {nth(refusal.place)} of {counted(len(instance.rankings[course]), 'applicant')}."
    ]
    if refusal.cause is Cause.PINNED:
        return f"{sentences[0]} The office's decision stands in place of the ranking."
    if refusal.cause is Cause.UNFAIR:
        sentences.append("It admitted a student whom it ranks lower, so you have a fair complaint.")
    elif refusal.decided_by is None:
        sentences.append("It admitted nobody by its ranking.")
    else:
        sentences += [f"It admitted down to the {nth(cutoff)}.", _DECIDED[refusal.decided_by]]
    if refusal.exceptions:
        holders = counted(refusal.exceptions, "student ranked lower holds", "students ranked lower hold")
        sentences.append(f"As an exception, {holders} a seat given by the office or published earlier.")
    sentences += [_fullness(run, course), _next_seat(run, course)]
    if refusal.ahead:
        sentences.append(
            f"{counted(refusal.ahead, 'applicant')} ranked above you would have to be given a seat first."
        )
    return " ".join(filter(None, sentences))


def _fullness(run: Run, course: int) -> str:
    load, capacity = len(run.check.rosters[course]), run.instance.capacities[course]
    if not load:
        return "It is closed: it has no students."
    planned = "" if capacity is None else f" for {counted(capacity, 'planned seat')}"
    return f"It has {counted(load, 'student')}{planned}."


def _next_seat(run: Run, course: int) -> str:
    if run.standing.is_at_limit(course):
        return f"Its limit of {run.instance.limits[course]:,} allows no more."
    if not run.standing.next_seat_cost(course):
        return ""
    capacity, load = run.instance.capacities[course], len(run.check.rosters[course])
    if capacity is not None and load < capacity:
        return "Every seat in it is charged for, planned or not, so filling another would add to its cost."
    return "Another seat would add to its cost."
