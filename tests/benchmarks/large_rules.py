"""Large cohorts with ties and the office rules, each in a process of its own. The argument is the time limit.

The comparison of the flow needs OR-Tools, from the `benchmark` extra.
"""

import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np

from ccq_desktop.files.export.inputs import inputs_workbook
from ccq_desktop.files.loading import load
from ccq_desktop.model.indexed.build import build_instance
from ccq_desktop.model.settings import Settings
from ccq_desktop.model.tables.rows import Supervisor
from ccq_desktop.runs.allocate import allocate
from ccq_desktop.solvers.compiling import warmup
from tests.benchmarks.measure import best_of, judge, peak_megabytes, row
from tests.support.reference import workbook


def with_ties(project, **rules):
    return replace(project, rankings=(), rules=replace(project.rules, ties="best", **rules))


def graded(project):
    grades = np.random.default_rng(0).integers(1, 6, len(project.students)).tolist()
    return replace(
        project,
        students=tuple(s._replace(score=str(g)) for s, g in zip(project.students, grades, strict=True)),
    )


def no_priorities():
    """With nine seats for ten students, so that the flow has work to do."""
    project = with_ties(workbook("large-10000.xlsx"))
    share = 0.9 * len(project.students) / sum(int(course.capacity) for course in project.courses)
    return replace(
        project,
        courses=tuple(c._replace(capacity=str(round(share * int(c.capacity)))) for c in project.courses),
    )


def three_courses():
    project = workbook("marks-5000.xlsx")
    courses = tuple(course._replace(capacity=str(3 * int(course.capacity))) for course in project.courses)
    return with_ties(replace(project, courses=courses), courses_each=3)


def grades_minimums_supervisors():
    """Each minimum is a third of the capacity, and a supervisor has room for nine tenths of four courses."""
    project = five_grades()
    seats = [int(course.capacity) for course in project.courses]
    courses = (
        c._replace(minimum=str(seats[at] // 3), supervisor=f"T{at // 4}")
        for at, c in enumerate(project.courses)
    )
    teams = (
        Supervisor(f"T{at // 4}", str(sum(seats[at : at + 4]) * 9 // 10)) for at in range(0, len(seats), 4)
    )
    return replace(project, courses=tuple(courses), supervisors=tuple(teams))


def five_grades():
    return graded(with_ties(workbook("large-10000.xlsx")))


def unchosen():
    return with_ties(five_grades(), unchosen=True)


def measure(cohort, limit):
    warmup.begin_all().join()
    project, firsts, started = cohort(), [], time.perf_counter()
    run = allocate(
        project,
        Settings(time_limit=limit),
        lambda update: update.found and firsts.append(time.perf_counter() - started),
    )
    seconds, result = time.perf_counter() - started, run.result
    proof = "proven" if result.proven else f"gap {run.gap:.1%}"
    row(
        cohort.__name__,
        run.check.placed,
        run.check.total_cost,
        result.lower_bound,
        proof,
        firsts[0],
        seconds,
        round(peak_megabytes()),
    )


def against_reading():
    project = no_priorities()
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "cohort.xlsx").write_bytes(inputs_workbook(project))
        reading = best_of(3, lambda: load([path]))
    solving = best_of(3, lambda: allocate(project, Settings()))
    print(
        f"No priorities: read in {reading:.2f} s, and all three goals proven and checked in {solving:.2f} s"
    )


def against_or_tools():
    """The same graph and costs: 32 for an extra seat, and each pair's choice."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    from ccq_desktop.solvers.flow.goals import layout_for
    from ccq_desktop.solvers.flow.kernels.seating import reprice
    from ccq_desktop.solvers.flow.root import copied, network_of, root_of
    from ccq_desktop.solvers.flow.terms import Objective, terms_of

    terms = terms_of(layout_for(build_instance(no_priorities()), Settings())).placing(0, 0)
    p, node, _ = root_of(terms, Objective(money=32, by_rank=range(terms.layout.ranks.max() + 1)))
    net, free = network_of(p), np.minimum(p.free, node.high)
    room = np.concatenate((node.status, np.column_stack((free, node.high - free, 0 * free)).ravel()))
    net.room[net.edge] = room
    values = set()

    def ours():
        own = copied(net)
        assert reprice(own)
        values.add(int(own.totals[0]))

    def theirs():
        flow = SimpleMinCostFlow()
        flow.add_arcs_with_capacity_and_unit_cost(
            net.head[net.back[net.edge]], net.head[net.edge], room, net.cost[net.edge]
        )
        flow.set_nodes_supplies(np.arange(len(net.excess)), net.excess)
        assert flow.solve() == flow.OPTIMAL
        values.add(flow.optimal_cost())

    own, other = best_of(5, ours), best_of(5, theirs)
    assert len(values) == 1
    judge(f"The flow, {own:.3f} s, over OR-Tools' {other:.3f} s", own / other, at_most=2)


if __name__ == "__main__":
    row("Cohort", "Placed", "Cost", "Bound", "Proof", "First allocation, s", "Whole run, s", "Peak MB")
    for cohort in (no_priorities, five_grades, grades_minimums_supervisors, three_courses, unchosen):
        with ProcessPoolExecutor(1) as process:
            process.submit(measure, cohort, float(sys.argv[1]) if sys.argv[1:] else 60).result()
    warmup.begin_all().join()
    against_reading()
    against_or_tools()
