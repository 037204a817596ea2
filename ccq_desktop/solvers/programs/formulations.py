"""The two integer programs, as PuLP models. Variables are named by number, never by the user's text."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import pulp

from ccq_desktop.model.problems import refusal
from ccq_desktop.model.result import Stop, StoppedError, never
from ccq_desktop.solvers.shared.market import Market

MOST_ROWS = 500_000  # of the paper's program; about a gigabyte in PuLP
LARGEST = 10**14  # HiGHS refuses larger coefficients


class Program(NamedTuple):
    """The objective, times `step`, plus the market's sunk costs, is the total cost."""

    model: pulp.LpProblem
    seats: Sequence[Sequence[pulp.LpVariable]]  # by student and rank
    step: int
    largest: int  # coefficient, which scales the solver's rounding errors


def paper_rows(market: Market) -> int:
    return sum(math.comb(len(ranking), 2) for ranking in market.rankings)


def build_program(
    market: Market,
    *,
    as_published: bool = False,
    relaxed: bool = False,
    budget: int | None = None,
    true_costs: bool = False,
    stop: Stop = never,
) -> Program:
    """The least-cost program. With a `budget`, it first leaves out as few students as it can.

    Costs are divided by their common factor, and rounded down if they are still too large, unless
    `true_costs` asks for them as they are.
    """
    if as_published and (rows := paper_rows(market)) > MOST_ROWS:
        message = (
            f"The paper's program would have {rows:,} fairness rows here, and the most is {MOST_ROWS:,}."
        )
        raise refusal(message, "Use the compact program, which has the same optimum.")
    step = 1 if true_costs else math.gcd(*market.costs) or 1
    if not true_costs and max(market.costs) // step > LARGEST:
        step = max(market.costs) // LARGEST + 1
    costs = [cost // step for cost in market.costs]
    model = pulp.LpProblem("ccq", pulp.LpMinimize)
    kind = pulp.LpContinuous if relaxed else pulp.LpInteger
    seats = [
        [model.add_variable(f"x_{student}_{course}", 0, 1, kind) for course in choices]
        for student, choices in enumerate(market.choices)
    ]
    charges = []
    for course, ranking in enumerate(market.rankings):
        # For each applicant in order: their variables from their first choice down to this course.
        at_least = [seats[s][: market.choices[s].index(course) + 1] for s in ranking]
        (_fairness_as_published if as_published else _fairness_compact)(model, course, at_least, stop)
        load = pulp.lpSum(own[-1] for own in at_least)
        if market.limits[course] < len(ranking):
            model += load <= market.limits[course]
        if not market.free[course]:
            charges.append(costs[course] * load)
        elif market.free[course] < len(ranking):
            extra = model.add_variable(f"extra_{course}", 0, None, kind)
            model += extra >= load - market.free[course]
            charges.append(costs[course] * extra)
    objective, largest = pulp.lpSum(charges), max(costs)
    for own in seats:
        model += pulp.lpSum(own) == 1 if budget is None else pulp.lpSum(own) <= 1
    if budget is not None:
        most = min((budget - sum(market.sunk)) // step, largest * len(seats))
        model += objective <= most
        # A new expression: the row above shares the old one, which `-=` would change.
        objective = objective - (most + 1) * pulp.lpSum(x for own in seats for x in own)
        largest += most
    model.setObjective(objective)
    return Program(model, seats, step, largest)


def _fairness_compact(
    model: pulp.LpProblem, course: int, at_least: list[list[pulp.LpVariable]], stop: Stop
) -> None:
    """A course admits a prefix of its ranking, and whoever it admits gets it or something better."""
    above = None
    for position, own in enumerate(at_least):
        if stop():
            raise StoppedError
        admits = model.add_variable(f"u_{course}_{position}", 0, 1)
        model += own[-1] <= admits
        model += admits <= pulp.lpSum(own)
        if above is not None:
            model += admits <= above
        above = admits


def _fairness_as_published(
    model: pulp.LpProblem, course: int, at_least: list[list[pulp.LpVariable]], stop: Stop
) -> None:
    """If a student is in the course, each one above them has it or something better."""
    for position, own in enumerate(at_least):
        if stop():
            raise StoppedError
        for lower in at_least[position + 1 :]:
            model += pulp.LpAffineExpression([*((x, 1) for x in own), (lower[-1], -1)]) >= 0
