"""Running a method. The window, the command line and the Python interface all come through here."""

import time
from dataclasses import replace

from ccq_desktop.analysis.checker import Breach
from ccq_desktop.analysis.wants import wanted
from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.numbers import counted
from ccq_desktop.model.problems import refusal
from ccq_desktop.model.result import Progress, Report, Result, Stop, ignore, never, result_of
from ccq_desktop.model.settings import KEEP, NO_WORSE, TRADE_OFF, Settings
from ccq_desktop.model.tables.project import Project
from ccq_desktop.model.tables.rules import AVERAGE, RULES
from ccq_desktop.runs.run import Run, instance_for, review
from ccq_desktop.solvers.methods import METHODS, draws_lots, why_unavailable
from ccq_desktop.solvers.shared.baselines import baselines
from ccq_desktop.solvers.shared.clock import Clock
from ccq_desktop.solvers.shared.spare_seats import seat_choiceless


class WrongResultError(RuntimeError):
    """The checker contradicts a solver. This is a fault in the program, and the result is withheld."""


def allocate(project: Project, settings: Settings, progress: Report = ignore, stop: Stop = never) -> Run:
    """Solve and check. Raises `InputError` if the data or the settings cannot be used."""
    _refuse_bad_settings(settings)
    progress(Progress("Checking the data"))
    instance = instance_for(project, settings)
    if reason := why_unavailable(project, settings.method):
        raise refusal(reason, "Use Lowest total cost (minsum), or another of the four goals.")
    if not instance.office_rules:
        baselines(instance)  # now, so that Stop has less to wait for
    if settings.round_two and settings.first_round is None and METHODS["stable"].needs_flow(instance):
        first = METHODS["stable"].load(instance)(instance, replace(settings, round_two=None), progress, stop)
        lists = zip(instance.students, first.seats, strict=True)
        settings = replace(
            settings, first_round={s.id: [instance.courses[c].id for c in own] for s, own in lists}
        )

    def report(update: Progress) -> None:
        def preview() -> Run | None:
            found = update.found() if update.found else None
            return (
                None
                if found is None
                else accept(project, settings, replace(found, proven=False, choices_proven=False), instance)
            )

        progress(replace(update, money=instance.money, preview=update.found and preview))

    solve = METHODS[settings.method].load(instance)
    started = time.perf_counter()
    result = solve(instance, settings, report, stop)
    if not result.seconds:  # a method that waits for the compiler keeps its own time
        result = replace(result, seconds=time.perf_counter() - started)
    if draws_lots(settings.method) and project.rules.aim != AVERAGE:
        aim = RULES["aim"].wording(project.rules.aim).lower()
        result = replace(result, notes=(*result.notes, f"The paper's methods do not aim for {aim}."))
    run = accept(project, settings, result, instance)
    if project.rules.place_rest and run.check.unplaced:
        return _with_the_rest(run, result, Clock(settings.time_limit, progress, stop))
    return run


def accept(project: Project, settings: Settings, result: Result, instance: Instance) -> Run:
    """Make a run of a solver's result, if the checker agrees with it."""
    if project.rules.seat_choiceless:
        refusing = {c for student, own in enumerate(result.seats) for c in wanted(instance, student, own)}
        is_searched = (
            settings.method in ("minsum", "budget", "ilp", TRADE_OFF)
            or instance.uses_ties
            or instance.office_rules
        )
        # The other methods must give the allocations that they were released with, and those went by the sheet.
        order = instance.drawn_courses if is_searched else range(len(instance.courses))
        result = result.with_seats(
            seat_choiceless(instance, result.seats, [c for c in order if c not in refusing])
        )
    run = review(project, replace(settings, earlier=None), result, instance)
    if faults := _broken_promises(run):
        raise WrongResultError(f"The check of a {settings.method} result found {', '.join(faults)}.")
    return run


