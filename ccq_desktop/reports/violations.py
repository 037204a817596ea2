"""All that the checker found, each in a sentence."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter

from ccq_desktop.analysis.checker import Breach, Envy
from ccq_desktop.analysis.several import Repeat, list_allows, repeats
from ccq_desktop.model.numbers import counted, listed
from ccq_desktop.reports.office import cancelled, supervised
from ccq_desktop.reports.room import needs_a_minimum
from ccq_desktop.reports.table import ReportTable
from ccq_desktop.runs.run import Run

SHORT, TWICE = "Too few courses", "Same course twice"
_KINDS = {
    "Fair complaint": "The student prefers a course that admitted someone it ranks lower (the paper's envy).",
    "Breaks a rule": "The student is away from their pin, or in a course that they did not choose or may not have.",
    "Over limit": "The course has more students than its room holds.",
    TWICE: "The student has two rows of Courses with the same name, such as one course in two blocks.",
    "Not placed": "The student has no seat.",
    SHORT: "The student has a seat, but fewer courses than they need.",
    "Accepted exception": "A complaint that comes only from a pin, or from a seat that was already published.",
    "Over capacity": "The course needs more seats than were planned.",
    "Refused with room": "The student prefers a course with a planned seat that is empty, or given to someone it "
    "ranks lower (the paper's blocking pairs). An empty seat is no unfairness.",
}

_Row = tuple[str, Sequence[int]]  # a sentence, and the students whom it concerns


def kinds(run: Run) -> dict[str, str]:
    """Those that this project can have, each with its meaning."""
    instance, meanings = run.instance, dict(_KINDS)
    if instance.office_rules:
        meanings["Breaks a rule"] += f" Or a rule for {listed(instance.office_rules)} is not kept."
    if instance.teams:
        meanings["Over capacity"] = "The course or supervisor needs more seats than were planned."
    if instance.rules.place_rest:
        meanings["Accepted exception"] += " So is one about a seat that was given afterwards."
    unused = {SHORT: not instance.gives_several, TWICE: not (instance.gives_several and instance.namesakes)}
    return {kind: meaning for kind, meaning in meanings.items() if not unused.get(kind)}


def violations_table(run: Run) -> ReportTable:
    """The gravest first. Envy is grouped by student, since its pairs can run to millions."""
    found, instance = run.check, run.instance
    groups = (
        _envy(run, found.envy),
        [
            *((_misplaced(run, student), (student,)) for student in found.misplaced),
            *(_breach(run, *breach) for breach in found.breaches),
        ],
        _over(run, found.over_limit, "limit"),
        ((_twice(run, repeat), (repeat.student,)) for repeat in repeats(instance, run.seats)),
        ((_unplaced(run, student), (student,)) for student in (*found.unplaced, *found.choiceless)),
        ((_short(run, student), (student,)) for student in found.short),
        _envy(run, found.exceptions),
        [*_over(run, found.over_capacity, "capacity"), *_supervisors_over(run)],
        _by_student(
            run, _refused_with_room(run), lambda pair: instance.course_label(pair[1]), "would rather be in"
        ),
    )
    rows = [(kind, *row) for kind, group in zip(_KINDS, groups, strict=True) for row in group]
    return ReportTable(
        "Violations", ("Kind", "What it is"), [row[:2] for row in rows], [row[2] for row in rows]
    )


def _refused_with_room(run: Run) -> list[tuple[int, int]]:
    """An empty seat is no room in a course that cannot run, or whose supervisor has none."""
    instance, found = run.instance, run.check
    full = {
        course
        for team, load in zip(instance.teams, found.team_loads, strict=True)
        if team.planned_seats is not None and load >= team.planned_seats
        for course in team.courses
    }
    full |= {c for c in cancelled(run) if needs_a_minimum(run, c) or run.standing.is_one_course_too_many(c)}
    return [pair for pair in found.blocking if pair[1] not in full]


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


def _supervisors_over(run: Run) -> Iterator[_Row]:
    for number, (team, load) in enumerate(zip(run.instance.teams, run.check.team_loads, strict=True)):
        if team.capacity is not None and load > team.capacity:
            has = f"{team.name} has {counted(load, 'student')}"
            yield (
                f"{has}, {load - team.capacity:,} over their capacity of {team.capacity:,}.",
                supervised(run, number),
            )


def _unplaced(run: Run, student: int) -> str:
    instance, who = run.instance, run.instance.student_label(student)
    courses = [instance.course_label(course) for course in instance.choices[student]]
    if len(courses) > 1:
        return f"{who} got none of their {len(courses):,} choices: {listed(courses, 4)}."
    if courses:
        return f"{who} did not get {courses[0]}, their only {'usable ' * (len(instance.stated[student]) > 1)}choice."
    return f"{who} has no usable choice{', and got no other course' * instance.has_options(student)}."


def _short(run: Run, student: int) -> str:
    instance, has = run.instance, len(run.seats[student])
    need, allowed = instance.needs[student], list_allows(instance, student)
    text = f"{instance.student_label(student)} has {has:,} of the {need:,} courses that they need."
    return f"{text} Their choices allow only {allowed:,}." if has <= allowed < need else text


def _twice(run: Run, repeat: Repeat) -> str:
    instance = run.instance
    labels = [instance.course_label(course) for course in repeat[1:]]
    if labels[0] == labels[1]:
        labels = [f"{labels[0]} ({instance.courses[course].id})" for course in repeat[1:]]
    return f"{instance.student_label(repeat.student)} has both {listed(labels)}."


def _misplaced(run: Run, student: int) -> str:
    instance, own = run.instance, run.seats[student]
    who = instance.student_label(student)
    if missed := [instance.course_label(c) for c in instance.pinned.get(student, ()) if c not in own]:
        return f"{who} is pinned to {missed[0]}, and is not in it."
    strays = [
        c for c in own if c not in instance.choices[student] and (student, c) not in run.check.excused_seats
    ]
    seat = next((course for course in strays if not instance.is_eligible(student, course)), strays[0])
    text = f"{who} is in {instance.course_label(seat)}"
    if seat in instance.open_to and student not in instance.open_to[seat]:
        return f"{text}, which is open only to students with {instance.courses[seat].open_to.strip()}."
    return f"{text}, and {'did not choose it' if instance.is_eligible(student, seat) else 'may not take it'}."


def _breach(run: Run, breach: Breach, number: int) -> _Row:
    instance, found = run.instance, run.check
    match breach:
        case Breach.UNDER_MINIMUM:
            has = f"{instance.course_label(number)} has {counted(len(found.rosters[number]), 'student')}"
            return f"{has}, and needs {instance.minimums[number]:,} to run.", found.rosters[number]
        case Breach.NOT_RUN:
            return f"{instance.course_label(number)} must run, and has no students.", instance.rankings[
                number
            ]
        case Breach.SUPERVISOR_LIMIT:
            team, has = instance.teams[number], counted(found.team_loads[number], "student")
            return f"{team.name} has {has}, and a limit of {team.limit:,}.", supervised(run, number)
        case Breach.MOST_COURSES:
            team = instance.teams[number]
            running = counted(sum(bool(found.rosters[course]) for course in team.courses), "course")
            return f"{team.name} runs {running}, and may run {team.most_courses:,}.", supervised(run, number)
        case Breach.TOO_MANY:
            has = f"{instance.student_label(number)} has {len(run.seats[number]):,} courses"
            return f"{has}, and needs {instance.needs[number]:,}.", (number,)
        case Breach.CLASH:
            blocks = [instance.blocks[course] for course in run.seats[number]]
            block = max(blocks, key=blocks.count)
            both = listed(
                [instance.course_label(c) for c in run.seats[number] if instance.blocks[c] == block]
            )
            where = f"which are in one block ({instance.courses[block].block.strip()})"
            return f"{instance.student_label(number)} has {both}, {where}.", (number,)
