"""`ilp` with ties or the office rules: one integer program for each goal, in their order."""

from dataclasses import replace

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Report, Result, Stop
from ccq_desktop.model.settings import Settings
from ccq_desktop.solvers.flow import aims, goals
from ccq_desktop.solvers.flow.planner import Planner
from ccq_desktop.solvers.flow.start import first_seating
from ccq_desktop.solvers.flow.terms import Cap, Objective, terms_of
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
        planner.least = [planner.ask_highs(terms, Objective(without=1), caps)] * 2
    if planner.best is None:  # the search says why, or finds a start
        (goals.minsum if settings.budget is None else goals.budget)(
            instance, replace(settings, time_limit=max(1, clock.left)), progress, stop
        )
        raise goals.nothing_found(clock)
    if planner.best.unfilled > planner.least[1] and instance.gives_several:
        fuller = terms.placing(planner.best.without, planner.best.unfilled)
        planner.least[1] = max(planner.least[1], planner.ask_highs(fuller, Objective(unfilled=1), caps))
    if planner.known.cost > planner.bound:
        planner.bound = max(planner.bound, planner.ask_highs(planner.held_terms, Objective(money=1), []))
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
            bound = planner.ask_highs(planner.held_terms, measure, caps)
            planner.choices_proven &= bound == measure.value(planner.known)
        caps.append(Cap(measure, measure.value(planner.known)))
