"""`ilp` and `ilp-paper`: the lowest total cost by a general solver, as a cross-check of the search."""

import math

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.result import Report, Result, Stop
from ccq_desktop.model.settings import Settings
from ccq_desktop.solvers.programs.formulations import build_program
from ccq_desktop.solvers.programs.highs import TOLERANCE, Outcome, run_highs
from ccq_desktop.solvers.programs.in_turn import best_choices
from ccq_desktop.solvers.search.budget import affordable_budget, free_seating
from ccq_desktop.solvers.search.strict import TOO_LARGE, quick_start
from ccq_desktop.solvers.shared.clock import Clock
from ccq_desktop.solvers.shared.deferred import improve_for_free
from ccq_desktop.solvers.shared.market import UNSEATED, Market, Seating
from ccq_desktop.solvers.shared.rounds import market_to_place


def solve(instance: Instance, settings: Settings, progress: Report, stop: Stop) -> Result:
    clock = Clock(settings.time_limit, progress, stop)
    market = market_to_place(instance, settings).drawn(instance)
    if settings.budget is None:
        result = _least_cost(market, clock, as_published=False)
    else:
        result = _within_budget(market, affordable_budget(instance, market, settings), clock)
    return best_choices(instance, settings, result, clock)


def solve_as_published(instance: Instance, settings: Settings, progress: Report, stop: Stop) -> Result:
    clock = Clock(settings.time_limit, progress, stop)
    return _least_cost(market_to_place(instance, settings), clock, as_published=True)


def relaxation(market: Market, clock: Clock, *, as_published: bool = False) -> Outcome:
    """The LP, whose value is the same for both programs."""
    return run_highs(
        lambda stop: build_program(market, as_published=as_published, relaxed=True, stop=stop),
        clock,
        "Solving the linear program",
    )


def safe_bound(market: Market, outcome: Outcome) -> int:
    """The solver's bound as a total cost, less what its tolerance could have added."""
    if outcome.program is None or not math.isfinite(outcome.bound):
        return sum(market.sunk)
    doubt = TOLERANCE * max(outcome.program.largest, 100)
    if doubt >= 1:
        doubt *= len(market.choices)
    return sum(market.sunk) + max(0, math.ceil(outcome.bound - doubt)) * outcome.program.step


def _least_cost(market: Market, clock: Clock, *, as_published: bool) -> Result:
    seating, bound = quick_start(market)  # what Stop returns, if HiGHS has nothing better by then
    outcome = run_highs(
        lambda stop: build_program(market, as_published=as_published, stop=stop), clock, "Solving with HiGHS"
    )
    if (found := _seating(market, outcome)) is not None and UNSEATED not in found:
        seating = min(found, seating, key=market.cost)
    if (solved := safe_bound(market, outcome)) <= market.cost(seating):
        bound = max(bound, solved)
    proven = bound == market.cost(seating)
    return Result(
        allocation=market.allocation(seating),
        proven=proven,
        lower_bound=bound,
        stopped=clock.stopped and not proven,
        notes=(TOO_LARGE,) if outcome.optimal and not proven else (),
    )


def _within_budget(market: Market, budget: int, clock: Clock) -> Result:
    outcome = run_highs(
        lambda stop: build_program(market, budget=budget, stop=stop), clock, "Solving with HiGHS"
    )
    seating = _seating(market, outcome)
    proven = outcome.optimal and outcome.program is not None and TOLERANCE * outcome.program.largest < 1
    if seating is None or market.cost(seating) > budget:
        seating, proven = free_seating(market), False
    proven = proven or not market.choices
    allocation = market.allocation(seating)
    placed = sum(course is not None for course in allocation)
    return Result(
        allocation=allocation,
        proven=proven,
        lower_bound=market.cost(seating) if proven else sum(market.sunk),
        most_placed=placed if proven else placed + seating.count(UNSEATED),
        stopped=clock.stopped and not proven,
    )


def _seating(market: Market, outcome: Outcome) -> Seating | None:
    """The solver's seating, passed through deferred acceptance, which also irons out any rounding."""
    if outcome.program is None or outcome.values is None:
        return None
    values = outcome.values
    chosen = [
        next((course for course, x in zip(choices, own, strict=True) if values[x.index] > 0.5), UNSEATED)
        for choices, own in zip(market.choices, outcome.program.seats, strict=True)
    ]
    return improve_for_free(market, chosen)
