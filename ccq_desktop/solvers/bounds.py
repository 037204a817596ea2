"""The paper's lower bounds on the total cost, by name."""

from typing import NamedTuple

from ccq_desktop.model.indexed.instance import Instance
from ccq_desktop.model.numbers import listed
from ccq_desktop.model.settings import Settings
from ccq_desktop.solvers.methods import METHODS
from ccq_desktop.solvers.paper.approximations import cheapest_bound, has_free_seats
from ccq_desktop.solvers.paper.minmax import least_maximum
from ccq_desktop.solvers.paper.primal_dual import distinct_costs, dual_bound, primal_dual
from ccq_desktop.solvers.shared.clock import Clock
from ccq_desktop.solvers.shared.market import Market, open_market
from ccq_desktop.solvers.shared.rounds import market_to_place

_CHEAPEST, _MINMAX = "Each student's cheapest course", "The minmax optimum"
_LINEAR, _DUAL = "The linear program", "The primal-dual method's dual"


class Bound(NamedTuple):
    name: str
    value: int | None
    remark: str  # what it is, or why there is none


def named_bounds(instance: Instance, clock: Clock) -> list[Bound]:
    """No fair allocation of everyone who can be placed costs less than any of these."""
    if METHODS["ilp"].needs_flow(instance):
        reason = f"The paper's bounds do not hold with {listed(instance.office_rules) or 'ties'}."
        return [Bound(name, None, reason) for name in (_CHEAPEST, _MINMAX, _LINEAR, _DUAL)]
    market = market_to_place(instance, Settings())
    return [
        Bound(_CHEAPEST, cheapest_bound(market), "As if fairness did not matter."),
        Bound(_MINMAX, least_maximum(market), "The dearest course alone must cost this much."),
        _linear_program(market, clock),
        _dual(open_market(instance), market),
    ]


def _linear_program(market: Market, clock: Clock) -> Bound:
    from ccq_desktop.solvers.programs.ilp import relaxation, safe_bound

    name, outcome = _LINEAR, relaxation(market, clock)
    if not outcome.optimal and market.choices:
        return Bound(name, None, "Not solved in the time allowed.")
    return Bound(name, safe_bound(market, outcome), "As if a student could be split between courses.")


def _dual(whole: Market, placeable: Market) -> Bound:
    name = _DUAL
    if len(distinct_costs(whole)) > 2:
        return Bound(name, None, "Needs two distinct costs at most.")
    if has_free_seats(whole) or len(whole.choices) > len(placeable.choices):
        return Bound(name, None, "Holds only when every seat is charged for and everyone can be placed.")
    return Bound(name, dual_bound(whole, primal_dual(whole)[1]), "The value of its dual solution.")
