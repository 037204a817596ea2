"""When the rules cannot all be met: a small set of them that conflict, and what to change."""

from collections.abc import Callable, Sequence

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.numbers import counted
from ccq_desktop.model.problems import InputError, refusal
from ccq_desktop.solvers.flow.pairs import Layout
from ccq_desktop.solvers.flow.start import first_seating
from ccq_desktop.solvers.flow.terms import (
    LIMIT,
    MINIMUM,
    MOST_COURSES,
    MUST_RUN,
    PLANNED,
    TEAM_LIMIT,
    TEAM_PLANNED,
    HardRule,
    Objective,
    terms_of,
)
from ccq_desktop.solvers.shared.clock import Clock

_JOBS = 30  # for each set that is tried. One that is not shown impossible by then counts as possible


def conflict(layout: Layout, clock: Clock, *, planned: bool) -> InputError:
    """For rules that are proven to conflict. Each set that is named was proven to conflict too."""
    from ccq_desktop.solvers.flow.driver import Search

    rules = _hard_rules(layout.instance, planned)

    def is_impossible(kept: Sequence[HardRule]) -> bool:
        terms = terms_of(layout, planned=planned, waived=set(rules) - set(kept))
        if clock.is_up() or first_seating(terms) is not None:
            return False
        search = Search(terms, Objective(), 0)
        search.run(lambda: bool(search.found) or search.jobs_done >= _JOBS or clock.is_up())
        return search.bound > 0

    clock.report("Finding which rules conflict")
    facts, changes = zip(
        *(_in_words(layout, *rule) for rule in _needed([], rules, is_impossible)), strict=True
    )
    remedy = ", or ".join(changes[:6])
    return refusal(
        f"These rules cannot all be met in a fair allocation: {'; '.join(facts[:12])}.",
        f"To go on, {remedy}. Nothing was changed.",
    )


def _needed(
    kept: list[HardRule], others: list[HardRule], is_impossible: Callable[[Sequence[HardRule]], bool]
) -> list[HardRule]:
    """Those of the others without which the kept ones are possible, by halving (Junker's QuickXplain)."""
    if len(others) == 1:
        return others
    first, second = others[: len(others) // 2], others[len(others) // 2 :]
    late = [] if is_impossible(kept + first) else _needed(kept + first, second, is_impossible)
    early = [] if late and is_impossible(kept + late) else _needed(kept + late, first, is_impossible)
    return early + late


def _hard_rules(instance: Instance, planned: bool) -> list[HardRule]:
    by_kind: dict[str, Sequence[object]] = {
        MUST_RUN: [course in instance.must_run or None for course in range(len(instance.courses))],
        MINIMUM: [minimum if minimum > 1 else None for minimum in instance.minimums],
        LIMIT: instance.limits,
        PLANNED: instance.capacities if planned else (),
        TEAM_LIMIT: [team.limit for team in instance.teams],
        TEAM_PLANNED: [team.capacity for team in instance.teams if planned],
        MOST_COURSES: [team.most_courses for team in instance.teams],
    }
    return [
        (kind, at) for kind, values in by_kind.items() for at, value in enumerate(values) if value is not None
    ]


def _in_words(layout: Layout, kind: str, number: int) -> tuple[str, str]:
    """The rule, and the change that would lift it."""
    instance, fixed = layout.instance, [course for own in layout.round.fixed for course in own]
    if kind in (TEAM_LIMIT, TEAM_PLANNED, MOST_COURSES):
        team = instance.teams[number]
        pinned = sum(course in team.courses for course in fixed)
        pins = f", and {counted(pinned, 'student is', 'students are')} pinned to them" * bool(pinned)
        if kind == MOST_COURSES:
            return (
                f"{team.name} may run {counted(team.most_courses or 0, 'course')}{pins}",
                f"raise Most courses of {team.name}",
            )
        what, seats = ("limit", team.limit) if kind == TEAM_LIMIT else ("capacity", team.capacity)
        return f"{team.name} has a {what} of {seats:,}{pins}", f"raise the {what} of {team.name}"
    name = instance.course_label(number)
    could = len(instance.rankings[number]) if not instance.rules.unchosen else None
    chosen = "" if could is None else f" ({counted(could, 'student')} can take it)"
    if kind == MUST_RUN:
        return f"{name} must run" + chosen * (instance.minimums[number] <= 1), f"clear Must run of {name}"
    if kind == MINIMUM:
        pins = ", and runs because a student is pinned to it" * (number in fixed)
        return (
            f"{name} needs {instance.minimums[number]:,} students{chosen}{pins}",
            f"lower the minimum of {name}",
        )
    what, seats = (
        ("limit", instance.limits[number]) if kind == LIMIT else ("capacity", instance.capacities[number])
    )
    return f"{name} has a {what} of {seats:,}", f"raise the {what} of {name}"
