"""Solving a PuLP model with HiGHS, in a way that Stop ends at once.

A thread builds the model and hands it to a `Worker` process. When the clock is up the caller takes the best solution
so far, and the process is killed.
"""

import math
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass, replace

import pulp

from ccq_desktop.model.problems import refusal
from ccq_desktop.model.result import Stop, StoppedError, never
from ccq_desktop.solvers.programs.formulations import Program
from ccq_desktop.solvers.programs.matrix import Matrix, News, solve_matrix
from ccq_desktop.solvers.programs.worker import Worker, WorkerEndedError
from ccq_desktop.solvers.shared.clock import Clock

TOLERANCE = 1e-6  # HiGHS takes a variable this near to a whole number as whole
_SMALL = 20_000  # terms; after a larger program the worker is ended, which gives its memory back


@dataclass
class Outcome:
    program: Program | None = None
    values: list[float] | None = None  # by each variable's `index`
    bound: float = -math.inf
    optimal: bool = False

    def take(self, news: News) -> None:
        self.values = self.values if news.values is None else news.values
        self.bound = self.bound if news.bound is None else news.bound
        self.optimal = news.optimal


def run_highs(
    build: Callable[[Stop], Program],
    clock: Clock,
    report: str | Callable[[Outcome], None],
    is_late: Stop = never,
) -> Outcome:
    """`report` is the message of its progress, or is called with the outcome so far whenever one is due."""
    outcome, abandoned, worker = Outcome(), threading.Event(), Worker.hire()
    solving, reusable = Future[bool](), False

    def work() -> None:
        try:
            solving.set_result(_solve(build, worker, outcome, clock, abandoned.is_set))
        except BaseException as error:  # raised again for the caller, if it is still waiting
            solving.set_exception(error)

    try:
        threading.Thread(target=work, name="highs", daemon=True).start()
        while not wait([solving], 0.02).done:
            if clock.is_up() or is_late():
                return replace(outcome, optimal=False)  # the last news may be only half taken
            if clock.report_is_due():
                clock.report(report) if isinstance(report, str) else report(outcome)
        reusable = solving.result()
        return outcome
    except WorkerEndedError as error:
        raise refusal(
            "The solver, HiGHS, ended unexpectedly. The computer may have run out of memory.",
            "Close other programs and try again, or use another method.",
        ) from error
    finally:
        abandoned.set()
        if worker is not None:
            (worker.keep if reusable else worker.end)()


def _solve(
    build: Callable[[Stop], Program], worker: Worker | None, outcome: Outcome, clock: Clock, stop: Stop
) -> bool:
    """Whether the worker is worth keeping."""
    try:
        program = build(stop)
        matrix = _matrix(program.model, stop)
    except StoppedError:
        return False
    outcome.program = program
    if worker is not None and worker.is_ready():
        worker.solve(matrix, clock.left + 1, outcome.take)
        return len(matrix.columns) <= _SMALL
    if not stop():  # with no process to be had, there is still a result, but HiGHS stops only when it looks
        solve_matrix(matrix, clock.left + 1, outcome.take, stop)
    return False


def _matrix(model: pulp.LpProblem, stop: Stop) -> Matrix:
    """Gives each variable its `index`. The objective's constant is left out, and one to be maximised is negated."""

    def between(low: float | None, high: float | None) -> tuple[float, float]:
        if stop():
            raise StoppedError
        return -math.inf if low is None else float(low), math.inf if high is None else float(high)

    matrix = Matrix([], [], [], [], [], [], [])
    for index, variable in enumerate(model.variables()):
        variable.index = index
        matrix.costs.append(float(model.sense * model.objective.get(variable, 0)))
        matrix.bounds.append(between(variable.lowBound, variable.upBound))
        if variable.cat == pulp.LpInteger:
            matrix.integers.append(index)
    for row in model.constraints():
        matrix.starts.append(len(matrix.columns))
        matrix.row_bounds.append(between(row.getLb(), row.getUb()))
        for variable, coefficient in row.items():
            if coefficient:
                matrix.columns.append(variable.index)
                matrix.coefficients.append(float(coefficient))
    return matrix
