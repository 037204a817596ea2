"""Whole-university cohorts at the time limit (the argument, or 60 s), against the prototypes' figures."""

import sys
import time

from ccq_desktop.model.settings import Settings
from ccq_desktop.runs.allocate import allocate
from tests.benchmarks.measure import peak_megabytes, row, warm_up
from tests.support.reference import workbook

PROTOTYPES = [  # their best cost, and their bound
    ("large-3000.xlsx", "every-seat", "linear", 153_882, 125_750),
    ("large-3000.xlsx", "extra-seats", "unit", 990, 525),
    ("large-10000.xlsx", "every-seat", "linear", 1_129_316, 911_237),
    ("large-10000.xlsx", "extra-seats", "unit", 3_299, 1_030),
]


def measure(name, pricing, costs, limit):
    project, found = workbook(name), []
    started = time.perf_counter()

    def watch(update):
        if update.best is not None:
            found.append(time.perf_counter() - started)

    run = allocate(project, Settings(pricing=pricing, costs=costs, time_limit=limit), watch)
    assert not run.check.unplaced
    return run.check.total_cost, run.result.lower_bound, f"{run.gap:.1%}", found[0]


if __name__ == "__main__":
    warm_up()
    row("Cohort", "Costs", "Best", "Bound", "Gap", "First, s", "Prototypes' best", "Their bound")
    for name, pricing, costs, *theirs in PROTOTYPES:
        row(name, costs, *measure(name, pricing, costs, float(sys.argv[1]) if sys.argv[1:] else 60), *theirs)
    print(f"Peak memory {peak_megabytes():.0f} MB")
