"""The first goal: the most students with a course, and then the most seats filled."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from ccq_desktop.model.result import Stop
from ccq_desktop.solvers.flow.planner import Planner
from ccq_desktop.solvers.flow.terms import Objective, Terms
from ccq_desktop.solvers.shared.narrowing import Probe, narrow

if TYPE_CHECKING:
    pass

_FOR_PLACING = 0.4  # of the time that is left
_WITHIN_A_BUDGET = 0.7


def place(planner: Planner) -> None:
    """The most students with a course, and then the most seats filled. Each gain starts its time anew."""
    everyone, timers = len(planner.terms.layout.problem.course), dict[tuple[int, int], Stop]()

    def is_late() -> bool:
        if planner.best is None:
            return False
        return timers.setdefault(
            (planner.best.without, planner.best.unfilled), planner.clock.after(_FOR_PLACING)
        )()

    for which, objective in enumerate((Objective(without=1), Objective(unfilled=1))):
        if planner.best is not None and objective.value(planner.best) == planner.least[which]:
            continue
        without = planner.known.without if which else everyone
        search = planner.placing.get((which, without)) or planner.search(
            planner.terms.placing(without, everyone), objective, None if planner.best else everyone
        )
        if search is None:
            return
        planner.placing[which, without] = search
        planner.run(search, is_late, partial(_report_placing, planner))
        planner.is_impossible = planner.best is None and search.finished
        if planner.best is None:
            return
        planner.least[which] = min(search.bound, objective.value(planner.best))
        planner.least[1] = (
            max(planner.least) if planner.terms.layout.instance.gives_several else planner.least[0]
        )
        if not planner.terms.layout.instance.gives_several:
            return


def place_within(planner: Planner, budget: int) -> None:
    """The same within a budget. `best` must be within it."""
    is_late, everyone = planner.clock.after(_WITHIN_A_BUDGET), len(planner.terms.layout.problem.course)

    def fewest(which: int, terms_for: Callable[[int], Terms]) -> None:
        def reached() -> int:
            return planner.known.unfilled if which else planner.known.without

        def probe(target: int) -> Probe | None:
            search = planner.search(terms_for(target), Objective(money=1), budget)
            return (
                None
                if search is None
                else planner.probe(search, budget, partial(_report_placing, planner), is_late)
            )

        planner.least[which] = 1 + narrow(
            planner.least[which] - 1, reached, probe, lambda: is_late() or planner.clock.is_up()
        )

    fewest(0, lambda target: planner.terms.placing(target, everyone))
    planner.least[1] = planner.least[0]
    if planner.terms.layout.instance.gives_several:
        fewest(1, lambda target: planner.terms.placing(planner.known.without, target))


def _report_placing(planner: Planner) -> None:
    if planner.best is None:
        planner.clock.report("Looking for an allocation that keeps every rule")
    else:
        planner.clock.report(f"Placing as many as can be: {planner.best.without:,} left out so far")
