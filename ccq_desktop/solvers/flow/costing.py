"""The second goal: the lowest cost, in all or at the dearest payer."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from ccq_desktop.model.result import Stop, never
from ccq_desktop.solvers.flow.planner import JOBS_BEFORE_HIGHS, Planner
from ccq_desktop.solvers.flow.terms import Objective
from ccq_desktop.solvers.flow.unchosen import least_cost_of_seats
from ccq_desktop.solvers.shared.narrowing import Probe, narrow

if TYPE_CHECKING:
    from ccq_desktop.solvers.flow.driver import Search

_MONEY = Objective(money=1)
_FOR_COST = 0.85  # of the time that is left
_FOR_SPREADING = 0.7

# On a small cohort, HiGHS's cutting planes can close a gap that branching on cutoffs cannot. It gets one turn.
_SMALL = 3_000  # pairs
_FOR_HIGHS = 0.3

# A low ceiling makes limits of the capacities, and so can be refuted where branching under the best cost is stuck.
_MIDDLING = 30_000  # pairs
_BEFORE_CLIMBING, _FOR_CLIMBING = 0.35, 0.4


def cheapen(planner: Planner, help_out: Callable[["Search"], None] | None = None) -> None:
    """The lowest cost, in all or at the dearest payer. `help_out` is called if no proof comes quickly."""
    planner.bound = max(planner.floor, planner.bounds.get((planner.known.without, planner.known.unfilled), 0))
    planner.choices_proven = False
    if planner.cost_of(planner.known) > planner.bound:
        _spread(planner) if planner.evenly else _lower_total(planner, help_out)
    planner.cost_seconds = planner.clock.seconds


def _lower_total(planner: Planner, help_out: Callable[["Search"], None] | None) -> None:
    clock, terms, pairs = planner.clock, planner.held_terms, len(planner.terms.layout.problem.course)
    is_late = clock.after(_FOR_COST)
    if (search := planner.search(terms, _MONEY)) is None:
        return

    def note(bound: int) -> None:
        planner.bound = max(planner.bound, min(bound, planner.known.cost))

    def report() -> None:
        note(search.bound)
        clock.report("Searching for a lower cost", planner.known.cost, planner.bound)

    def is_done() -> bool:
        least = 0 if terms.layout.is_complete else least_cost_of_seats(planner.terms, planner.known)
        return is_late() or planner.known.cost <= max(least, planner.bound)

    def is_open_after(enough: Stop) -> bool:
        planner.run(search, lambda: is_done() or enough(), report)
        note(search.bound)
        return not (search.finished or is_done() or clock.is_up())

    def needs_help() -> bool:
        """A better allocation speeds a proof only if the bound is near."""
        return (search.is_hard and not search.is_far) or clock.seconds > clock.left / 9

    if help_out is not None and is_open_after(needs_help):
        help_out(search)
    if pairs <= _SMALL and is_open_after(lambda: search.is_hard and search.jobs_done >= JOBS_BEFORE_HIGHS):
        note(planner.ask_highs(terms, _MONEY, (), report, clock.after(_FOR_HIGHS)))
        planner.needed_highs = planner.bound == planner.known.cost
        search.suggest(planner.known)
    if pairs <= _MIDDLING and is_open_after(clock.after(_BEFORE_CLIMBING)):
        is_over = clock.after(_FOR_CLIMBING)
        _climb(planner, report, lambda: is_done() or is_over())
        search.suggest(planner.known)
    is_open_after(never)
    planner.is_rounded = search.finished and planner.bound < planner.known.cost


def _spread(planner: Planner) -> None:
    terms, is_late = planner.held_terms, planner.clock.after(_FOR_SPREADING)
    loads = zip(terms.tariffs, terms.high, terms.applicants(), strict=True)
    costs = {tariff.cost(load) for tariff, high, most in loads for load in range(min(high, most) + 1)}
    steps = sorted(cost for cost in costs if cost >= planner.bound)

    def report() -> None:
        planner.clock.report(
            f"Lowering the cost of the dearest course: {terms.layout.instance.money(max(planner.known.costs))} so far"
        )

    def probe(step: int) -> Probe | None:
        search = planner.search(terms.costing(steps[step]), Objective(), 0)
        return None if search is None else planner.probe(search, 0, report, is_late)

    def reached() -> int:
        return steps.index(max(planner.known.costs))

    planner.bound = steps[
        min(reached(), 1 + narrow(-1, reached, probe, lambda: is_late() or planner.clock.is_up()))
    ]


def _climb(planner: Planner, report: Callable[[], None], is_late: Stop) -> None:
    """Raise a bound that is far below the cost, by proving that nothing is that cheap."""
    step = planner.terms.price_step()
    while 2 * planner.bound < planner.known.cost and not is_late():
        most = planner.bound + planner.bound // 4
        if (search := planner.search(planner.held_terms, _MONEY, most, walks=False)) is None:
            return
        planner.run(search, is_late, report)
        if search.bound <= planner.bound:
            return
        planner.bound = min(planner.known.cost, -(-search.bound // step) * step)
