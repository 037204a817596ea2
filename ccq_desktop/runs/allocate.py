"""Running a method. The window, the command line and the Python interface all come through here."""

import time
from dataclasses import replace

from ccq_desktop.analysis.wants import wanted
from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.problems import refusal
from ccq_desktop.model.result import Progress, Report, Result, Stop, ignore, never
from ccq_desktop.model.settings import KEEP, NO_WORSE, Settings
from ccq_desktop.model.tables.project import Project
from ccq_desktop.runs.run import Run, instance_for, review
from ccq_desktop.solvers.methods import METHODS, why_unavailable
from ccq_desktop.solvers.shared.baselines import baselines
from ccq_desktop.solvers.shared.spare_seats import seat_choiceless


class WrongResultError(RuntimeError):
    """The checker contradicts a solver. This is a fault in the program, and the result is withheld."""


def allocate(project: Project, settings: Settings, progress: Report = ignore, stop: Stop = never) -> Run:
    """Solve and check. Raises `InputError` if the data or the settings cannot be used."""
    _refuse_bad_settings(settings)
    progress(Progress("Checking the data"))
    instance = instance_for(project, settings)
    if reason := why_unavailable(project, settings.method):
        raise refusal(reason, "Use Lowest total cost, or another of the four goals.")
    if instance.office_rules or (instance.uses_ties and instance.has_ties) or project.rules.place_rest:
        raise refusal("No method honours these rules yet.", "Turn them off.")
    baselines(instance)  # now, so that Stop has less to wait for
    solve = METHODS[settings.method].load()
    started = time.perf_counter()
    result = solve(instance, settings, lambda update: progress(replace(update, money=instance.money)), stop)
    if not result.seconds:  # a method that waits for the compiler keeps its own time
        result = replace(result, seconds=time.perf_counter() - started)
    return accept(project, settings, result, instance)


def accept(project: Project, settings: Settings, result: Result, instance: Instance) -> Run:
    """Make a run of a solver's result, if the checker agrees with it."""
    if project.rules.seat_choiceless:
        refusing = {c for student, own in enumerate(result.seats) for c in wanted(instance, student, own)}
        result = result.with_seats(seat_choiceless(instance, result.seats, refusing))
    run = review(project, settings, result, instance)
    if faults := _broken_promises(run):
        raise WrongResultError(f"The check of a {settings.method} result found {', '.join(faults)}.")
    return run


def _broken_promises(run: Run) -> list[str]:
    method, result, found = run.settings.method, run.result, run.check
    keeps_limits = method not in METHODS or METHODS[method].keeps_limits
    over_limit = any(
        over
        and any(
            run.published is None or run.published[s] != course for s in set(roster) - set(run.instance.pins)
        )
        for course, (over, roster) in enumerate(zip(found.over_limit, found.rosters, strict=True))
    )
    budget = run.settings.budget
    must_place_all = (
        (method not in METHODS or METHODS[method].places_everyone)
        and budget is None
        and run.published is None
    )
    cost = found.max_cost if method == "minmax" else found.total_cost
    faults = {
        "unfair placements": found.envy,
        "students in courses that they may not have": found.misplaced,
        "a course over its limit": keeps_limits and over_limit,
        "students left out": found.unplaced and must_place_all and set(run.instance.limits) == {None},
        "a cost over the budget": budget is not None and found.total_cost > run.instance.budget_units(budget),
        "a cost below its bound": cost < (result.lower_bound or 0),
        "a proof that does not match the cost": result.proven and result.lower_bound not in (None, cost),
    }
    return [fault for fault, present in faults.items() if present]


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