def _with_the_rest(run: Run, result: Result, clock: Clock) -> Run:
    """What was proven is about the allocation before, so it goes into a note."""
    from ccq_desktop.solvers.flow.goals import place_rest

    seats = place_rest(run.instance, result.seats, clock)
    given = tuple((s, c) for s, own in enumerate(seats) if not result.seats[s] for c in own)
    if not given:
        return run
    proof = ", proven best for its goal" * result.proven
    note = (
        f"Before those who were left out were placed, it placed {counted(run.check.placed, 'student')} at a cost of "
        f"{run.instance.money(run.check.total_cost)}{proof}."
    )
    seconds, notes = result.seconds + clock.seconds, (*result.notes, note)
    return accept(
        run.project,
        run.settings,
        result_of(seats, afterwards=given, seconds=seconds, stopped=result.stopped, notes=notes),
        run.instance,
    )


def _broken_promises(run: Run) -> list[str]:
    method, result, found, instance = METHODS.get(run.settings.method), run.result, run.check, run.instance
    promised = run.published_seats or ((),) * len(run.seats)
    over_limit = any(
        over and any(course not in (*promised[s], *instance.pinned.get(s, ())) for s in roster)
        for course, (over, roster) in enumerate(zip(found.over_limit, found.rosters, strict=True))
    )
    budget = None if result.afterwards else run.settings.budget
    can_place_all = set(instance.limits) == {None} and not instance.office_rules
    must_place_all = (
        (method is None or method.places_everyone) and run.settings.budget is None and run.published is None
    )
    cost = found.max_cost if run.settings.method == "minmax" else found.total_cost
    faults = {
        "unfair placements": found.envy,
        "students in courses that they may not have": found.misplaced,
        "a course over its limit": (method is None or method.keeps_limits) and over_limit,
        "a rule that is broken": [breach for breach in found.breaches if not _was_published(run, *breach)],
        "students left out": found.unplaced and must_place_all and can_place_all,
        "a cost over the budget": budget is not None and found.total_cost > instance.budget_units(budget),
        "a cost below its bound": cost < (result.lower_bound or 0),
        "a proof that does not match the cost": result.proven and result.lower_bound not in (None, cost),
    }
    return [fault for fault, present in faults.items() if present]


def _was_published(run: Run, breach: Breach, which: int) -> bool:
    """A second round does not make good what withdrawals or a stricter rule did to the first, but makes it no worse."""
    if run.published_seats is None:
        return False
    instance, rosters = run.instance, run.check.rosters
    seats = {(s, c) for s, own in enumerate(run.published_seats) for c in own}
    kept = {(s, c) for s, c in seats if s not in instance.pinned or c in run.seats[s]}
    pins = {(s, c) for s, own in instance.pinned.items() for c in own}
    if breach is Breach.UNDER_MINIMUM:
        return 0 < sum(c == which for _, c in kept | pins) <= len(rosters[which]) and any(
            c == which for _, c in seats
        )
    if breach not in (Breach.SUPERVISOR_LIMIT, Breach.MOST_COURSES):
        return False
    before = [course for _, course in seats | pins if course in instance.teams[which].courses]
    if breach is Breach.SUPERVISOR_LIMIT:
        return run.check.team_loads[which] <= len(before)
    return sum(bool(rosters[course]) for course in instance.teams[which].courses) <= len(set(before))


def _refuse_bad_settings(settings: Settings) -> None:
    if settings.method not in METHODS:
        raise refusal(f'"{settings.method}" is not a method.', f"Use one of {', '.join(METHODS)}.")
    if not 0 < settings.time_limit < 10**9:
        raise refusal("The time limit is not a number above 0.", "Give a number of seconds, such as 60.")
    if settings.round_two not in (None, KEEP, NO_WORSE):
        raise refusal(f'"{settings.round_two}" is not a kind of second round.', f"Use {KEEP} or {NO_WORSE}.")
    if settings.round_two and not METHODS[settings.method].has_second_round:
        raise refusal(f"The {settings.method} method has no second round.", "Use minsum or minmax.")
    if settings.budget is not None and (settings.method not in ("budget", "ilp") or settings.round_two):
        what = "A second round" if settings.round_two else f"The {settings.method} method"
        raise refusal(f"{what} takes no budget.", "Use the budget method, or leave the budget out.")
