"""Solving a PuLP model with in-process HiGHS, in a way that answers Stop at once.

HiGHS looks for an interrupt only now and then, so it runs on a thread of its own. When the clock is up
the caller takes the best solution so far, and that thread winds down by itself.
"""

import math
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from typing import Any

import highspy
import pulp

from ccq_desktop.model.result import Stop, StoppedError
from ccq_desktop.solvers.programs.formulations import Program
from ccq_desktop.solvers.shared.clock import Clock


@dataclass
class Outcome:
    program: Program | None = None
    values: list[float] | None = None  # by each variable's `index`
    bound: float = -math.inf
    optimal: bool = False


def run_highs(build: Callable[[Stop], Program], clock: Clock, message: str) -> Outcome:
    outcome, abandoned = Outcome(), threading.Event()
    pool = ThreadPoolExecutor(1, "highs")
    solving = pool.submit(_solve, build, outcome, abandoned, clock)
    try:
        while not wait([solving], 0.02).done:
            if clock.is_up():
                return replace(outcome)
            if clock.report_is_due():
                clock.report(message)
        solving.result()
        return outcome
    finally:
        abandoned.set()
        pool.shutdown(wait=False)


def _solve(
    build: Callable[[Stop], Program], outcome: Outcome, abandoned: threading.Event, clock: Clock
) -> None:
    try:
        program = build(abandoned.is_set)
    except StoppedError:
        return
    solver = pulp.HiGHS(msg=False, gapRel=0, gapAbs=0, timeLimit=clock.left + 1)
    solver.createAndConfigureSolver(program.model)
    solver.buildSolverModel(program.model)
    outcome.program = program
    highs = program.model.solverModel

    def on_solution(event: Any) -> None:
        outcome.values = list(event.data_out.mip_solution)

    def on_tick(event: Any) -> None:
        outcome.bound = event.data_out.mip_dual_bound
        on_simplex_tick(event)

    def on_simplex_tick(event: Any) -> None:
        if abandoned.is_set():
            event.interrupt()

    if integer := program.model.isMIP():
        highs.cbMipImprovingSolution.subscribe(on_solution)
        highs.cbMipInterrupt.subscribe(on_tick)
    else:
        highs.cbSimplexInterrupt.subscribe(on_simplex_tick)
    if not abandoned.is_set():
        highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        info = highs.getInfo()
        outcome.values = list(highs.getSolution().col_value)
        outcome.bound = info.mip_dual_bound if integer else info.objective_function_value
        outcome.optimal = True
