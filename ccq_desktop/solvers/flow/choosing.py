"""The third goal: the best choices at the cost that was reached."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from ccq_desktop.model.result import Stop
from ccq_desktop.solvers.compiling import FLOW
from ccq_desktop.solvers.flow import aims
from ccq_desktop.solvers.flow.planner import JOBS_BEFORE_HIGHS, Planner
from ccq_desktop.solvers.flow.terms import Cap, Objective

if TYPE_CHECKING:
    from ccq_desktop.solvers.flow.driver import Search

# The third goal gets so many jobs, and so many more for each that the cost took. A job is about 10 ms.
_CHOICE_JOBS, _CHOICE_JOBS_A_JOB = 800, 2
_CHOICE_SECONDS = 15  # or three times what the cost took, whatever the jobs
_FIRST_WEIGHT, _LATER_WEIGHT = 32, 4  # of one measure against the next, until a seating shows it too low
_STAYING_JOBS = 12


def choose(planner: Planner) -> None:
    """The best choices at that cost. Once the cost is proven, this gets a bounded amount of work."""
    is_proven, clock = planner.bound == planner.cost_of(planner.known), planner.clock
    last_job = planner.jobs + _CHOICE_JOBS + _CHOICE_JOBS_A_JOB * planner.jobs
    last_second = clock.seconds + max(_CHOICE_SECONDS, 3 * clock.seconds)
    measures = [Objective(money=1)] * (not planner.evenly)
    measures += [Objective(by_rank=prices) for prices in aims.measures(planner.aim, planner.known.ranks)]
    staying = [Objective(moving=1)] * (planner.terms.layout.round.published is not None)
    if not any(planner.known.ranks[2:]) and not planner.known.moved:
        planner.choices_proven = True
        return
    if clock.is_up() or not clock.wait_for_search(FLOW):
        return
    from ccq_desktop.solvers.flow.in_turn import best_in_turn

    if measures and (tally := best_in_turn(planner.held_terms, [*measures, *staying])) is not None:
        planner.offer(tally)
        planner.choices_proven = True
        return
    weights = [_FIRST_WEIGHT] * (not planner.evenly) + [_LATER_WEIGHT] * len(measures)
    planner.choices_proven = True

    def is_late() -> bool:
        return is_proven and (planner.jobs >= last_job or clock.seconds >= last_second)

    for count in range(1 + (not planner.evenly), len(measures) + 1):
        if measures[count - 1].value(planner.known):
            lower = _lower_with_highs if planner.needed_highs else _lower
            planner.choices_proven &= lower(planner, measures[:count], weights, is_late)
    if staying and planner.known.moved:
        last_job = planner.jobs + _STAYING_JOBS
        _lower(planner, [*measures, *staying], weights, lambda: planner.jobs >= last_job)


def _lower(
    planner: Planner, measures: Sequence[Objective], weights: list[int], enough: Callable[[], bool]
) -> bool:
    """Lower the last measure and keep the others. Returns whether it is proven the lowest.

    Whatever is best by a weighted sum of them all is best by the last among those equal on the rest. Small
    weights keep the bound sharp, so one is raised only when a seating turns up that trades its measure away.
    """
    while not enough():
        objective = _weighted(measures, weights, planner.terms.typical_price())
        if (search := planner.search(planner.held_terms, objective)) is None:
            return False

        def traded(search: "Search" = search, objective: Objective = objective) -> bool:
            return bool(search.found) and objective.value(search.found[-1]) < objective.value(planner.known)

        planner.run(search, lambda: traded() or enough(), partial(_report_choosing, planner))
        if not traded():
            return search.bound >= objective.value(planner.known)
        differing = (
            at for at, m in enumerate(measures) if m.value(search.found[-1]) != m.value(planner.known)
        )
        if (at := next(differing)) == len(measures) - 1 or search.found[-1][2:4] != planner.known[2:4]:
            return (
                False  # it differs in something that no weight covers, so the earlier goals were not proven
            )
        weights[at] *= 4
    return False


def _lower_with_highs(
    planner: Planner, measures: Sequence[Objective], weights: list[int], enough: Stop
) -> bool:
    """The same where the search could not prove the cost, and so is only given a first turn."""
    last_job, (*kept, measure) = planner.jobs + JOBS_BEFORE_HIGHS, measures
    if _lower(planner, measures, weights, lambda: enough() or planner.jobs >= last_job):
        return True
    caps = [Cap(earlier, earlier.value(planner.known)) for earlier in kept]
    bound = (
        0
        if enough()
        else planner.ask_highs(planner.held_terms, measure, caps, partial(_report_choosing, planner), enough)
    )
    return bound == measure.value(planner.known)


def _report_choosing(planner: Planner) -> None:
    planner.clock.report("Improving the choices at this cost")


def _weighted(measures: Sequence[Objective], weights: Sequence[int], price: int) -> Objective:
    """`weights[i]` is how many of the next measure one of measure `i` is worth. For money, one is a typical seat."""
    money, by_rank, moving = 0, [0] * max(len(measure.by_rank) for measure in measures), 0
    for measure, weight in zip(measures, [1, *weights], strict=False):
        money = weight * money + measure.money
        by_rank = [
            weight * old + price * (measure.by_rank[rank] if measure.by_rank else 0)
            for rank, old in enumerate(by_rank)
        ]
        moving = price * measure.moving
    return Objective(money=money, by_rank=by_rank, moving=moving)
