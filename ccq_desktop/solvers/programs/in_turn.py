"""`ilp` with ties or the office rules: one integer program for each goal, in their order."""

import math
from dataclasses import replace

import numpy as np

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Report, Result, Stop
from ccq_desktop.model.settings import Settings
from ccq_desktop.solvers.flow import aims, goals
from ccq_desktop.solvers.flow.planner import Planner
from ccq_desktop.solvers.flow.start import first_seating
from ccq_desktop.solvers.flow.terms import Objective, Terms, terms_of
from ccq_desktop.solvers.programs.highs import TOLERANCE, Outcome, run_highs
from ccq_desktop.solvers.programs.levels import Cap, level_program
from ccq_desktop.solvers.search.strict import TOO_LARGE
from ccq_desktop.solvers.shared.clock import Clock

_CHOICE_SECONDS = 5  # for the third goal, or twice what the cost took


def solve(instance: Instance, settings: Settings, progress: Report, stop: Stop) -> Result:
    clock = Clock(settings.time_limit, progress, stop)
    terms = terms_of(goals.layout_for(instance, settings))
    planner, caps = Planner(terms, clock, None), []
    if settings.budget is not None:
        planner.budget = instance.budget_units(settings.budget)
        goals.refuse_below_pins(instance, terms, planner.budget)
        caps = [Cap(Objective(money=1), planner.budget)]
        planner.offer(first_seating(goals.at_no_cost(terms)))
    planner.offer(first_seating(terms))
    if planner.best is None or planner.best.without:
        planner.least = [_lower(planner, terms, Objective(without=1), caps)] * 2
    if planner.best is None:  # the search says why, or finds a start
        (goals.minsum if settings.budget is None else goals.budget)(
            instance, replace(settings, time_limit=max(1, clock.left)), progress, stop
        )
        raise goals.nothing_found(clock)
    if planner.best.unfilled > planner.least[1] and instance.gives_several:
        fuller = terms.placing(planner.best.without, planner.best.unfilled)
        planner.least[1] = max(planner.least[1], _lower(planner, fuller, Objective(unfilled=1), caps))
    if planner.known.cost > planner.bound:
        planner.bound = max(planner.bound, _lower(planner, planner.held_terms, Objective(money=1), []))
    planner.cost_seconds, is_rounded = clock.seconds, planner.bound < planner.known.cost and not clock.is_up()
    if planner.bound == planner.known.cost:
        _choose(planner)
    return replace(planner.result(), notes=(TOO_LARGE,) * is_rounded)


def best_choices(instance: Instance, settings: Settings, result: Result, clock: Clock) -> Result:
    """The third goal for a result whose cost is settled."""
    result = replace(result, cost_seconds=clock.seconds)
    if not result.proven:
        return result
    terms = terms_of(goals.layout_for(instance, settings))
    planner = Planner(terms, clock, terms.tally(terms.layout.held(result.seats)))
    _choose(planner)
    return replace(
        result.with_seats(terms.layout.seats(planner.known.held)), choices_proven=planner.choices_proven
    )


def _choose(planner: Planner) -> None:
    clock, caps = planner.clock, [Cap(Objective(money=1), planner.known.cost)]
    clock.shorten(max(_CHOICE_SECONDS, 2 * clock.seconds))
    planner.choices_proven = True
    for prices in aims.measures(planner.aim, planner.known.ranks) if any(planner.known.ranks[2:]) else ():
        if (measure := Objective(by_rank=prices)).value(planner.known):
            bound = _lower(planner, planner.held_terms, measure, caps)
            planner.choices_proven &= bound == measure.value(planner.known)
        caps.append(Cap(measure, measure.value(planner.known)))


def _lower(planner: Planner, terms: Terms, objective: Objective, caps: list[Cap]) -> int:
    """Offer what HiGHS finds. Returns its bound, less what its tolerance could have added."""
    if planner.clock.is_up():
        return 0

    def take(outcome: Outcome) -> None:
        if outcome.program is not None and (values := outcome.values) is not None:
            held = [x is not None and values[x.index] > 0.5 for x in outcome.program.seats[0]]
            planner.offer(terms.tally(np.array(held, np.uint8)))
        planner.clock.report("Solving with HiGHS")

    outcome = run_highs(lambda stop: level_program(terms, objective, caps, stop=stop), planner.clock, take)
    take(outcome)
    if (program := outcome.program) is None:
        return 0
    doubt = TOLERANCE * max(program.largest, 100)
    if planner.best is None or not math.isfinite(outcome.bound) or (doubt >= 1 and caps):
        return 0
    doubt = doubt if doubt < 1 else doubt * len(program.seats[0]) if objective.money else 0.5
    bound = max(0, math.ceil(outcome.bound - doubt)) * program.step
    return bound if bound <= objective.value(planner.best) else 0
