"""What a move by hand would do, before it is made."""

from ccq_desktop.analysis.checker import Breach
from ccq_desktop.model.numbers import counted, listed
from ccq_desktop.runs.moves import Preview, given_up
from ccq_desktop.runs.run import Run


def explain_move(
    run: Run, student: int, course: int, preview: Preview, instead_of: int | None = None
) -> list[str]:
    instance, change, name = run.instance, preview.cost_change, run.instance.course_label(course)
    total = instance.money(run.check.total_cost + change)
    cost = (
        f"{'rise' if change > 0 else 'fall'} by {instance.money(abs(change))}, to {total}"
        if change
        else f"stay at {total}"
    )
    names = listed([instance.student_label(other) for other in preview.complaints], 40)
    old = given_up(run, student, course, instead_of)
    exchange = "gives up no course" if old is None else f"gives up {instance.course_label(old)}"
    has_namesake = any(c != old and c in instance.namesakes.get(course, ()) for c in run.seats[student])
    sentences = [
        f"The student {exchange}." * instance.gives_several,
        f"The total cost would {cost}.",
        f"{name} would be {counted(preview.over_limit, 'student')} over its limit."
        * bool(preview.over_limit),
        f"{name} would be {counted(preview.over_capacity, 'student')} over capacity."
        * bool(preview.over_capacity),
        _supervisor_over(run, course, old),
        _freed(run, old),
        *(_would_break(run, *breach) for breach in preview.breaches),
        "The student would have the same course twice." * has_namesake,
        f"The student did not choose {name}." * (course not in instance.stated[student]),
        f"{name} is open only to students with {instance.courses[course].open_to.strip()}, and this is not one."
        * (course in instance.open_to and student not in instance.open_to[course]),
        f"{counted(len(preview.complaints), 'student')} would have a fair complaint, as they would rather be in "
        f"{name} and it ranks them higher: {names}. This is listed as an accepted exception."
        if names
        else "Nobody would have a fair complaint about it.",
    ]
    return [sentence for sentence in sentences if sentence]


def _supervisor_over(run: Run, course: int, old: int | None) -> str:
    instance = run.instance
    number = instance.team_of.get(course)
    if number is None or (old is not None and instance.team_of.get(old) == number):
        return ""
    team, load = instance.teams[number], run.check.team_loads[number] + 1
    if team.capacity is None or load <= team.capacity:
        return ""
    return f"{team.name} would have {counted(load, 'student')} for {team.capacity:,} planned."


def _freed(run: Run, old: int | None) -> str:
    if old is None or not (waiting := run.check.waiting[old]):
        return ""
    if len(run.check.rosters[old]) > (run.instance.capacities[old] or 0):
        return ""
    return (
        f"A planned seat would come free in {run.instance.course_label(old)}, which "
        f"{counted(len(waiting), 'student')} would rather have. Nobody moves up unless you allocate again."
    )


def _would_break(run: Run, breach: Breach, number: int) -> str:
    instance = run.instance
    match breach:
        case Breach.UNDER_MINIMUM:
            return f"{instance.course_label(number)} would be below its minimum of {instance.minimums[number]:,}."
        case Breach.NOT_RUN:
            return f"{instance.course_label(number)} must run, and would have no students."
        case Breach.SUPERVISOR_LIMIT:
            return f"{instance.teams[number].name} would be over their limit of {instance.teams[number].limit:,}."
        case Breach.MOST_COURSES:
            most = counted(instance.teams[number].most_courses or 0, "course")
            return f"{instance.teams[number].name} would run more than the {most} allowed."
        case Breach.TOO_MANY:
            return "The student would have more courses than they need."
        case Breach.CLASH:
            return "The student would have two courses of one block."
