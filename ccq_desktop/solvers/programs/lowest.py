"""The lowest value of one objective, by the integer program for ties and the office rules."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ccq_desktop.model.result import Stop, never
from ccq_desktop.solvers.flow.terms import Cap, Objective, Tally, Terms
from ccq_desktop.solvers.programs.highs import TOLERANCE, Outcome, run_highs
from ccq_desktop.solvers.programs.levels import level_program
from ccq_desktop.solvers.shared.clock import Clock


def lowest(
    terms: Terms,
    objective: Objective,
    caps: Sequence[Cap],
    clock: Clock,
    tell: Callable[[Tally | None], None],
    is_late: Stop = never,
) -> int:
    """Returns HiGHS's bound, less what its tolerance could have added. `tell` gets its best seating now and then."""

    def take(outcome: Outcome) -> None:
        if outcome.program is None or (values := outcome.values) is None:
            return tell(None)
        held = [x is not None and values[x.index] > 0.5 for x in outcome.program.seats[0]]
        return tell(terms.tally(np.array(held, np.uint8)))

    if clock.is_up():
        return 0
    outcome = run_highs(lambda stop: level_program(terms, objective, caps, stop=stop), clock, take, is_late)
    take(outcome)
    if (program := outcome.program) is None or not math.isfinite(outcome.bound):
        return 0
    doubt = TOLERANCE * max(program.largest, 100)
    if doubt >= 1 and caps:
        return 0
    doubt = doubt if doubt < 1 else doubt * len(program.seats[0]) if objective.money else 0.5
    return max(0, math.ceil(outcome.bound - doubt)) * program.step
