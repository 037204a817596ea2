"""Sentences about how full a course is, and what stands in the way of one more student."""

from ccq_desktop.model.numbers import counted
from ccq_desktop.runs.run import Run


def needs_a_minimum(run: Run, course: int) -> bool:
    return run.instance.minimums[course] > 1


def fullness(run: Run, course: int) -> str:
    instance, load, waiting = run.instance, len(run.check.rosters[course]), len(run.check.waiting[course])
    if load:
        capacity = instance.capacities[course]
        planned = "" if capacity is None else f" for {counted(capacity, 'planned seat')}"
        return f"It has {counted(load, 'student')}{planned}."
    if needs_a_minimum(run, course):
        takers, least = counted(waiting, "student") if waiting else "nobody", instance.minimums[course]
        if waiting < least:
            return f"It does not run: {takers} would take it, and it needs {least:,}."
        return f"It does not run, though {takers} would take it and it needs only {least:,}."
    return (
        "It is closed: it has no students."
        if waiting
        else "It has no students, and nobody is waiting for it."
    )


def next_seat(run: Run, course: int, leaving: int | None = None, *, with_costs: bool = True) -> str:
    """`leaving` is the course that the newcomer would give up."""
    instance, standing, load = run.instance, run.standing, len(run.check.rosters[course])
    team = instance.teams[instance.team_of[course]] if course in instance.team_of else None
    if standing.is_at_limit(course):
        return f"Its limit of {instance.limits[course]:,} allows no more."
    if standing.supervisor_is_full(course, leaving):
        return "Its supervisor has no room left."
    if team and standing.is_one_course_too_many(course, leaving):
        return f"Its supervisor may run {counted(team.most_courses or 0, 'course')}, and no more."
    if not with_costs:
        return ""
    sentences, tariff, capacity = [], instance.tariffs[course], instance.capacities[course]
    if tariff.section and tariff.sections(load + 1) > tariff.sections(load):
        sentences.append("Another seat would need a new section, which adds to its cost.")
    elif standing.next_seat_cost(course) and capacity is not None and load < capacity:
        sentences.append(
            "Every seat in it is charged for, planned or not, so filling another would add to its cost."
        )
    elif standing.next_seat_cost(course):
        sentences.append("Another seat would add to its cost.")
    if team and standing.supervisor_cost(course, leaving):
        has = counted(run.check.team_loads[instance.team_of[course]], "student")
        sentences.append(
            f"Its supervisor has {has} for {team.capacity:,} planned, and one more would add to the cost."
        )
    return " ".join(sentences)
